// A RegExp that backtracks without end cannot be aborted by a signal. Only the watchdog of a script can stop it.
import { createContext, Script } from 'node:vm';
import { nowMs } from './timers.js';
import { invalid } from './validate.js';

const LIMIT_MS = 1000;
/** A match that takes longer than this counts towards the limit, together with the slow ones just before it. */
const SLOW_MS = 20;
/** A pattern that cannot take more steps than this on a text runs without the watchdog, which costs a thread. */
const SAFE_STEPS = 1e7;

const script = new Script('text.search(pattern) >= 0');
let context: object | undefined;
const slowRuns = new WeakMap<RegExp, { spentMs: number; endedMs: number }>();

/** An upper bound. Only a repeated group can make the steps exponential. */
function mostSteps({ source }: RegExp, { length }: string): number {
  if (/\)[*+{]/.test(source)) return Infinity;
  return (length + 1) ** (1 + (source.match(/[*+{]/g)?.length ?? 0)) * 2 ** (source.match(/[?|]/g)?.length ?? 0);
}

/** Whether a caller's pattern is found in a text. Unlike `test`, this keeps no state in a global pattern. */
export function hasPattern(text: string, pattern: RegExp): boolean {
  if (mostSteps(pattern, text) <= SAFE_STEPS) return text.search(pattern) >= 0;
  const startMs = nowMs();
  const earlier = slowRuns.get(pattern);
  const spentMs = earlier && startMs - earlier.endedMs < LIMIT_MS ? earlier.spentMs : 0;
  try {
    const timeout = Math.ceil(Math.max(SLOW_MS, LIMIT_MS - spentMs));
    const isFound = script.runInContext(Object.assign((context ??= createContext()), { text, pattern }), { timeout });
    const endedMs = nowMs();
    if (endedMs - startMs > SLOW_MS) slowRuns.set(pattern, { spentMs: spentMs + endedMs - startMs, endedMs });
    return isFound as boolean;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    slowRuns.delete(pattern);
    const expected = `quick to match. It has taken ${LIMIT_MS} ms on a text of ${text.length} characters: repeat no group that has a repetition in it`;
    throw invalid('The pattern', pattern, expected);
  }
}
