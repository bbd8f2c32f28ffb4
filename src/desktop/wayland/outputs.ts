// sway lays outputs and windows out in logical pixels. The screen's coordinates are physical ones.
import type { Point, Rect, Size } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { centreOf, contains, nearestPoint, pixel, rectAt, topLeft } from '../../geometry.js';
import type { Frame } from '../frame.js';

/** An output as sway's tree has it. */
export interface Placement {
  readonly name: string;
  readonly scale: number;
  readonly logical: Rect;
  /** In physical pixels, as it is turned. */
  readonly size: Size;
}

export interface Output extends Placement {
  readonly physical: Rect;
}

/** Keeps a point that lies on the edge between two logical pixels inside the second, whatever is rounded on the way. */
const NUDGE = 1 / 64;

/** Each stretch of an axis is drawn out by the densest output along it. So outputs never overlap, and a row has no gaps. */
function stretch(spans: readonly { from: number; to: number; pixels: number }[], value: number): number {
  const [low, high] = [Math.min(0, value), Math.max(0, value)];
  const cuts = [low, high, ...spans.flatMap(({ from, to }) => [from, to]).filter((cut) => cut > low && cut < high)];
  const lengths = cuts
    .sort((a, b) => a - b)
    .slice(1)
    .map((cut, i) => {
      const along = spans.filter(({ from, to }) => from <= cuts[i]! && to >= cut);
      const densities = along.map(({ from, to, pixels }) => pixels / (to - from));
      return (cut - cuts[i]!) * (along.length > 0 ? Math.max(...densities) : 1);
    });
  return pixel(Math.sign(value) * lengths.reduce((sum, length) => sum + length, 0));
}

export function layOut(placements: readonly Placement[]): Output[] {
  const across = placements.map(({ logical, size }) => ({
    from: logical.left,
    to: logical.right + 1,
    pixels: size.width,
  }));
  const down = placements.map(({ logical, size }) => ({
    from: logical.top,
    to: logical.bottom + 1,
    pixels: size.height,
  }));
  return placements.map((each) => {
    const corner = { x: stretch(across, each.logical.left), y: stretch(down, each.logical.top) };
    return { ...each, physical: rectAt(corner, each.size) };
  });
}

/** The output that has the point, or else the nearest. */
export function outputAt(outputs: readonly Output[], space: 'logical' | 'physical', point: Point): Output {
  const rects = outputs.map((output) => output[space]);
  const nearest = nearestPoint(pixelOf(point), rects);
  const output = outputs.find((each) => contains(each[space], nearest));
  if (output) return output;
  throw new MousewrightError('OFF_SCREEN', 'sway has no output that is on.');
}

export const pixelOf = ({ x, y }: Point): Point => ({ x: Math.floor(x), y: Math.floor(y) });

/** Where a physical pixel's corner lies. It can be fractional. */
export function toLogical(outputs: readonly Output[], point: Point): Point {
  const { logical, physical, scale } = outputAt(outputs, 'physical', point);
  return {
    x: Math.min(logical.left + (point.x - physical.left) / scale + NUDGE, logical.right + 1 - NUDGE),
    y: Math.min(logical.top + (point.y - physical.top) / scale + NUDGE, logical.bottom + 1 - NUDGE),
  };
}

/** A logical point at one output's scale, also beyond that output. It can be fractional. */
export function scaleUp({ logical, physical, scale }: Output, { x, y }: Point): Point {
  return { x: physical.left + (x - logical.left) * scale, y: physical.top + (y - logical.top) * scale };
}

export function scaleDown({ logical, physical, scale }: Output, { x, y }: Point): Point {
  return { x: logical.left + (x - physical.left) / scale, y: logical.top + (y - physical.top) / scale };
}

export const toPhysical = (outputs: readonly Output[], point: Point): Point =>
  pixelOf(scaleUp(outputAt(outputs, 'logical', point), point));

/** A window's frame, in which a client pixel stands for the first physical pixel whose corner lies in it. */
export function scaleFrame(outputs: readonly Output[], frame: Frame): Frame {
  const output = outputAt(outputs, 'logical', centreOf(rectAt(frame.origin, frame)));
  const { scale } = output;
  const corner = scaleUp(output, frame.origin);
  // A frame rounds to the nearest pixel, and this turns that into rounding up. Toolkits then agree, floor or round.
  const half = Number.isInteger(scale) ? (scale - 1) / 2 : Math.max(1, scale - 1) / 2;
  const offset = scale === 1 ? 0 : half - NUDGE / 16;
  return { ...frame, scale, origin: { x: corner.x + offset, y: corner.y + offset } };
}

/** Converts a rect at the scale of the output that has its centre. */
export function scaleRect(outputs: readonly Output[], from: 'logical' | 'physical', rect: Rect): Rect {
  const output = outputAt(outputs, from, centreOf(rect));
  const convert = from === 'logical' ? scaleUp : scaleDown;
  const [first, beyond] = [convert(output, topLeft(rect)), convert(output, { x: rect.right + 1, y: rect.bottom + 1 })];
  return { left: pixel(first.x), top: pixel(first.y), right: pixel(beyond.x) - 1, bottom: pixel(beyond.y) - 1 };
}
