// The waits and assertions that a script needs besides its actions. A replay is quicker than a person.
import { hasRole, type Element } from '../../desktop/ports/index.js';
import type { Role } from '../../roles.js';
import { findAgain, settled, type Gesture } from './gestures.js';
import type { Selectors } from './selectors.js';
import type { RecordedSelector, RecordedStep } from './steps.js';
import type { Reading } from './watcher.js';

/** A longer text is checked only around the place where its change begins. */
const MAX_EXPECTED = 200;
const CONTEXT = 60;

export function checkOf(selector: RecordedSelector, text: string, old: string = ''): RecordedStep {
  const [now, then] = [[...text], [...old.replaceAll('\r\n', '\n')]];
  if (now.length <= MAX_EXPECTED) return { type: 'expect', call: 'toHaveText', selector, text };
  const differs = now.findIndex((character, i) => character !== then[i]);
  const at = differs < 0 || then.length === 0 ? now.length : differs;
  return {
    type: 'expect',
    call: 'toContainText',
    selector,
    text: now.slice(Math.max(0, at - CONTEXT), at + CONTEXT).join(''),
  };
}

/** A menu's item, a button or a shortcut can change a text area, and what it changes depends on the selection. */
export function checkTextAreas(
  before: Reading | undefined,
  after: Reading | undefined,
  selectors: Selectors,
): RecordedStep[] {
  const isTextArea = ({ role, states }: Element): boolean =>
    role === 'textbox' && !!states.editable && !!states.multiline;
  return (after?.elements?.filter(isTextArea) ?? []).flatMap((area) => {
    const old = findAgain(before, area)?.value;
    const selector = old !== undefined && area.value !== undefined && area.value !== old && selectors.of(after!, area);
    return selector ? checkOf(selector, area.value!.replaceAll('\r\n', '\n'), old) : [];
  });
}

/** Keys and a request to close do not wait for a dialog that is about to go, as a locator does. */
export function checkDialogsGone(before: Reading, after: Reading | undefined, selectors: Selectors): RecordedStep[] {
  const gone = before.elements?.filter((each) => hasRole(each, 'dialog') && after?.elements && !findAgain(after, each));
  return (gone ?? []).flatMap((dialog) => {
    const selector =
      dialog.name && !after!.elements!.some(({ name }) => name === dialog.name) && selectors.of(before, dialog);
    return selector ? { type: 'expect', call: 'not.toBeVisible', selector } : [];
  });
}

const ITEMS: readonly Role[] = ['option', 'cell', 'row', 'treeitem'];
/** A replay would show another time or date. */
export const TIME_OR_DATE = /\d[:./-]\d/;

const isItem = (element: Element): boolean => ITEMS.some((role) => hasRole(element, role));

/** A shortcut that has added an item to a list, renamed one or removed the selected one, has to do so in a replay too. */
export function checkItems(before: Reading, after: Reading | undefined, selectors: Selectors): RecordedStep[] {
  if (!before.elements || !after?.elements) return [];
  const onlyIn = (one: Reading, other: Reading): Element[] => {
    const names = new Set(other.elements!.map(({ name }) => name));
    return one.elements!.filter(
      (each) => isItem(each) && each.name && !names.has(each.name) && !TIME_OR_DATE.test(each.name),
    );
  };
  const [added] = onlyIn(after, before).filter(({ hwnd }) => before.elements!.some((old) => old.hwnd === hwnd));
  const removed = onlyIn(before, after).find(({ states }) => states.selected);
  const selector = added ? selectors.of(after, added) : removed && selectors.of(before, removed);
  return selector?.kind === 'names'
    ? [{ type: 'expect', call: added ? 'toBeVisible' : 'not.toBeVisible', selector }]
    : [];
}

/** Some file managers enable their shortcuts 200 ms after the selection has changed, and nothing shows when. */
const LONGEST_PAUSE_MS = 500;

/** A key that follows a click on an item keeps the person's pause. */
export function pauseBefore(gesture: Gesture, earlier: Gesture | undefined): RecordedStep[] {
  const element = earlier?.targets[0]?.element;
  if (gesture.type !== 'keys' || earlier?.type !== 'click' || earlier.inMenu || !element || !isItem(element)) return [];
  return [{ type: 'pause', ms: Math.min(LONGEST_PAUSE_MS, 10 * Math.ceil((gesture.endMs - earlier.endMs) / 10)) }];
}

/** A click on a menu's check item flips it and closes the menu, so a replay first makes sure of the old state. */
export function checkMenuItem(gesture: Gesture): RecordedStep[] {
  const [{ element, selector } = { selector: null }] = gesture.targets;
  if (gesture.type !== 'click' || !selector || element?.role !== 'menuitem') return [];
  const { checked } = element.states;
  // In a menu that stays open, the item may have been read after the click.
  if (!(checked || element.traits?.toggles) || findAgain(settled(gesture) ?? gesture.next, element)) return [];
  return [{ type: 'expect', call: checked ? 'toBeChecked' : 'not.toBeChecked', selector }];
}

const SCROLLING_KEYS = /(^|\+)(Home|End|PageUp|PageDown|Up|Down|F3|G)$/;

const mayScroll = (step: RecordedStep | undefined): boolean =>
  step?.type === 'scroll' || (!!step && 'call' in step && step.call === 'press' && SCROLLING_KEYS.test(step.text!));

/** A place in a text area means another line until the area has stopped scrolling. */
export const withStillness = (steps: readonly RecordedStep[]): RecordedStep[] =>
  steps.flatMap((step, i): RecordedStep | RecordedStep[] =>
    step.type === 'click' && step.position && mayScroll(steps.slice(0, i).findLast(({ type }) => type !== 'expect'))
      ? [{ type: 'call', call: 'waitUntilStill', selector: step.selector }, step]
      : step,
  );
