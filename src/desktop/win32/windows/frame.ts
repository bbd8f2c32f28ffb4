import type { Hwnd, Point } from '../../../contract.js';
import { samePoint, sizeOf, topLeft } from '../../../geometry.js';
import type { Frame } from '../../frame.js';
import { windowGone } from '../../ports/index.js';
import { inDpiContext, physically } from '../dpi.js';
import { extendedStyleOf, readPoint, readRect, user32 } from '../libs/index.js';
import { monitorDpi, monitorInfo } from '../monitors.js';

const WS_EX_LAYOUTRTL = 0x00400000;
const MONITOR_DEFAULTTONEAREST = 2;
const DPI_AWARENESS_PER_MONITOR = 2;

/** Maps the origin of a window that Windows stretches into physical pixels. Call it under the window's DPI context. */
function stretch(hwnd: Hwnd, origin: Point): { origin: Point; scale: number } {
  const monitor = user32.MonitorFromWindow(hwnd, MONITOR_DEFAULTTONEAREST);
  const scale = monitorDpi(monitor) / user32.GetDpiForWindow(hwnd);
  if (scale === 1) return { origin, scale };

  // The stretch is about the monitor's corner. Where that corner is itself just scaled,
  // use (0, 0), which has not been rounded.
  let logical = topLeft(monitorInfo(monitor).rect);
  let physical = topLeft(physically(() => monitorInfo(monitor)).rect);
  if (samePoint(logical, { x: Math.round(physical.x / scale), y: Math.round(physical.y / scale) })) {
    logical = physical = { x: 0, y: 0 };
  }
  return {
    origin: { x: physical.x + (origin.x - logical.x) * scale, y: physical.y + (origin.y - logical.y) * scale },
    scale,
  };
}

/** Measures under the window's own DPI context: that is where its mouse events get their coordinates. */
export function readFrame(hwnd: Hwnd): Frame {
  const context = user32.GetWindowDpiAwarenessContext(hwnd);
  return inDpiContext(context, () => {
    const client = new Int32Array(4);
    const corner = new Int32Array(2);
    const mirrored = (extendedStyleOf(hwnd) & WS_EX_LAYOUTRTL) !== 0;
    user32.ClientToScreen(hwnd, corner);
    const origin = readPoint(corner);
    const stretched = user32.GetAwarenessFromDpiAwarenessContext(context) !== DPI_AWARENESS_PER_MONITOR;
    const place = stretched ? stretch(hwnd, origin) : { origin, scale: 1 };
    // Asked last, so that its success vouches for the calls before it.
    if (!user32.GetClientRect(hwnd, client)) throw windowGone(hwnd);
    return { ...place, mirrored, ...sizeOf(readRect(client)) };
  });
}
