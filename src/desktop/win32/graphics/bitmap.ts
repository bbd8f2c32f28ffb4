import type { Size } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { formatSize } from '../../../geometry.js';
import { bitmapHeader, gdi32 } from '../libs/index.js';

/** Lends `use` a memory device context. */
export function withMemoryDc<T>(use: (dc: number) => T): T {
  const dc = gdi32.CreateCompatibleDC(0);
  try {
    return use(dc);
  } finally {
    gdi32.DeleteDC(dc);
  }
}

/** Lends `use` a device context with a GDI object selected, then deletes that object. */
export function withObject<T>(dc: number, object: number, use: () => T): T {
  const before = gdi32.SelectObject(dc, object);
  try {
    return use();
  } finally {
    gdi32.SelectObject(dc, before);
    gdi32.DeleteObject(object);
  }
}

/** The BGRA pixels that `draw` leaves on a black bitmap. */
export function drawPixels(dc: number, size: Size, draw: () => void): Uint8Array {
  const bitmap = gdi32.CreateDIBSection(dc, bitmapHeader(size.width, size.height), 0, new BigUint64Array(1), 0, 0);
  if (!bitmap)
    throw new MousewrightError('SYSTEM_ERROR', `Windows could not make a ${formatSize(size)} bitmap. Ask for less.`);
  return withObject(dc, bitmap, () => {
    draw();
    const pixels = new Uint8Array(size.width * size.height * 4);
    gdi32.GetBitmapBits(bitmap, pixels.length, pixels);
    return pixels;
  });
}
