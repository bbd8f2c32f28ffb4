import type { Point, Rect } from '../../contract.js';
import { throwIfAborted } from '../../desktop/clock.js';
import { clientArea, rectToScreen, toClient } from '../../desktop/frame.js';
import { need, unlessGone, type Desktop } from '../../desktop/ports/index.js';
import { contains, grow, intersect, probesOf, rectAt, shift, topLeft } from '../../geometry.js';
import { closestPlace } from '../../vision/similarity.js';
import type { Placed } from '../raise.js';
import { shadesFor, screenshotWindow } from './screenshots.js';
import type { Match, ResolvedMatch, Selector } from './selector.js';

/** A control can reach this far beyond its picture. */
const REACH_PX = 16;
const CLEARANCE_PX = 6;
/** How like the picture the place under the pointer has to be: if the picture is nowhere else, and if it is. */
const CORRELATION = { alone: 0.6, beside: 0.9 };

/** A place for the pointer that is off the window, or else far from where it is. */
function restingPlace(desktop: Desktop, { target, frame }: Placed, cursor: Point): Point {
  const windows = need(desktop, 'windows');
  const inside = rectToScreen(frame, clientArea(frame));
  const { left, top, right, bottom } = grow(
    inside,
    CLEARANCE_PX + (desktop.screen.pointerOcclusion?.(target.hwnd)?.right ?? 0),
  );
  const distance = ({ x, y }: Point): number => Math.hypot(x - cursor.x, y - cursor.y);
  const beside = [
    { x: left, y: cursor.y },
    { x: right, y: cursor.y },
    { x: cursor.x, y: top },
    { x: cursor.x, y: bottom },
  ];
  const monitors = desktop.screen.monitorRects();
  const shown = (points: Point[]): Point[] =>
    points.filter((point) => monitors.some((monitor) => contains(monitor, point)));
  // Over another menu, or the bar above, the pointer would close this one.
  const isFree = (point: Point): boolean => {
    const under = windows.coverAt(target.root, point);
    return !windows.isMenu(target.root) || (point.y !== top && !(under && unlessGone(() => windows.isMenu(under))));
  };
  const [nearest] = shown(beside)
    .filter(isFree)
    .sort((a, b) => distance(a) - distance(b));
  return nearest ?? shown(probesOf(grow(inside, -1))).sort((a, b) => distance(b) - distance(a))[0] ?? cursor;
}

function looksHovered(
  desktop: Desktop,
  selector: Selector,
  { target, frame }: Placed,
  at: Point,
  matches: readonly Match[],
): boolean {
  if (!('picture' in selector))
    return 'rect' in selector && target.hwnd === selector.hwnd && contains(selector.rect, at);
  const { width, height } = selector.picture;
  const around = grow({ left: at.x - width, top: at.y - height, right: at.x + width, bottom: at.y + height }, REACH_PX);
  const area = intersect(around, rectAt({ x: 0, y: 0 }, frame));
  const place =
    area &&
    closestPlace(...shadesFor(screenshotWindow(desktop, target.hwnd, area).image, selector.picture), throwIfAborted);
  if (!place || place.correlation < CORRELATION[matches.length > 0 ? 'beside' : 'alone']) return false;
  return !matches.some(({ hwnd, rect }) => hwnd === target.hwnd && intersect(rect, shift(place.rect, topLeft(area))));
}

/**
 * Where to move the pointer, if its hovering may be hiding a match: it rests on something like the target,
 * or on `visited`, where the same query has led it.
 */
export function findParkingPoint(
  desktop: Desktop,
  selector: Selector,
  matches: readonly ResolvedMatch[],
  visited: Rect | null,
): Point | null {
  const windows = need(desktop, 'windows');
  const cursor = desktop.screen.cursor();
  if (matches.some(({ screen }) => contains(screen, cursor))) return null;
  const popups = 'picture' in selector ? windows.popups(windows.root(selector.hwnd)) : [];
  const hwnd = [...popups, selector.hwnd].find((window) => unlessGone(() => windows.coverAt(window, cursor) === null));
  if (hwnd === undefined) return null;
  return unlessGone(() => {
    const placed = { target: { hwnd, root: windows.root(hwnd) }, frame: windows.frame(hwnd) };
    const mayHide = matches.length === 0 && !('role' in selector) && desktop.screen.pointerOcclusion?.(hwnd);
    const suspect =
      mayHide ||
      (visited && contains(visited, cursor)) ||
      looksHovered(desktop, selector, placed, toClient(placed.frame, cursor), matches);
    return suspect ? restingPlace(desktop, placed, cursor) : null;
  });
}
