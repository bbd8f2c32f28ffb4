// Gestures as the steps that say what was meant, and that confirm their effect when they are replayed.
import { isDeepStrictEqual } from 'node:util';
import { ancestorsOf, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { CONTROL_ROLES, type Role } from '../../roles.js';
import { checkDialogsGone, checkItems, checkMenuItem, checkTextAreas, pauseBefore, withStillness } from './checks.js';
import { editRun, focusedField, type Run } from './edits.js';
import { fileRun } from './files.js';
import { findAgain, isPlainPress, settled, type Gesture } from './gestures.js';
import { lastCheck } from './last-check.js';
import { menuRun } from './menus.js';
import { plainSteps } from './plain-steps.js';
import type { Selectors } from './selectors.js';
import type { RecordedStep } from './steps.js';
import type { Reading } from './watcher.js';

/** Toolkits can count the current one of these as focused, wherever the focus is. */
const ALWAYS_FOCUSED: readonly Role[] = ['menuitem', 'tab'];

/** The element after a gesture. The next reading will do unless the next gesture was on the element too. */
function readAfter([gesture, following]: readonly Gesture[], element: Element): Element | undefined {
  const isTouched = following && (following.targets[0]?.element?.key === element.key || following.targets.length === 0);
  return findAgain(settled(gesture!) ?? (isTouched ? undefined : gesture!.next), element);
}

/** A press on a combo box, and all that is done in its open list. */
function choiceRun(gestures: readonly Gesture[]): Run | null {
  const [{ element, selector } = { selector: null }] = gestures[0]!.targets;
  if (element?.role !== 'combobox' || element.value === undefined || !selector || !isPlainPress(gestures[0]!))
    return null;
  const end = gestures.findIndex((each, i) => i > 0 && !each.inMenu);
  const count = end < 0 ? gestures.length : end;
  const last = gestures[count - 1]!;
  // In an editable combo box, typing opens a list of completions.
  const isTyping = element.states.editable && gestures.slice(1, count).some(({ type }) => type === 'text');
  if (isTyping || (count === 1 && last.type !== 'drag')) return null;
  const option = last.targets.at(-1)?.element;
  const isOption = last.type !== 'scroll' && (option?.role === 'option' || option?.role === 'menuitem');
  const text = (isOption && option.name) || readAfter(gestures.slice(count - 1), element)?.value;
  return text ? { count, steps: [{ type: 'call', call: 'selectOption', selector, text }] } : null;
}

/** A press that has changed a check box, a radio button or a toggle button. */
function stateRun(gestures: readonly Gesture[]): Run | null {
  const [{ element, selector } = { selector: null }] = gestures[0]!.targets;
  const now = element && isPlainPress(gestures[0]!) && readAfter(gestures, element);
  if (!now || !selector || selector.kind === 'rect' || element.role === 'menuitem') return null;
  const { checked } = now.states;
  // A menu's button counts as checked while its menu is open.
  if (checked === undefined || checked === element.states.checked || gestures[1]?.inMenu) return null;
  return { count: 1, steps: [{ type: 'call', call: checked ? 'check' : 'uncheck', selector }] };
}

/** A click that has opened or closed a section or a tree's item. An item's arrow can lie outside its element. */
function foldingRun(gestures: readonly Gesture[], before: Reading | undefined, selectors: Selectors): Run | null {
  const [gesture, following] = gestures as [Gesture, Gesture?];
  const [after, pressed] = [settled(gesture), gesture.targets[0]?.element];
  if (gesture.type !== 'click' || !isPlainPress(gesture) || gesture.inMenu || following?.inMenu) return null;
  const flipped = (before?.elements ?? []).filter((each) => {
    const { expanded } = each.states;
    const opensPopup = each.traits?.opensMenu || ['combobox', 'menuitem'].includes(each.role);
    return expanded !== undefined && !opensPopup && findAgain(after, each)?.states.expanded === !expanded;
  });
  // A row tells the state of its first cell too.
  const [inner, another] = flipped.filter(({ key }) => !flipped.some(({ parent }) => parent?.key === key));
  const element = pressed ? flipped.find(({ key }) => key === pressed.key) : another ? undefined : inner;
  const selector = element && selectors.of(before!, element.role === 'row' && !another ? inner! : element);
  if (selector?.kind !== 'names') return null;
  // `expand` selects a tree's item, which a click on its arrow does not, and a key could then act on that item.
  if (findAgain(after, element!)!.states.selected === false && following?.type === 'keys') return null;
  return { count: 1, steps: [{ type: 'call', call: element!.states.expanded ? 'collapse' : 'expand', selector }] };
}

/** A submenu opens while the pointer rests on its item, which is no event that the recorder hears. */
function hoverOpeners(gesture: Gesture, earlier: Gesture | undefined, selectors: Selectors): RecordedStep[] {
  const itemsOf = (element?: Element): ElementNode[] =>
    element?.role === 'menuitem'
      ? [element, ...ancestorsOf<ElementNode>(element)].filter(({ role }) => role === 'menuitem')
      : [];
  const { element, reading } = gesture.targets[0] ?? {};
  const opened = itemsOf(earlier?.targets[0]?.element).map(({ key }) => key);
  return itemsOf(element)
    .slice(1)
    .reverse()
    .flatMap(({ key }) => {
      const item = opened.includes(key) ? undefined : reading!.elements!.find((each) => each.key === key);
      const selector = item && selectors.of(reading!, item);
      return selector ? { type: 'call', call: 'hover', selector } : [];
    });
}

/** Keys go wherever the focus is, so a replay first makes sure of that. */
function keySteps(
  gesture: Gesture & { type: 'keys' },
  before: Reading | undefined,
  last: RecordedStep | undefined,
  selectors: Selectors,
): RecordedStep[] {
  if (last?.type === 'password' || (last?.type === 'call' && last.call === 'fill'))
    return [{ type: 'call', call: 'press', selector: last.selector, text: gesture.keys }];
  const controls =
    before?.elements?.filter(
      ({ role, states }) => states.focused && !ALWAYS_FOCUSED.includes(role) && CONTROL_ROLES.includes(role),
    ) ?? [];
  const focused = gesture.inMenu
    ? undefined
    : (focusedField(before) ?? (controls.length === 1 ? controls[0] : undefined));
  const selector = focused && selectors.of(before!, focused);
  const isSure = !selector || (last && 'selector' in last && isDeepStrictEqual(last.selector, selector));
  return [...(isSure ? [] : [{ type: 'expect', call: 'toBeFocused', selector } as const]), ...plainSteps(gesture)];
}

export interface Circumstances {
  /** Whether the script launches its program, and so has an app. */
  readonly hasApp?: boolean;
  /** Whether the recording is over, so that its last step is known. */
  readonly isOver?: boolean;
  /** Whether the window has closed straight after the last gesture. */
  readonly hasClosedWindow?: boolean;
}

/** `first` is the reading from before any gesture. */
export function translate(
  gestures: readonly Gesture[],
  first: Reading,
  selectors: Selectors,
  { hasApp = false, isOver = false, hasClosedWindow = false }: Circumstances = {},
): RecordedStep[] {
  const steps: RecordedStep[] = [];
  for (let i = 0, stale = first; i < gestures.length;) {
    const [rest, gesture, earlier] = [gestures.slice(i), gestures[i]!, gestures[i - 1]];
    const before = earlier ? settled(earlier) : first;
    const choice = choiceRun(rest);
    const edit = choice ? null : editRun(rest, { before, stale, sinceMs: earlier?.endMs ?? 0 }, selectors);
    const file = edit && hasApp ? fileRun(rest, edit) : null;
    const run = choice ??
      file ??
      edit ??
      menuRun(rest, { hasApp }) ??
      foldingRun(rest, before, selectors) ??
      stateRun(rest) ?? {
        count: 1,
        steps:
          gesture.type === 'keys'
            ? keySteps(gesture, before, steps.at(-1), selectors)
            : [...hoverOpeners(gesture, earlier, selectors), ...checkMenuItem(gesture), ...plainSteps(gesture)],
      };
    const following = rest[run.count];
    // A program that is closing can be read with its fields emptied.
    const after = hasClosedWindow && !following ? undefined : settled(rest[run.count - 1]!);
    steps.push(...pauseBefore(gesture, earlier), ...run.steps);
    if (!choice && !file && rest[run.count - 1]!.type === 'keys' && !focusedField(after))
      steps.push(...checkItems(stale, after, selectors));
    if (!file && following?.targets.length === 0) steps.push(...checkDialogsGone(stale, after, selectors));
    if (!edit) steps.push(...checkTextAreas(before, after, selectors));
    if (isOver && !following && steps.length > 0) {
      const last = { gesture: gestures.at(-1)!, step: steps.at(-1)!, before: stale, first, hasClosedWindow };
      steps.push(...[lastCheck(last, selectors) ?? []].flat());
    }
    stale = rest.slice(0, run.count).findLast(({ latest }) => latest)?.latest ?? stale;
    i += run.count;
  }
  return withStillness(steps);
}
