import type { Hwnd, Rect } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { heightOf, intersect, rectAt, sizeOf, subtract, widthOf } from '../../../geometry.js';
import { rectToClient, rectToScreen, type Frame } from '../../frame.js';
import { cropPixels } from '../../pixels.js';
import type { Screenshot } from '../../ports/index.js';
import { asWindowSees, physically } from '../dpi.js';
import { gdi32, user32, type Win32Function } from '../libs/index.js';
import { monitorRects } from '../monitors.js';
import { findOccluder, waitForRepaint } from '../windows/browsers.js';
import { answers } from '../windows/catch-up.js';
import { readFrame } from '../windows/frame.js';
import { boundsOf, win32Windows } from '../windows/windows.js';
import { drawPixels, withMemoryDc } from './bitmap.js';

const SRCCOPY = 0x00cc0020;
const PW_CLIENTONLY = 0x1;
const PW_RENDERFULLCONTENT = 0x2;

const BUSY_MS = 100;

const isBlack = (pixels: Uint8Array): boolean => !new Uint32Array(pixels.buffer).some((bgra) => bgra & 0xffffff);

/** Copies from a window's device context, or the screen's for 0. A mirrored window is copied from left to right too. */
export function copyFrom(hwnd: Hwnd, rect: Rect, getDc: Win32Function = user32.GetDC): Uint8Array {
  return withMemoryDc((dc) =>
    drawPixels(dc, sizeOf(rect), () => {
      const source = getDc(hwnd);
      const layout = gdi32.SetLayout(source, 0);
      const copied = gdi32.BitBlt(dc, 0, 0, widthOf(rect), heightOf(rect), source, rect.left, rect.top, SRCCOPY);
      gdi32.SetLayout(source, layout);
      user32.ReleaseDC(hwnd, source);
      if (!copied) throw new MousewrightError('SYSTEM_ERROR', 'Windows refused the capture. Is the desktop locked?');
    }),
  );
}

/** The pixels that the window draws on request, with GPU content and covered parts. Null if the window draws nothing. */
function print(hwnd: Hwnd, frame: Frame): Uint8Array | null {
  // PrintWindow waits for the window's thread without limit.
  if (!answers(hwnd, BUSY_MS)) return null;
  let printed = 0;
  const draw = (dc: number): void =>
    void (printed = user32.PrintWindow(hwnd, dc, PW_CLIENTONLY | PW_RENDERFULLCONTENT));
  const pixels = withMemoryDc((dc) => drawPixels(dc, frame, () => draw(dc)));
  return printed && !isBlack(pixels) ? pixels : null;
}

/** The client rects that are off the screen, or under another top-level window. */
function hiddenParts(hwnd: Hwnd, frame: Frame, rect: Rect): Screenshot['obscured'] {
  const area = rectToScreen(frame, rect);
  const offScreen = monitorRects().reduce((parts, monitor) => parts.flatMap((part) => subtract(part, monitor)), [area]);
  const all = win32Windows.list();
  const covers = all.slice(0, Math.max(0, all.indexOf(win32Windows.root(hwnd)))).flatMap((cover) => {
    const bounds = boundsOf(cover);
    const part = bounds && intersect(area, bounds);
    return part ? [{ rect: part, cover }] : [];
  });
  return [...offScreen.map((part) => ({ rect: part, cover: null })), ...covers].flatMap(({ rect: part, cover }) => {
    const inside = intersect(rectToClient(frame, part), rect);
    return inside ? [{ rect: inside, cover }] : [];
  });
}

function captureWindow(hwnd: Hwnd, rect: Rect): Screenshot {
  const frame = readFrame(hwnd);
  const whole = rectAt({ x: 0, y: 0 }, frame);
  const root = win32Windows.root(hwnd);
  const occluder = findOccluder(win32Windows, root);
  if (occluder === null) waitForRepaint(root);
  const printed = print(hwnd, frame);
  const pixels = printed ?? copyFrom(hwnd, whole);
  if (frame.mirrored) {
    for (let y = 0; y < frame.height; y++) new Uint32Array(pixels.buffer, y * frame.width * 4, frame.width).reverse();
  }
  // The window's surface may or may not hold its hidden parts. Where it does not, they are black.
  const obscured = printed
    ? []
    : hiddenParts(hwnd, frame, rect).filter((part) => isBlack(cropPixels(pixels, whole, part.rect)));
  return { pixels: cropPixels(pixels, whole, rect), obscured, frozenBy: occluder ?? undefined };
}

export function capture(hwnd: Hwnd | null, rect: Rect): Screenshot {
  if (hwnd !== null) return asWindowSees(hwnd, () => captureWindow(hwnd, rect));
  return { pixels: physically(() => copyFrom(0, rect)), obscured: [] };
}
