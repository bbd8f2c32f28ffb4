import type { KeyCombo } from '../../desktop/key-names.js';
import {
  ancestorsOf,
  describeNode,
  hasRole,
  isInView,
  type Element,
  type ElementNode,
} from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import { heightOf } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { intents } from '../input/intents.js';
import type { WaitOptions } from '../windows/windows.js';
import { clickStep } from './click.js';
import { readQuery } from './query.js';
import { acquireInView } from './scroll.js';
import type { Subject } from './search.js';
import { noEffect, runAction, type Steps } from './steps.js';

/** No window has more stops for the Tab key. */
const MAX_TAB_STOPS = 300;
/** A click on one of these changes nothing but the focus, the caret and the selection. */
const SAFE_TO_CLICK: readonly Role[] = ['textbox', 'spinbutton', 'cell', 'listitem', 'row', 'treeitem'];

const isSafeToClick = (element: Element): boolean =>
  SAFE_TO_CLICK.some((role) => hasRole(element, role)) || (element.role === 'combobox' && !!element.states.editable);

/** The elements of the window that have the focus, innermost last. */
async function readFocused({ action, subject, leftMs }: Steps): Promise<Element[]> {
  const selector = await readQuery(subject.source.hwnd, { focused: true }).load(action);
  return action.query('listMatches', { selector, timeoutMs: leftMs, state: {} });
}

/** A combo box or a list may give the focus to a part of itself. */
const holdsFocus = (element: Element, focused: readonly Element[]): boolean =>
  focused.some((each) => [each, ...ancestorsOf<ElementNode>(each)].some(({ key }) => key === element.key));

async function hasFocus(steps: Steps, element: Element): Promise<boolean> {
  const now = await steps.reread(element);
  return !!now && (now.states.focused || holdsFocus(now, await readFocused(steps)));
}

async function tabTo(steps: Steps, element: Element, tab: 'Tab' | 'Shift+Tab'): Promise<boolean> {
  const visits = new Map<string, number>();
  for (let stops = 0; stops < MAX_TAB_STOPS; stops++) {
    await steps.reread(element);
    const focused = await readFocused(steps);
    if (holdsFocus(element, focused)) return true;
    if (stops > 0 && steps.leftMs <= 0)
      throw new MousewrightError(
        'TIMEOUT',
        `The time ran out while the Tab key was on its way to ${describeNode(element)}. Raise timeoutMs.`,
      );
    // Qt counts a list's current item as focused wherever the focus is.
    const key = focused.map((each) => each.key).join();
    visits.set(key, (visits.get(key) ?? 0) + 1);
    // A stop that comes a third time shows that the focus goes round, or stays. Some stops have no element.
    if (visits.get(key)! > (key ? 2 : 20)) return false;
    await steps.keys(element, focused.some(({ traits }) => traits?.takesTab) ? `Ctrl+${tab}` : tab);
  }
  return false;
}

/** Gives an element the keyboard: by a click where that fires nothing, and else with the Tab key. */
export async function focusStep(steps: Steps, element: Element): Promise<void> {
  if (element.states.focused === undefined)
    throw new MousewrightError(
      'UNSUPPORTED',
      `The desktop cannot tell whether ${describeNode(element)} has the focus. Click it instead.`,
    );
  await steps.attempt(() => acquireInView(steps, null, { force: true }));
  const window = steps.keyboardWindowOf(element);
  await steps.run(() => steps.action.ask('focus', window));
  if (await hasFocus(steps, element)) return;
  if ((await steps.reread(element))?.traits?.delegatesFocus)
    throw new MousewrightError(
      'UNSUPPORTED',
      `The program passes the focus of ${describeNode(element)} on to a field, which would get the keys. Click it instead.`,
    );
  if (!isSafeToClick(element)) {
    // A table can keep the Tab key to itself in one direction.
    if ((await tabTo(steps, element, 'Tab')) || (await tabTo(steps, element, 'Shift+Tab'))) return;
    throw noEffect(`The Tab key does not lead to ${describeNode(element)}, and a click could fire it.`);
  }
  await clickStep(
    steps,
    element.role === 'combobox'
      ? { position: { x: 8, y: isInView(element) ? heightOf(element.bounds) >> 1 : 8 }, anyPart: true }
      : {},
  );
  if (await hasFocus(steps, element)) return;
  const now = await steps.waitUntil(element, ({ states }) => !!states.focused);
  if (!now?.states.focused && !(await hasFocus(steps, element)))
    throw noEffect(`A click has not given the focus to ${describeNode(element)}.`);
}

export async function focus(subject: Subject, options: WaitOptions): Promise<void> {
  await runAction(subject, 'locator.focus', options, async (steps) =>
    focusStep(steps, await steps.element('be focused')),
  );
}

export async function pressKeys(subject: Subject, keys: KeyCombo, options: WaitOptions): Promise<void> {
  intents.press(keys);
  await runAction(subject, 'locator.press', options, async (steps) => {
    const element = await steps.element('take keys');
    await focusStep(steps, element);
    await steps.keys(element, keys);
  });
}
