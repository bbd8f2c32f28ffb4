import { AssertionError } from 'node:assert';
import { escapeLines } from '../control-characters.js';
import { describeSelector } from '../engine/resolve/resolvers.js';
import { isRefusal, MousewrightError, type ErrorCode, type Refusal } from '../errors.js';
import type { AppWindow } from '../host/app.js';
import { windowSubjectOf } from '../host/create-app.js';
import { subjectOf, type Locator } from '../host/locator/locator.js';
import { checkLocatorWait, RETRYABLE_CODES, type Subject } from '../host/locator/search.js';
import { wait, type Waiting } from '../host/locator/waits.js';
import type { WaitOptions } from '../host/windows/windows.js';
import { invalid, show } from '../validate.js';
import { ofCount, ofState, ofText, ofVisibility, type Probe } from './probes.js';

/** What can be asserted of an app or a window, as well as of a locator. */
export interface WindowAssertions {
  /** `ariaSnapshot()` matches a template in Playwright's YAML form, by Playwright's rules. */
  toMatchAriaSnapshot(template: string, options?: WaitOptions): Promise<void>;
}

export interface WindowExpectation extends WindowAssertions {
  readonly not: WindowAssertions;
}

/** Each assertion tries until it holds or `timeoutMs` (default 10,000) is up. None scrolls or presses. */
export interface Assertions extends WindowAssertions {
  /** There is one match in view. With `.not`, there is none. */
  toBeVisible(options?: WaitOptions): Promise<void>;
  toBeEnabled(options?: WaitOptions): Promise<void>;
  toBeChecked(options?: WaitOptions): Promise<void>;
  toBeFocused(options?: WaitOptions): Promise<void>;
  /** The whole of `locator.text()`, apart from extra spaces; or a pattern in it. */
  toHaveText(text: string | RegExp, options?: WaitOptions): Promise<void>;
  toContainText(text: string | RegExp, options?: WaitOptions): Promise<void>;
  /** The number of matches that are not hidden, in view or not. */
  toHaveCount(count: number, options?: WaitOptions): Promise<void>;
}

export interface Expectation extends Assertions {
  readonly not: Assertions;
}

/** The codes of what was seen, as against those of a wrong call or a lost desktop. */
const SEEN: readonly ErrorCode[] = [...RETRYABLE_CODES, 'TIMEOUT'];

function assertionsOf(subject: Subject, negated: boolean): Assertions | WindowAssertions {
  async function assert(
    operator: keyof Assertions,
    words: string,
    expected: unknown,
    probe: Probe,
    options: WaitOptions = {},
  ): Promise<void> {
    let [what, actual]: [string, unknown] = [subject.isWindow ? 'the window' : 'the locator', undefined];
    async function attempt(waiting: Waiting): Promise<Refusal | null> {
      if (!subject.isWindow) what = describeSelector((await waiting.search.request(waiting.action)).selector);
      const seen = await probe(waiting, negated);
      actual = isRefusal(seen) ? undefined : seen.actual;
      if (isRefusal(seen)) return seen;
      const described =
        typeof actual === 'boolean'
          ? `It was ${actual ? '' : 'not '}${words.replace('be ', '')}`
          : `Last seen: ${show(actual)}`;
      return seen.holds !== negated ? null : new MousewrightError('TIMEOUT', seen.description ?? `${described}.`);
    }
    try {
      await wait(subject, { call: `${negated ? 'not.' : ''}${operator}`, options, also: ['TIMEOUT'] }, attempt);
    } catch (error) {
      if (!isRefusal(error) || !SEEN.includes(error.code)) throw error;
      const isQuoted = typeof expected !== 'boolean' && operator !== 'toMatchAriaSnapshot';
      const wanted = `${negated ? 'not ' : ''}to ${words}${isQuoted ? ` ${show(expected)}` : ''}`;
      const message = `Expected ${what} ${wanted}, within ${checkLocatorWait(subject.context, options).timeoutMs} ms. ${error.message}`;
      throw new AssertionError({
        message: escapeLines(message),
        actual,
        expected: typeof expected === 'boolean' ? !negated : expected,
        operator,
      });
    }
  }
  const assertions: Assertions = {
    toBeVisible: (options) => assert('toBeVisible', 'be visible', true, ofVisibility, options),
    toBeEnabled: (options) => assert('toBeEnabled', 'be enabled', true, ofState('enabled'), options),
    toBeChecked: (options) => assert('toBeChecked', 'be checked', true, ofState('checked'), options),
    toBeFocused: (options) => assert('toBeFocused', 'be focused', true, ofState('focused'), options),
    toHaveText: async (text, options) =>
      assert(
        'toHaveText',
        'have the text',
        text,
        ofText(text, (actual, wanted) => actual === wanted),
        options,
      ),
    toContainText: async (text, options) =>
      assert(
        'toContainText',
        'contain the text',
        text,
        ofText(text, (actual, wanted) => actual.includes(wanted)),
        options,
      ),
    toHaveCount: async (count, options) => assert('toHaveCount', 'have the count', count, ofCount(count), options),
    async toMatchAriaSnapshot(template, options) {
      // The YAML parser is loaded only by those who need it.
      const { ofAriaSnapshot } = await import('./aria-probe.js');
      return assert('toMatchAriaSnapshot', 'match the template', template, ofAriaSnapshot(subject, template), options);
    },
  };
  const offered = subject.isWindow ? { toMatchAriaSnapshot: assertions.toMatchAriaSnapshot } : assertions;
  subject.context.queue.context.observer?.trace(offered, negated ? 'expect.not' : 'expect');
  return offered;
}

/** Assertions that wait, for any test runner. A failure is Node's `AssertionError`. */
export function expect(locator: Locator): Expectation;
export function expect(window: AppWindow): WindowExpectation;
export function expect(target: Locator | AppWindow): WindowExpectation {
  const subject = subjectOf(target) ?? windowSubjectOf(target);
  if (!subject)
    throw invalid(
      'The argument of expect',
      target,
      "a locator or an app. For other values, use your test runner's own expect",
    );
  return { ...assertionsOf(subject, false), not: assertionsOf(subject, true) };
}
