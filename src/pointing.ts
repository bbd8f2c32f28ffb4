// The published laws of pointing, for plugins.
import { checkOptions, invalid } from './validate.js';

/** The constants of Fitts' law. The defaults give about 4.4 bits/s; ISO 9241-9 studies find 3.7 to 4.9 for a mouse. */
export interface FittsOptions {
  /** The time of a move of no difficulty. Default 40. */
  interceptMs?: number;
  /** The time for each bit of difficulty. Default 220. */
  msPerBit?: number;
}

function checkNotNegative(name: string, value: number): void {
  if (!Number.isFinite(value) || value < 0) throw invalid(name, value, 'a finite number, 0 or more');
}

/**
 * The share of a minimum-jerk movement's distance that is covered at `timeShare` of its duration (Flash and Hogan, 1985).
 * It is 0 before the start and 1 after the end.
 */
export function minimumJerk(timeShare: number): number {
  if (typeof timeShare !== 'number' || Number.isNaN(timeShare)) throw invalid('timeShare', timeShare, 'a number');
  if (timeShare <= 0) return 0;
  return timeShare >= 1 ? 1 : timeShare * timeShare * timeShare * (10 + timeShare * (6 * timeShare - 15));
}

/** The time that Fitts' law gives for a move to a target: `interceptMs + msPerBit × log2(distancePx / widthPx + 1)`. */
export function fittsTimeMs(distancePx: number, widthPx: number, options: FittsOptions = {}): number {
  const { interceptMs = 40, msPerBit = 220 } = checkOptions('options', options, ['interceptMs', 'msPerBit']);
  checkNotNegative('distancePx', distancePx);
  if (!Number.isFinite(widthPx) || widthPx <= 0) throw invalid('widthPx', widthPx, 'a finite number above 0');
  checkNotNegative('interceptMs', interceptMs);
  checkNotNegative('msPerBit', msPerBit);
  return interceptMs + msPerBit * Math.log2(distancePx / widthPx + 1);
}
