import { isDeepStrictEqual } from 'node:util';
import type { Point } from '../../contract.js';
import { formatHwnd, tooSlow } from '../../desktop/ports/index.js';
import type { ContractCall } from '../../engine/aim.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import type { PickedElement } from '../../engine/resolve/evidence.js';
import { onlyMatch, type Resolution } from '../../engine/resolve/resolve.js';
import { describeSelector, severalOutOfView } from '../../engine/resolve/resolvers.js';
import type { SearchRequest, SearchState } from '../../engine/resolve/search.js';
import {
  SCROLLED_AWAY,
  type LocatedTarget,
  type SelectorBase,
  type TargetOptions,
} from '../../engine/resolve/selector.js';
import { asksForRows } from '../../engine/resolve/unreadable.js';
import {
  isRefusal,
  MousewrightError,
  orThrow,
  toMousewrightError,
  warn,
  type ErrorCode,
  type Refusal,
} from '../../errors.js';
import { clamp } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { invalid } from '../../validate.js';
import type { Action } from '../action.js';
import type { Channel } from '../input/channel.js';
import { plan } from '../input/channels.js';
import { intents } from '../input/intents.js';
import type { Motion } from '../plugins/motion.js';
import type { ActionQueue } from '../queue.js';
import type { RetryPolicy } from '../retry.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import type { SelectorSource } from './query.js';

const LISTS_LIMIT_MS = 500;
const REST_MS = { least: 30, most: 500 };
/** A wait rests this many times as long as it searches, so that it takes an eighth of a core at most. */
const REST_PER_SEARCH = 7;

const CANNOT_SCROLL =
  'It is scrolled out of view, and the wheel does not bring it nearer. Enlarge the window, or move to it with keys.';

/** The refusals that may pass while a locator waits. */
export const RETRYABLE_CODES: readonly ErrorCode[] = [
  'NOT_FOUND',
  'AMBIGUOUS',
  'TARGET_COVERED',
  'INPUT_BLOCKED',
  'WINDOW_MOVED',
  'WINDOW_GONE',
  'OFF_SCREEN',
];

/** What a host's locators share. */
export interface LocatorContext {
  readonly queue: ActionQueue;
  readonly motion: Motion;
  readonly channel: Channel;
  /** The target that the pointer was last sent to. */
  lastTarget: LocatedTarget | null;
}

/** A locator, as its calls see it. */
export interface Subject {
  readonly context: LocatorContext;
  readonly source: SelectorSource;
  /** Set for an app or a window, whose source names no element. */
  readonly isWindow?: boolean;
}

/** Checks a call's options, and fills in the host's default. */
export function checkLocatorWait({ queue }: LocatorContext, options: WaitOptions): ReturnType<typeof checkWait> {
  const checked = checkWait(options);
  return { ...checked, timeoutMs: options.timeoutMs ?? queue.context.defaultTimeoutMs ?? checked.timeoutMs };
}

function isSameTarget(a: SelectorBase, b: SelectorBase): boolean {
  const ignored = { nth: null, scope: null };
  return a.scope.hwnd === b.scope.hwnd && isDeepStrictEqual({ ...a, ...ignored }, { ...b, ...ignored });
}

/** The searches of one call. The engine does them, and this carries their state from one to the next. */
export class Search {
  readonly retryPolicy: RetryPolicy;
  /** Set while the only match is out of view, and the wheel does not bring it nearer. */
  cannotScroll: boolean = false;
  private state: SearchState = {};

  constructor(
    private readonly context: LocatorContext,
    private readonly source: SelectorSource,
    timeoutMs: number | undefined,
  ) {
    this.retryPolicy = {
      timeoutMs: checkWait({ timeoutMs }).timeoutMs,
      waitsFor: RETRYABLE_CODES,
      restMs: () => clamp(REST_PER_SEARCH * (this.state.durationMs ?? 0), REST_MS.least, REST_MS.most),
      explain: async (action, refusal) => this.withTitle(action, await this.explain(action, refusal)),
    };
  }

  async request(action: Action): Promise<SearchRequest> {
    const selector = (action.selector = await this.source.load(action));
    const { lastTarget } = this.context;
    const visited = lastTarget && isSameTarget(lastTarget.selector, selector) ? lastTarget.match.screen : null;
    const isDragging = action.context.engine.holds.some(({ press }) => press.type === 'button');
    return {
      selector,
      timeoutMs: this.retryPolicy.timeoutMs,
      cutOffMs: action.cutOffMs,
      isSingleTry: action.givenTimeoutMs === 0,
      state: this.state,
      hover: isDragging ? undefined : { visited },
    };
  }

  /** A window can go while it is asked. Then `ask` fails or finds nothing, and is repeated for the window that follows. */
  async inLiveWindow<T>(
    action: Action,
    ask: (request: SearchRequest) => Promise<T>,
    isEmpty: (answer: T) => boolean,
  ): Promise<T> {
    for (;;) {
      const request = await this.request(action);
      const answer = await ask(request).catch(toMousewrightError);
      const mayHaveGone = isRefusal(answer) ? ['WINDOW_GONE', 'NOT_FOUND'].includes(answer.code) : isEmpty(answer);
      if (mayHaveGone) await this.source.follow?.(action);
      if (!mayHaveGone || this.source.hwnd === request.selector.scope.hwnd) return orThrow(answer);
    }
  }

  /** The matches now. With `park`, which moves the pointer, also those that hovering had changed. */
  async resolve(
    action: Action,
    {
      park,
      ...reach
    }: { park?: (to: Point) => Promise<void>; listsAll?: boolean; outOfView?: boolean; searchLimitMs?: number } = {},
  ): Promise<Resolution> {
    for (;;) {
      const answer = await this.inLiveWindow(
        action,
        (request) => action.query('search', { ...request, ...reach, hover: park && request.hover }),
        (found) => 'result' in found && found.result.matches.length === 0,
      );
      this.state = answer.state;
      if ('result' in answer) return answer.result;
      await park!(answer.parkAt);
    }
  }

  /** The target once it is the only match, uncovered and still, and the aim of `call` at it. */
  async acquire(action: Action, call: ContractCall | null, press?: TargetOptions): Promise<Acquisition | Refusal> {
    for (;;) {
      const answer = await action.ask('acquire', {
        ...(await this.request(action)),
        call,
        press,
        isNative: this.context.motion.native,
      });
      if (isRefusal(answer)) return answer;
      this.state = answer.state;
      if ('parkAt' in answer) await this.park(action, answer.parkAt);
      else if ('failure' in answer.result) return fromFailure(answer.result.failure);
      else return ((this.context.lastTarget = answer.result.located), answer.result);
    }
  }

  /** Reads the one element that matches. A match in view wins over those that are not. `call` completes "to …" in an error. */
  async readSingleMatch(action: Action, call: string): Promise<PickedElement | Refusal> {
    const { selector } = await this.request(action);
    if (selector.kind !== 'element')
      throw invalid('The locator', describeSelector(selector), `by name or role to ${call}`);
    const match = onlyMatch(selector, await this.resolve(action));
    const isAbsent = isRefusal(match) && match.code === 'NOT_FOUND' && selector.nth === null;
    const others = isAbsent ? ((await this.resolve(action, { outOfView: true })).outOfView ?? []) : [];
    if (others.length > 1) return severalOutOfView(selector, others.length);
    const element = isRefusal(match) ? (others[0] ?? match) : match.element!;
    if (isRefusal(element)) return element;
    const seen = await action.query('observe', await this.request(action), element).catch(toMousewrightError);
    return (
      (isRefusal(seen) ? seen : seen.element) ??
      new MousewrightError(
        'NOT_FOUND',
        `Window ${formatHwnd(element.hwnd)} no longer shows ${describeSelector(selector)}.`,
      )
    );
  }

  /** Comes before an answer that nothing matches. Rows that cannot be read are not absent, and a name may be among them. */
  async checkAbsence(action: Action): Promise<void> {
    const selector = action.selector!;
    const lists = await this.describeUnreadableLists(action);
    if (lists && asksForRows(selector))
      throw isRefusal(lists) ? lists : new MousewrightError('UNSUPPORTED', `No readable row matches. ${lists}`);
    if (lists && !isRefusal(lists)) warn(`Nothing readable matches ${describeSelector(selector)}. ${lists}`);
  }

  /** Empty if there are none, as in a window that has gone. A refusal tells why that is unknown. */
  private async describeUnreadableLists(action: Action): Promise<string | Refusal> {
    if (action.selector?.kind !== 'element') return '';
    const request = { selector: action.selector, timeoutMs: Math.max(action.leftMs, LISTS_LIMIT_MS), state: {} };
    const answer = await action.unlessOverdue(
      action.query('describeUnreadableLists', request).catch(toMousewrightError),
    );
    orThrow(action.failure);
    if (isRefusal(answer) && ['WINDOW_GONE', 'NOT_FOUND'].includes(answer.code)) return '';
    return answer ?? tooSlow(request.timeoutMs);
  }

  private async park(action: Action, to: Point): Promise<void> {
    const view = await action.ask('readView', null);
    if (isRefusal(view)) return;
    const refusal = await action.play({
      ops: plan(action, this.context.motion, view, intents.moveTo(to)),
      target: null,
      posted: null,
    });
    if (refusal?.code === 'INTERRUPTED') throw refusal;
  }

  /** The engine's messages name a window by its id alone, since a title would cost a question at every try. */
  private async withTitle(action: Action, refusal: Refusal): Promise<Refusal> {
    const [, id] = /^(?:In w|W)indow (0x[\da-f]+)[ ,](?!")/.exec(refusal.message) ?? [];
    const name = id && (await action.unlessOverdue(action.query('nameIfOpen', Number(id)).catch(() => null)));
    return name
      ? new MousewrightError(
          refusal.code,
          refusal.message.replace(id, () => name.replace('window ', '')),
        )
      : refusal;
  }

  private async explain(action: Action, refusal: Refusal): Promise<Refusal> {
    const { code, message } = refusal;
    if (code !== 'NOT_FOUND' && code !== 'AMBIGUOUS') return refusal;
    if (!action.pressed) action.yieldTurn();
    const request = await this.request(action);
    // An explanation that fails, or takes too long in a large tree, must not stand in for the refusal.
    const explaining = action.query('explainRefusal', request, code).catch(() => orThrow(action.failure));
    const reason = await (request.selector.kind === 'element' ? action.unlessOverdue(explaining) : explaining);
    const told = reason === SCROLLED_AWAY && this.cannotScroll ? CANNOT_SCROLL : reason;
    if (told === null) return refusal;
    const isAbsent = code === 'NOT_FOUND' && request.selector.kind === 'element' && reason !== SCROLLED_AWAY;
    const lists = isAbsent && asksForRows(request.selector) && (await this.describeUnreadableLists(action));
    if (lists && !isRefusal(lists)) return new MousewrightError('UNSUPPORTED', `${message} ${lists}`);
    const blank = isAbsent && (await action.unlessOverdue(action.query('describeBlankParts', request).catch(() => '')));
    return new MousewrightError(code, `${message} ${told}${blank || ''}`);
  }
}
