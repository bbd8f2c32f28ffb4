import type { Hwnd, Point, Rect, Size } from '../../contract.js';
import { heightOf, rectAt, topLeft, widthOf } from '../../geometry.js';
import type { Frame } from '../frame.js';
import { unlessGone, type WindowsPort } from '../ports/index.js';
import type { Extents } from './protocol.js';

/** A window that can show elements. */
export interface Pane {
  readonly hwnd: Hwnd;
  readonly frame: Frame;
  readonly title: string;
  readonly bounds: Rect;
  readonly isMenu: boolean;
  readonly pid: number | null;
  /** Set for a native Wayland window. */
  readonly isOnWayland: boolean;
  /** The corner and the size of such a window's surface. Where the compositor does not tell it, the window's menus are no panes either. */
  readonly surface?: Point & Size;
  /** The margins of the client area that hold only the window's own shadow. */
  readonly shadow: Record<keyof Rect, number>;
}

/** Ties a top-level object to its window, and the toolkit's pixels to the screen's. */
export interface Anchor {
  readonly pane: Pane;
  readonly scale: number;
  /** One corner, as the toolkit and as the screen have it. */
  readonly own: Point;
  readonly screen: Point;
}

/** One way in which a top-level object fits a window. The lowest cost is the best. A fit by size alone has none. */
export type Fit = Anchor & { readonly cost?: number };

/** The error that rounding to the toolkit's pixels can cause. */
export const SLACK_PX = 4;
/** Width and height have to agree this closely on a scale that is no round number. */
const EXACT_SLACK_PX = 1.5;
const SCALE_STEPS = 20;

export const hidesMenus = ({ isOnWayland, surface }: Pane): boolean => isOnWayland && !surface;

/** A top-level window, then its popups. */
export function panesOf(windows: WindowsPort, root: Hwnd, isOnWayland: boolean): Pane[] {
  function paneOf(hwnd: Hwnd): Pane {
    const { title, bounds, pid } = windows.info(hwnd);
    const shadow = windows.shadowOf?.(hwnd) ?? { left: 0, top: 0, right: 0, bottom: 0 };
    const surface = isOnWayland ? windows.surfaceOf?.(hwnd) : undefined;
    return {
      hwnd,
      title,
      bounds,
      pid,
      shadow,
      isOnWayland,
      surface,
      frame: windows.frame(hwnd),
      isMenu: windows.isMenu(hwnd),
    };
  }
  return [paneOf(root), ...windows.popups(root).flatMap((popup) => unlessGone(() => paneOf(popup)) ?? [])];
}

/** AT-SPI names no window and no scale, so both are told from the size, and from the title or the position. */
export function fitOnScreen(pane: Pane, name: string | null, [x, y, width, height]: Extents): Fit[] {
  // GTK counts the window manager's frame in, and the others do not.
  return [rectAt(pane.frame.origin, pane.frame), pane.bounds].flatMap((box) => {
    const misfitAt = (each: number): number =>
      Math.abs(width * each - widthOf(box)) + Math.abs(height * each - heightOf(box));
    // Most scales are round numbers. One that follows from the screen's dots per inch can be any.
    const exact = (widthOf(box) + heightOf(box)) / (width + height);
    const round = Math.round((widthOf(box) / width) * SCALE_STEPS) / SCALE_STEPS;
    const scale = misfitAt(round) <= SLACK_PX * round || misfitAt(exact) > EXACT_SLACK_PX * exact ? round : exact;
    const misfit = misfitAt(scale) + (scale === round ? 0 : SLACK_PX / 2);
    const distance = Math.hypot(x * scale - box.left, y * scale - box.top);
    const named = !!name && name === pane.title;
    if (!(misfit <= SLACK_PX * scale) || (!named && distance > SLACK_PX * scale)) return [];
    return [{ pane, scale, own: { x, y }, screen: topLeft(box), cost: misfit + distance + Number(!named) }];
  });
}

export const rectOfExtents = ([x, y, width, height]: Extents): Rect => rectAt({ x, y }, { width, height });

/** The whole screen pixels of some extents that count from the same corner as `own`. */
export function scaleExtents({ own, screen, scale }: Omit<Anchor, 'pane'>, [x, y, width, height]: Extents): Rect {
  const [left, top] = [screen.x + (x - own.x) * scale, screen.y + (y - own.y) * scale];
  return {
    left: Math.ceil(left),
    top: Math.ceil(top),
    right: Math.floor(left + width * scale) - 1,
    bottom: Math.floor(top + height * scale) - 1,
  };
}

export const toToolkitPoint = ({ own, screen, scale }: Omit<Anchor, 'pane'>, { x, y }: Point): Point => ({
  x: own.x + (x - screen.x) / scale,
  y: own.y + (y - screen.y) / scale,
});
