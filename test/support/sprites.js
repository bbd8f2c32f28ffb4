// Small pictures that are made of rects, so that every witness can paint them.
import { rect } from './desk.js';

const [WIDTH, HEIGHT] = [40, 24];
const STROKES = {
  ok: [rect(8, 5, 10, 18), rect(8, 5, 20, 7), rect(26, 10, 31, 18)],
  bin: [rect(14, 4, 16, 19), rect(4, 16, 34, 18), rect(28, 3, 35, 6)],
};
const STYLES = {
  plain: { face: 0xc8d0e0, ink: 0x102030 },
  hovered: { face: 0xe0e8f8, ink: 0x102030 },
  greyed: { face: 0xd8d8d8, ink: 0xa8a8a8 },
};

export const placeAt = (x, y) => rect(x, y, x + WIDTH - 1, y + HEIGHT - 1);
export const erased = (x, y) => [{ rect: placeAt(x, y), color: 0xffffff, button: null }];

/** The fills of a button with its top left corner at (`x`, `y`). A witness with a provider gives the button its shape's name. */
export function sprite(x, y, { shape = 'ok', style = 'plain' } = {}) {
  const { face, ink } = STYLES[style];
  const strokes = STROKES[shape].map(({ left, top, right, bottom }) => rect(left + x, top + y, right + x, bottom + y));
  return [
    { rect: placeAt(x, y), color: face, button: { name: shape, enabled: style !== 'greyed' } },
    ...strokes.map((rect) => ({ rect, color: ink })),
  ];
}

/** An `rgba` image whose pixels are what `pixelAt` gives, as `[red, green, blue, alpha]`. */
export function imageOf(width, height, pixelAt) {
  const data = new Uint8Array(width * height * 4);
  for (let i = 0; i < width * height; i++) data.set(pixelAt(i % width, Math.floor(i / width)), i * 4);
  return { width, height, format: 'rgba', data };
}

export function pictureOf(options, scale = 1) {
  const fills = sprite(0, 0, options);
  return imageOf(WIDTH * scale, HEIGHT * scale, (...point) => {
    const [x, y] = point.map((value) => Math.floor(value / scale));
    const { color } = fills.findLast(({ rect: r }) => x >= r.left && x <= r.right && y >= r.top && y <= r.bottom);
    return [color >> 16, (color >> 8) & 255, color & 255, 255];
  });
}

export const OK = { picture: pictureOf() };
export const BIN = { picture: pictureOf({ shape: 'bin' }) };
