// Tells whether an image shows a picture at another scale. A program draws its text and lines anew at each scale,
// so the two are compared coarsely, by the mean brightness of a grid of cells.
import type { Point, Rect } from '../contract.js';
import { clamp, rectAt } from '../geometry.js';
import type { Shades } from './similarity.js';

export interface ScaledPlace {
  readonly scale: number;
  readonly rect: Rect;
  /** The squared differences, as a share of the picture's own variance. 0 is a perfect fit. */
  readonly error: number;
}

/** The likeliest come first, since the time may run out. */
const SCALES = [2, 1 / 2, 1.5, 1 / 1.5, 1.25, 1 / 1.25];
/** Hinting rounds each glyph's width, so a line of text grows by a little more or less than its scale. */
const STRETCHES = [1, 1.025, 0.975, 1.05, 0.95];
const MAX_ERROR = 0.25;
/** Another scale has to fit this much better than the picture's own does. */
const LEAD = 0.7;
/** Glyphs shift by about this much when they are drawn at another size. */
const MIN_CELL_PX = 3;
const MAX_CELLS = 400;
const MIN_CELLS = 9;

/** A summed-area table, which gives the mean of any rect from four readings. */
class Sums {
  readonly stride: number;
  /** The sums wrap round in a large image, and their differences are right all the same. */
  readonly values: Int32Array;

  constructor({ width, height, values }: Shades) {
    const stride = (this.stride = width + 1);
    const sums = (this.values = new Int32Array(stride * (height + 1)));
    for (let y = 0, i = 0; y < height; y++)
      for (let x = 0, row = 0, at = (y + 1) * stride + 1; x < width; x++, at++)
        sums[at] = sums[at - stride]! + (row += values[i++]! | 0);
  }
}

interface Cell extends Point {
  readonly mean: number;
}

/** The cells that have no transparent pixel, those that stand out first. */
function cellsOf({ width, height, values }: Shades, sidePx: number): { cells: Cell[]; variance: number } {
  const cells: Cell[] = [];
  for (let y = 0; y + sidePx <= height; y += sidePx) {
    for (let x = 0; x + sidePx <= width; x += sidePx) {
      let sum = 0;
      for (let row = y; row < y + sidePx; row++)
        for (let at = row * width + x, end = at + sidePx; at < end; at++) sum += Math.floor(values[at]!);
      if (!Number.isNaN(sum)) cells.push({ x, y, mean: sum / sidePx ** 2 });
    }
  }
  const mean = cells.reduce((sum, cell) => sum + cell.mean, 0) / cells.length;
  const deviation = (cell: Cell): number => (cell.mean - mean) ** 2;
  cells.sort((a, b) => deviation(b) - deviation(a));
  return { cells, variance: cells.reduce((sum, cell) => sum + deviation(cell), 0) };
}

/** The place with the least error below `limit`, if there is one. */
function bestAt(
  [image, sums]: [Shades, Sums],
  picture: Shades,
  { scale, stretch, limit }: { scale: number; stretch: number; limit: number },
  pause: () => void,
): ScaledPlace | null {
  const size = { width: Math.round(picture.width * scale * stretch), height: Math.round(picture.height * scale) };
  const [lastX, lastY] = [image.width - size.width, image.height - size.height];
  if (lastX < 0 || lastY < 0) return null;
  const leastPx = MIN_CELL_PX / Math.min(1, scale);
  const sidePx = Math.ceil(Math.max(leastPx, Math.sqrt((picture.width * picture.height) / MAX_CELLS)));
  const { cells, variance } = cellsOf(picture, sidePx);
  if (cells.length < MIN_CELLS) return null;
  const column = (px: number): number => Math.round(px * scale * stretch);
  const row = (px: number): number => Math.round(px * scale) * sums.stride;
  const corners = Int32Array.from(cells, ({ x, y }) => row(y) + column(x));
  const widths = Int32Array.from(cells, ({ x }) => column(x + sidePx) - column(x));
  const drops = Int32Array.from(cells, ({ y }) => row(y + sidePx) - row(y));
  const weights = Float64Array.from(cells, (_, i) => sums.stride / (widths[i]! * drops[i]!));
  const means = Float64Array.from(cells, ({ mean }) => mean);
  const { values, stride } = sums;
  let best: Point | null = null;
  // The coarse pass can be half a step off, which adds to the error.
  let least = 2 * limit * variance;

  function scanRow(y: number, from: number, to: number, step: number): void {
    for (let x = from; x <= to; x += step) {
      let error = 0;
      for (let i = 0, start = y * stride + x; i < corners.length && error < least; i++) {
        const top = start + corners[i]!;
        const bottom = top + drops[i]!;
        const sum = (values[bottom + widths[i]!]! - values[bottom]! - values[top + widths[i]!]! + values[top]!) | 0;
        const difference = sum * weights[i]! - means[i]!;
        error += difference * difference;
      }
      if (error < least) [best, least] = [{ x, y }, error];
    }
  }

  const step = Math.max(1, Math.floor((sidePx * scale) / 2));
  for (let y = 0; y <= lastY; y += step) {
    pause();
    scanRow(y, 0, lastX, step);
  }
  const rough = best as Point | null;
  if (!rough) return null;
  for (let y = Math.max(0, rough.y - step); y <= Math.min(lastY, rough.y + step); y++)
    scanRow(y, clamp(rough.x - step, 0, lastX), clamp(rough.x + step, 0, lastX), 1);
  return least < limit * variance ? { scale, rect: rectAt(best!, size), error: least / variance } : null;
}

/** Yields ever better places at other scales than 1. `pause` is called often, and throws to end the search. */
export function* findAtOtherScales(image: Shades, picture: Shades, pause: () => void): Generator<ScaledPlace> {
  const summed: [Shades, Sums] = [image, new Sums(image)];
  const own = bestAt(summed, picture, { scale: 1, stretch: 1, limit: MAX_ERROR / LEAD }, pause);
  let limit = own ? own.error * LEAD : MAX_ERROR;
  for (const [scale, stretch] of STRETCHES.flatMap((stretch) => SCALES.map((scale) => [scale, stretch] as const))) {
    const place = bestAt(summed, picture, { scale, stretch, limit }, pause);
    if (!place) continue;
    limit = place.error;
    yield place;
  }
}
