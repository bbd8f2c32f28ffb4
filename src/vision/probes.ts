import type { Rect } from '../contract.js';
import { heightOf, widthOf } from '../geometry.js';
import type { Pattern, Pixels } from './pattern.js';

/**
 * The image is read only on a grid. Wherever the picture lies, the grid falls on one class of its pixels: those with
 * the same remainders of x and y. So one probe from each class, the rarest, is enough to find every place.
 */
export interface Probes {
  readonly stepX: number;
  readonly stepY: number;
  /** The index in the picture of each probe; at most 32. */
  readonly indexes: readonly number[];
}

const SAMPLES = 2048;
/** Coarser grids are made by merging the classes of this one. */
const FINEST = { x: 8, y: 32 };
const MAX_PROBES = 32;
/** The cost of examining one place, in readings of the grid. */
const CANDIDATE_COST = 12;

/** For each channel, the share of the area's pixels below each value, from a sample. */
function distribution({ values, width }: Pixels, area: Rect): Float32Array {
  const shares = new Float32Array(3 * 257);
  for (let i = 0; i < SAMPLES; i++) {
    // The golden ratio spreads the samples evenly, without falling in step with a layout.
    const x = area.left + Math.floor(((i * 0.6180339887) % 1) * widthOf(area));
    const value = values[(area.top + Math.floor((i / SAMPLES) * heightOf(area))) * width + x]!;
    for (let channel = 0; channel < 3; channel++)
      shares[channel * 257 + ((value >> (8 * channel)) & 255) + 1]! += 1 / SAMPLES;
  }
  for (let i = 1; i < shares.length; i++) if (i % 257 !== 0) shares[i]! += shares[i - 1]!;
  return shares;
}

/** At most this share of the image passes a pixel's test. */
function passingShare(shares: Float32Array, least: number, most: number): number {
  let share = 1;
  for (let bit = 0, at = 0; bit < 24; bit += 8, at += 257)
    share = Math.min(share, shares[at + ((most >> bit) & 255) + 1]! - shares[at + ((least >> bit) & 255)]!);
  return share;
}

/** The rarest pixel of each class of the finest grid. */
function rarestOfClasses(
  { width, height, least, most, values }: Pattern,
  shares: Float32Array,
): { index: Int32Array; share: Float32Array } {
  const rarest = {
    index: new Int32Array(FINEST.x * FINEST.y),
    share: new Float32Array(FINEST.x * FINEST.y).fill(Infinity),
  };
  for (let y = 0, i = 0, share = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if (i === 0 || values[i] !== values[i - 1]) share = passingShare(shares, least[i]!, most[i]!);
      const at = (y % FINEST.y) * FINEST.x + (x % FINEST.x);
      if (share < rarest.share[at]!) [rarest.index[at], rarest.share[at]] = [i, share];
    }
  }
  return rarest;
}

/** The grid and probes that promise the least work. Any choice finds the same places. */
export function chooseProbes(image: Pixels, area: Rect, pattern: Pattern): Probes {
  const rarest = rarestOfClasses(pattern, distribution(image, area));
  let best!: Probes & { cost: number };
  for (let stepY = 1; stepY <= Math.min(FINEST.y, pattern.height); stepY *= 2) {
    for (let stepX = 1; stepX <= Math.min(FINEST.x, pattern.width, MAX_PROBES / stepY); stepX *= 2) {
      const indexes = Array<number>(stepX * stepY);
      const shares = Array<number>(stepX * stepY).fill(Infinity);
      for (let at = 0; at < rarest.share.length; at++) {
        const merged = (Math.floor(at / FINEST.x) % stepY) * stepX + (at % stepX);
        if (rarest.share[at]! >= shares[merged]!) continue;
        indexes[merged] = rarest.index[at]!;
        shares[merged] = rarest.share[at]!;
      }
      const cost = (1 + CANDIDATE_COST * shares.reduce((sum, share) => sum + share)) / indexes.length;
      if (!best || cost < best.cost) best = { stepX, stepY, indexes, cost };
    }
  }
  return best;
}
