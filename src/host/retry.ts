import { isDeepStrictEqual } from 'node:util';
import { isRefusal, type ErrorCode, type Refusal } from '../errors.js';
import { yieldToEventLoop } from '../timers.js';
import type { Action } from './action.js';

/** How often an action aims at a window that moves, or loses the focus to a new window, before anything is pressed. */
const MAX_AIMS: Partial<Record<ErrorCode, number>> = { WINDOW_MOVED: 4, FOCUS_REFUSED: 2 };
const POLL_MS = 20;
/** How long a try may go on after the time limit. */
const OVERRUN_MS = 400;
/** With tries that are slower than this, an explanation that begins at the time limit may not end in time. */
const SLOW_TRY_MS = 100;
/** An explanation searches again, and then reads the whole window. It takes up to about this many tries' time. */
const TRIES_PER_EXPLANATION = 2;
/** On a busy machine, one try can take this many times as long as the one before it. */
const TRY_SPREAD = 2;
const SEARCH_CODES: readonly ErrorCode[] = ['NOT_FOUND', 'AMBIGUOUS'];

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

/** Whether the rest that follows a slow try is the last one after which both an explanation and another try fit. */
function isTimeToExplain(tookMs: number, restMs: number, leftMs: number): boolean {
  const leftAfterNextTryMs = leftMs - restMs - tookMs;
  return tookMs > SLOW_TRY_MS && leftAfterNextTryMs < (TRIES_PER_EXPLANATION + 1) * tookMs;
}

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
  /** A refusal that has been explained ahead of the time limit. `explained` is null if that has given nothing. */
  let ahead: { refusal: Refusal; explained: Refusal | null } | undefined;
  const explainedAhead = ({ message }: Refusal): Refusal | null =>
    ahead?.refusal.message === message ? ahead.explained : null;

  async function explainAhead(refusal: Refusal, limitMs: number): Promise<void> {
    const explained = await action.unlessOverdue(explain!(action, refusal), limitMs);
    ahead = { refusal, explained: explained === refusal ? null : explained };
  }

  for (let aims = 1; ;) {
    if (action.failure) throw action.failure;
    const [startMs, cursor] = [clock.now(), action.progress.trail.at(-1)];
    const outcome = await attempt();
    if (!isRefusal(outcome)) return outcome;
    if (action.stepPressed) throw outcome;
    const [tookMs, leftMs] = [clock.now() - startMs, deadlineMs - clock.now()];
    // A try that had less time than the one before it needed, or not much more, or only the end of the limit, tells less than that one.
    const hadMs = Math.max(deadlineMs - startMs, OVERRUN_MS);
    const wasCutOff =
      outcome.code === 'TIMEOUT' && !!earlier && Math.max(TRY_SPREAD * earlier.tookMs, timeoutMs / 2) > hadMs;
    const refusal = wasCutOff ? earlier!.refusal : outcome;
    earlier = { refusal, tookMs };
    // A search that took so long would be cut off if it began again now.
    const isSearch = SEARCH_CODES.includes(refusal.code) && isDeepStrictEqual(cursor, action.progress.trail.at(-1));
    const wouldOverrun = isSearch && tookMs > Math.max(0, leftMs - restMs()) + OVERRUN_MS;
    if (waitsFor.includes(refusal.code) && leftMs > 0 && !wouldOverrun) {
      // Only the explanation of an element is cut off at the time limit.
      const canExplain = !!explain && !ahead && isSearch && action.selector?.kind === 'element';
      const explainsNow = canExplain && isTimeToExplain(tookMs, restMs(), leftMs);
      await yieldDuring(async () => {
        const restEndMs = clock.now() + Math.min(leftMs, restMs());
        // The explanation takes the place of the rest, and leaves the time for one more try.
        if (explainsNow) await explainAhead(refusal, Math.min(leftMs, leftMs + OVERRUN_MS - tookMs));
        // Virtual time passes at once, but other code has to get its turn all the same.
        await action.race(clock.delay(Math.max(0, restEndMs - clock.now())).then(() => yieldToEventLoop()));
      });
      // Other actions may have kept this one from its turn for long.
      if (action.isOverdue) throw explainedAhead(refusal) ?? refusal;
    } else if (aims++ >= (MAX_AIMS[refusal.code] ?? 1) || (timeoutMs > 0 && leftMs <= 0 && tookMs > OVERRUN_MS))
      throw explainedAhead(refusal) ?? (await explain?.(action, refusal)) ?? refusal;
  }
}
