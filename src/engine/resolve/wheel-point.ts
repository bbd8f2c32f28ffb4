import type { Hwnd, Point, Rect } from '../../contract.js';
import { toClient } from '../../desktop/frame.js';
import {
  ancestorsOf,
  hasRole,
  need,
  type Element,
  unlessGone,
  type Desktop,
  type ElementNode,
  type ElementTree,
  type ScrollBox,
} from '../../desktop/ports/index.js';
import { centreOf, clamp, contains, grow, pixel } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { matchOf } from './element.js';

export type Axis = 'x' | 'y';

/** A place at which the wheel scrolls a pane, and changes nothing else. */
export interface WheelPoint {
  readonly hwnd: Hwnd;
  /** In that window's client coordinates. */
  readonly at: Point;
  /** In a page: a point in line with the target, for when the pane's edge has proved to be another's, such as a sidebar's. */
  readonly inLine?: Point;
  /** How far the content can move before a control that takes the wheel comes under the point. */
  readonly clearPx: number;
  /** Set for a point on a scroll bar, which may come out over the content only once the pointer is there. */
  readonly isOnBar?: boolean;
  /** The wheel to turn, where that is not the one of the scroll's own axis. */
  readonly axis?: Axis;
  /** For how long the program may go on telling old places after the scroll. */
  readonly lagMs: number;
  /** How far one notch usually scrolls, where that is known. */
  readonly notchPx?: number;
}

/** Outside a page, the wheel changes the value of the first four, and scrolls the others instead of the pane around them. */
const TAKES_WHEEL: readonly Role[] = ['slider', 'spinbutton', 'combobox', 'tablist', 'table', 'tree'];
const OPENERS: readonly Role[] = ['combobox', 'menu', 'menuitem'];
const EDGE_PX = 3;
const SHARES = [0.5, 0.9, 0.1, 0.7, 0.3, 0.95, 0.85, 0.8, 0.6, 0.4, 0.2, 0.15, 0.05];
/** With more controls than this, only those in view are measured, and the wheel turns a notch at a time. */
const MAX_CONTROLS = 100;

/** The screen rects of the controls in a pane that take the wheel. Null stands for one whose place is not known. */
function findWheelTakers(
  desktop: Desktop,
  tree: ElementTree,
  { element, paddingPx = 0 }: ScrollBox,
  path: ReadonlySet<string>,
): (Rect | null)[] {
  const takesWheel = (node: ElementNode): boolean =>
    (node.traits?.takesWheel || TAKES_WHEEL.some((role) => hasRole(node, role))) && !path.has(node.key);
  const controls = element
    ? tree
        .find({ wanted: takesWheel, under: [element], roles: TAKES_WHEEL })
        .filter(({ bounds }) => bounds !== 'hidden')
    : [];
  return controls.map((control) => {
    const box = controls.length > MAX_CONTROLS ? matchOf(desktop, control)?.screen : tree.scrollBoxes(control)[0]?.box;
    return box ? grow(box, paddingPx) : null;
  });
}

export interface WheelRequest {
  readonly tree: ElementTree;
  readonly pane: ScrollBox;
  /** The target, or for a list that is searched, one of its rows. */
  readonly inner: Element;
  /** The keys of that element and its containers. */
  readonly path: ReadonlySet<string>;
}

/** The window that shows a pane. An option or a menu's item that is out of view may not know its open list. */
function windowOf(desktop: Desktop, { pane, inner }: WheelRequest): Hwnd {
  const windows = need(desktop, 'windows');
  const isInList = [inner, ...ancestorsOf<ElementNode>(inner)].some((node) =>
    OPENERS.some((role) => hasRole(node, role)),
  );
  const popups = isInList ? windows.popups(windows.root(inner.hwnd)) : [];
  const shows = (popup: Hwnd): boolean | null =>
    unlessGone(() => windows.coverAt(popup, centreOf(pane.viewport!)) === null);
  return popups.find(shows) ?? inner.hwnd;
}

/** `direction` is positive to the right and down. */
export function chooseWheelPoint(
  desktop: Desktop,
  request: WheelRequest,
  axis: Axis,
  direction: number,
): WheelPoint | null {
  const { tree, pane, path } = request;
  const [windows, hwnd, viewport] = [need(desktop, 'windows'), windowOf(desktop, request), pane.viewport!];
  const [start, end, from, to] =
    axis === 'y' ? (['top', 'bottom', 'left', 'right'] as const) : (['left', 'right', 'top', 'bottom'] as const);
  const across = axis === 'y' ? 'x' : 'y';
  const takers = findWheelTakers(desktop, tree, pane, path);
  // In a page, the edge keeps clear of inner panes. In a window, a splitter's grip can reach over the edge.
  const lanes = pane.isInPage ? [viewport[from] + EDGE_PX] : [centreOf(viewport)[across], viewport[from] + 4 * EDGE_PX];
  const points = lanes.flatMap((lane) =>
    SHARES.map(
      (share) =>
        ({
          [across]: lane,
          [axis]: pixel(viewport[start] + share * (viewport[end] - viewport[start])),
        }) as unknown as Point,
    ),
  );
  function clearanceAt(point: Point): number {
    const gaps = takers.map((rect) => {
      if (!rect) return 0;
      if (point[across] < rect[from] || point[across] > rect[to]) return Infinity;
      const gap = direction > 0 ? rect[start] - point[axis] : point[axis] - rect[end];
      return contains(rect, point) ? -1 : gap > 0 ? gap : Infinity;
    });
    return Math.min(...gaps);
  }
  const uncovered = points.filter((point) => windows.coverAt(hwnd, point) === null);
  // With every point covered, the turn raises the window, or is refused with the cover's name.
  const best = (uncovered.length > 0 ? uncovered : points).reduce((a, b) => (clearanceAt(b) > clearanceAt(a) ? b : a));
  // Where controls fill the pane, only its scroll bar is left. Some bars move by one notch however many come at once.
  const bar = pane.bars?.[axis];
  const at = clearanceAt(best) >= 0 ? best : bar && centreOf(bar);
  if (!at) return null;
  const box = pane.isInPage && tree.scrollBoxes(request.inner)[0]?.box;
  const inLine = box && { ...at, [across]: clamp(box[from] + EDGE_PX, viewport[from], viewport[to]) };
  return {
    hwnd,
    inLine: inLine ? toClient(windows.frame(hwnd), inLine) : undefined,
    at: toClient(windows.frame(hwnd), at),
    clearPx: Math.max(0, clearanceAt(best)),
    isOnBar: at !== best,
    axis: pane.scrollsAcross ? 'y' : undefined,
    lagMs: pane.lagMs ?? 0,
    notchPx: pane.notchPx,
  };
}
