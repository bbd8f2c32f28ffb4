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

/** A wait that begins near or after its call's time limit still gets this long, since any program takes a moment to answer. */
export const OVERRUN_MS = 750;
/** What is left to each further wait, once one has used that up. */
const LAST_OVERRUN_MS = 50;

let callLimit: { leftMs(): number; overrunMs: number } | null = null;

/** Runs synchronous `work`, and ends each wait within it soon after the time `deadlineMs` of `clock`. */
export function withDeadline<T>(clock: Clock, deadlineMs: number, work: () => T): T {
  const outer = callLimit;
  callLimit = { leftMs: () => deadlineMs - clock.now(), overrunMs: OVERRUN_MS };
  try {
    return work();
  } finally {
    callLimit = outer;
  }
}

/** The longest that a wait which begins now may last. */
export const allowedWaitMs = (): number =>
  callLimit ? Math.max(0, callLimit.leftMs()) + callLimit.overrunMs : Infinity;

/** Blocks the thread, and tells whether `condition` came true within `limitMs`. A `pause` lasts a few ms at most. */
export function waitFor(
  clock: Clock,
  limitMs: number,
  condition: () => boolean,
  pause: () => void = () => clock.sleepUntil(clock.now() + POLL_MS),
): boolean {
  const allowedMs = allowedWaitMs();
  const deadlineMs = clock.now() + Math.min(limitMs, allowedMs);
  while (!condition()) {
    if (clock.now() >= deadlineMs) {
      if (callLimit && allowedMs < limitMs) callLimit.overrunMs = LAST_OVERRUN_MS;
      return false;
    }
    throwIfAborted();
    pause();
  }
  return true;
}
