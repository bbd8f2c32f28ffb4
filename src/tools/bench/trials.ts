import type { Point, Rect } from '../../contract.js';

const DISTANCES_PX = [128, 256, 512, 1024];
const WIDTHS_PX = [8, 16, 32, 64];
const DIRECTIONS = 100;

/** The screen of the trials. They start at its centre, far enough from the origin for planners that stop at 0. */
export const SCREEN: Rect = { left: 0, top: 0, right: 3999, bottom: 3999 };
const START: Point = { x: 2000, y: 2000 };

/** One move to a square target. */
export interface Trial {
  readonly distancePx: number;
  readonly widthPx: number;
  readonly from: Point;
  readonly target: Rect;
}

function trialOf(distancePx: number, widthPx: number, angle: number): Trial {
  const left = Math.round(START.x + distancePx * Math.cos(angle) - widthPx / 2);
  const top = Math.round(START.y + distancePx * Math.sin(angle) - widthPx / 2);
  const target = { left, top, right: left + widthPx - 1, bottom: top + widthPx - 1 };
  return { distancePx, widthPx, from: START, target };
}

/** A condition is one distance with one width. Its trials go round the circle. */
export const listConditions = (): Trial[][] =>
  DISTANCES_PX.flatMap((distancePx) =>
    WIDTHS_PX.map((widthPx) =>
      Array.from({ length: DIRECTIONS }, (_, i) => trialOf(distancePx, widthPx, (2 * Math.PI * i) / DIRECTIONS)),
    ),
  );
