import type { Point, Rect } from '../contract.js';
import type { Frame } from '../desktop/frame.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { contains, formatPoint, formatRect, formatSize } from '../geometry.js';

export function offScreen(what: string, monitors: readonly Rect[]): MousewrightError {
  return new MousewrightError(
    'OFF_SCREEN',
    `${what} is on no monitor; they cover ${monitors.map(formatRect).join(' and ')}. Move the window, or aim elsewhere.`,
  );
}

export function outsideWindow(what: string, frame: Frame): MousewrightError {
  return new MousewrightError(
    'OUTSIDE_WINDOW',
    `${what} lies outside the window's ${formatSize(frame)} client area. Use client coordinates.`,
  );
}

export function alreadyDown(button: number): MousewrightError {
  return new MousewrightError(
    'INVALID_ARGUMENT',
    `Button ${button} is down already. Release it before pressing it again.`,
  );
}

export function betweenPixels(what: string, { scale }: Frame): MousewrightError {
  return new MousewrightError(
    'OFF_SCREEN',
    `${what} has no pixel of its own on the screen, where the window is shown at ${Math.round(scale * 100)}%. Name a larger region.`,
  );
}

export function checkOnScreen(what: string, point: Point, monitors: readonly Rect[]): Refusal | null {
  return monitors.some((monitor) => contains(monitor, point))
    ? null
    : offScreen(`${what} ${formatPoint(point)}`, monitors);
}

export const hostClosed = (): Refusal => new MousewrightError('HOST_CLOSED', 'The host is closed. Open a new one.');

export const cursorUnknown = (): Refusal =>
  new MousewrightError('UNSUPPORTED', 'The desktop does not tell where the pointer is. Move it to a point first.');
