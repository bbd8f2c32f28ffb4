import { setImmediate as nextTick } from 'node:timers/promises';
import { isRefusal, type ErrorCode, type Refusal } from '../errors.js';
import type { Action } from './action.js';

const MAX_AIMS = 4;
const POLL_MS = 20;

/** For how long an action waits out refusals, and which. */
export interface Patience {
  readonly timeoutMs: number;
  readonly waitsFor: readonly ErrorCode[];
}

/** The one place that decides what follows a refusal: aiming again, waiting, or the rejection. */
export async function persist<T>(
  action: Action,
  attempt: () => Promise<T | Refusal>,
  { timeoutMs, waitsFor }: Patience = { timeoutMs: 0, waitsFor: [] },
): Promise<T> {
  const { clock } = action.stage.desktop;
  const deadlineMs = clock.now() + timeoutMs;
  for (let aims = 1; ;) {
    if (action.failure) throw action.failure;
    const outcome = await attempt();
    if (!isRefusal(outcome)) return outcome;
    if (action.pressed) throw outcome;
    if (outcome.code === 'WINDOW_MOVED' && aims++ < MAX_AIMS) continue;
    if (!waitsFor.includes(outcome.code) || clock.now() >= deadlineMs) throw outcome;
    await action.race(clock.delay(POLL_MS));
    // Virtual time passes at once, but other code has to get its turn all the same.
    await nextTick();
  }
}
