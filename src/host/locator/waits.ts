// The calls of a locator that press nothing. They take no place in the queue.
import type { Point } from '../../contract.js';
import { formatHwnd } from '../../desktop/ports/index.js';
import { onlyMatch, type Resolution } from '../../engine/resolve/resolve.js';
import type { Match, ResolvedMatch } from '../../engine/resolve/selector.js';
import { isRefusal, MousewrightError, toMousewrightError, type ErrorCode, type Refusal } from '../../errors.js';
import { checkImageOptions, type Image } from '../../formats/pictures/image.js';
import { formatRect } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { checkChoice, checkNumber, checkOptions, MAX_WAIT_MS } from '../../validate.js';
import type { Action } from '../action.js';
import { submit } from '../input/channel.js';
import { intents } from '../input/intents.js';
import type { WaitOptions } from '../windows/windows.js';
import { checkLocatorWait, Search, type LocatorContext, type Subject } from './search.js';

export interface LocatorWaitOptions extends WaitOptions {
  /** Default `'shown'`. */
  state?: 'shown' | 'gone';
}

export interface StillOptions extends WaitOptions {
  /** Default 200. */
  forMs?: number;
}

/** The window has gone, and its program has others, any of which may show the target. */
export class WindowReplaced extends MousewrightError {
  constructor(message: string) {
    super('WINDOW_GONE', message);
  }
}

export const toMatch = ({ hwnd, rect }: Match): Match => ({ hwnd, rect: { ...rect } });

/** What one attempt of a wait works with. `resolve` first moves the pointer off anything that hovering may have changed. */
export interface Waiting {
  readonly action: Action;
  readonly search: Search;
  readonly resolve: () => Promise<Resolution>;
}

/** Moves the pointer off a target, in an action of its own. */
export const parkPointer = ({ channel }: LocatorContext, to: Point, signal?: AbortSignal): Promise<void> =>
  submit(channel, 'mouse.moveTo', { signal }, () => intents.moveTo(to));

export function wait<T>(
  { context, source }: Subject,
  { call, options, also = [] }: { call: string; options: WaitOptions; also?: ErrorCode[] },
  attempt: (waiting: Waiting) => Promise<T | Refusal>,
): Promise<T> {
  const { timeoutMs, signal } = checkLocatorWait(context, options);
  const search = new Search(context, source, timeoutMs);
  const park = (to: Point): Promise<void> => parkPointer(context, to, signal);
  return context.queue.wait(
    { name: `locator.${call}`, hwnd: source.hwnd, signal },
    (action) => attempt({ action, search, resolve: () => search.resolve(action, { park }) }),
    { ...search.retryPolicy, waitsFor: [...search.retryPolicy.waitsFor, ...also] },
  );
}

export async function theMatch({ action, resolve }: Waiting): Promise<ResolvedMatch | Refusal> {
  const resolution = await resolve();
  return onlyMatch(action.selector!, resolution);
}

export async function all(subject: Subject, options: WaitOptions): Promise<Match[]> {
  return wait(subject, { call: 'all', options }, async ({ action, search }) => {
    const { matches, obstacle } = await search.resolve(action, { listsAll: true });
    // An empty list would claim that nothing is there. The refusal is thrown, since this call makes no second attempt.
    if (obstacle?.incomplete && obstacle.failure.code === 'NOT_FOUND') return fromFailure(obstacle.failure);
    if (matches.length === 0 && (obstacle?.incomplete || obstacle?.failure.code === 'TARGET_COVERED'))
      throw fromFailure(obstacle.failure);
    if (matches.length === 0) await search.checkAbsence(action);
    return matches.filter((_, i) => (action.selector!.nth ?? i) === i).map(toMatch);
  });
}

export async function checkGone({ action, search, resolve }: Waiting): Promise<Refusal | null> {
  const resolution = await resolve().catch(toMousewrightError);
  if (resolution instanceof WindowReplaced) return resolution;
  const obstacle = isRefusal(resolution) ? null : resolution.obstacle;
  if (obstacle?.incomplete && obstacle.failure.code !== 'AMBIGUOUS') return fromFailure(obstacle.failure);
  const match = isRefusal(resolution) ? resolution : onlyMatch(action.selector!, resolution);
  if (isRefusal(match) && match.code === 'NOT_FOUND') await search.checkAbsence(action);
  if (isRefusal(match) && match.code !== 'AMBIGUOUS')
    return ['NOT_FOUND', 'WINDOW_GONE'].includes(match.code) ? null : match;
  const where = isRefusal(match)
    ? match.message
    : `It is at ${formatRect(match.rect)} in window ${formatHwnd(match.hwnd)}.`;
  return new MousewrightError('TIMEOUT', `The target has not gone. ${where}`);
}

export async function waitForState(subject: Subject, given: LocatorWaitOptions): Promise<Match | null> {
  const { state = 'shown', ...options } = checkOptions('options', given, ['state', 'timeoutMs', 'signal']);
  if (checkChoice('state', state, ['shown', 'gone']) === 'gone')
    return wait(subject, { call: 'waitFor', options, also: ['TIMEOUT'] }, checkGone);
  return toMatch(await wait(subject, { call: 'waitFor', options }, theMatch));
}

export async function waitUntilStill(subject: Subject, given: StillOptions): Promise<Match> {
  const { forMs = 200, ...options } = checkOptions('options', given, ['forMs', 'timeoutMs', 'signal']);
  checkNumber('forMs', forMs, 0, MAX_WAIT_MS);
  let last: { state: string; sinceMs: number } | null = null;
  return wait(subject, { call: 'waitUntilStill', options, also: ['TIMEOUT'] }, async (waiting) => {
    const before = last;
    last = null;
    const match = await theMatch(waiting);
    if (isRefusal(match)) return match;
    const hash = await waiting.action.query('hashPixels', toMatch(match)).catch(toMousewrightError);
    if (isRefusal(hash)) return hash;
    const [state, nowMs] = [`${formatRect(match.screen)} ${hash}`, waiting.action.context.desktop.clock.now()];
    last = before?.state === state ? before : { state, sinceMs: nowMs };
    if (nowMs - last.sinceMs >= forMs) return toMatch(match);
    return new MousewrightError(
      'TIMEOUT',
      `In window ${formatHwnd(match.hwnd)}, ${formatRect(match.rect)} has not been still for ${forMs} ms. Raise timeoutMs.`,
    );
  });
}

/** A program shows its elements a moment after its window. A call that waits for no match still waits for that. */
export function waitForTree(error: unknown): Refusal {
  if (isRefusal(error) && error.code === 'NOT_FOUND') return error;
  throw error;
}

export async function countOnce({ action, search }: Waiting): Promise<number> {
  const found = await search.inLiveWindow(
    action,
    (request) => action.query('countMatches', request),
    (each) => each === 0,
  );
  if (found === 0) await search.checkAbsence(action);
  return found;
}

export async function count(subject: Subject, options: WaitOptions): Promise<number> {
  return wait(subject, { call: 'count', options }, (waiting) => countOnce(waiting).catch(waitForTree));
}

/** Waits for the match to be in view, and uncovered or still readable. */
export async function screenshot(subject: Subject, options: WaitOptions): Promise<Image> {
  return wait(subject, { call: 'screenshot', options }, async (waiting) => {
    const match = await theMatch(waiting);
    const format = checkImageOptions({});
    return isRefusal(match)
      ? match
      : waiting.action.query('capture', match.hwnd, match.rect, format).catch(toMousewrightError);
  });
}
