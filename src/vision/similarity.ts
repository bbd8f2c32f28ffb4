// Judges what does not match: for telling why, and for knowing a target under the pointer. It never finds a target.
import type { Point, Rect, Size } from '../contract.js';
import { bottomRight, clamp, grow, intersect, rectAround, rectAt } from '../geometry.js';
import type { Pixels } from './pattern.js';

/** Brightness, from 0 to 255. NaN is transparent. */
export interface Shades extends Size {
  readonly values: Float32Array;
}

export interface Similarity {
  /** 1 for the same shapes, 0 for none in common, -1 for a negative. */
  readonly correlation: number;
  /** How much contrast is shown, as a share of the picture's. */
  readonly contrast: number;
}

/** Added to each variance, so that the faint noise of a plain area correlates with nothing. */
const NOISE = 4;
const SPARSE_SAMPLES = 48;
const CLOSE_SAMPLES = 1024;
const MAX_SAMPLES = 65_536;
const SHORTLIST = 24;

/** Red and blue weigh the same, so the order of the channels does not matter. */
export function shadesOf({ width, height, values }: Pixels, { masked }: { masked: boolean }): Shades {
  const shades = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    shades[i] = masked && value >= 0 ? NaN : ((value & 255) + 2 * ((value >> 8) & 255) + ((value >> 16) & 255)) / 4;
  }
  return { width, height, values: shades };
}

/** Each new pixel is the mean of a square of `step` × `step`. */
function shrink(source: Shades, step: number): Shades {
  if (step === 1) return source;
  const [width, height] = [Math.floor(source.width / step), Math.floor(source.height / step)];
  const values = new Float32Array(width * height);
  for (let y = 0; y < height * step; y++) {
    for (let to = Math.floor(y / step) * width, end = to + width, at = y * source.width; to < end; to++) {
      let sum = 0;
      for (let i = 0; i < step; i++) sum += source.values[at++]!;
      values[to]! += sum / (step * step);
    }
  }
  return { width, height, values };
}

/** Some of a picture's pixels: each one's offset in an image, and how far it is from their mean. */
class Samples {
  private readonly offsets: Int32Array;
  private readonly deviations: Float32Array;
  private readonly variance: number;

  constructor(
    private readonly image: Shades,
    picture: Shades,
    indexes: readonly number[],
  ) {
    const mean = indexes.reduce((sum, i) => sum + picture.values[i]!, 0) / indexes.length;
    this.offsets = Int32Array.from(indexes, (i) => Math.floor(i / picture.width) * image.width + (i % picture.width));
    this.deviations = Float32Array.from(indexes, (i) => picture.values[i]! - mean);
    this.variance = this.deviations.reduce((sum, deviation) => sum + deviation * deviation, 0) / indexes.length + NOISE;
  }

  /** Whether the image is of one shade at every few samples, as most places in a window are. */
  isPlainAt(x: number, y: number): boolean {
    const { offsets } = this;
    const { values, width } = this.image;
    const start = y * width + x;
    for (let i = 1; i < offsets.length; i += 6)
      if (values[start + offsets[i]!] !== values[start + offsets[0]!]) return false;
    return true;
  }

  at(x: number, y: number): Similarity {
    const { offsets, deviations, variance } = this;
    const { values, width } = this.image;
    let sum = 0;
    let squares = 0;
    let products = 0;
    for (let i = 0, start = y * width + x; i < offsets.length; i++) {
      const value = values[start + offsets[i]!]!;
      sum += value;
      squares += value * value;
      products += value * deviations[i]!;
    }
    const shown = squares / offsets.length - (sum / offsets.length) ** 2 + NOISE;
    return {
      correlation: products / offsets.length / Math.sqrt(shown * variance) || 0,
      contrast: Math.sqrt(shown / variance),
    };
  }
}

/** The indexes of the pixels that are not transparent; of a large picture, an even sample of them. */
function visibleIndexes({ values }: Shades): number[] {
  const indexes: number[] = [];
  const gap = Math.max(1, values.length / MAX_SAMPLES);
  // The golden ratio varies the gaps, so that the sample does not fall in step with a layout.
  for (let n = 0, i = 0; i < values.length; i = Math.floor((++n + (gap > 1 ? (n * 0.6180339887) % 1 : 0)) * gap))
    if (!Number.isNaN(values[i])) indexes.push(i);
  return indexes;
}
const spread = (list: readonly number[], count: number): number[] =>
  list.length <= count
    ? [...list]
    : Array.from({ length: count }, (_, i) => list[Math.floor(((i * 0.6180339887) % 1) * list.length)]!);

/** Half from what stands out of the picture, and half from anywhere in it. */
function telling(picture: Shades): number[] {
  const indexes = visibleIndexes(picture);
  const mean = indexes.reduce((sum, i) => sum + picture.values[i]!, 0) / indexes.length;
  const standsOut = (i: number): number => Math.abs(picture.values[i]! - mean);
  const most = indexes.reduce((top, i) => Math.max(top, standsOut(i)), 0);
  return [indexes.filter((i) => standsOut(i) >= most / 2), indexes].flatMap((list) => spread(list, SPARSE_SAMPLES / 2));
}

/** How like the picture an image of the same size is. */
export const similarityOf = (image: Shades, picture: Shades): Similarity =>
  new Samples(image, picture, visibleIndexes(picture)).at(0, 0);

/**
 * The place that is most like the picture. Smaller copies of both give a shortlist, which is then compared closely.
 * `pause` is called often, and throws to end the search.
 */
export function closestPlace(image: Shades, picture: Shades, pause: () => void): (Similarity & { rect: Rect }) | null {
  const corners = { left: 0, top: 0, right: image.width - picture.width, bottom: image.height - picture.height };
  if (corners.right < 0 || corners.bottom < 0) return null;
  const step = clamp(Math.floor(Math.min(picture.width, picture.height) / 8), 1, 3);
  const [small, own] = [shrink(image, step), shrink(picture, step)];
  const sparse = new Samples(small, own, telling(own));
  const shortlist: (Point & { correlation: number })[] = [];
  for (let y = 0; y <= small.height - own.height; y++) {
    pause();
    for (let x = 0; x <= small.width - own.width; x++) {
      if (shortlist.length > 0 && sparse.isPlainAt(x, y)) continue;
      const { correlation } = sparse.at(x, y);
      if (shortlist.length === SHORTLIST && correlation <= shortlist.at(-1)!.correlation) continue;
      shortlist.push({ x, y, correlation });
      shortlist.sort((a, b) => b.correlation - a.correlation).splice(SHORTLIST);
    }
  }
  const full = new Samples(image, picture, spread(visibleIndexes(picture), CLOSE_SAMPLES));
  let best: (Similarity & { rect: Rect }) | null = null;
  for (const place of shortlist) {
    const near =
      intersect(corners, grow(rectAround({ x: place.x * step, y: place.y * step }), step - 1)) ??
      rectAround(bottomRight(corners));
    for (let y = near.top; y <= near.bottom; y++) {
      for (let x = near.left; x <= near.right; x++) {
        const similarity = full.at(x, y);
        if (!best || similarity.correlation > best.correlation)
          best = { ...similarity, rect: rectAt({ x, y }, picture) };
      }
    }
  }
  return best;
}
