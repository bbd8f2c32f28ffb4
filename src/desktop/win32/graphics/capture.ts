import type { Hwnd, Rect } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { heightOf, rectAt, sizeOf, widthOf } from '../../../geometry.js';
import { cropPixels } from '../../pixels.js';
import { asWindowSees, physically } from '../dpi.js';
import { readFrame } from '../frame.js';
import { gdi32, user32 } from '../libs/index.js';
import { drawPixels, withMemoryDc } from './bitmap.js';

const SRCCOPY = 0x00cc0020;
const PW_CLIENTONLY = 0x1;
const PW_RENDERFULLCONTENT = 0x2;

/** Copies from a window's device context, or the screen's for 0, as it looks from left to right. */
function copyFrom(hwnd: Hwnd, rect: Rect): Uint8Array {
  return withMemoryDc((dc) =>
    drawPixels(dc, sizeOf(rect), () => {
      const source = user32.GetDC(hwnd);
      const layout = gdi32.SetLayout(source, 0);
      const copied = gdi32.BitBlt(dc, 0, 0, widthOf(rect), heightOf(rect), source, rect.left, rect.top, SRCCOPY);
      gdi32.SetLayout(source, layout);
      user32.ReleaseDC(hwnd, source);
      if (!copied) throw new MousewrightError('SYSTEM_ERROR', 'Windows refused the capture. Is the desktop locked?');
    }),
  );
}

function captureWindow(hwnd: Hwnd, rect: Rect): Uint8Array {
  const frame = readFrame(hwnd);
  const printed = withMemoryDc((dc) =>
    drawPixels(dc, frame, () => {
      if (!user32.IsHungAppWindow(hwnd)) user32.PrintWindow(hwnd, dc, PW_CLIENTONLY | PW_RENDERFULLCONTENT);
    }),
  );
  // PrintWindow sees GPU content and covered parts, but some windows print nothing. Their own surface is next best.
  const pixels = new Uint32Array(printed.buffer).some((bgra) => bgra & 0xffffff)
    ? printed
    : copyFrom(hwnd, rectAt({ x: 0, y: 0 }, frame));
  if (frame.mirrored) {
    for (let y = 0; y < frame.height; y++) new Uint32Array(pixels.buffer, y * frame.width * 4, frame.width).reverse();
  }
  return cropPixels(pixels, rectAt({ x: 0, y: 0 }, frame), rect);
}

export function capture(hwnd: Hwnd | null, rect: Rect): Uint8Array {
  return hwnd === null ? physically(() => copyFrom(0, rect)) : asWindowSees(hwnd, () => captureWindow(hwnd, rect));
}
