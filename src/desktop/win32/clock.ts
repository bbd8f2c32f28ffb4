import { nowMs } from '../../timers.js';
import { systemClock, type Clock } from '../clock.js';
import { isWine, kernel32, ntdll } from './libs/index.js';

const CREATE_WAITABLE_TIMER_HIGH_RESOLUTION = 0x2;
const TIMER_ALL_ACCESS = 0x1f0003;

const interval = new BigInt64Array(1);

/** Negative means from now; the unit is 100 ns. */
function fromNow(ms: number): BigInt64Array {
  interval[0] = BigInt(-Math.ceil(ms * 10_000));
  return interval;
}

/** A timer wakes late, so it is set `leadMs` early. `pass` spends some or all of the time that is left then. */
interface Finish {
  readonly leadMs: number;
  pass(leftMs: number): void;
}

/** Windows' other sleeps run on to its next tick, so the rest is spun away. */
const SPIN: Finish = { leadMs: 0.3, pass() {} };

/** Wine's server rounds a timer up to whole ms, too much to spin away. Its plain sleep is exact, and needs no server. */
const NAP: Finish = { leadMs: 1.5, pass: (leftMs) => void ntdll.NtDelayExecution(0, fromNow(leftMs)) };

export function createWin32Clock(): Clock & { close(): void } {
  const create = (flags: number): number => kernel32.CreateWaitableTimerExW(null, null, flags, TIMER_ALL_ACCESS);
  // Windows before 10 1803 refuses the flag.
  const timer = create(CREATE_WAITABLE_TIMER_HIGH_RESOLUTION) || create(0);
  const { leadMs, pass } = isWine() ? NAP : SPIN;
  return {
    ...systemClock,
    sleepUntil(timeMs) {
      const waitMs = timeMs - nowMs() - leadMs;
      if (waitMs > 0 && kernel32.SetWaitableTimer(timer, fromNow(waitMs), 0, null, null, 0)) {
        kernel32.WaitForSingleObject(timer, Math.ceil(waitMs) + 100);
      }
      for (let leftMs = timeMs - nowMs(); leftMs > 0; leftMs = timeMs - nowMs()) pass(leftMs);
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
