// The pixels that a region goes by. They come from the live window, since the page's frame can show a cover.
import type { Hwnd, Rect } from '../../contract.js';
import { isRefusal, MousewrightError, toMousewrightError } from '../../errors.js';
import { PNG_URL, toDataUrl, type Image } from '../../formats/pictures/image.js';
import { decodePng } from '../../formats/pictures/picture.js';
import { rectAround, rectAt, subtract, topLeft } from '../../geometry.js';
import { contextOf } from '../../host/open.js';
import type { Host } from '../../host/types.js';
import { checkString } from '../../validate.js';
import { DEFAULT_TOLERANCE, pixelDistance, pixelsOf } from '../../vision/pattern.js';

const STILL = { forMs: 150, timeoutMs: 5000 };

export const fromDataUrl = (url: string): Image =>
  decodePng(Buffer.from(checkString('png', url).slice(PNG_URL.length), 'base64'));

/** Refuses a picture that would match any plain area of its colour. */
export function checkDetail(picture: Image, subject: string): Image {
  const values = pixelsOf(picture, picture)[0].values.filter((pixel) => pixel >>> 24 !== 0);
  if (values.some((pixel) => pixelDistance(pixel, values[0]!) > DEFAULT_TOLERANCE)) return picture;
  throw new Error(
    `${subject} is one flat colour, which no search can place. Take in an edge or some text, or use Colour.`,
  );
}

/** All of the window for the page to show, and why a part of it may be wrong. */
export async function takeFrame(host: Host, hwnd: Hwnd): Promise<{ png: string; warning: string }> {
  const { engine } = contextOf(host);
  const capture = (): Promise<Image | MousewrightError> =>
    host.screen.capture({ window: hwnd }).catch(toMousewrightError);
  let whole = await capture();
  if (isRefusal(whole) && whole.code === 'TARGET_COVERED') {
    // This query puts the window's own tooltip out of the way.
    await engine
      .query('hashPixels', { hwnd, rect: rectAt({ x: 0, y: 0 }, host.windows.get(hwnd).clientSize) })
      .catch(() => {});
    whole = await capture();
  }
  if (!isRefusal(whole)) return { png: toDataUrl(whole), warning: '' };
  return { png: toDataUrl(await engine.query('opaqueScreenshot', hwnd)), warning: whole.message };
}

/** A part of the window once it is still. Its own tooltip is put out of the way, and any other cover is refused. */
async function captureClear(host: Host, hwnd: Hwnd, rect: Rect): Promise<Image> {
  if (subtract(rect, rectAt({ x: 0, y: 0 }, host.windows.get(hwnd).clientSize)).length > 0)
    throw new Error('The region has to lie inside the window.');
  // This query refuses a cover at once, whereas the wait would go on to its end.
  await contextOf(host).engine.query('hashPixels', { hwnd, rect });
  await host
    .locate(hwnd, { rect })
    .waitUntilStill(STILL)
    .catch((error: unknown) => {
      const keepsChanging = isRefusal(error) && error.code === 'TIMEOUT';
      throw keepsChanging ? new MousewrightError('TIMEOUT', 'The region keeps changing. Choose a still part.') : error;
    });
  return host.screen.capture({ window: hwnd, rect });
}

export const takePicture = async (host: Host, hwnd: Hwnd, rect: Rect): Promise<Image> =>
  checkDetail(await captureClear(host, hwnd, rect), 'The region');

export async function takeColor(host: Host, hwnd: Hwnd, rect: Rect): Promise<number> {
  const { data } = await captureClear(host, hwnd, rectAround(topLeft(rect)));
  return (data[0]! << 16) | (data[1]! << 8) | data[2]!;
}
