import { isDeepStrictEqual } from 'node:util';
import type { Rect } from '../contract.js';
import { heightOf, intersect, widthOf } from '../geometry.js';

/** The pixels of `wanted`, from four-byte pixels that cover `have`. Where they do not reach, it is black. */
export function cropPixels(pixels: Uint8Array, have: Rect, wanted: Rect): Uint8Array {
  if (isDeepStrictEqual(have, wanted)) return pixels;
  const result = new Uint8Array(widthOf(wanted) * heightOf(wanted) * 4);
  const common = intersect(have, wanted);
  if (!common) return result;
  const offset = (rect: Rect, y: number): number => ((y - rect.top) * widthOf(rect) + common.left - rect.left) * 4;
  for (let y = common.top; y <= common.bottom; y++) {
    result.set(pixels.subarray(offset(have, y), offset(have, y) + widthOf(common) * 4), offset(wanted, y));
  }
  return result;
}
