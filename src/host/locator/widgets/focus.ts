import type { KeyCombo } from '../../../desktop/key-names.js';
import { describeNode, hasRole, isInView, type Element } from '../../../desktop/ports/index.js';
import { heightOf } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { find, keys, noEffect, unsupported, type Driver, type Seen } from '../gesture.js';
import type { SelectorSource } from '../query.js';
import { click } from './click.js';

/** No window has more stops for the Tab key. */
const MAX_TAB_STOPS = 300;
const ITEM_ROLES: readonly Role[] = ['cell', 'listitem', 'row', 'treeitem'];
/** An editable combo box has its field this far inside its left edge. */
const FIELD_PX = 8;

const isItem = (element: Element): boolean => ITEM_ROLES.some((role) => hasRole(element, role));

/** Whether a click changes nothing but the focus, the caret and the selection. */
const isSafeToClick = (element: Element): boolean =>
  isItem(element)
    ? !element.traits?.mayActivateOnClick
    : hasRole(element, 'textbox') ||
      hasRole(element, 'spinbutton') ||
      (element.role === 'combobox' && !!element.states.editable);

/** Within the element's own list, the arrow keys lead to it. An editor lets go of the focus only with Ctrl. */
function keysTowards({ element, focused, siblings }: Seen, tab: string): KeyCombo[] {
  const items = siblings.filter(({ bounds }) => bounds !== 'hidden');
  const from = items.findIndex(({ key }) => focused.some((each) => each.key === key));
  if (from < 0) return [focused.some(({ traits }) => traits?.takesTab) ? `Ctrl+${tab}` : tab];
  const distance = items.findIndex(({ key }) => key === element!.key) - from;
  const isColumn = new Set(items.filter(isInView).map(({ bounds }) => bounds.left)).size <= 1;
  return Array<string>(Math.abs(distance)).fill((isColumn ? ['Up', 'Down'] : ['Left', 'Right'])[Number(distance > 0)]!);
}

function* tabTo(on: SelectorSource, element: Element, tab: 'Tab' | 'Shift+Tab'): Driver<boolean> {
  const wants = isItem(element) ? (['focus', 'siblings'] as const) : (['focus'] as const);
  const visits = new Map<string, number>();
  let seen = yield { on, wants };
  for (let stops = 0; stops < MAX_TAB_STOPS && seen.element && !seen.hasFocus; stops++) {
    const { focused } = seen;
    const stop = focused.map(({ key }) => key).join();
    visits.set(stop, (visits.get(stop) ?? 0) + 1);
    // A stop that comes a third time shows that the focus goes round, or stays. Some stops have no element.
    if (visits.get(stop)! > (stop ? 2 : 20)) return false;
    seen = yield { on, input: keys(keysTowards(seen, tab), 'window'), wants, timesOut: stops > 0 };
    const edited = seen.focused.find(({ key, value }) => focused.some((old) => old.key === key && old.value !== value));
    if (edited)
      throw noEffect(`On its way to ${describeNode(element)}, a Tab has changed the text of ${describeNode(edited)}.`);
  }
  return seen.hasFocus;
}

/** Gives an element the keyboard: by a click where that fires nothing, and else with keys. */
export function* takeFocus(on: SelectorSource, element: Element): Driver {
  const what = describeNode(element);
  if (element.states.focused === undefined)
    throw unsupported(`The desktop cannot tell whether ${what} has the focus. Click it instead.`);
  const seen = yield { on, input: { type: 'raise' }, wants: ['focus'] };
  if (seen.hasFocus) return;
  if (seen.element?.traits?.delegatesFocus)
    throw unsupported(
      `The program passes the focus of ${what} on to a field, which would get the keys. Click it instead.`,
    );
  if (!isSafeToClick(element)) {
    // A table can keep the Tab key to itself in one direction.
    if ((yield* tabTo(on, element, 'Tab')) || (yield* tabTo(on, element, 'Shift+Tab'))) return;
    throw noEffect(`The Tab key does not lead to ${what}, and a click could fire it.`);
  }
  const position = {
    x: FIELD_PX,
    y: seen.element && isInView(seen.element) ? heightOf(seen.element.bounds) >> 1 : FIELD_PX,
  };
  yield* click(on, { aim: element.role === 'combobox' ? { position, anyPart: true } : {} });
  if (!(yield { on, wants: ['focus'], until: ({ hasFocus }) => hasFocus }).hasFocus)
    throw noEffect(`A click has not given the focus to ${what}.`);
}

export function* focus(on: SelectorSource, combo?: KeyCombo): Driver {
  yield* takeFocus(on, yield* find(on, combo === undefined ? 'be focused' : 'take keys'));
  if (combo !== undefined) yield { on, input: keys([combo]) };
}
