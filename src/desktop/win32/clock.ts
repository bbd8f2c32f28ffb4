import { nowMs } from '../../timers.js';
import { systemClock, type Clock } from '../clock.js';
import { kernel32 } from './libs/index.js';
import { wineSleep } from './wine/sleep.js';

const CREATE_WAITABLE_TIMER_HIGH_RESOLUTION = 0x2;
const TIMER_ALL_ACCESS = 0x1f0003;

const interval = new BigInt64Array(1);

/** Negative means from now; the unit is 100 ns. */
function fromNow(ms: number): BigInt64Array {
  interval[0] = BigInt(-Math.ceil(ms * 10_000));
  return interval;
}

/** A timer wakes late, so it is set this much early. Windows' other sleeps run on to its next tick, so the rest is spun away. */
const LEAD_MS = 0.3;

export function createWin32Clock(): Clock & { close(): void } {
  const create = (flags: number): number => kernel32.CreateWaitableTimerExW(null, null, flags, TIMER_ALL_ACCESS);
  // Windows before 10 1803 refuses the flag.
  const timer = create(CREATE_WAITABLE_TIMER_HIGH_RESOLUTION) || create(0);
  const { leadMs = LEAD_MS, sleep } = wineSleep() ?? {};
  return {
    ...systemClock,
    sleepUntil(timeMs) {
      const waitMs = timeMs - nowMs() - leadMs;
      if (waitMs > 0 && kernel32.SetWaitableTimer(timer, fromNow(waitMs), 0, null, null, 0)) {
        kernel32.WaitForSingleObject(timer, Math.ceil(waitMs) + 100);
      }
      for (let leftMs = timeMs - nowMs(); leftMs > 0; leftMs = timeMs - nowMs()) sleep?.(fromNow(leftMs));
    },
    close: () => void kernel32.CloseHandle(timer),
  };
}

let own: Clock | undefined;

/** This thread's clock for short waits, which on the system's would each last a tick of 15.6 ms. */
export const preciseClock: Clock = {
  ...systemClock,
  sleepUntil: (timeMs) => (own ??= createWin32Clock()).sleepUntil(timeMs),
};
