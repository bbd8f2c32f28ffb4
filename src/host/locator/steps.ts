import type { Hwnd } from '../../contract.js';
import type { KeyCombo } from '../../desktop/key-names.js';
import { need, unlessGone, type Element } from '../../desktop/ports/index.js';
import { STILL_MS } from '../../engine/resolve/search.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { clamp } from '../../geometry.js';
import type { Action } from '../action.js';
import { performIntents } from '../input/channels.js';
import { intents, type Intent } from '../input/intents.js';
import type { RunStep } from '../queue.js';
import type { RetryPolicy } from '../retry.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import type { SelectorSource } from './query.js';
import { Search, type Subject } from './search.js';

/** How long a program gets to show an effect, however little of the call's time is left. */
const LEAST_EFFECT_MS = 500;
/** A program that has read the input and shows no effect within this time will show none. */
const MOST_EFFECT_MS = 3000;

export const noEffect = (message: string): Refusal => new MousewrightError('NO_EFFECT', message);

/** The steps that the actions of a locator are made of. One instance serves one action, and keeps its time limit. */
export class Steps {
  readonly search: Search;
  hasScrolled: boolean = false;

  constructor(
    readonly subject: Subject,
    readonly action: Action,
    readonly run: RunStep,
    private readonly deadlineMs: number,
  ) {
    this.search = new Search(subject.context, subject.source, this.leftMs);
  }

  get leftMs(): number {
    return Math.max(0, this.deadlineMs - this.action.context.desktop.clock.now());
  }

  /** The steps of the same action, for another selector. `leastMs` is its time if the action's has run out. */
  for(source: SelectorSource, leastMs: number = 0): Steps {
    const deadlineMs = Math.max(this.deadlineMs, this.action.context.desktop.clock.now() + leastMs);
    return new Steps({ ...this.subject, source }, this.action, this.run, deadlineMs);
  }

  /** A step that waits for the locator's target. */
  attempt<T>(attempt: () => Promise<T | Refusal>, retryPolicy: RetryPolicy = this.search.retryPolicy): Promise<T> {
    return this.run(attempt, { ...retryPolicy, timeoutMs: this.leftMs });
  }

  /** Waits for the one element that matches, in view or not, and reads it. */
  element(call: string): Promise<Element> {
    return this.attempt(() => this.search.readOnly(this.action, call));
  }

  async reread(element: Element): Promise<Element | null> {
    return this.action.query('readElement', await this.search.request(this.action), element);
  }

  /** Reads an element until `holds`, and gives its last reading. That is null if the element has gone. */
  async waitUntil(element: Element, holds: (now: Element) => boolean, limitMs?: number): Promise<Element | null> {
    const { clock } = this.action.context.desktop;
    const endMs = clock.now() + (limitMs ?? clamp(this.leftMs, LEAST_EFFECT_MS, MOST_EFFECT_MS));
    for (;;) {
      const now = await this.reread(element);
      if (!now || holds(now) || clock.now() >= endMs) return now;
      await this.action.race(clock.delay(STILL_MS));
    }
  }

  /** Sends keys, or moves and the wheel, to a window, with the checks of `host.keyboard` and `host.mouse`. */
  send(hwnd: Hwnd, list: readonly Intent[]): Promise<unknown> {
    return this.run(() => performIntents(this.action, this.subject.context.motion, hwnd, list));
  }

  /** Presses key combinations in the window that has an element's keyboard. A menu or a list leaves that to its owner. */
  keys(element: Element, ...combos: KeyCombo[]): Promise<unknown> {
    return this.send(
      this.keyboardWindowOf(element),
      combos.flatMap((combo) => intents.press(combo)),
    );
  }

  keyboardWindowOf({ hwnd }: Element): Hwnd {
    const windows = need(this.action.context.desktop, 'windows');
    return (unlessGone(() => windows.isMenu(hwnd)) ?? true) ? (windows.foreground() ?? this.subject.source.hwnd) : hwnd;
  }
}

/** Runs one action of a locator. */
export function runAction<T>(
  subject: Subject,
  name: string,
  options: WaitOptions,
  body: (steps: Steps) => Promise<T>,
): Promise<T> {
  const { timeoutMs, signal } = checkWait(options);
  return subject.context.queue.runSteps(
    { name, hwnd: subject.source.hwnd, signal, waits: { timeoutMs: options.timeoutMs } },
    (run, action) => body(new Steps(subject, action, run, action.context.desktop.clock.now() + timeoutMs)),
  );
}
