import { createHash } from 'node:crypto';
import type { Hwnd, Rect } from '../../contract.js';
import { rectToClient, rectToScreen } from '../../desktop/frame.js';
import { need, unlessGone, type Desktop, type Screenshot } from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import type { Image } from '../../formats/pictures/image.js';
import { intersect, rectAt, sizeOf } from '../../geometry.js';
import { pixelDistance, pixelsOf, type Pixels } from '../../vision/pattern.js';
import { shadesOf, type Shades } from '../../vision/similarity.js';
import { takeFreshScreenshot, whyObscured } from '../queries.js';
import type { Placed } from '../raise.js';

/** A screenshot of the part of one window that a selector's scope takes in. */
export interface WindowScreenshot extends Placed {
  readonly area: Rect;
  readonly image: Image;
  readonly obscured: Screenshot['obscured'];
}

let scratch: WeakRef<Uint8Array> | undefined;

/** A wait takes screenshots over and over, and touching new memory can cost more than all the rest of a search. */
function reuseScratch(bytes: number): Uint8Array {
  let memory = scratch?.deref();
  if (!memory || memory.length < bytes) scratch = new WeakRef((memory = new Uint8Array(bytes)));
  return memory.subarray(0, bytes);
}

export function screenshotWindow(
  desktop: Desktop,
  hwnd: Hwnd,
  wanted: Rect | null,
  allocate?: typeof reuseScratch,
): WindowScreenshot {
  const { pixels, rect, ...shot } = takeFreshScreenshot(desktop, hwnd, wanted, allocate);
  return { ...shot, area: rect, image: { ...sizeOf(rect), format: 'bgra', data: pixels } };
}

/** The window and its open popups, as far as each lies `within`. The window's pixels last until the next call. */
export function screenshotWindows(
  desktop: Desktop,
  { scope: { hwnd, within } }: { scope: { hwnd: Hwnd; within: Rect | null } },
): WindowScreenshot[] {
  const windows = need(desktop, 'windows');
  const onScreen = within && rectToScreen(windows.frame(hwnd), within);
  function paneOf(window: Hwnd): WindowScreenshot[] {
    const frame = windows.frame(window);
    const whole = rectAt({ x: 0, y: 0 }, frame);
    const area = intersect(whole, !onScreen ? whole : window === hwnd ? within! : rectToClient(frame, onScreen));
    return area ? [screenshotWindow(desktop, window, area, window === hwnd ? reuseScratch : undefined)] : [];
  }
  return [
    ...paneOf(hwnd),
    ...windows.popups(windows.root(hwnd)).flatMap((popup) => unlessGone(() => paneOf(popup)) ?? []),
  ];
}

export const hides = ({ obscured }: WindowScreenshot, rect: Rect): boolean =>
  obscured.some((part) => intersect(part.rect, rect));

/** The share of the pixels that differ by more than a tolerance, and the largest distance. */
export interface Difference {
  readonly share: number;
  readonly most: number;
}

export const percent = (share: number): string => `${share > 0 && share < 0.01 ? 'under 1' : Math.round(share * 100)}%`;

export const describeDifference = ({ share, most }: Difference, tolerance: number): string =>
  `${percent(share)} of the pixels differ, by up to ${most}; the tolerance is ${tolerance}`;

export function difference({ values }: Pixels, wanted: (index: number) => number, tolerance: number): Difference {
  let [count, most] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const own = wanted(i);
    const distance = own >>> 24 === 255 ? pixelDistance(values[i]!, own) : 0;
    if (distance > tolerance) count++;
    if (distance > most) most = distance;
  }
  return { share: count / values.length, most };
}

/** The shades of an image, and of a picture to compare with it. */
export function shadesFor(image: Image, picture: Image): [Shades, Shades] {
  const [shown, own] = pixelsOf(image, picture);
  return [shadesOf(shown, { masked: false }), shadesOf(own, { masked: true })];
}

/** A program paints an uncovered part within a frame or two. */
const REPAINT_MS = 34;

/** Tells whether `cover` was the window's own tooltip, which would stay for as long as the pointer rests. */
export function dismissTooltip(desktop: Desktop, hwnd: Hwnd, cover: Hwnd | null | undefined): boolean {
  const windows = need(desktop, 'windows');
  if (!cover || !windows.dismissTip(cover, windows.root(hwnd))) return false;
  windows.catchUp(windows.root(hwnd));
  desktop.clock.sleepUntil(desktop.clock.now() + REPAINT_MS);
  return true;
}

export function hashPixels(desktop: Desktop, { hwnd, rect }: { hwnd: Hwnd; rect: Rect }): string | Refusal {
  const whole = rectAt({ x: 0, y: 0 }, need(desktop, 'windows').frame(hwnd));
  const take = (): WindowScreenshot => screenshotWindow(desktop, hwnd, intersect(rect, whole) ?? rect);
  const first = take();
  const { image, obscured, target } = first.obscured.some(({ cover }) => dismissTooltip(desktop, hwnd, cover))
    ? take()
    : first;
  const part = obscured.find(({ cover }) => cover !== null);
  return part ? whyObscured(desktop, target, part) : createHash('sha1').update(image.data).digest('base64');
}
