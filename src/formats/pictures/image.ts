import { types } from 'node:util';
import { PNG } from 'pngjs';
import type { Rect, Size } from '../../contract.js';
import { heightOf, sizeOf, widthOf } from '../../geometry.js';
import { checkChoice, checkInteger, checkObject, invalid } from '../../validate.js';

/** Four bytes a pixel for `rgba` and `bgra`; one for `gray`, and for `mono`, where it is 0 or 255. */
export type ImageFormat = 'rgba' | 'bgra' | 'gray' | 'mono';

export interface Image extends Size {
  readonly format: ImageFormat;
  /** Rows from the top, without padding. */
  readonly data: Uint8Array;
}

export interface ImageOptions {
  /** Default `'rgba'`. */
  format?: ImageFormat;
  /** For `mono`: the darkest grey that counts as white. Default 128. */
  threshold?: number;
}

export type ImageSpec = Required<ImageOptions>;

const FORMATS = ['rgba', 'bgra', 'gray', 'mono'] as const;

export function checkImageOptions({ format = 'rgba', threshold = 128 }: ImageOptions): ImageSpec {
  return { format: checkChoice('format', format, FORMATS), threshold: checkInteger('threshold', threshold, 0, 255) };
}

/** In pieces, because a loop that V8 has to compile while it runs is several times slower than one that is called again. */
const PIECE_PIXELS = 4096;

const swapped = (value: number): number => (value & 0xff00ff00) | ((value & 0xff) << 16) | ((value >> 16) & 0xff);

// The next two functions take four pixels a round, which is a third quicker.
function swapPiece(pixels: Int32Array, start: number, end: number, alpha: number): void {
  for (let i = start; i < end; i += 4) {
    pixels[i + 3] = swapped(pixels[i + 3]!) | alpha;
    pixels[i + 2] = swapped(pixels[i + 2]!) | alpha;
    pixels[i + 1] = swapped(pixels[i + 1]!) | alpha;
    pixels[i] = swapped(pixels[i]!) | alpha;
  }
}

function fillAlpha(pixels: Int32Array, start: number, end: number, alpha: number): void {
  for (let i = start; i < end; i += 4) {
    pixels[i + 3]! |= alpha;
    pixels[i + 2]! |= alpha;
    pixels[i + 1]! |= alpha;
    pixels[i]! |= alpha;
  }
}

/** Changes four-byte pixels in place: swaps red and blue, or makes them opaque, or both. */
function recolor(data: Uint8Array, { swap, opaque }: { swap: boolean; opaque: boolean }): Uint8Array {
  const pixels = new Int32Array(data.buffer, data.byteOffset, data.length / 4);
  const [change, alpha] = [swap ? swapPiece : fillAlpha, opaque ? 0xff << 24 : 0];
  const whole = pixels.length - (pixels.length % 4);
  for (let start = 0; start < whole; start += PIECE_PIXELS)
    change(pixels, start, Math.min(whole, start + PIECE_PIXELS), alpha);
  for (let i = whole; i < pixels.length; i++) pixels[i] = (swap ? swapped(pixels[i]!) : pixels[i]!) | alpha;
  return data;
}

/** Takes `bgra` over. Its alpha means nothing, and is made opaque. */
export function fromBgra(bgra: Uint8Array, { width, height }: Size, { format, threshold }: ImageSpec): Image {
  if (format === 'rgba' || format === 'bgra')
    return { width, height, format, data: recolor(bgra, { swap: format === 'rgba', opaque: true }) };
  const data = new Uint8Array(width * height);
  for (let i = 0; i < data.length; i++) {
    // The luma weights of ITU-R BT.601.
    const gray = Math.round(0.114 * bgra[i * 4]! + 0.587 * bgra[i * 4 + 1]! + 0.299 * bgra[i * 4 + 2]!);
    data[i] = format === 'gray' ? gray : gray >= threshold ? 255 : 0;
  }
  return { width, height, format, data };
}

const hasColor = (format: ImageFormat): boolean => format === 'rgba' || format === 'bgra';

export function checkImage(name: string, image: unknown): Image {
  const { width, height, data, format: given } = checkObject(name, image, 'an image') as unknown as Image;
  const format = checkChoice(`${name}.format`, given, FORMATS);
  const pixels = checkInteger(`${name}.width`, width, 1, 0xffff) * checkInteger(`${name}.height`, height, 1, 0xffff);
  const length = pixels * (hasColor(format) ? 4 : 1);
  if (types.isUint8Array(data) && data.length === length) return { width, height, format, data };
  throw invalid(`${name}.data`, data, `a Uint8Array of ${length} bytes`);
}

/** A copy of the image, in one of the two formats that have colour. */
export function convert({ width, height, format, data }: Image, to: 'rgba' | 'bgra'): Image {
  const pixels = hasColor(format)
    ? recolor(new Uint8Array(data), { swap: format !== to, opaque: false })
    : new Uint8Array(Uint32Array.from(data, (gray) => 0xff000000 + gray * 0x010101).buffer);
  return { width, height, format: to, data: pixels };
}

export function encodePng(image: Image): Uint8Array {
  const { width, height, data, format } = checkImage('image', image);
  const color = hasColor(format);
  const pixels = Buffer.from(data);
  if (format === 'bgra') recolor(pixels, { swap: true, opaque: false });
  const colorType = color ? 6 : 0;
  const layout = { colorType, inputColorType: colorType, inputHasAlpha: color } as const;
  return PNG.sync.write({ width, height, data: pixels } as PNG, layout);
}

/** A part of an image that has colour. `rect` lies inside it. */
export function cropImage({ width, format, data }: Image, rect: Rect): Image {
  const part = { ...sizeOf(rect), format, data: new Uint8Array(widthOf(rect) * heightOf(rect) * 4) };
  for (let y = 0, at = (rect.top * width + rect.left) * 4; y < part.height; y++, at += width * 4)
    part.data.set(data.subarray(at, at + part.width * 4), y * part.width * 4);
  return part;
}

/** An RGBA image in which each pixel is the mean of a square of `step` by `step` pixels. */
export function shrinkImage(image: Image, step: number): Image {
  const whole = convert(image, 'rgba');
  if (step === 1) return whole;
  const [width, height] = [Math.ceil(whole.width / step), Math.ceil(whole.height / step)];
  const [sums, counts] = [new Uint32Array(width * height * 4), new Uint32Array(width * height)];
  for (let y = 0, from = 0; y < whole.height; y++)
    for (let x = 0; x < whole.width; x++) {
      const to = Math.floor(y / step) * width + Math.floor(x / step);
      counts[to]!++;
      for (let channel = 0; channel < 4; channel++) sums[to * 4 + channel]! += whole.data[from++]!;
    }
  return { width, height, format: 'rgba', data: Uint8Array.from(sums, (sum, i) => sum / counts[i >> 2]!) };
}

export const PNG_URL = 'data:image/png;base64,';

export const toDataUrl = (image: Image): string => PNG_URL + Buffer.from(encodePng(image)).toString('base64');
