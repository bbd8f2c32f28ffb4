import { createHash } from 'node:crypto';
import type { Point } from '../contract.js';
import { onlyMatch } from '../engine/resolve/resolve.js';
import type { Match } from '../engine/resolve/selector.js';
import { isRefusal, MousewrightError, toMousewrightError, type ErrorCode, type Refusal } from '../errors.js';
import { invalid } from '../validate.js';
import type { Action } from './action.js';
import { subjectOf, type Locator } from './locator/locator.js';
import { checkLocatorWait, RETRYABLE_CODES, Search, type LocatorContext } from './locator/search.js';
import { parkPointer, toMatch } from './locator/waits.js';
import type { Host } from './types.js';

/** A hung program holds up the search of the others for this long. A search that only needs longer gets twice as much next time. */
const FIRST_SEARCH_LIMIT_MS = 500;
const MAX_REMEMBERED = 1000;
const MAX_NAMED = 8;
const WAITS_FOR: readonly ErrorCode[] = [...RETRYABLE_CODES, 'TIMEOUT'];

interface Candidate {
  readonly index: number;
  readonly search: Search;
  searchLimitMs: number;
}

function noneFound(refusals: readonly Refusal[]): Refusal {
  const codes = new Set(refusals.map(({ code }) => code));
  const reasons = refusals.slice(0, MAX_NAMED).map(({ message }, index) => `${index}: ${message}`);
  const code = codes.size === 1 ? refusals[0]!.code : 'NOT_FOUND';
  return new MousewrightError(code, `None of the ${refusals.length} locator(s) has its match. ${reasons.join(' ')}`);
}

/** The same for two locators that describe the same target. */
async function keyOf(action: Action, { search }: Candidate): Promise<string> {
  const { selector } = await search.request(action);
  const hash = createHash('sha1');
  const text = JSON.stringify(selector, (_, value: unknown) =>
    value instanceof Uint8Array ? void hash.update(value) : value instanceof RegExp ? String(value) : value,
  );
  return hash.update(text).digest('base64');
}

/** Gives a host's `waitForAny`, which remembers whose turn it is from call to call. */
export function createWaitForAny(context: LocatorContext): Host['waitForAny'] {
  /** The targets that calls have given, the latest last. A caller may make its locators anew for each call. */
  const served = new Set<string>();

  function readCandidates(locators: readonly Locator[], timeoutMs: number): Candidate[] {
    if (!Array.isArray(locators) || locators.length === 0)
      throw invalid('locators', locators, 'a list of one locator or more');
    return Array.from(locators, (locator, index) => {
      const subject = subjectOf(locator);
      if (subject?.context !== context) throw invalid(`locators[${index}]`, locator, 'a locator of this host');
      return { index, search: new Search(context, subject.source, timeoutMs), searchLimitMs: FIRST_SEARCH_LIMIT_MS };
    });
  }

  return async (locators, options = {}) => {
    const { timeoutMs, signal } = checkLocatorWait(context, options);
    const candidates = readCandidates(locators, timeoutMs);
    const park = (to: Point): Promise<void> => parkPointer(context, to, signal);

    /** The locators whose windows have closed. The others go on being searched. */
    const closed = new Set<number>();

    async function findMatch(action: Action, candidate: Candidate): Promise<Match | Refusal> {
      const { search, searchLimitMs } = candidate;
      const resolution = await search.resolve(action, { park, searchLimitMs }).catch(toMousewrightError);
      const match = isRefusal(resolution) ? resolution : onlyMatch(action.selector!, resolution);
      if (isRefusal(match) && !WAITS_FOR.includes(match.code)) throw match;
      if (isRefusal(resolution) && resolution.code === 'WINDOW_GONE') closed.add(candidate.index);
      if (isRefusal(match) && match.code === 'TIMEOUT') candidate.searchLimitMs *= 2;
      return match;
    }

    let inTurn: (Candidate & { key: string })[] | undefined;
    async function attempt(action: Action): Promise<{ index: number; match: Match } | Refusal> {
      if (!inTurn) {
        const order = [...served];
        inTurn = [];
        for (const each of candidates) inTurn.push({ ...each, key: await keyOf(action, each).catch(() => '') });
        inTurn.sort((a, b) => order.indexOf(a.key) - order.indexOf(b.key));
      }
      const refusals: Refusal[] = [];
      for (const candidate of inTurn) {
        const { index, key } = candidate;
        const match = await findMatch(action, candidate);
        if (!isRefusal(match)) {
          served.delete(served.has(key) || served.size < MAX_REMEMBERED ? key : served.values().next().value!);
          served.add(key);
          return { index, match: toMatch(match) };
        }
        refusals[index] = match;
      }
      if (closed.size === candidates.length) throw noneFound(refusals);
      return noneFound(refusals);
    }

    const restMs = (): number => Math.max(...candidates.map(({ search }) => search.retryPolicy.restMs!()));
    return context.queue.wait({ name: 'waitForAny', hwnd: null, signal }, attempt, {
      timeoutMs,
      waitsFor: WAITS_FOR,
      restMs,
    });
  };
}
