// The figures of pointing, for any planner that gives timed samples.
import type { Point, Sample } from '../../contract.js';
import { contains } from '../../geometry.js';
import { fitLine, mean, median } from './statistics.js';
import { listConditions, type Trial } from './trials.js';

const SLICES = 20;

/** Gives a trial's path. It has one sample or more, and its times never fall. */
export type Planner = (trial: Trial) => readonly Sample[] | Promise<readonly Sample[]>;

/** A figure is null where it has no meaning, such as the speed of a move that takes no time. */
export interface MotionFigures {
  /** The share of the moves that end inside their target. */
  readonly inside: number;
  /** R² of the conditions' mean times against their indexes of difficulty. */
  readonly r2: number | null;
  /** Studies give throughput either as the inverse of the slope of Fitts' line, or as the mean of bits over time. */
  readonly bitsPerSecond: number | null;
  readonly meanBitsPerSecond: number | null;
  /** Fitts' line. */
  readonly interceptMs: number;
  readonly msPerBit: number;
  /** These five are medians over the moves. The first two are shares of the peak speed. */
  readonly firstSlice: number | null;
  readonly lastSlice: number | null;
  readonly peakToMean: number | null;
  /** As a share of the move's time. */
  readonly peakTime: number | null;
  /** The straight distance over the path's length. */
  readonly straightness: number | null;
  readonly conditions: readonly { distancePx: number; widthPx: number; bits: number; meanMs: number }[];
  /** The mean speed in each twentieth of a move's time, as a multiple of the move's mean speed. */
  readonly speedProfile: readonly number[] | null;
}

interface Move {
  readonly durationMs: number;
  readonly inside: boolean;
  readonly straightness: number | null;
  readonly speeds: readonly number[] | null;
}

const distanceBetween = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.y - a.y);

/** The speed in each slice of the time, as a multiple of the mean. `lengths` is the path's length up to each sample. */
function sliceSpeeds(samples: readonly Sample[], lengths: readonly number[]): number[] {
  const [startMs, endMs, length] = [samples[0]!.t, samples.at(-1)!.t, lengths.at(-1)!];
  function lengthAt(slice: number): number {
    // A jump at the very start belongs to the first slice.
    if (slice === 0) return 0;
    const t = startMs + ((endMs - startMs) * slice) / SLICES;
    const next = samples.findIndex((sample) => sample.t > t);
    if (next < 0) return length;
    const share = (t - samples[next - 1]!.t) / (samples[next]!.t - samples[next - 1]!.t);
    return lengths[next - 1]! + (lengths[next]! - lengths[next - 1]!) * share;
  }
  return Array.from({ length: SLICES }, (_, i) => ((lengthAt(i + 1) - lengthAt(i)) * SLICES) / length);
}

function measureMove(samples: readonly Sample[], { target }: Trial): Move {
  const lengths = [0];
  for (let i = 1; i < samples.length; i++)
    lengths.push(lengths[i - 1]! + distanceBetween(samples[i - 1]!, samples[i]!));
  const [first, last, length] = [samples[0]!, samples.at(-1)!, lengths.at(-1)!];
  const durationMs = last.t - first.t;
  return {
    durationMs,
    inside: contains(target, { x: Math.round(last.x), y: Math.round(last.y) }),
    straightness: length > 0 ? distanceBetween(first, last) / length : null,
    speeds: length > 0 && durationMs > 0 ? sliceSpeeds(samples, lengths) : null,
  };
}

const medianOrNull = (values: readonly number[]): number | null => (values.length > 0 ? median(values) : null);

/** Runs every trial through `plan`, one after another. */
export async function measureMotion(plan: Planner): Promise<MotionFigures> {
  const moves: Move[] = [];
  const conditions = [];
  for (const trials of listConditions()) {
    for (const trial of trials) moves.push(measureMove(await plan(trial), trial));
    const { distancePx, widthPx } = trials[0]!;
    const meanMs = mean(moves.slice(-trials.length).map(({ durationMs }) => durationMs));
    conditions.push({ distancePx, widthPx, bits: Math.log2(distancePx / widthPx + 1), meanMs });
  }
  const times = conditions.map(({ meanMs }) => meanMs);
  const line = fitLine(
    conditions.map(({ bits }) => bits),
    times,
  );
  const profiles = moves.flatMap(({ speeds }) => (speeds ? [speeds] : []));
  const ofProfiles = (figure: (speeds: readonly number[], peak: number) => number): number | null =>
    medianOrNull(profiles.map((speeds) => figure(speeds, Math.max(...speeds))));
  return {
    inside: mean(moves.map(({ inside }) => Number(inside))),
    r2: times.some((ms) => ms > 0) ? line.r2 : null,
    bitsPerSecond: line.slope > 0 ? 1000 / line.slope : null,
    meanBitsPerSecond: times.includes(0) ? null : mean(conditions.map(({ bits, meanMs }) => (1000 * bits) / meanMs)),
    interceptMs: line.intercept,
    msPerBit: line.slope,
    firstSlice: ofProfiles((speeds, peak) => speeds[0]! / peak),
    lastSlice: ofProfiles((speeds, peak) => speeds.at(-1)! / peak),
    peakToMean: ofProfiles((_, peak) => peak),
    peakTime: ofProfiles((speeds, peak) => (speeds.indexOf(peak) + 0.5) / SLICES),
    straightness: medianOrNull(moves.flatMap(({ straightness }) => straightness ?? [])),
    conditions,
    speedProfile: profiles[0]?.map((_, slice) => mean(profiles.map((speeds) => speeds[slice]!))) ?? null,
  };
}
