// Qt calls a disabled tab or item enabled, so only the effect of a click tells.
import { isDeepStrictEqual } from 'node:util';
import { describeNode, need, unlessGone, type Element } from '../../desktop/ports/index.js';
import { readQuery } from './query.js';
import { noEffect, type Steps } from './steps.js';

/** A program that has come to rest after a click has changed its current tab or item by then. */
const SWITCH_MS = 500;

/** Gives the sentence that says what has not happened, or null if the click has had an effect. */
type Check = () => Promise<string | null>;

/** A click that works may select another tab than its own, as one on a "+" does. */
async function watchTab(steps: Steps, tab: Element): Promise<Check | undefined> {
  const { action, subject } = steps;
  const selector = await readQuery(subject.source.hwnd, { role: 'tab', selected: true }).load(action);
  const selected = await action.query('listMatches', { selector, timeoutMs: steps.leftMs, state: {} });
  const current = selected.find(({ parent }) => parent?.key === tab.parent?.key);
  if (!current) return undefined;
  return async () => {
    const now = await steps.waitUntil(current, ({ states }) => !states.selected, SWITCH_MS).catch(() => null);
    return now?.states.selected && now.name === current.name
      ? `${describeNode(now)} is still the current one. The tab may be disabled`
      : null;
  };
}

/** A press gives an item its view's focus. A program can take that back, so any other change in the window counts too. */
async function watchItem(steps: Steps, item: Element): Promise<Check | undefined> {
  const readWindow = async (): Promise<unknown[] | undefined> =>
    (await steps.action.query('readElementsInView', item.hwnd))?.map(({ name, value, bounds, states }) => [
      name,
      value,
      bounds,
      // A list takes the keyboard even at a press on a disabled item.
      { ...states, focused: undefined },
    ]);
  const before = await readWindow();
  if (!before) return undefined;
  return async () => {
    const now = await steps.waitUntil(item, ({ states }) => !!states.focused, SWITCH_MS).catch(() => null);
    return now && !now.states.focused && isDeepStrictEqual(await readWindow().catch(() => null), before)
      ? 'nothing in its window has changed. The item or its list may be disabled'
      : null;
  };
}

/** Gives the check to make after a click on an element, if that may be disabled. */
export async function watchClick(
  steps: Steps,
  element: Element | undefined,
): Promise<(() => Promise<void>) | undefined> {
  if (!element?.traits?.mayBeDisabled) return undefined;
  const isTab = element.role === 'tab';
  if (isTab ? element.states.selected : element.states.focused) return undefined;
  const check = await (isTab ? watchTab : watchItem)(steps, element);
  if (!check) return undefined;
  const windows = need(steps.action.context.desktop, 'windows');
  const countPopups = (): number | null => unlessGone(() => windows.popups(windows.root(element.hwnd)).length);
  const popups = countPopups();
  return async () => {
    const outcome = await check();
    // A click that works may bring up a question instead.
    if (outcome && countPopups() === popups)
      throw noEffect(`The click landed on ${describeNode(element)}, and ${outcome}.`);
  };
}
