// Compositors put pointer barriers between monitors, and hold even an absolute move back at them. GNOME Shell's lie
// beside its top bar and hot corners, and a move slides along them. KWin's lie along every edge, and yield to pressure.
import type { Point, Rect } from '../../../contract.js';
import { contains, grow, nearestPoint, samePoint } from '../../../geometry.js';
import { systemClock } from '../../clock.js';
import type { Injector } from '../../linux/blind.js';

/** GNOME's barriers end within this distance of a monitor's corner. */
const MARGIN_PX = 100;
/** The travel that KWin's strongest barrier, the one at a corner, absorbs. */
const PRESSURE_PX = 2000;
/** After this long without a move, a person may have taken the pointer to another monitor. */
const KNOWN_MS = 100;

/** The moves that end at `to` whatever barrier lies on the way. `from` is null where it is not known. */
function wayAround(from: Point | null, to: Point, monitors: readonly Rect[]): Point[] {
  const monitor = monitors.find((rect) => contains(rect, { x: Math.floor(to.x), y: Math.floor(to.y) }));
  if (monitors.length < 2 || !monitor || (from && contains(grow(monitor, -1), from))) return [to];
  const inner = nearestPoint(to, [grow(monitor, -MARGIN_PX)]);
  const depthPx = Math.min(
    inner.x - monitor.left,
    inner.y - monitor.top,
    monitor.right - inner.x,
    monitor.bottom - inner.y,
  );
  // Each move that is held back presses on the barrier by its depth. Those after the one that passes change nothing.
  return [...Array<Point>(1 + Math.floor(PRESSURE_PX / Math.max(depthPx, MARGIN_PX))).fill(inner), to];
}

export function aroundBarriers(injector: Injector): Injector {
  let last: { at: Point; timeMs: number } | null = null;
  let buttonsDown = 0;
  return {
    ...injector,
    inject(event) {
      if (event.type === 'button') buttonsDown = Math.max(0, buttonsDown + (event.down ? 1 : -1));
      if (event.type !== 'move') return injector.inject(event);
      const from = last && (buttonsDown > 0 || systemClock.now() - last.timeMs < KNOWN_MS) ? last.at : null;
      last = { at: event.at, timeMs: systemClock.now() };
      const way = from && samePoint(from, event.at) ? [event.at] : wayAround(from, event.at, injector.monitors());
      return way.every((at) => injector.inject({ type: 'move', at }));
    },
  };
}
