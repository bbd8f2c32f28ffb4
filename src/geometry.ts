import type { Point, Rect, Size } from './contract.js';

export const widthOf = (rect: Rect): number => rect.right - rect.left + 1;
export const heightOf = (rect: Rect): number => rect.bottom - rect.top + 1;
export const areaOf = (rect: Rect): number => widthOf(rect) * heightOf(rect);
export const sizeOf = (rect: Rect): Size => ({ width: widthOf(rect), height: heightOf(rect) });
export const topLeft = (rect: Rect): Point => ({ x: rect.left, y: rect.top });
export const bottomRight = (rect: Rect): Point => ({ x: rect.right, y: rect.bottom });
export const samePoint = (a: Point, b: Point): boolean => a.x === b.x && a.y === b.y;
export const sameSize = (a: Size, b: Size): boolean => a.width === b.width && a.height === b.height;
export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** Rounds to a whole pixel, and never to -0. */
export const pixel = (value: number): number => Math.round(value) | 0;

export function rectAt({ x, y }: Point, { width, height }: Size): Rect {
  return { left: x, top: y, right: x + width - 1, bottom: y + height - 1 };
}

/** The smallest rect that holds both points. */
export function rectAround(a: Point, b: Point = a): Rect {
  return { left: Math.min(a.x, b.x), top: Math.min(a.y, b.y), right: Math.max(a.x, b.x), bottom: Math.max(a.y, b.y) };
}

export const grow = ({ left, top, right, bottom }: Rect, byPx: number): Rect =>
  rectAround({ x: left - byPx, y: top - byPx }, { x: right + byPx, y: bottom + byPx });

export function centreOf(rect: Rect): Point {
  return { x: Math.floor((rect.left + rect.right) / 2), y: Math.floor((rect.top + rect.bottom) / 2) };
}

export function contains(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.left && x <= rect.right && y >= rect.top && y <= rect.bottom;
}

export function intersect(a: Rect, b: Rect): Rect | null {
  const left = Math.max(a.left, b.left);
  const top = Math.max(a.top, b.top);
  const right = Math.min(a.right, b.right);
  const bottom = Math.min(a.bottom, b.bottom);
  return left <= right && top <= bottom ? { left, top, right, bottom } : null;
}

export function union(rects: readonly Rect[]): Rect {
  return rects.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

/** The point nearest to `point` that lies in one of `rects`; `point` itself if there are none. */
export function nearestPoint(point: Point, rects: readonly Rect[]): Point {
  let best = point;
  let bestDistance = Infinity;
  for (const rect of rects) {
    if (contains(rect, point)) return point;
    const x = clamp(point.x, rect.left, rect.right);
    const y = clamp(point.y, rect.top, rect.bottom);
    const distance = (x - point.x) * (x - point.x) + (y - point.y) * (y - point.y);
    if (distance < bestDistance) [best, bestDistance] = [{ x, y }, distance];
  }
  return best;
}

const EDGE_DEVIATIONS = 3.5;

/** A normal deviate by the Box–Muller method, scaled so that the edges are -1 and 1, and cut there. */
function bellOffset(random: () => number): number {
  for (;;) {
    const deviate = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    if (Math.abs(deviate) < EDGE_DEVIATIONS) return deviate / EDGE_DEVIATIONS;
  }
}

/** A pixel of `rect`, normally distributed about its centre, with the edges at 3.5 standard deviations. */
export function pickPoint(rect: Rect, random: () => number): Point {
  return {
    x: rect.left + Math.floor((widthOf(rect) * (1 + bellOffset(random))) / 2),
    y: rect.top + Math.floor((heightOf(rect) * (1 + bellOffset(random))) / 2),
  };
}

export const formatPoint = ({ x, y }: Point): string => `(${x}, ${y})`;
export const formatSize = ({ width, height }: Size): string => `${width}×${height}`;
export const formatRect = (rect: Rect): string => `${formatPoint(topLeft(rect))}–${formatPoint(bottomRight(rect))}`;

export const shift = (rect: Rect, by: Point): Rect => rectAt({ x: rect.left + by.x, y: rect.top + by.y }, sizeOf(rect));

/** The parts of `rect` that lie outside `other`. */
export function subtract(rect: Rect, other: Rect): Rect[] {
  const common = intersect(rect, other);
  if (!common) return [rect];
  return [
    { ...rect, bottom: common.top - 1 },
    { ...rect, top: common.bottom + 1 },
    { ...common, left: rect.left, right: common.left - 1 },
    { ...common, left: common.right + 1, right: rect.right },
  ].filter((part) => part.left <= part.right && part.top <= part.bottom);
}

export const sameRect = (a: Rect, b: Rect): boolean =>
  samePoint(topLeft(a), topLeft(b)) && samePoint(bottomRight(a), bottomRight(b));

/** The middle of a rect, and its corners. */
export function probesOf(rect: Rect): Point[] {
  const { left, top, right, bottom } = rect;
  const corners = [topLeft(rect), { x: right, y: top }, { x: left, y: bottom }, bottomRight(rect)];
  return left === right && top === bottom ? [centreOf(rect)] : [centreOf(rect), ...corners];
}

/** Two shares, 0 to 1, of the way from a rect's left edge to its right. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** The rect whose drag goes along that part of `rect`. */
export function spanOf(rect: Rect, { from, to }: Span): Rect {
  const columnAt = (share: number): number => pixel(rect.left + share * (rect.right - rect.left));
  return { ...rect, left: columnAt(from), right: columnAt(to) };
}
