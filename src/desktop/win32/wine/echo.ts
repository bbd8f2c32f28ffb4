// Under Wine, the X server's late echo of an earlier move shifts the cursor, and the next echo shifts it back.
import type { Point } from '../../../contract.js';
import { samePoint } from '../../../geometry.js';
import { processMemory } from '../../../thread.js';
import { nowMs } from '../../../timers.js';
import { waitFor, withAbortCheck } from '../../clock.js';
import { preciseClock } from '../clock.js';
import { isWine } from './detect.js';

/** An echo can be of an earlier action's move, and can be read by another thread than the one that moved. */
const ECHO_AGE_MS = 500;
const NEXT_ECHO_LIMIT_MS = 100;
const MOVES = 128;
const FIELDS = 3;

/** The number of moves so far, then a ring of x, y and time. The first slot of the memory is `sending.ts`'s. */
const record = new Float64Array(processMemory, Float64Array.BYTES_PER_ELEMENT, 1 + MOVES * FIELDS);
const slotOf = (move: number): number => 1 + (move % MOVES) * FIELDS;

export function expectEcho({ x, y }: Point): void {
  record.set([x, y, nowMs()], slotOf(record[0]!));
  record[0]!++;
}

/** How many moves ago this process lately put the cursor there, or null if it did not. */
function movesSince(cursor: Point): number | null {
  const count = record[0]!;
  for (let ago = 0; ago < Math.min(count, MOVES); ago++) {
    const slot = slotOf(count - 1 - ago);
    if (nowMs() - record[slot + 2]! >= ECHO_AGE_MS) break;
    if (samePoint({ x: record[slot]!, y: record[slot + 1]! }, cursor)) return ago;
  }
  return null;
}

/** Reads the cursor past an echo. Only waiting tells one from someone else's move to the same place. */
export function withoutEcho(read: () => Point, expected?: Point): Point {
  let cursor = read();
  if (expected) return movesSince(cursor) === null ? cursor : expected;
  if (movesSince(cursor) && isWine())
    withAbortCheck(null, () => waitFor(preciseClock, NEXT_ECHO_LIMIT_MS, () => !movesSince((cursor = read()))));
  return cursor;
}
