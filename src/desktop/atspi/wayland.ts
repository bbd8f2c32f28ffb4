// On Wayland a program knows nothing of the screen. Its extents count from its own surface, shadow included.
import type { Rect, Size } from '../../contract.js';
import { sizeOf, topLeft, union } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import type { Ref } from '../linux/bus.js';
import { rectOfExtents, type Fit, type Pane } from './anchors.js';
import { hasState, QUESTIONS, STATE } from './protocol.js';
import type { Answered, Reader } from './reader.js';
import { KIND } from './roles.js';

const HIGHLIGHT_LIMIT_MS = 250;

/** The rects that may be the window proper: all of a top-level object, or what its children fill. */
export function surfaceBoxesOf(reader: Reader, top: Ref): Rect[] {
  const { onScreen, children } = reader.ask([top], 'onScreen', 'children')[0]!;
  const shown = reader
    .ask(children ?? [], 'onScreen', 'states')
    .flatMap((child) => (child.onScreen && hasState(child.states, STATE.showing) ? rectOfExtents(child.onScreen) : []));
  return onScreen ? [rectOfExtents(onScreen), ...(shown.length > 0 ? [union(shown)] : [])] : [];
}

/** Whether a top-level object can be the window of that title. GTK names a message box that has no title after its kind, as "Question". */
export const namesWindow = ({ name, kind }: Answered<'name' | 'kind'>, title: string): boolean =>
  name === title || (title === '' && kind === KIND.alert);

/** With a fractional scale, a compositor and a toolkit can round a size differently. */
export const isAboutSize = (a: Size, b: Size): boolean =>
  Math.abs(a.width - b.width) <= 1 && Math.abs(a.height - b.height) <= 1;

/** A popup has no title. */
export function fitOnWayland(reader: Reader, top: Ref, pane: Pane): Fit[] {
  const { frame, surface, isMenu, title } = pane;
  const boxes = isMenu || namesWindow(reader.ask([top], 'name', 'kind')[0]!, title) ? surfaceBoxesOf(reader, top) : [];
  const [[whole], box] = [boxes, boxes.find((each) => isAboutSize(sizeOf(each), frame))];
  const fit = { pane, scale: frame.scale, cost: isMenu ? 0 : undefined };
  if (surface && whole && box !== whole && (box || isAboutSize(sizeOf(whole), surface)))
    return [{ ...fit, own: topLeft(whole), screen: surface }];
  return box ? [{ ...fit, own: topLeft(box), screen: frame.origin }] : [];
}

/** The place of an item in a native menu is proved only by the item's highlight under the pointer. */
export const waitForHighlight = (reader: Reader, item: Ref): boolean =>
  waitFor(systemClock, HIGHLIGHT_LIMIT_MS, () => {
    const states = reader.call<number[]>(QUESTIONS.states(item));
    return hasState(states, STATE.selected) || hasState(states, STATE.focused);
  });
