import type { Point } from '../../contract.js';
import { formatHwnd } from '../../desktop/ports/index.js';
import type { Match } from '../../engine/resolve/selector.js';
import {
  MousewrightError,
  isRefusal,
  orThrow,
  toMousewrightError,
  type ErrorCode,
  type Refusal,
} from '../../errors.js';
import { formatRect } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { MAX_WAIT_MS, checkChoice, checkNumber, checkOptions } from '../../validate.js';
import type { Action } from '../action.js';
import { submit } from '../input/channel.js';
import { intents } from '../input/intents.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import type { SelectorSource } from './query.js';
import { Search, type LocatorContext } from './search.js';

export interface LocatorWaitOptions extends WaitOptions {
  /** Default `'shown'`. */
  state?: 'shown' | 'gone';
}

export interface StillOptions extends WaitOptions {
  /** Default 200. */
  forMs?: number;
}

export const toMatch = ({ hwnd, rect }: Match): Match => ({ hwnd, rect: { ...rect } });

/** The calls of a locator that press nothing. They take no place in the queue. */
export class LocatorWaits {
  constructor(
    private readonly locating: LocatorContext,
    private readonly description: SelectorSource,
  ) {}

  async all(options: WaitOptions): Promise<Match[]> {
    return this.wait('all', options, async (action, search) => {
      const { nth } = orThrow(await this.description.resolve(action));
      const { matches, obstacle } = await search.see(action, { listsAll: true });
      // An empty list would say that it is not there. The refusal is thrown, since this call makes no second attempt.
      if (matches.length === 0 && (obstacle?.incomplete || obstacle?.failure.code === 'TARGET_COVERED'))
        throw fromFailure(obstacle.failure);
      return matches.filter((_, i) => nth === null || i === nth).map(toMatch);
    });
  }

  async waitFor(options: LocatorWaitOptions): Promise<Match | null> {
    const { state = 'shown', ...rest } = checkOptions('options', options, ['state', 'timeoutMs', 'signal']);
    if (checkChoice('state', state, ['shown', 'gone']) === 'gone')
      return this.wait('waitFor', rest, (action, search) => this.gone(action, search), 'TIMEOUT');
    return this.wait('waitFor', rest, async (action, search) => {
      const match = search.choose(await search.seePlainly(action));
      return isRefusal(match) ? match : toMatch(match);
    });
  }

  async waitUntilStill(options: StillOptions): Promise<Match> {
    const { forMs = 200, ...rest } = checkOptions('options', options, ['forMs', 'timeoutMs', 'signal']);
    checkNumber('forMs', forMs, 0, MAX_WAIT_MS);
    let last: { state: string; sinceMs: number } | null = null;
    const attempt = async (action: Action, search: Search): Promise<Match | Refusal> => {
      const before = last;
      last = null;
      const match = search.choose(await search.seePlainly(action));
      if (isRefusal(match)) return match;
      const print = await action.query('fingerprint', toMatch(match)).catch(toMousewrightError);
      if (isRefusal(print)) return print;
      const [state, nowMs] = [`${formatRect(match.screen)} ${print}`, action.context.desktop.clock.now()];
      last = before?.state === state ? before : { state, sinceMs: nowMs };
      if (nowMs - last.sinceMs >= forMs) return toMatch(match);
      return new MousewrightError(
        'TIMEOUT',
        `In window ${formatHwnd(match.hwnd)}, ${formatRect(match.rect)} has not been still for ${forMs} ms. Raise timeoutMs.`,
      );
    };
    return this.wait('waitUntilStill', rest, attempt, 'TIMEOUT');
  }

  async text(options: WaitOptions): Promise<string> {
    return this.wait('text', options, (action, search) => search.text(action));
  }

  private async gone(action: Action, search: Search): Promise<null | Refusal> {
    const sight = await search.seePlainly(action).catch(toMousewrightError);
    if (!isRefusal(sight) && sight.obstacle?.incomplete && sight.obstacle.failure.code !== 'AMBIGUOUS')
      return fromFailure(sight.obstacle.failure);
    const match = isRefusal(sight) ? sight : search.choose(sight);
    if (isRefusal(match) && match.code !== 'AMBIGUOUS')
      return ['NOT_FOUND', 'WINDOW_GONE'].includes(match.code) ? null : match;
    const where = isRefusal(match)
      ? match.message
      : `It is at ${formatRect(match.rect)} in window ${formatHwnd(match.hwnd)}.`;
    return new MousewrightError('TIMEOUT', `The target has not gone. ${where}`);
  }

  private wait<T>(
    call: string,
    options: WaitOptions,
    attempt: (action: Action, search: Search) => Promise<T | Refusal>,
    ...also: ErrorCode[]
  ): Promise<T> {
    const { locating, description } = this;
    const { timeoutMs, signal } = checkWait(options);
    const moveAway = (_action: Action, to: Point): Promise<void> =>
      submit(locating.channel, 'mouse.moveTo', { signal }, () => intents.moveTo(to));
    const search = new Search(locating, description, moveAway);
    const retryPolicy = search.retryPolicy(timeoutMs);
    const ticket = { name: `locator.${call}`, hwnd: description.hwnd, signal };
    return locating.queue.wait(ticket, (action) => attempt(action, search), {
      ...retryPolicy,
      waitsFor: [...retryPolicy.waitsFor, ...also],
    });
  }
}
