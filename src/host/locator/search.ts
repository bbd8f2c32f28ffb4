import { isDeepStrictEqual } from 'node:util';
import type { Point, Rect } from '../../contract.js';
import { ANSWER_LIMIT_MS, formatHwnd } from '../../desktop/ports/index.js';
import type { Resolution } from '../../engine/resolve/resolve.js';
import { choose, describeSelector, type LocatedTarget, type Selector } from '../../engine/resolve/selector.js';
import {
  MousewrightError,
  isRefusal,
  orThrow,
  toMousewrightError,
  type ErrorCode,
  type Refusal,
} from '../../errors.js';
import { clamp, sameRect } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { invalid } from '../../validate.js';
import type { Action } from '../action.js';
import type { ContractCalls } from '../contract-calls.js';
import type { Channel } from '../input/channel.js';
import type { RetryPolicy } from '../retry.js';
import type { Motion } from '../plugins/motion.js';
import type { ActionQueue } from '../queue.js';
import type { SelectorSource } from './query.js';
import type { AimTarget } from './region.js';

/** A target stands still if it is in one place in two looks that are a frame apart. */
const STILL_MS = 17;
const MIN_REST_MS = 30;
/** A wait rests this many times as long as it looks, so that it takes an eighth of a core at most. */
const REST_PER_LOOK = 7;
const MAX_REST_MS = 500;
/** How often a wait raises a window that stays covered, or asks whether the pointer hides its target. */
const RETRY_MS = 500;

/** How long a hover effect can outlast the pointer. GTK's fades for 200 ms. */
const FADE_MS = 300;

/** The least and the most that one look waits for a silent program. Between them, it is what is left of the time. */
const SILENCE_MS = [500, ANSWER_LIMIT_MS] as const;

/** How far a picture search, and the explanation of its failure, may go beyond the time limit. */
const OVERRUN_MS = 250;

const PASSING: readonly ErrorCode[] = [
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
  readonly calls: ContractCalls;
  readonly motion: Motion;
  readonly channel: Channel;
  /** The target that the pointer was last sent to. */
  visited: LocatedTarget | null;
}

export type Found = Resolution['matches'][number];

/** The search of one call, from look to look. */
export class Search {
  private selector: Selector | null = null;
  private timeoutMs: number = 0;
  private endMs: number | null = null;
  private lookMs: number = Infinity;
  private lookedAtMs: number = 0;
  private raisedMs: number = -Infinity;
  private suspectedMs: number = -Infinity;
  /** Where this search has last sent the pointer, and whether it has had to take it away since. */
  private tried: Rect | null = null;
  private movedAway: boolean = false;

  /** `moveAway` takes the pointer off what it may be hiding. */
  constructor(
    private readonly locating: LocatorContext,
    private readonly description: SelectorSource,
    private readonly moveAway: (action: Action, to: Point) => Promise<unknown>,
  ) {}

  retryPolicy(timeoutMs: number): RetryPolicy {
    this.timeoutMs = timeoutMs;
    return {
      timeoutMs,
      waitsFor: PASSING,
      restMs: () => clamp(this.lookMs === Infinity ? 0 : REST_PER_LOOK * this.lookMs, MIN_REST_MS, MAX_REST_MS),
      explain: (action, refusal) => this.explain(action, refusal),
    };
  }

  async see(action: Action, { listsAll = false } = {}): Promise<Resolution> {
    const { clock } = action.context.desktop;
    const selector = orThrow(await this.description.resolve(action));
    const startMs = (this.lookedAtMs = clock.now());
    this.endMs ??= startMs + this.timeoutMs;
    this.selector = { ...selector, listsAll, limitMs: limitFor(selector, this.endMs - startMs, listsAll) };
    const sight = await action.query('see', (action.selector = this.selector));
    // One slow look, such as a thread's first, says little about the next.
    this.lookMs = Math.min(clock.now() - startMs, 1.25 * this.lookMs + 0.25);
    return sight;
  }

  /** The same, once the pointer is off anything that hovering may have changed. */
  async seePlainly(action: Action, first?: Resolution): Promise<Resolution> {
    const sight = first ?? (await this.see(action));
    const { desktop, engine } = action.context;
    const selector = this.selector!;
    const { visited } = this.locating;
    const known = visited && isSameTarget(visited.selector, selector) ? visited.match.screen : null;
    // At the very end of a wait there is no time for a hover effect to fade.
    const hasTime = this.suspectedMs === -Infinity || desktop.clock.now() + FADE_MS < this.endMs!;
    const due = hasTime && !sight.obstacle?.incomplete && desktop.clock.now() - this.suspectedMs >= RETRY_MS;
    const dragging = engine.holds.some(({ press }) => press.type === 'button');
    if (!due || dragging || 'role' in selector || ('rect' in selector && sight.matches.length > 0)) return sight;
    this.suspectedMs = desktop.clock.now();
    const rest = await action.query('findParkingPoint', selector, sight.matches, known);
    if (!rest) return sight;
    await this.moveAway(action, rest);
    this.movedAway = true;
    for (const endMs = desktop.clock.now() + FADE_MS; ; await action.race(desktop.clock.delay(STILL_MS))) {
      const plain = await this.see(action);
      if (plain.matches.length > sight.matches.length || desktop.clock.now() >= endMs) return plain;
    }
  }

  async text(action: Action): Promise<string | Refusal> {
    const sight = await this.see(action);
    const selector = this.selector!;
    if (!('role' in selector))
      throw invalid('The locator', describeSelector(selector), 'by name or role to have a text');
    const match = this.choose(sight);
    return isRefusal(match) ? match : action.query('readElement', selector, match).catch(toMousewrightError);
  }

  /** The one match of a sight, or why there is none. */
  choose({ matches, obstacle }: Resolution): Found | Refusal {
    const match = choose(this.selector!, matches);
    // What cannot be seen may be what is missing. A part beyond the screen's edge is left out as if it were not there.
    const hidden = obstacle && (obstacle.failure.code !== 'OFF_SCREEN' || 'rect' in this.selector!);
    return isRefusal(match) && match.code === 'NOT_FOUND' && hidden ? fromFailure(obstacle.failure) : match;
  }

  /** The match once it is the only one, uncovered and still. The window is raised if that is needed. */
  async settle(action: Action): Promise<(AimTarget & { located: LocatedTarget }) | Refusal> {
    const first = this.uncovered(await this.seePlainly(action, await this.seeRaised(action)));
    if (isRefusal(first)) return first;
    const { clock } = action.context.desktop;
    await action.race(clock.delay(Math.max(0, this.lookedAtMs + STILL_MS - clock.now())));
    const second = this.uncovered(await this.see(action));
    if (isRefusal(second)) return second;
    const { hwnd, rect, screen, element } = second;
    if (hwnd !== first.hwnd || !sameRect(screen, first.screen))
      return new MousewrightError(
        'WINDOW_MOVED',
        `In window ${formatHwnd(hwnd)}, ${describeSelector(this.selector!)} keeps moving. Try again when it stands still.`,
      );
    const located = (this.locating.visited = { selector: this.selector!, match: { hwnd, rect, screen, element } });
    // It is back with the pointer gone, so it was the pointer's coming that changed it.
    const jump = this.tried !== null && sameRect(this.tried, screen) && this.movedAway;
    [this.tried, this.movedAway, this.suspectedMs] = [screen, false, -Infinity];
    return { hwnd, rect, located, jump };
  }

  private uncovered(sight: Resolution): Found | Refusal {
    const match = this.choose(sight);
    return !isRefusal(match) && match.obstacle ? fromFailure(match.obstacle.failure) : match;
  }

  private async seeRaised(action: Action): Promise<Resolution> {
    const sight = await this.see(action);
    const { clock } = action.context.desktop;
    const raise = [sight, ...sight.matches].map(({ obstacle }) => obstacle?.raise).find(Boolean);
    if (!raise || clock.now() - this.raisedMs < RETRY_MS) return sight;
    await action.ask('uncover', raise.hwnd, raise.probe);
    this.raisedMs = clock.now();
    // What was covered has yet to be painted.
    await action.race(clock.delay(STILL_MS));
    return this.see(action);
  }

  private async explain(action: Action, refusal: Refusal): Promise<Refusal> {
    if (refusal.code !== 'NOT_FOUND' || !this.selector) return refusal;
    action.yieldTurn();
    const { matches, obstacle } = await this.see(action);
    if (matches.length > 0 || obstacle?.incomplete) return refusal;
    return new MousewrightError(
      'NOT_FOUND',
      `${refusal.message} ${await action.query('explainAbsence', this.selector)}`,
    );
  }
}

function limitFor(selector: Selector, leftMs: number, listsAll: boolean): number {
  if (!('role' in selector)) return leftMs + OVERRUN_MS;
  // A program that is asked again starts on a long list from its beginning.
  return clamp(leftMs, SILENCE_MS[0], listsAll ? Infinity : SILENCE_MS[1]);
}

function isSameTarget(a: Selector, b: Selector): boolean {
  const ignored = { nth: 0, within: 0, limitMs: 0 };
  return isDeepStrictEqual({ ...a, ...ignored }, { ...b, ...ignored });
}
