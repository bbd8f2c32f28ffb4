import { setTimeout as delay } from 'node:timers/promises';

export interface Clock {
  /** In ms, from any origin. */
  now(): number;
  /** Blocks the thread until `now()` has reached `timeMs`. */
  sleepUntil(timeMs: number): void;
  delay(ms: number): Promise<void>;
}

const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/** Real time. Precise on Linux; on Windows a sleep can run on to the next tick of 15.6 ms. */
export const systemClock: Clock = {
  now: () => performance.now(),
  sleepUntil(timeMs) {
    for (let leftMs = timeMs - performance.now(); leftMs > 0; leftMs = timeMs - performance.now()) {
      Atomics.wait(neverNotified, 0, 0, leftMs);
    }
  },
  delay: (ms) => delay(ms),
};
