import { AssertionError } from 'node:assert';
import { escapeLines } from '../control-characters.js';
import { describeNode, type Element } from '../desktop/ports/index.js';
import { checkPattern, fold } from '../engine/resolve/names.js';
import { describeSelector } from '../engine/resolve/resolvers.js';
import { isRefusal, MousewrightError, toMousewrightError, type ErrorCode, type Refusal } from '../errors.js';
import { subjectOf, type Locator } from '../host/locator/locator.js';
import { textOfElement } from '../host/locator/read.js';
import { checkLocatorWait, RETRYABLE_CODES, type Subject } from '../host/locator/search.js';
import { checkGone, countOnce, theMatch, wait, type Waiting } from '../host/locator/waits.js';
import type { WaitOptions } from '../host/windows/windows.js';
import { hasPattern } from '../patterns.js';
import { checkInteger, invalid, show } from '../validate.js';

/** Each assertion tries until it holds or `timeoutMs` (default 10,000) is up. None scrolls or presses. */
export interface Assertions {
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

/** What one try has seen, or why it could see nothing. A refusal fails an assertion with or without `.not`. */
type Probe = (waiting: Waiting, negated: boolean) => Promise<{ holds: boolean; actual: unknown } | Refusal>;

/** The codes of what was seen, as against those of a wrong call or a lost desktop. */
const SEEN: readonly ErrorCode[] = [...RETRYABLE_CODES, 'TIMEOUT'];

const ofElement =
  (judge: (element: Element, waiting: Waiting) => { holds: boolean; actual: unknown } | Refusal): Probe =>
  async (waiting) => {
    const element = await waiting.search.readSingleMatch(waiting.action, 'have a state');
    return isRefusal(element) ? element : judge(element, waiting);
  };

const ofState = (state: 'enabled' | 'checked' | 'focused'): Probe =>
  ofElement((element) => {
    const actual = element.states[state];
    if (actual !== undefined) return { holds: actual, actual };
    if (state === 'checked' && element.states.mixed)
      return new MousewrightError('NOT_FOUND', `The program shows ${describeNode(element)} as partly checked.`);
    throw new MousewrightError(
      'UNSUPPORTED',
      `The program does not tell whether ${describeNode(element)} is ${state}.`,
    );
  });

function ofText(given: unknown, compare: (actual: string, wanted: string) => boolean): Probe {
  const wanted = checkPattern('text', given);
  return ofElement((element, { action }) => {
    const actual = textOfElement(element, action.selector!);
    return {
      actual,
      holds: typeof wanted === 'string' ? compare(fold(actual), fold(wanted)) : hasPattern(actual, wanted),
    };
  });
}

const ofVisibility: Probe = async (waiting, negated) => {
  const outcome = await (negated ? checkGone(waiting) : theMatch(waiting));
  return isRefusal(outcome) ? outcome : { holds: !negated, actual: !negated };
};

function ofCount(given: unknown): Probe {
  const wanted = checkInteger('count', given, 0, Number.MAX_SAFE_INTEGER);
  return async (waiting) => {
    const actual = await countOnce(waiting).catch(toMousewrightError);
    return isRefusal(actual) ? actual : { holds: actual === wanted, actual };
  };
}

function assertionsOf(subject: Subject, negated: boolean): Assertions {
  async function assert(
    operator: keyof Assertions,
    words: string,
    expected: unknown,
    probe: Probe,
    options: WaitOptions = {},
  ): Promise<void> {
    let [what, actual]: [string, unknown] = ['the locator', undefined];
    async function attempt(waiting: Waiting): Promise<Refusal | null> {
      what = describeSelector((await waiting.search.request(waiting.action)).selector);
      const seen = await probe(waiting, negated);
      actual = isRefusal(seen) ? undefined : seen.actual;
      if (isRefusal(seen)) return seen;
      const described =
        typeof actual === 'boolean'
          ? `It was ${actual ? '' : 'not '}${words.replace('be ', '')}`
          : `Last seen: ${show(actual)}`;
      return seen.holds !== negated ? null : new MousewrightError('TIMEOUT', `${described}.`);
    }
    try {
      await wait(subject, { call: `${negated ? 'not.' : ''}${operator}`, options, also: ['TIMEOUT'] }, attempt);
    } catch (error) {
      if (!isRefusal(error) || !SEEN.includes(error.code)) throw error;
      const wanted = `${negated ? 'not ' : ''}to ${words}${typeof expected === 'boolean' ? '' : ` ${show(expected)}`}`;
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
  };
  subject.context.queue.context.observer?.trace(assertions, negated ? 'expect.not' : 'expect');
  return assertions;
}

/** Assertions that wait, for any test runner. A failure is Node's `AssertionError`. */
export function expect(locator: Locator): Expectation {
  const subject = subjectOf(locator);
  if (!subject)
    throw invalid('The argument of expect', locator, "a locator. For other values, use your test runner's own expect");
  return { ...assertionsOf(subject, false), not: assertionsOf(subject, true) };
}
