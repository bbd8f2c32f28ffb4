import type { Clock } from './clock.js';

const POLL_MS = 2;

let checkpoint = (): void => {};

/** Runs synchronous `work`. Each round of each wait within it calls `check`, which throws to end the work. */
export function heeding<T>(check: () => void, work: () => T): T {
  const outer = checkpoint;
  checkpoint = check;
  try {
    return work();
  } finally {
    checkpoint = outer;
  }
}

/** Throws if the work under way is to end. */
export const heed = (): void => checkpoint();

/** Blocks the thread, and tells whether `condition` came true within `limitMs`. A `pause` lasts a few ms at most. */
export function waitFor(
  clock: Clock,
  limitMs: number,
  condition: () => boolean,
  pause: () => void = () => clock.sleepUntil(clock.now() + POLL_MS),
): boolean {
  const deadlineMs = clock.now() + limitMs;
  while (!condition()) {
    if (clock.now() >= deadlineMs) return false;
    checkpoint();
    pause();
  }
  return true;
}
