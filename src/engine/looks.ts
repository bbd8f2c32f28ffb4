import type { Hwnd, Rect } from '../contract.js';
import type { Frame } from '../desktop/frame.js';
import {
  describeWindow,
  infoOf,
  need,
  unlessGone,
  type Desktop,
  type TextSpec,
  type WindowInfo,
} from '../desktop/ports/index.js';
import { orThrow } from '../errors.js';
import { fromBgra, type Image, type ImageSpec } from '../formats/image.js';
import { bottomRight, contains, formatRect, rectAt, sizeOf, topLeft, union } from '../geometry.js';
import { checkShown } from './checks.js';
import { offScreen, outsideWindow } from './refusals.js';

/** `rect` is null for all of the window, or of the screen. */
export function capture(desktop: Desktop, hwnd: Hwnd | null, wanted: Rect | null, options: ImageSpec): Image {
  const { screen } = desktop;
  let frame: Frame | null = null;
  if (hwnd !== null) {
    const windows = need(desktop, 'windows');
    orThrow(checkShown(windows, { hwnd, root: windows.root(hwnd) }));
    frame = windows.frame(hwnd);
  }
  const whole = frame ? rectAt({ x: 0, y: 0 }, frame) : union(screen.monitorRects());
  const rect = wanted ?? whole;
  // Clipping would shift every pixel of the result.
  if (!contains(whole, topLeft(rect)) || !contains(whole, bottomRight(rect))) {
    const what = `A part of ${formatRect(rect)}`;
    throw frame ? outsideWindow(what, frame) : offScreen(what, screen.monitorRects());
  }
  return fromBgra(screen.capture(hwnd, rect), sizeOf(rect), options);
}

export function render(desktop: Desktop, spec: TextSpec, options: ImageSpec): Image {
  const { bgra, ...size } = need(desktop, 'text').render(spec);
  return fromBgra(bgra, size, options);
}

export function listWindows(desktop: Desktop): WindowInfo[] {
  const windows = need(desktop, 'windows');
  return infoOf(windows, windows.list());
}

/** How messages name the window, unless it is gone or hidden. */
export function nameIfOpen(desktop: Desktop, hwnd: Hwnd): string | null {
  const windows = need(desktop, 'windows');
  return (unlessGone(() => windows.state(hwnd)) ?? 'hidden') === 'hidden' ? null : describeWindow(windows, hwnd);
}
