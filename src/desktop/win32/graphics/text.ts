import type { Size } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { formatSize } from '../../../geometry.js';
import type { TextSpec } from '../../ports/index.js';
import { gdi32, user32 } from '../libs/index.js';
import { drawPixels, withMemoryDc, withObject } from './bitmap.js';

const FR_PRIVATE = 0x10;
const DEFAULT_CHARSET = 1;
const NONANTIALIASED_QUALITY = 3;
const ANTIALIASED_QUALITY = 4;
const DT_CALCRECT = 0x400;
const DT_NOPREFIX = 0x800;
const ETO_OPAQUE = 0x2;
const MAX_PIXELS = 1 << 26;

/** 0xRRGGBB as GDI's 0xBBGGRR. */
const colorRef = (rgb: number): number => ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16);

function draw(dc: number, { text, color, background }: TextSpec): Size & { bgra: Uint8Array } {
  const box = new Int32Array(4);
  user32.DrawTextW(dc, text, text.length, box, DT_CALCRECT | DT_NOPREFIX);
  const size = { width: Math.max(1, box[2]!), height: Math.max(1, box[3]!) };
  if (size.width * size.height > MAX_PIXELS) {
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `The text needs ${formatSize(size)} pixels. Render less, or smaller.`,
    );
  }
  const bgra = drawPixels(dc, size, () => {
    gdi32.SetTextColor(dc, colorRef(color));
    gdi32.SetBkColor(dc, colorRef(background));
    // Empty opaque text fills the box without a brush.
    gdi32.ExtTextOutW(dc, 0, 0, ETO_OPAQUE, Int32Array.of(0, 0, size.width, size.height), '', 0, null);
    user32.DrawTextW(dc, text, text.length, box, DT_NOPREFIX);
  });
  return { ...size, bgra };
}

function createFont({ sizePx, weight, italic, antialias, family }: TextSpec): number {
  const logfont = Buffer.alloc(92);
  // A negative height is the em size. GDI knows a family by its first 31 characters.
  logfont.writeInt32LE(-sizePx, 0);
  logfont.writeInt32LE(weight, 16);
  logfont.set([+italic, 0, 0, DEFAULT_CHARSET, 0, 0, antialias ? ANTIALIASED_QUALITY : NONANTIALIASED_QUALITY], 20);
  logfont.write(family.slice(0, 31), 28, 'utf16le');
  return gdi32.CreateFontIndirectW(logfont);
}

/** Renders with a font that only this process sees, and only for this call. */
export function renderText(spec: TextSpec): Size & { bgra: Uint8Array } {
  if (!gdi32.AddFontResourceExW(spec.fontPath, FR_PRIVATE, null)) {
    throw new MousewrightError('BAD_FILE', `${spec.fontPath}: Windows cannot load this font. Use a .ttf or .otf file.`);
  }
  try {
    return withMemoryDc((dc) => withObject(dc, createFont(spec), () => draw(dc, spec)));
  } finally {
    gdi32.RemoveFontResourceExW(spec.fontPath, FR_PRIVATE, null);
  }
}
