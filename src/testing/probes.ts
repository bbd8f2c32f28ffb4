// One try of each assertion.
import { describeNode, type Element } from '../desktop/ports/index.js';
import { checkPattern, fold } from '../engine/resolve/names.js';
import { isRefusal, MousewrightError, toMousewrightError, type Refusal } from '../errors.js';
import { textOfElement } from '../host/locator/read.js';
import { checkGone, countOnce, theMatch, type Waiting } from '../host/locator/waits.js';
import { hasPattern } from '../patterns.js';
import { checkInteger } from '../validate.js';

interface Seen {
  readonly holds: boolean;
  readonly actual: unknown;
  /** How a failure tells of `actual`, where a short quotation would not do. */
  readonly description?: string;
}

/** What one try has seen, or why it could see nothing. A refusal fails an assertion with or without `.not`. */
export type Probe = (waiting: Waiting, negated: boolean) => Promise<Seen | Refusal>;

const ofElement =
  (judge: (element: Element, waiting: Waiting) => Seen | Refusal): Probe =>
  async (waiting) => {
    const element = await waiting.search.readSingleMatch(waiting.action, 'have a state');
    return isRefusal(element) ? element : judge(element, waiting);
  };

export const ofState = (state: 'enabled' | 'checked' | 'focused'): Probe =>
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

export function ofText(given: unknown, compare: (actual: string, wanted: string) => boolean): Probe {
  const wanted = checkPattern('text', given);
  return ofElement((element, { action }) => {
    const actual = textOfElement(element, action.selector!);
    return {
      actual,
      holds: typeof wanted === 'string' ? compare(fold(actual), fold(wanted)) : hasPattern(actual, wanted),
    };
  });
}

export const ofVisibility: Probe = async (waiting, negated) => {
  const outcome = await (negated ? checkGone(waiting) : theMatch(waiting));
  return isRefusal(outcome) ? outcome : { holds: !negated, actual: !negated };
};

export function ofCount(given: unknown): Probe {
  const wanted = checkInteger('count', given, 0, Number.MAX_SAFE_INTEGER);
  return async (waiting) => {
    const actual = await countOnce(waiting).catch(toMousewrightError);
    return isRefusal(actual) ? actual : { holds: actual === wanted, actual };
  };
}
