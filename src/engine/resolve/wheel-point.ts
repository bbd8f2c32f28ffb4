import type { Hwnd, Point, Rect } from '../../contract.js';
import { toClient } from '../../desktop/frame.js';
import {
  hasRole,
  need,
  unlessGone,
  type Desktop,
  type ElementNode,
  type ElementTree,
  type ScrollBox,
} from '../../desktop/ports/index.js';
import { centreOf, contains, pixel } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { matchOf } from './element.js';

export type Axis = 'x' | 'y';

/** A place at which the wheel scrolls a pane, and changes nothing else. */
export interface WheelPoint {
  readonly hwnd: Hwnd;
  /** In that window's client coordinates. */
  readonly at: Point;
  /** How far the content can move before a control that takes the wheel comes under the point. */
  readonly clearPx: number;
  /** For how long the program may go on telling old places after the scroll. */
  readonly lagMs: number;
}

/** The wheel changes the value of the first four in GTK and Qt, and scrolls the others instead of the pane around them. */
const TAKES_WHEEL: readonly Role[] = ['slider', 'spinbutton', 'combobox', 'tablist', 'table', 'tree'];
const EDGE_PX = 3;
const SHARES = [0.5, 0.9, 0.1, 0.7, 0.3];
/** With more controls than this, only those in view are measured, and the wheel turns a notch at a time. */
const MAX_CONTROLS = 100;

/** The screen rects of the controls in a pane that take the wheel. Null stands for one whose place is not known. */
function findWheelTakers(
  desktop: Desktop,
  tree: ElementTree,
  { element }: ScrollBox,
  path: ReadonlySet<string>,
): (Rect | null)[] {
  const takesWheel = (node: ElementNode): boolean =>
    TAKES_WHEEL.some((role) => hasRole(node, role)) && !path.has(node.key);
  const controls = element
    ? tree
        .find({ wanted: takesWheel, under: [element], roles: TAKES_WHEEL })
        .filter(({ bounds }) => bounds !== 'hidden')
    : [];
  return controls.map(
    (control) =>
      (controls.length > MAX_CONTROLS ? matchOf(desktop, control)?.screen : tree.scrollBoxes(control)[0]?.box) ?? null,
  );
}

/** `path` has the keys of the target and its containers. `direction` is positive to the right and down. */
export function chooseWheelPoint(
  desktop: Desktop,
  { hwnd, tree, pane, path }: { hwnd: Hwnd; tree: ElementTree; pane: ScrollBox; path: ReadonlySet<string> },
  axis: Axis,
  direction: number,
): WheelPoint | null {
  const viewport = pane.viewport!;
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
  const best = points.reduce((a, b) => (clearanceAt(b) > clearanceAt(a) ? b : a));
  // Where controls fill the pane, only its scroll bar is left. GTK's moves by one notch however many come at once.
  const bar = pane.bars?.[axis];
  const at = clearanceAt(best) >= 0 ? best : bar && centreOf(bar);
  if (!at) return null;
  const windows = need(desktop, 'windows');
  const shownIn = [...windows.popups(windows.root(hwnd)), hwnd].find((each) =>
    unlessGone(() => windows.coverAt(each, at) === null),
  );
  const window = shownIn ?? pane.element?.hwnd ?? hwnd;
  return {
    hwnd: window,
    at: toClient(windows.frame(window), at),
    clearPx: Math.max(0, clearanceAt(best)),
    lagMs: pane.lagMs ?? 0,
  };
}
