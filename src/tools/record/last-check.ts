// A step is confirmed by the next one's finding its target. The last has no next, and the script then closes its program,
// which must not cancel work that is under way.
import { hasRole, type Element } from '../../desktop/ports/index.js';
import { checkOf, TIME_OR_DATE } from './checks.js';
import { findAgain, settled, type Gesture } from './gestures.js';
import type { Selectors } from './selectors.js';
import type { RecordedStep } from './steps.js';
import type { Reading } from './watcher.js';

/** The last run of gestures, with the readings from before it and from before any gesture. */
export interface LastRun {
  readonly gesture: Gesture;
  readonly step: RecordedStep;
  readonly before: Reading;
  readonly first: Reading;
  readonly hasClosedWindow: boolean;
}

/** A text with a number in it, such as a size or a time, may well differ in a replay. */
const isRepeatable = (text: string): boolean => text.trim() !== '' && !/\d/.test(text);

function visibility(
  call: 'toBeVisible' | 'not.toBeVisible',
  reading: Reading,
  elements: readonly Element[],
  selectors: Selectors,
): RecordedStep | undefined {
  for (const element of elements) {
    const selector = selectors.of(reading, element);
    if (selector?.kind === 'names') return { type: 'expect', call, selector };
  }
  return undefined;
}

/** The elements of the windows that `other` lacks, whose names it lacks too. Dialogs come first, and then buttons. */
function onlyInOwnWindow({ elements }: Reading, other: Reading): Element[] {
  const isAlone = ({ hwnd, name }: Element): boolean =>
    !other.elements!.some((each) => each.hwnd === hwnd || each.name === name);
  const own = elements!.filter((each) => each.name && !TIME_OR_DATE.test(each.name) && isAlone(each));
  return [...own.filter((each) => hasRole(each, 'dialog')), ...own.filter(({ role }) => role === 'button')];
}

function changedField(before: Reading, after: Reading, selectors: Selectors): RecordedStep | undefined {
  const field = after.elements!.find((each) => {
    const old = findAgain(before, each)?.value;
    return each.role === 'textbox' && old !== undefined && each.value !== undefined && each.value !== old;
  });
  const selector = field && !/\d[:/-]\d/.test(field.value!) && selectors.of(after, field);
  return selector ? checkOf(selector, field.value!.replaceAll('\r\n', '\n')) : undefined;
}

/** Gives one check of what the last step has plainly done, unless that step checks itself. */
export function lastCheck(
  { gesture, step, before, first, hasClosedWindow }: LastRun,
  selectors: Selectors,
): RecordedStep | undefined {
  const isPress =
    ['click', 'menu', 'drag', 'keyboard'].includes(step.type) || (step.type === 'call' && step.call === 'press');
  if (!isPress || !before.elements) return undefined;
  if (hasClosedWindow) {
    const lasting = before.elements.filter((each) => each.role !== 'generic' && findAgain(first, each));
    return visibility('not.toBeVisible', before, lasting, selectors);
  }
  const after = settled(gesture);
  if (!after?.elements) return undefined;
  const target = gesture.targets[0]?.element;
  const isTargetGone = target && target.role !== 'menuitem' && !after.elements.some(({ name }) => name === target.name);
  const labels = after.elements.filter(
    (each) =>
      ['generic', 'status', 'alert'].includes(each.role) &&
      !!each.parent &&
      isRepeatable(each.name) &&
      !before.elements!.some(({ name }) => name === each.name) &&
      // A label that comes and goes by itself tells nothing.
      findAgain(gesture.next, each)?.name === each.name,
  );
  const hasNewTitle = after.title && after.title !== before.title && !TIME_OR_DATE.test(after.title);
  return (
    visibility('not.toBeVisible', before, onlyInOwnWindow(before, after), selectors) ??
    visibility('toBeVisible', after, onlyInOwnWindow(after, before), selectors) ??
    (isTargetGone && step.type === 'click'
      ? { type: 'expect', call: 'not.toBeVisible', selector: step.selector }
      : undefined) ??
    changedField(before, after, selectors) ??
    (hasNewTitle ? { type: 'title', title: after.title! } : undefined) ??
    visibility('toBeVisible', after, labels, selectors)
  );
}
