import type { Rect } from '../contract.js';
import { clientArea, rectToClient, rectToScreen, toClient, toScreen, type Frame } from '../desktop/frame.js';
import type { Element } from '../desktop/ports/index.js';
import type { Refusal } from '../errors.js';
import { areaOf, formatRect, intersect } from '../geometry.js';
import { betweenPixels, offScreen, outsideWindow } from './refusals.js';

/**
 * The part of a client rect that can be pressed: inside the client area, and on the monitor that shows most of it.
 * An element's rect is taken as it is, since a menu bar lies outside the client area.
 */
export function reachablePart(frame: Frame, rect: Rect, monitors: readonly Rect[], element?: Element): Rect | Refusal {
  const inside = element ? rect : intersect(rect, clientArea(frame));
  if (!inside) return outsideWindow(`The region ${formatRect(rect)}`, frame);
  const onScreen = rectToScreen(frame, inside);
  const [shown] = monitors
    .flatMap((monitor) => intersect(monitor, onScreen) ?? [])
    .sort((a, b) => areaOf(b) - areaOf(a));
  if (!shown) return offScreen(`The region ${formatRect(rect)}, at ${formatRect(onScreen)} on the screen,`, monitors);
  const part = intersect(rectToClient(frame, shown), inside);
  const trimmed = part && trim(part, frame, shown);
  if (!trimmed) return betweenPixels(`The region ${formatRect(rect)}`, frame);
  return trimmed;
}

/** In a scaled window, a client pixel on an edge can have its screen pixel beyond that edge. This leaves those out. */
function trim(rect: Rect, frame: Frame, shown: Rect): Rect | null {
  function span(axis: 'x' | 'y', [first, last]: [number, number], [least, most]: [number, number]): [number, number] {
    const fits = (value: number): boolean => {
      const screen = toScreen(frame, { x: value, y: value });
      const back = toClient(frame, screen)[axis];
      return back === value && screen[axis] >= least && screen[axis] <= most;
    };
    while (first <= last && !fits(first)) first++;
    while (first <= last && !fits(last)) last--;
    return [first, last];
  }
  const [left, right] = span('x', [rect.left, rect.right], [shown.left, shown.right]);
  const [top, bottom] = span('y', [rect.top, rect.bottom], [shown.top, shown.bottom]);
  return left <= right && top <= bottom ? { left, top, right, bottom } : null;
}
