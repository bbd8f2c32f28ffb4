// Real time. Test runners replace `setTimeout`, `performance.now`, `Date` and `process.hrtime` with fakes that stand still.
// The runners leave the process's uptime and the scheduler's prototype alone.
import { scheduler } from 'node:timers/promises';

const real = Object.getPrototypeOf(scheduler) as typeof scheduler;

/** In ms since the process started, and so the same in all its threads. */
export const nowMs = (): number => process.uptime() * 1000;

export const delay = (ms: number, signal?: AbortSignal): Promise<void> => real.wait.call(scheduler, ms, { signal });

/** A delay that does not keep the process alive. */
export const delayInBackground = (ms: number): Promise<void> => real.wait.call(scheduler, ms, { ref: false } as object);

/** Lets the event loop run once. */
export const yieldToEventLoop = (): Promise<void> => real.yield.call(scheduler);

/** Calls `callback` after `ms`, unless the function that it returns is called first. */
export function startTimer(ms: number, callback: () => void): () => void {
  const controller = new AbortController();
  delay(ms, controller.signal).then(callback, () => {});
  // A reason spares the controller from making an error of its own.
  return () => controller.abort(null);
}
