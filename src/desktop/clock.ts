import { delay, nowMs } from '../timers.js';

export interface Clock {
  /** In ms, from any origin. */
  now(): number;
  /** Blocks the thread until `now()` has reached `timeMs`. */
  sleepUntil(timeMs: number): void;
  delay(ms: number): Promise<void>;
  /** On a virtual clock: counts the time that a long computation would take. */
  spend?(ms: number): void;
}

const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/** Real time. Precise on Linux; on Windows a sleep can run on to the next tick of 15.6 ms. */
export const systemClock: Clock = {
  now: nowMs,
  sleepUntil(timeMs) {
    for (let leftMs = timeMs - nowMs(); leftMs > 0; leftMs = timeMs - nowMs()) {
      Atomics.wait(neverNotified, 0, 0, leftMs);
    }
  },
  delay: (ms) => delay(ms),
};

const POLL_MS = 2;

let checkpoint: (() => void) | null = null;

/** Runs synchronous `work`. Each round of each wait within it calls `check`, which throws to end the work. */
export function withAbortCheck<T>(check: (() => void) | null, work: () => T): T {
  const outer = checkpoint;
  checkpoint = check;
  try {
    return work();
  } finally {
    checkpoint = outer;
  }
}

/** Throws if the work under way is to end. */
export const throwIfAborted = (): void => checkpoint?.();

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
    throwIfAborted();
    pause();
  }
  return true;
}
