// Under Wine, the X server's late echo of an earlier move shifts the cursor, and the next echo shifts it back.
import type { Point } from '../../../contract.js';
import { samePoint } from '../../../geometry.js';

/** An echo can be of an earlier action's move, so this thread remembers where it has lately put the cursor. */
const ECHO_AGE_MS = 500;
const recentMoves: { point: Point; atMs: number }[] = [];

export function expectEcho(point: Point): void {
  if (recentMoves.push({ point, atMs: performance.now() }) > 256) recentMoves.splice(0, 128);
}

export const isEcho = (cursor: Point): boolean =>
  recentMoves.some(({ point, atMs }) => samePoint(point, cursor) && performance.now() - atMs < ECHO_AGE_MS);
