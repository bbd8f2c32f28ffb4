// The tools that read a window's elements.
import { z } from 'zod';
import { containsText } from '../../engine/resolve/names.js';
import { isRefusal, MousewrightError, toMousewrightError } from '../../errors.js';
import { isComment } from '../../formats/aria/node.js';
import { writeSnapshot } from '../../formats/aria/write.js';
import { quote } from '../../formats/source.js';
import { readAriaTree, type AriaTree } from '../../host/locator/aria-snapshot.js';
import { buildAriaTree, type SeenNode } from '../../host/locator/aria-tree.js';
import { subjectOf, type Locator } from '../../host/locator/locator.js';
import { show } from '../../validate.js';
import { describeWindow, type AllowedWindow } from './allowed.js';
import { flatten, keepMatching, MOST_CHARACTERS, shortenTexts } from './changes.js';
import { appWindowCode, locateCode } from './code.js';
import type { Call } from './session.js';
import { findTarget } from './targets.js';
import { badArguments, ref, SCREENSHOT_HINT, shortText, tool, windowId, type Tool } from './tool.js';
import type { Reading } from './view.js';

const READ_LIMIT_MS = 3000;
const POLL_MS = 150;

const holding =
  (text: string) =>
  (node: SeenNode): boolean =>
    !isComment(node) && containsText(text, node.name);

/** One element with all that lies in it, the empty cells of a table too. */
async function readPart(
  { view, signal }: Call,
  window: AllowedWindow,
  whole: AriaTree,
  locator: Locator,
  timeoutMs: number,
): Promise<string> {
  const part = await readAriaTree(subjectOf(locator)!, { timeoutMs, signal });
  const nodes = buildAriaTree(part, part.root, { forRefs: true });
  const elements = [
    ...whole.elements,
    ...part.elements.filter(({ key }) => !whole.elements.some((each) => each.key === key)),
  ];
  return writeSnapshot(shortenTexts(view.refs.assign(window.id, nodes, elements), MOST_CHARACTERS / 2));
}

/** A row shows whole if any of its texts fits. An empty cell of a sheet is found by its address. */
async function findLines(call: Call, window: AllowedWindow, whole: AriaTree, text: string): Promise<string> {
  const nodes = call.view.refs.assign(window.id, whole.nodes, whole.elements);
  const rows = flatten(nodes).filter(
    (node) => ['row', 'listitem'].includes(node.role) && flatten([node]).some(holding(text)),
  );
  const inRows = new Set(flatten(rows));
  const found = keepMatching(nodes, (node) => inRows.has(node) || holding(text)(node));
  const locator = call.host.locate(window.info.hwnd, { name: text });
  const isNamed = flatten(found).some((node) => node.role === 'cell' && node.name.toLowerCase() === text.toLowerCase());
  const hasSheet = whole.elements.some(({ traits }) => traits?.namesCellsByAddress);
  if (found.length > 0 && (isNamed || !hasSheet)) return writeSnapshot(shortenTexts(found));
  const part = await readPart(call, window, whole, locator, 0).catch(toMousewrightError);
  if (!isRefusal(part)) return part;
  if (found.length > 0) return writeSnapshot(shortenTexts(found));
  const isAway = (await locator.count({ signal: call.signal }).catch(() => 0)) > 0;
  const advice = isAway ? 'An element of that name is out of view: scroll to it by its name.' : SCREENSHOT_HINT;
  return `Nothing in view has ${show(text)}. ${advice}`;
}

/** Why a text may be in the window though its reading lacks it. */
function whyUnsure(reading: Reading): string | null {
  if ('refusal' in reading) return reading.refusal.message;
  const hidesRows = reading.elements.some(({ traits }) => traits?.hidesRows);
  return (
    reading.gap ?? (reading.unreadDialogs.length > 0 || hidesRows ? 'A part of the window tells no elements.' : null)
  );
}

/** The code that waits for the same. Null while the window is not as wanted. */
function codeOfWait(window: AllowedWindow, reading: Reading, text: string, gone: boolean): string | null {
  const nodes = 'refusal' in reading ? [] : flatten(reading.nodes);
  const found = nodes.find(holding(text));
  const inTitle = containsText(text, window.info.title);
  const pattern = `new RegExp(${quote(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'))}, 'i')`;
  if (gone)
    return found || inTitle || whyUnsure(reading)
      ? null
      : `await ${locateCode(window, `{ name: ${pattern} }`)}.waitFor({ state: 'gone' });`;
  if (!found) return inTitle ? `await host.windows.waitFor({ title: ${quote(text)} });` : null;
  const holder = found.element ? { ...found, children: [] } : nodes.find(({ children }) => children.includes(found))!;
  const line = writeSnapshot([{ ...holder, children: found.element ? [] : [found], attributes: {} }]);
  const app = appWindowCode(window);
  return app
    ? `await expect(${app}).toMatchAriaSnapshot(${quote(line)});`
    : `await ${locateCode(window, `{ name: ${pattern} }`)}.waitFor();`;
}

export const READING_TOOLS: Record<string, Tool> = {
  snapshot: tool({
    description:
      "What a window shows, with its dialogs and menus: roles, names, values and refs such as e7. Actions tell their own changes, so one snapshot lasts. ref: only that element, with a table's empty cells. find: only the lines with this text, or a sheet's cell such as B2.",
    input: { window: windowId, ref: ref.optional(), find: shortText.min(1).optional() },
    isReadOnly: true,
    async run(call, { window: id, ref: refId, find }) {
      if (refId !== undefined && find !== undefined) throw badArguments('Give ref or find, not both.');
      const target = refId === undefined ? null : await findTarget(call, refId);
      const named = target?.window ?? (await call.view.window(id));
      const window = named.owner ?? named;
      const whole = await call.view.read(window, call.signal, READ_LIMIT_MS);
      if ('refusal' in whole || (!target && find === undefined))
        return { text: await call.view.tellWhole(window, whole) };
      return {
        text: await (target
          ? readPart(call, window, whole, target.locator, READ_LIMIT_MS)
          : findLines(call, window, whole, find!)),
      };
    },
  }),

  wait: tool({
    description:
      'Wait until the window or its title shows a text, or with gone, no longer does. Without text, until anything changes.',
    input: {
      text: shortText.min(1).optional(),
      gone: z.boolean().optional(),
      window: windowId,
      timeoutMs: z.number().int().min(0).max(120_000).optional(),
    },
    isReadOnly: true,
    async run({ view, signal }, { text, gone = false, window: id, timeoutMs = 10_000 }) {
      if (gone && text === undefined) throw badArguments('gone needs a text.');
      if (id !== undefined) await view.window(id);
      for (const endMs = view.nowMs() + timeoutMs; ; await view.pause(signal, POLL_MS)) {
        const look = await view.look(signal);
        const codes = [...look.readings].map(([window, reading]) => codeOfWait(window, reading, text ?? '', gone));
        const dialog = look.windows.find(({ info, owner }) => owner && text && containsText(text, info.title));
        const isThere = codes.some(Boolean) || !!dialog;
        if (text === undefined ? view.hasChanged(look) : gone ? codes.every(Boolean) && !dialog : isThere) {
          const code = text !== undefined && codes.find(Boolean);
          const outcome = text === undefined ? [] : `${show(text)} ${gone ? 'is not shown' : 'is shown'}.`;
          const changes = await view.tellChanges(signal, { expectsChange: false });
          return { text: [code ? `Code: ${code}` : [], outcome, changes || []].flat().join('\n') };
        }
        if (view.nowMs() < endMs) continue;
        const [window, reading] = [...look.readings].at(-1) ?? [];
        const where = window ? `The ${describeWindow(window)}` : 'No allowed window is open, so it';
        const state =
          text === undefined ? 'has not changed' : `${gone ? 'may still show' : 'has not shown'} ${show(text)}`;
        throw new MousewrightError(
          'TIMEOUT',
          `${where} ${state} within ${timeoutMs} ms. ${(reading && whyUnsure(reading)) ?? ''}`.trimEnd(),
        );
      }
    },
  }),
};
