import type { Size } from '../contract.js';
import { MousewrightError } from '../errors.js';
import { checkImage, convert, type Image } from '../formats/pictures/image.js';

/** For each channel of each pixel. It lets a theme's rounding through, but no change that a person would notice. */
export const DEFAULT_TOLERANCE = 16;

/** Four-byte pixels in one order of channels, whichever it is. The top byte is the alpha. */
export interface Pixels extends Size {
  readonly values: Int32Array;
}

/** The values that a picture accepts: for each pixel, the least and the most of each channel, packed as pixels are. */
export interface Pattern extends Pixels {
  readonly least: Int32Array;
  readonly most: Int32Array;
}

/** The pixels of an image that is searched, and of the picture to find in it, in the same order of channels. */
export function pixelsOf(image: Image, picture: Image): [Pixels, Pixels] {
  const order = image.format === 'bgra' ? 'bgra' : 'rgba';
  return [image, picture].map((each): Pixels => {
    const { width, height, data } =
      each.format === order && each.data.byteOffset % 4 === 0 ? each : convert(each, order);
    return { width, height, values: new Int32Array(data.buffer, data.byteOffset, width * height) };
  }) as [Pixels, Pixels];
}

/** A pixel that is partly transparent accepts whatever it would give on any background. */
export function toPattern(picture: Pixels, tolerance: number): Pattern {
  const { values } = picture;
  const [least, most] = [new Int32Array(values.length), new Int32Array(values.length)];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (i > 0 && value === values[i - 1]) {
      least[i] = least[i - 1]!;
      most[i] = most[i - 1]!;
      continue;
    }
    const alpha = value >>> 24;
    for (let bit = 0; bit < 24; bit += 8) {
      const own = (((value >> bit) & 255) * alpha) / 255;
      least[i]! |= Math.max(0, Math.floor(own) - tolerance) << bit;
      most[i]! |= Math.min(255, Math.ceil(own) + 255 - alpha + tolerance) << bit;
    }
  }
  return { width: picture.width, height: picture.height, values, least, most };
}

export function accepts(least: number, most: number, value: number): boolean {
  const [a, b, c] = [value & 0xff, value & 0xff00, value & 0xff0000];
  // A difference that is negative has its top bit set.
  const above = (a - (least & 0xff)) | (b - (least & 0xff00)) | (c - (least & 0xff0000));
  return (above | ((most & 0xff) - a) | ((most & 0xff00) - b) | ((most & 0xff0000) - c)) >= 0;
}

/** The largest difference between two pixels in any channel. */
export function pixelDistance(a: number, b: number): number {
  return Math.max(
    Math.abs((a & 255) - (b & 255)),
    Math.abs(((a >> 8) & 255) - ((b >> 8) & 255)),
    Math.abs(((a >> 16) & 255) - ((b >> 16) & 255)),
  );
}

/** Refuses a picture that would match every plain area of its colour. */
export function checkPicture(name: string, value: unknown): Image {
  const picture = checkImage(name, value);
  const [{ values }] = pixelsOf(picture, picture);
  const first = values.find((pixel) => pixel >>> 24 !== 0);
  if (first !== undefined && values.some((pixel) => pixel >>> 24 !== 0 && (pixel ^ first) << 8 !== 0)) return picture;
  throw new MousewrightError(
    'INVALID_ARGUMENT',
    `${name} is ${first === undefined ? 'wholly transparent' : 'one flat colour'}. Take in some of what surrounds it, or locate a rect with a color.`,
  );
}
