import type { Hwnd, Rect } from '../../contract.js';
import { rectToClient, rectToScreen } from '../../desktop/frame.js';
import { cropPixels } from '../../desktop/pixels.js';
import { need, unlessGone, type Desktop, type Screenshot } from '../../desktop/ports/index.js';
import type { Image } from '../../formats/pictures/image.js';
import { intersect, rectAt, sizeOf } from '../../geometry.js';
import { shadesOf, type Shades } from '../../vision/similarity.js';
import { pixelDistance, pixelsOf, type Pixels } from '../../vision/pattern.js';
import { takeFreshScreenshot } from '../queries.js';
import type { Placed } from '../raise.js';
import type { Selector } from './selector.js';

/** The part of one window that a query takes in, as it looks now. */
export interface WindowScreenshot extends Placed {
  readonly area: Rect;
  readonly image: Image;
  readonly obscured: Screenshot['obscured'];
}

let scratch: WeakRef<Uint8Array> | undefined;

/** A wait shoots its window over and over, and touching new memory can cost more than all the rest of a look. */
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
export function screenshotWindows(desktop: Desktop, { hwnd, within }: Selector): WindowScreenshot[] {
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

/** The pixels of an area that are further than `tolerance` from `wanted`: their share, and the largest distance. */
export function difference(
  { values }: Pixels,
  wanted: (index: number) => number,
  tolerance: number,
): { share: number; most: number } {
  let [count, most] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const own = wanted(i);
    const distance = own >>> 24 === 255 ? pixelDistance(values[i]!, own) : 0;
    if (distance > tolerance) count++;
    if (distance > most) most = distance;
  }
  return { share: count / values.length, most };
}

export function colorDifference(image: Image, color: number, tolerance: number): ReturnType<typeof difference> {
  return difference(pixelsOf(image, image)[0], () => 0xff000000 | color, tolerance);
}

/** The shades of an image, and of a picture to compare with it. */
export function shadesFor(image: Image, picture: Image): [Shades, Shades] {
  const [shown, own] = pixelsOf(image, picture);
  return [shadesOf(shown, { masked: false }), shadesOf(own, { masked: true })];
}

/** A client rect of a pane. */
export function cutOut({ image, area }: WindowScreenshot, rect: Rect): Image {
  return { ...image, ...sizeOf(rect), data: cropPixels(image.data, area, rect) };
}
