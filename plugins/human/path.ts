import { Bezier } from 'bezier-js';
import { fittsTimeMs, minimumJerk, nearestPoint, type Point, type Rect, type Sample } from 'mousewright/plugin';
import type { Settings } from './options.js';

/** From this index of difficulty on, the first movement misses and a second corrects it. */
const HARD_BITS = 3.5;
const PRIMARY_ENDS_AT = 0.8;
const CORRECTION_STARTS_AT = 0.65;
const MAX_MISS_PX = 60;

/** People take longer to brake than to start: this brings the peak speed forward. */
const SKEW = 0.2;

const CURVE_SEGMENTS = 16;

export interface Move {
  readonly from: Point;
  readonly to: Point;
  /** The target's width in Fitts' law. */
  readonly widthPx: number;
  readonly monitors: readonly Rect[];
}

export const between = (random: () => number, min: number, max: number): number => min + (max - min) * random();

/** The point `along` the way from `a` to `b` and `aside` to the right of it, both as shares of the distance. */
function offset(a: Point, b: Point, along: number, aside: number): Point {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return { x: a.x + dx * along - dy * aside, y: a.y + dy * along + dx * aside };
}

function distanceBetween(a: Point, b: Point): number {
  return Math.sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
}

/** A bow from `from` to `to` as a polyline, with the arc length at each of its points. */
function bow(from: Point, to: Point, curvature: number, random: () => number): { points: Point[]; lengths: number[] } {
  const side = random() < 0.5 ? -curvature : curvature;
  const first = offset(from, to, between(random, 0.2, 0.4), side * between(random, 0.6, 1.4));
  const second = offset(from, to, between(random, 0.6, 0.8), side * between(random, 0.3, 1.1));
  const curve = new Bezier(from.x, from.y, first.x, first.y, second.x, second.y, to.x, to.y);
  const points = [from];
  const lengths = [0];
  for (let i = 1; i <= CURVE_SEGMENTS; i++) {
    const { x, y } = curve.get(i / CURVE_SEGMENTS);
    points.push({ x, y });
    lengths.push(lengths[i - 1]! + distanceBetween(points[i - 1]!, points[i]!));
  }
  return { points, lengths };
}

/** Samples one aimed movement. The order in which it draws random numbers is released behaviour. */
export function samplePath({ from, to, widthPx, monitors }: Move, settings: Settings, random: () => number): Sample[] {
  const samples: Sample[] = [{ x: from.x, y: from.y, t: 0 }];
  const distancePx = distanceBetween(from, to);
  if (distancePx === 0) return samples;

  const durationMs = (fittsTimeMs(distancePx, widthPx) * between(random, 0.9, 1.1)) / settings.speed;
  const tickMs = 1000 / settings.sampleRateHz;
  const ticks = Math.max(1, Math.round(durationMs / tickMs));

  const hard = Math.log2(distancePx / widthPx + 1) >= HARD_BITS;
  let landing = to;
  if (hard) {
    const miss = Math.min(between(random, 0.02, 0.06), MAX_MISS_PX / distancePx);
    const along = random() < settings.overshoot ? 1 + miss : 1 - miss;
    landing = offset(from, to, along, miss * settings.curvature * between(random, -4, 4));
  }
  const { points, lengths } = bow(from, landing, settings.curvature, random);
  const primaryEnd = hard ? PRIMARY_ENDS_AT : 1;

  let segment = 1;
  for (let tick = 1; tick < ticks; tick++) {
    const u = Math.min(1, tick / ticks / primaryEnd);
    const length = lengths[CURVE_SEGMENTS]! * minimumJerk(u * (1 + SKEW * (1 - u)));
    while (segment < CURVE_SEGMENTS && lengths[segment]! < length) segment++;
    const a = points[segment - 1]!;
    const b = points[segment]!;
    const share = (length - lengths[segment - 1]!) / (lengths[segment]! - lengths[segment - 1]!);
    const corrected = minimumJerk((tick / ticks - CORRECTION_STARTS_AT) / (1 - CORRECTION_STARTS_AT));
    const x = Math.round(a.x + (b.x - a.x) * share + (to.x - landing.x) * corrected) | 0;
    const y = Math.round(a.y + (b.y - a.y) * share + (to.y - landing.y) * corrected) | 0;
    const shown = nearestPoint({ x, y }, monitors);
    samples.push({ x: shown.x, y: shown.y, t: tick * tickMs });
  }
  samples.push({ x: to.x, y: to.y, t: ticks * tickMs });
  return samples;
}
