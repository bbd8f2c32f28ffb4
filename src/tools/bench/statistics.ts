export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))]!;

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** A variance below this is only the rounding of sums. */
const NO_VARIANCE = 1e-9;

function covariance(a: readonly number[], b: readonly number[]): number {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, i) => (value - meanA) * (b[i]! - meanB)));
}

/** The least-squares line. If `ys` are all the same, the line is level and explains nothing. */
export function fitLine(
  xs: readonly number[],
  ys: readonly number[],
): { intercept: number; slope: number; r2: number } {
  const [xx, xy, yy] = [covariance(xs, xs), covariance(xs, ys), covariance(ys, ys)];
  if (yy < NO_VARIANCE) return { intercept: mean(ys), slope: 0, r2: 0 };
  return { intercept: mean(ys) - (xy / xx) * mean(xs), slope: xy / xx, r2: Math.min(1, (xy * xy) / (xx * yy)) };
}
