import { createHash } from 'node:crypto';
import type { Hwnd, Rect } from '../contract.js';
import type { Frame } from '../desktop/frame.js';
import {
  describeWindow,
  infoOf,
  need,
  unlessGone,
  type Desktop,
  type Screenshot,
  type Target,
  type TextSpec,
  type WindowInfo,
} from '../desktop/ports/index.js';
import { orNull, orThrow, type Refusal } from '../errors.js';
import { fromBgra, type Image, type ImageSpec } from '../formats/pictures/image.js';
import { formatRect, rectAt, sizeOf, subtract, union } from '../geometry.js';
import { checkShown, covered } from './checks.js';
import type { Placed } from './raise.js';
import { offScreen, outsideWindow } from './refusals.js';

/** Shoots a client rect of a window, or all of it. */
export function takeScreenshot(
  desktop: Desktop,
  hwnd: Hwnd,
  wanted: Rect | null,
  allocate?: (bytes: number) => Uint8Array,
): Screenshot & Placed & { rect: Rect } {
  const windows = need(desktop, 'windows');
  const target = { hwnd, root: windows.root(hwnd) };
  orThrow(checkShown(windows, target));
  const frame = windows.frame(hwnd);
  const whole = rectAt({ x: 0, y: 0 }, frame);
  const rect = wanted ?? whole;
  // Clipping would shift every pixel of the result.
  if (subtract(rect, whole).length > 0) throw outsideWindow(`A part of ${formatRect(rect)}`, frame);
  return { ...desktop.screen.capture(hwnd, rect, allocate), target, frame, rect };
}

/** The same for a locator, which goes by no old picture. */
export function takeFreshScreenshot(...args: Parameters<typeof takeScreenshot>): ReturnType<typeof takeScreenshot> {
  const shot = takeScreenshot(...args);
  return shot.frozenBy === undefined ? shot : { ...shot, obscured: [{ rect: shot.rect, cover: shot.frozenBy }] };
}

/** Why a part of a shot is not the window's. */
export function whyObscured(
  desktop: Desktop,
  target: Target,
  { rect, cover }: Screenshot['obscured'][number],
): Refusal {
  if (cover === null) return offScreen(`The window's part ${formatRect(rect)}`, desktop.screen.monitorRects());
  return covered(need(desktop, 'windows'), target, cover, `At client ${formatRect(rect)}`);
}

/** `wanted` is null for all of the window, or of the screen. */
export function capture(desktop: Desktop, hwnd: Hwnd | null, wanted: Rect | null, options: ImageSpec): Image {
  if (hwnd !== null) {
    const { pixels, obscured, target, rect } = takeScreenshot(desktop, hwnd, wanted);
    if (obscured[0]) throw whyObscured(desktop, target, obscured[0]);
    return fromBgra(pixels, sizeOf(rect), options);
  }
  const monitors = desktop.screen.monitorRects();
  const rect = wanted ?? union(monitors);
  if (subtract(rect, union(monitors)).length > 0) throw offScreen(`A part of ${formatRect(rect)}`, monitors);
  return fromBgra(desktop.screen.capture(null, rect).pixels, sizeOf(rect), options);
}

export function render(desktop: Desktop, spec: TextSpec, options: ImageSpec): Image {
  const { bgra, ...size } = need(desktop, 'text').render(spec);
  return fromBgra(bgra, size, options);
}

export function listWindows(desktop: Desktop): WindowInfo[] {
  const windows = need(desktop, 'windows');
  return infoOf(windows, windows.list());
}

/** The windows that are no splash screen, and no other window's dialog. */
export function listMainWindows(desktop: Desktop): WindowInfo[] {
  const windows = need(desktop, 'windows');
  const all = windows.list().filter((hwnd) => !unlessGone(() => windows.isSplash?.(hwnd)));
  const popups = new Map(all.map((hwnd) => [hwnd, unlessGone(() => windows.popups(hwnd)) ?? []]));
  const isOwned = (hwnd: Hwnd): boolean =>
    all.some((owner) => popups.get(owner)!.includes(hwnd) && !popups.get(hwnd)!.includes(owner));
  return infoOf(
    windows,
    all.filter((hwnd) => !isOwned(hwnd)),
  );
}

/** Null for a window that is gone, and where ids are not given out again. */
export const ownerOf = (desktop: Desktop, hwnd: Hwnd): number | null =>
  unlessGone(() => need(desktop, 'windows').ownerOf?.(hwnd)) ?? null;

/** Whether the window of the process `pid` has closed, and another process has got its id. */
export const isIdReused = (desktop: Desktop, hwnd: Hwnd, pid: number | null): boolean =>
  pid !== null && (ownerOf(desktop, hwnd) ?? pid) !== pid;

/** How messages name the window, unless it is gone or hidden, or is no longer that of the process `pid`. */
export function nameIfOpen(desktop: Desktop, hwnd: Hwnd, pid: number | null = null): string | null {
  if (isIdReused(desktop, hwnd, pid)) return null;
  const windows = need(desktop, 'windows');
  return (unlessGone(() => windows.state(hwnd)) ?? 'hidden') === 'hidden' ? null : describeWindow(windows, hwnd);
}

/** A program that is at rest answers within this. */
const BUSY_MS = 200;

/** Whether the program of one of `hwnds` is too busy to read its input, and a hash of what the `watched` windows show. */
export function readActivity(
  desktop: Desktop,
  hwnds: readonly Hwnd[],
  watched: readonly Hwnd[],
): { isBusy: boolean; look: string } {
  const { sync, clock } = desktop;
  const isBusy = hwnds.some((hwnd) => {
    const startMs = clock.now();
    unlessGone(() => sync?.waitUntilRead(hwnd, BUSY_MS));
    return clock.now() - startMs >= BUSY_MS;
  });
  const hashOf = (hwnd: Hwnd): string =>
    createHash('sha1')
      .update(takeScreenshot(desktop, hwnd, null).pixels)
      .digest('base64');
  return { isBusy, look: watched.map((hwnd) => orNull(() => hashOf(hwnd))).join() };
}

export const measureFrame = (desktop: Desktop, hwnd: Hwnd): Frame => need(desktop, 'windows').frame(hwnd);
