// The tools that click, drag and scroll.
import { z } from 'zod';
import { MouseButton, type Point } from '../../contract.js';
import { quote } from '../../formats/source.js';
import { rectAround } from '../../geometry.js';
import { scrollByPage } from '../../host/locator/actions.js';
import { subjectOf } from '../../host/locator/locator.js';
import { hwndCode, locateCode, optionsCode } from './code.js';
import { findPoints, findTarget, findTargetWithCode } from './targets.js';
import { badArguments, coordinate, done, ref, shortText, tool, windowId, type Tool } from './tool.js';

const BUTTONS = { left: 'Left', right: 'Right', middle: 'Middle' } as const;
const NOTCHES_AT_POINT = 5;

/** Null if the arguments name an element instead. */
function pointOf(element: string | undefined, x: number | undefined, y: number | undefined): Point | null {
  if (element !== undefined && x === undefined && y === undefined) return null;
  if (element === undefined && x !== undefined && y !== undefined) return { x, y };
  throw badArguments('Give either a ref, or x and y.');
}

export const POINTER_TOOLS: Record<string, Tool> = {
  click: tool({
    description:
      'Click an element by its ref; or, where a program has no elements, at x and y of the latest screenshot. clicks: 2 is a double click.',
    input: {
      ref: ref.optional(),
      x: coordinate,
      y: coordinate,
      window: windowId,
      button: z.enum(['left', 'right', 'middle']).optional(),
      clicks: z.number().int().min(1).max(3).optional(),
    },
    async run(call, { ref: id, x, y, window: inWindow, button: name = 'left', clicks = 1 }) {
      const [point, { signal }] = [pointOf(id, x, y), call];
      const [button, buttonCode] = [MouseButton[BUTTONS[name]], `MouseButton.${BUTTONS[name]}`];
      if (point) {
        const { window, points } = await findPoints(call, inWindow, [point]);
        const rect = rectAround(points[0]!);
        const code = `await host.MouseClick(${hwndCode(window)}, ${optionsCode({ ...rect })}, ${buttonCode}, ${clicks});`;
        await call.host.MouseClick(window.info.hwnd, rect, button, clicks, null, undefined, { signal });
        return done(call, code);
      }
      const target = await findTargetWithCode(call, id!);
      await target.locator.click({ button, clicks, signal });
      const options = optionsCode({ button: name !== 'left' && buttonCode, clicks: clicks > 1 && clicks });
      return done(call, `await ${target.code}.click(${options});`, target.ref);
    },
  }),

  drag: tool({
    description: 'Drag the element ref onto the element toRef; or from x, y to toX, toY of the latest screenshot.',
    input: {
      ref: ref.optional(),
      toRef: ref.optional(),
      x: coordinate,
      y: coordinate,
      toX: coordinate,
      toY: coordinate,
      window: windowId,
    },
    async run(call, { ref: id, toRef, x, y, toX, toY, window: inWindow }) {
      const [from, to, { signal }] = [pointOf(id, x, y), pointOf(toRef, toX, toY), call];
      if (!from !== !to) throw badArguments('Give ref and toRef, or all four of x, y, toX and toY.');
      if (from && to) {
        const { window, points } = await findPoints(call, inWindow, [from, to]);
        const ends = points.map((each) => optionsCode({ ...each })).join(', ');
        const code = `await host.mouse.drag(${ends}, { window: ${hwndCode(window)} });`;
        await call.host.mouse.drag(points[0]!, points[1]!, { window: window.info.hwnd, signal });
        return done(call, code);
      }
      const [source, destination] = [await findTargetWithCode(call, id!), await findTargetWithCode(call, toRef!)];
      await source.locator.dragTo(destination.locator, { signal });
      return done(call, `await ${source.code}.dragTo(${destination.code});`);
    },
  }),

  scroll: tool({
    description:
      'Show more of what goes on out of view. direction: about a page of the list or pane around ref, or at x and y. name: as far as the element with that whole name, inside ref if given.',
    input: {
      ref: ref.optional(),
      direction: z.enum(['up', 'down']).optional(),
      name: shortText.min(1).optional(),
      x: coordinate,
      y: coordinate,
      window: windowId,
    },
    async run(call, { ref: id, direction, name, x, y, window: inWindow }) {
      const { host, view, signal } = call;
      if ((direction === undefined) === (name === undefined)) throw badArguments('Give either direction or name.');
      if (name !== undefined) {
        const query = `{ name: ${quote(name)} }`;
        const list = id === undefined ? null : await findTargetWithCode(call, id);
        const named = list?.window ?? (await view.window(inWindow));
        const window = named.owner ?? named;
        const code = list ? `${list.code}.locate(${query})` : locateCode(window, query);
        await (list?.locator.locate({ name }) ?? host.locate(window.info.hwnd, { name })).scrollIntoView({ signal });
        return done(call, `await ${code}.scrollIntoView();`);
      }
      const [point, sign] = [pointOf(id, x, y), direction === 'up' ? -1 : 1];
      if (!point) {
        await scrollByPage(subjectOf((await findTarget(call, id!)).locator)!, sign, { signal });
        return done(call, '// An action scrolls to its own target.');
      }
      const { window, points } = await findPoints(call, inWindow, [point]);
      const [notches, at] = [{ y: sign * NOTCHES_AT_POINT }, points[0]!];
      const code = `await host.mouse.scroll(${optionsCode(notches)}, { at: ${optionsCode({ ...at })}, window: ${hwndCode(window)} });`;
      await host.mouse.scroll(notches, { at, window: window.info.hwnd, signal });
      return done(call, code);
    },
  }),
};
