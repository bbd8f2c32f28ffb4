// On Wayland a program knows nothing of the screen. Its extents count from its own surface, shadow included.
import type { Rect } from '../../contract.js';
import type { Refusal } from '../../errors.js';
import { grow, sameSize, shift, sizeOf, topLeft, union } from '../../geometry.js';
import { show } from '../../validate.js';
import { systemClock, waitFor } from '../clock.js';
import type { Ref } from '../linux/bus.js';
import { ancestorsOf, inputBlocked, type Element } from '../ports/index.js';
import { rectOfExtents, type Anchor, type Pane } from './anchors.js';
import type { TreeNode } from './node.js';
import { hasState, KIND, QUESTIONS, STATE } from './protocol.js';
import type { Reader } from './reader.js';
import type { Scene } from './toolkits/toolkit.js';

/** The rects that may be the window proper: all of a top-level object, or what its children fill. */
export function surfaceBoxesOf(reader: Reader, top: Ref): Rect[] {
  const { onScreen, children } = reader.ask([top], 'onScreen', 'children')[0]!;
  const shown = reader
    .ask(children ?? [], 'onScreen', 'states')
    .flatMap((child) => (child.onScreen && hasState(child.states, STATE.showing) ? rectOfExtents(child.onScreen) : []));
  return onScreen ? [rectOfExtents(onScreen), ...(shown.length > 0 ? [union(shown)] : [])] : [];
}

/** Whether a top-level object can be the window of that title. GTK names a message box that has no title after its kind, as "Question". */
export const namesWindow = ({ name, kind }: { name: string | null; kind: number | null }, title: string): boolean =>
  name === title || (title === '' && kind === KIND.alert);

export function anchorOnWayland(reader: Reader, top: Ref, { frame, title }: Pane): Omit<Anchor, 'pane'> | null {
  const box =
    namesWindow(reader.ask([top], 'name', 'kind')[0]!, title) &&
    surfaceBoxesOf(reader, top).find((each) => sameSize(sizeOf(each), frame));
  return box ? { scale: 1, own: topLeft(box), screen: frame.origin } : null;
}

const HIGHLIGHT_LIMIT_MS = 250;

/** The place of an item in a native menu is proved only by the item's highlight under the pointer. */
export function checkHighlighted(reader: Reader, { handle, role, name }: Element): Refusal | null {
  function isHighlighted(): boolean {
    const states = reader.call<number[]>(QUESTIONS.states((handle as TreeNode).ref));
    return hasState(states, STATE.selected) || hasState(states, STATE.focused);
  }
  if (waitFor(systemClock, HIGHLIGHT_LIMIT_MS, isHighlighted)) return null;
  return inputBlocked(`the ${role} ${show(name)} is not where its program says. Choose it with the arrow keys`);
}

/** The error that the guess at a menu's shadow can have. */
const DOUBT_PX = 2;

/** The client rect of an item in an open menu or list. */
export function placeInMenu({ reader, anchor: { own } }: Scene, item: TreeNode): Rect {
  const { onScreen, inWindow } = reader.ask([item.ref], 'onScreen', 'inWindow')[0]!;
  const rect = shift(rectOfExtents(onScreen ?? inWindow!), { x: -own.x, y: -own.y });
  if (item.toolkit !== 'gtk3') return rect;
  // GTK counts from the menu bar, and as if the menu had no shadow. An item lies that far into its own surface.
  const bar = ancestorsOf(item).find(({ kind }) => kind === KIND.menuBar);
  const [[x, y], [shadowPx]] = [(bar && reader.one(bar.ref, 'onScreen')) ?? [0, 0], inWindow!];
  return grow(shift(rect, { x: x - shadowPx, y: y - shadowPx }), -DOUBT_PX);
}
