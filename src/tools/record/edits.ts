// A run of clicks and keys in one field, as `fill` where that says the same, and else as it was made, with a check after it.
import { MouseButton } from '../../contract.js';
import { hasRole, type Element } from '../../desktop/ports/index.js';
import { checkOf } from './checks.js';
import { findAgain, hasPasswordFocus, settled, type Gesture } from './gestures.js';
import { plainSteps } from './plain-steps.js';
import type { Selectors } from './selectors.js';
import { gap, type RecordedStep } from './steps.js';
import type { Reading } from './watcher.js';

const MOVES = /^(Ctrl\+)?(Shift\+)?(Left|Right|Home|End)$|^Ctrl\+A$/;
const CHANGES = /^(Ctrl\+)?(Backspace|Delete)$|^Ctrl\+V$/;
const IN_TEXT_AREA = /^(Shift\+)?(Enter|Up|Down)$/;

export interface Run {
  readonly steps: RecordedStep[];
  /** How many gestures the steps stand for. */
  readonly count: number;
}

const isField = (element: Element): boolean =>
  element.states.password ||
  ((element.states.editable ?? element.value !== undefined) &&
    (['textbox', 'spinbutton'].includes(element.role) || (element.role === 'combobox' && !!element.states.editable)));

/** The one field that has the focus. A combo box leaves it to its own field. */
export function focusedField(reading: Reading | undefined): Element | undefined {
  const focused = reading?.elements?.filter((each) => each.states.focused && isField(each)) ?? [];
  const inner = focused.filter((each) => focused.length === 1 || !hasRole(each, 'combobox'));
  return inner.length === 1 ? inner[0] : undefined;
}

const changesText = (gesture: Gesture): boolean =>
  gesture.type === 'text' ||
  (gesture.type === 'keys' && (CHANGES.test(gesture.keys) || gesture.keys.endsWith('Enter')));

/** The field that a gesture is a plain click or a drag in. */
function clickedField(gesture: Gesture): Element | undefined {
  const isPlain = gesture.type === 'drag' || (gesture.type === 'click' && gesture.button === MouseButton.Left);
  const [element, end = element] = gesture.targets.map((target) => target.element);
  return isPlain && element && element.key === end?.key && isField(element) ? element : undefined;
}

function isEditingKey(gesture: Gesture, field: Element | undefined): boolean {
  if (gesture.type !== 'keys') return gesture.type === 'text';
  return [MOVES, CHANGES, ...(field?.states.multiline ? [IN_TEXT_AREA] : [])].some((keys) => keys.test(gesture.keys));
}

/** The text that the keys make, if they only type, perhaps after selecting all. */
function typedBy(run: readonly Gesture[]): string | undefined {
  const keys = run.filter(({ type }) => type === 'text' || type === 'keys');
  const parts = keys.map((each, i) =>
    each.type === 'text'
      ? each.text
      : each.type === 'keys'
        ? ({ Enter: '\n', ...(i === 0 && { 'Ctrl+A': '' }) } as Record<string, string>)[each.keys]
        : undefined,
  );
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** What the field holds at the run's end. A key that follows at once, such as Enter, can leave no time to read that. */
function finalText(run: readonly Gesture[], field: Element, before: Reading | undefined): string | undefined {
  const valueIn = (reading: Reading | undefined): string | undefined =>
    findAgain(reading, field)?.value?.replaceAll('\r\n', '\n');
  const [last, typed] = [run.at(-1)!, typedBy(run)];
  const read = valueIn(settled(last));
  // A busy program can still owe the last keys.
  if (read !== undefined && !(typed?.startsWith(read) && typed !== read && valueIn(last.next) !== read)) return read;
  const wasReplaced = valueIn(before) === '' || run.some((each) => each.type === 'keys' && each.keys === 'Ctrl+A');
  return typed !== undefined && (wasReplaced || valueIn(last.next) === typed) ? typed : undefined;
}

/** Enter in a calculator or a chat takes the text away. The text has to be checked before that. */
function submits(gesture: Gesture, earlier: Gesture, field: Element | undefined): boolean {
  if (!field || gesture.type !== 'keys' || gesture.keys !== 'Enter') return false;
  const [before, after] = [settled(earlier), settled(gesture) ?? gesture.next].map(
    (each) => findAgain(each, field)?.value,
  );
  return after === '' || (before !== undefined && after !== undefined && after.length < before.length);
}

/** How far a spin button's arrow takes it depends on how long that is held. */
function spinSteps(run: readonly Gesture[], field: Element, selectors: Selectors): RecordedStep[] | undefined {
  const last = run.at(-1)!;
  const text = findAgain(settled(last) ?? last.next, field)?.value;
  const selector = field.role === 'spinbutton' && selectors.of(run[0]!.targets[0]!.reading!, field);
  return selector && text !== undefined && text !== field.value
    ? [{ type: 'call', call: 'fill', selector, text }]
    : undefined;
}

/**
 * The run that begins with the first of `gestures`, if that is a click in a field or an editing key. `before` shows the window
 * after the gesture before, and is missing if there was no time to read it. `stale` is the latest reading in any case.
 */
export function editRun(
  gestures: readonly Gesture[],
  { before, stale, sinceMs }: { before?: Reading; stale: Reading; sinceMs: number },
  selectors: Selectors,
): Run | null {
  const first = gestures[0]!;
  const clicked = clickedField(first);
  if (!clicked && !isEditingKey(first, undefined)) return null;
  const isCurrent = (reading?: Reading): boolean => !!reading && reading.begunMs >= (clicked ? first.endMs : sinceMs);
  let [reading, field] = clicked ? [first.targets[0]!.reading, clicked] : [before, focusedField(before)];
  if (!clicked && isCurrent(first.latest)) [reading, field] = [first.latest, focusedField(first.latest)];
  const belongs = (each: Gesture): boolean =>
    isEditingKey(each, field) || (!!field && clickedField(each)?.key === field.key);
  const end = gestures.findIndex((each, i) => i > 0 && (!belongs(each) || submits(each, gestures[i - 1]!, field)));
  const run = gestures.slice(0, end < 0 ? undefined : end);
  const [count, plain] = [run.length, run.flatMap(plainSteps)];
  if (!run.some(changesText)) return { count, steps: (clicked && spinSteps(run, clicked, selectors)) ?? plain };

  const readings = run.flatMap(({ latest }) => (isCurrent(latest) ? latest! : []));
  const selector = field && selectors.of(reading!, field);
  const staysInField = readings.every((each) => focusedField(each)?.key === field?.key);
  // Without a field in `before`, a dialog that asks for a password may have opened since.
  const isUnseen = !clicked && !field && readings.length === 0;
  const mayBeSecret =
    isUnseen && [stale, run.at(-1)!.next].some((each) => each?.elements?.some(({ states }) => states.password));
  const isSecret =
    field?.states.password ||
    (!clicked && hasPasswordFocus(before)) ||
    run.some((each) => each.sawPassword && each.type === 'text');
  if (isSecret || mayBeSecret) {
    // Some toolkits show that a field is for a password only once the field holds text.
    const isKnown = selector && [reading, ...readings].some((each) => findAgain(each, field!)?.states.password);
    return {
      count,
      steps: [isKnown ? { type: 'password', selector } : gap('what may have gone into a password field')],
    };
  }
  if (!selector || !staysInField) return { count, steps: plain };

  const [text, typed] = [finalText(run, field!, clicked ? reading : before), typedBy(run)];
  // `fill` leaves the caret at the end, and an editor may indent what is typed.
  const canFill = text !== undefined && changesText(run.at(-1)!) && (!field!.states.multiline || text === typed);
  if (canFill) return { count, steps: [{ type: 'call', call: 'fill', selector, text }] };
  const checks =
    text === undefined
      ? []
      : [checkOf(selector, text, findAgain(clicked ? reading : (before ?? stale), field!)?.value)];
  const focus: RecordedStep[] = clicked ? [] : [{ type: 'expect', call: 'toBeFocused', selector }];
  return { count, steps: [...focus, ...plain, ...checks] };
}
