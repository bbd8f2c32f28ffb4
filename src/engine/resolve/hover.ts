import type { Hwnd, Point, Rect } from '../../contract.js';
import { clientArea, rectToScreen, toClient } from '../../desktop/frame.js';
import { need, unlessGone, type Desktop } from '../../desktop/ports/index.js';
import { contains, grow, probesOf } from '../../geometry.js';
import { placeOf, type Placed } from '../raise.js';
import { hiddenByPointer } from './appearance.js';
import { resolverOf } from './resolvers.js';
import type { ResolvedMatch, SelectorBase } from './selector.js';

const CLEARANCE_PX = 6;

/** A screen point off the window, or else far from the cursor. */
function parkingPoint(desktop: Desktop, { target, frame }: Placed, cursor: Point): Point {
  const windows = need(desktop, 'windows');
  const inside = rectToScreen(frame, clientArea(frame));
  const { left, top, right, bottom } = grow(inside, CLEARANCE_PX + pointerReachPx(desktop, target.hwnd));
  const monitors = desktop.screen.monitorRects();
  const byDistance = (points: Point[]): Point[] =>
    points
      .filter((point) => monitors.some((monitor) => contains(monitor, point)))
      .sort((a, b) => Math.hypot(a.x - cursor.x, a.y - cursor.y) - Math.hypot(b.x - cursor.x, b.y - cursor.y));
  // Over another menu, or the bar above, the pointer would close this menu.
  const keepsMenuOpen = (point: Point): boolean => {
    const under = windows.coverAt(target.root, point);
    return !windows.isMenu(target.root) || (point.y !== top && !(under && unlessGone(() => windows.isMenu(under))));
  };
  const beside = [...[left, right].map((x) => ({ ...cursor, x })), ...[top, bottom].map((y) => ({ ...cursor, y }))];
  return byDistance(beside).find(keepsMenuOpen) ?? byDistance(probesOf(grow(inside, -1))).at(-1) ?? cursor;
}

/** How far from its place the pointer hides a window's pixels. */
export const pointerReachPx = (desktop: Desktop, hwnd: Hwnd): number =>
  hiddenByPointer(desktop, hwnd, { x: 0, y: 0 })[0]?.right ?? 0;

/**
 * Where to move the pointer, if it may be hiding a match: it rests on something like the target,
 * or in `visited`, the screen rect to which the same selector has led it.
 */
export function findParkingPoint(
  desktop: Desktop,
  selector: SelectorBase,
  matches: readonly ResolvedMatch[],
  visited: Rect | null,
): Point | null {
  const windows = need(desktop, 'windows');
  const cursor = desktop.screen.cursor();
  const isRect = selector.kind === 'rect';
  if (matches.some(({ screen }) => isRect || contains(screen, cursor))) return null;
  const candidates = [...(isRect ? [] : windows.popups(windows.root(selector.scope.hwnd))), selector.scope.hwnd];
  const hwnd = candidates.find((each) => unlessGone(() => windows.coverAt(each, cursor) === null));
  if (hwnd === undefined) return null;
  return unlessGone(() => {
    const window = placeOf(desktop, hwnd);
    const mayHide =
      (matches.length === 0 && pointerReachPx(desktop, hwnd) > 0) ||
      (visited && contains(visited, cursor)) ||
      resolverOf(selector).mayBeHovered!(desktop, selector, window, toClient(window.frame, cursor), matches);
    return mayHide ? parkingPoint(desktop, window, cursor) : null;
  });
}
