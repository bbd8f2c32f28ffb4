import { isRefusal, type ErrorCode, type Refusal } from '../errors.js';
import { yieldToEventLoop } from '../timers.js';
import type { Action } from './action.js';

/** How often an action aims at a window that moves, or loses the focus to a new window, before anything is pressed. */
const MAX_AIMS: Partial<Record<ErrorCode, number>> = { WINDOW_MOVED: 4, FOCUS_REFUSED: 2 };
const POLL_MS = 20;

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
 * `standAside` runs each rest, with whatever the action has to let go of meanwhile.
 */
export async function retry<T>(
  action: Action,
  attempt: () => Promise<T | Refusal>,
  { timeoutMs, waitsFor, restMs = () => POLL_MS, explain }: RetryPolicy,
  yieldDuring: (rest: () => Promise<void>) => Promise<void> = (rest) => rest(),
): Promise<T> {
  const { clock } = action.context.desktop;
  const deadlineMs = clock.now() + timeoutMs;
  for (let aims = 1; ;) {
    if (action.failure) throw action.failure;
    const outcome = await attempt();
    if (!isRefusal(outcome)) return outcome;
    if (action.stepPressed) throw outcome;
    const leftMs = deadlineMs - clock.now();
    if (waitsFor.includes(outcome.code) && leftMs > 0) {
      // Virtual time passes at once, but other code has to get its turn all the same.
      await yieldDuring(() => action.race(clock.delay(Math.min(leftMs, restMs())).then(() => yieldToEventLoop())));
      // Other actions may have kept this one from its turn for long.
      if (action.isOverdue) throw outcome;
    } else if (aims++ >= (MAX_AIMS[outcome.code] ?? 1)) throw (await explain?.(action, outcome)) ?? outcome;
  }
}
