import { isDeepStrictEqual } from 'node:util';
import { isRefusal, type ErrorCode, type Refusal } from '../errors.js';
import { yieldToEventLoop } from '../timers.js';
import type { Action } from './action.js';

/** How often an action aims at a window that moves, or loses the focus to a new window, before anything is pressed. */
const MAX_AIMS: Partial<Record<ErrorCode, number>> = { WINDOW_MOVED: 4, FOCUS_REFUSED: 2 };
const POLL_MS = 20;
/** How long a try may go on after the time limit. */
const OVERRUN_MS = 400;

/** For how long an action waits out refusals, and which. */
export interface RetryPolicy {
  readonly timeoutMs: number;
  readonly waitsFor: readonly ErrorCode[];
  /** The rest before the next attempt. */
  readonly restMs?: () => number;
  /** Adds what is too costly to find out at each attempt. */
  readonly explain?: (action: Action, refusal: Refusal) => Promise<Refusal>;
}

export const NO_RETRY: RetryPolicy = { timeoutMs: 0, waitsFor: [] };

/**
 * The one place that decides what follows a refusal: aiming again, waiting, or the rejection.
 * `yieldDuring` runs each rest, with whatever the action has to let go of meanwhile.
 */
export async function retry<T>(
  action: Action,
  attempt: () => Promise<T | Refusal>,
  { timeoutMs, waitsFor, restMs = () => POLL_MS, explain }: RetryPolicy,
  yieldDuring: (rest: () => Promise<void>) => Promise<void> = (rest) => rest(),
): Promise<T> {
  const { clock } = action.context.desktop;
  const deadlineMs = clock.now() + timeoutMs;
  let earlier: { refusal: Refusal; tookMs: number } | undefined;
  for (let aims = 1; ;) {
    if (action.failure) throw action.failure;
    const [startMs, cursor] = [clock.now(), action.progress.trail.at(-1)];
    const outcome = await attempt();
    if (!isRefusal(outcome)) return outcome;
    if (action.stepPressed) throw outcome;
    const [tookMs, leftMs] = [clock.now() - startMs, deadlineMs - clock.now()];
    // A try that had less time than the one before it needed tells less than that one.
    const wasCutOff =
      outcome.code === 'TIMEOUT' && !!earlier && earlier.tookMs > Math.max(deadlineMs - startMs, OVERRUN_MS);
    const refusal = wasCutOff ? earlier!.refusal : outcome;
    earlier = { refusal, tookMs };
    // A search that took so long would be cut off if it began again now.
    const isSearch = refusal.code === 'NOT_FOUND' && isDeepStrictEqual(cursor, action.progress.trail.at(-1));
    const wouldOverrun = isSearch && tookMs > Math.max(0, leftMs - restMs()) + OVERRUN_MS;
    if (waitsFor.includes(refusal.code) && leftMs > 0 && !wouldOverrun) {
      // Virtual time passes at once, but other code has to get its turn all the same.
      await yieldDuring(() => action.race(clock.delay(Math.min(leftMs, restMs())).then(() => yieldToEventLoop())));
      // Other actions may have kept this one from its turn for long.
      if (action.isOverdue) throw refusal;
    } else if (aims++ >= (MAX_AIMS[refusal.code] ?? 1) || (timeoutMs > 0 && leftMs <= 0 && tookMs > OVERRUN_MS))
      throw (await explain?.(action, refusal)) ?? refusal;
  }
}
