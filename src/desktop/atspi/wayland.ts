// On Wayland a program knows nothing of the screen. Its extents count from its own surface, shadow included.
import type { Hwnd, Rect } from '../../contract.js';
import type { Refusal } from '../../errors.js';
import { grow, rectAt, sameSize, shift, sizeOf, topLeft, union } from '../../geometry.js';
import { show } from '../../validate.js';
import { systemClock, waitFor } from '../clock.js';
import type { Ref } from '../linux/bus.js';
import { inputBlocked, type Element } from '../ports/index.js';
import { STATE, type Ask, type Extents } from './accessible.js';
import type { Anchor, Pane } from './anchors.js';
import { keyOf, type TreeNode } from './tree.js';

/** The window proper: all of a top-level object, or what its children fill. */
export function boxesOf(ask: Ask, onScreen: Extents, children: readonly Ref[]): Rect[] {
  const rectOf = ([x, y, width, height]: Extents): Rect => rectAt({ x, y }, { width, height });
  const shown = ask(children, 'onScreen', 'states').flatMap((child) =>
    child.onScreen && (child.states?.[0] ?? 0) & STATE.showing ? rectOf(child.onScreen) : [],
  );
  return [rectOf(onScreen), ...(shown.length > 0 ? [union(shown)] : [])];
}

/** Like `anchorsOf`, from the title and the size alone. Of two windows that are alike, only the focused one can be told. */
export function anchorsOnWayland(
  ask: Ask,
  tops: readonly Ref[],
  panes: readonly Pane[],
  focused: Hwnd | null,
): Map<string, Anchor> {
  const answers = ask(tops, 'name', 'onScreen', 'states', 'children', 'toolkit').flatMap((answer, i) => {
    const [states, { onScreen, children }] = [answer.states?.[0] ?? 0, answer];
    const boxes = onScreen && states & STATE.showing ? boxesOf(ask, onScreen, children ?? []) : [];
    return boxes.length > 0 ? { ...answer, key: keyOf(tops[i]!), active: states & STATE.active, boxes } : [];
  });
  return new Map(
    panes.flatMap((pane): [string, Anchor][] => {
      const boxOf = ({ boxes }: { boxes: Rect[] }): Rect | undefined =>
        boxes.find((box) => sameSize(sizeOf(box), pane.frame));
      const named = answers.filter((answer) => answer.name === pane.title && boxOf(answer));
      const [top, rival] =
        named.length > 1 ? named.filter(({ active }) => !!active === (pane.hwnd === focused)) : named;
      if (!top || rival) return [];
      const place = { pane, scale: 1, own: topLeft(boxOf(top)!), screen: pane.frame.origin };
      return [[top.key, { ...place, unscaledPages: false, waylandToolkit: top.toolkit ?? '' }]];
    }),
  );
}

const HIGHLIGHT_LIMIT_MS = 250;

/** The place of an item in a native menu is proved only by the item's highlight under the pointer. */
export function checkHighlighted(ask: Ask, { handle, role, name }: Element): Refusal | null {
  const states = (): number => ask([(handle as TreeNode).ref], 'states')[0]!.states?.[0] ?? 0;
  if (waitFor(systemClock, HIGHLIGHT_LIMIT_MS, () => (states() & (STATE.selected | STATE.focused)) !== 0)) return null;
  return inputBlocked(`the ${role} ${show(name)} is not where its program says. Choose it with the arrow keys`);
}

/** Leaves out what the guess at a menu's shadow can miss. */
const DOUBT_PX = 2;

/** The client rect of an item in an open menu or list. `bar` is the menu bar that it came from, if it did. */
export function placeInMenu(
  { own, waylandToolkit }: Anchor,
  onScreen: Extents,
  inWindow: Extents,
  bar: Extents | null,
): Rect {
  const [x, y, width, height] = onScreen;
  const rect = rectAt({ x: x - own.x, y: y - own.y }, { width, height });
  if (waylandToolkit !== 'gtk') return rect;
  // GTK counts from the menu bar, and as if the menu had no shadow. An item lies that far into its own surface.
  const shadowPx = inWindow[0];
  return grow(shift(rect, { x: (bar?.[0] ?? 0) - shadowPx, y: (bar?.[1] ?? 0) - shadowPx }), -DOUBT_PX);
}
