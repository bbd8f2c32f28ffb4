import type { Size } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { formatSize } from '../../../geometry.js';
import type { TextSpec } from '../../ports/text.js';
import { gdi32 } from '../libs/gdi32.js';
import { user32 } from '../libs/user32.js';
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

/** Renders with a font that only this process sees, and only for this call. */
export function renderText(spec: TextSpec): Size & { bgra: Uint8Array } {
  if (!gdi32.AddFontResourceExW(spec.fontPath, FR_PRIVATE, null)) {
    throw new MousewrightError('BAD_FILE', `${spec.fontPath}: Windows cannot load this font. Use a .ttf or .otf file.`);
  }
  try {
    const quality = spec.antialias ? ANTIALIASED_QUALITY : NONANTIALIASED_QUALITY;
    // A negative height is the em size. GDI knows a family by its first 31 characters.
    const font = gdi32.CreateFontW(
      -spec.sizePx,
      0,
      0,
      0,
      spec.weight,
      +spec.italic,
      0,
      0,
      DEFAULT_CHARSET,
      0,
      0,
      quality,
      0,
      spec.family.slice(0, 31),
    );
    return withMemoryDc((dc) => withObject(dc, font, () => draw(dc, spec)));
  } finally {
    gdi32.RemoveFontResourceExW(spec.fontPath, FR_PRIVATE, null);
  }
}
