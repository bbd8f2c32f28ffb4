import type { Hwnd } from '../../contract.js';
import type { Acquisition } from '../../engine/resolve/acquire.js';
import type { PickedElement } from '../../engine/resolve/evidence.js';
import type { Observation, Wants } from '../../engine/resolve/observe.js';
import type { SearchRequest } from '../../engine/resolve/search.js';
import type { Refusal } from '../../errors.js';
import { clamp } from '../../geometry.js';
import { DEFAULT_TIMEOUT_MS, type Action } from '../action.js';
import type { RunStep } from '../queue.js';
import type { SelectorSource } from './query.js';
import { Search, type Subject } from './search.js';

/** How long a program gets to show an effect, however little of the call's time is left. */
const LEAST_EFFECT_MS = 500;
/** How long it gets at most, unless the caller has given a `timeoutMs`. */
const DEFAULT_EFFECT_MS = 3000;

/** One selector within one action: its searches, its time, and what has been seen of its match. */
export class Steps {
  readonly search: Search;
  hasScrolled: boolean = false;
  /** The match as it was first found, and as it was last seen. */
  original: PickedElement | null = null;
  element: PickedElement | null = null;
  /** The window that shows the match. */
  hwnd: Hwnd;
  private readonly deadlineMs: number;

  /** `leastMs` is the selector's time if the action's has run out. */
  constructor(
    readonly subject: Subject,
    readonly action: Action,
    readonly run: RunStep,
    leastMs: number = 0,
  ) {
    this.deadlineMs = action.context.desktop.clock.now() + Math.max(action.leftMs, leastMs);
    this.search = new Search(subject.context, subject.source, this.leftMs);
    this.hwnd = subject.source.hwnd;
  }

  get leftMs(): number {
    return Math.max(0, this.deadlineMs - this.action.context.desktop.clock.now());
  }

  /** What is left of the time that the latest input gets for its effect. */
  private get graceMs(): number {
    return Math.max(0, this.action.lastInputMs + LEAST_EFFECT_MS - this.action.context.desktop.clock.now());
  }

  get effectLimitMs(): number {
    return clamp(this.leftMs, this.graceMs, this.action.givenTimeoutMs ? Infinity : DEFAULT_EFFECT_MS);
  }

  /** The steps of the same action for another selector. What a press has asked for, such as a list, gets the time to come. */
  for(source: SelectorSource): Steps {
    const { action } = this;
    const leastMs = !action.pressed ? 0 : action.givenTimeoutMs ? this.graceMs : DEFAULT_EFFECT_MS;
    return new Steps({ ...this.subject, source }, action, this.run, leastMs);
  }

  /** A step that waits for the match. */
  attempt<T>(
    attempt: () => Promise<T | Refusal>,
    { retryPolicy }: Pick<Search, 'retryPolicy'> = this.search,
  ): Promise<T> {
    return this.run(attempt, { ...retryPolicy, timeoutMs: this.leftMs });
  }

  note({ located: { match } }: Acquisition): void {
    [this.element, this.hwnd] = [match.element ?? null, match.hwnd];
  }

  /** The request for a reading. The default time limit does not hurry it. */
  async request(): Promise<SearchRequest> {
    const timeoutMs = Math.max(this.leftMs, this.action.givenTimeoutMs ? 0 : DEFAULT_TIMEOUT_MS);
    return { ...(await this.search.request(this.action)), timeoutMs, state: {} };
  }

  async observe(wants?: Wants): Promise<Observation> {
    const seen = await this.action.query('observe', await this.request(), this.element, wants);
    this.element = seen.element ?? this.element;
    return seen;
  }
}
