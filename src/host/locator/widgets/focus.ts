import type { Rect } from '../../../contract.js';
import type { KeyCombo } from '../../../desktop/key-names.js';
import { describeNode, hasRole, isInView, isWithin, type Element, type Known } from '../../../desktop/ports/index.js';
import { heightOf, widthOf } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { find, keys, noEffect, typing, unsupported, type Driver, type Seen } from '../gesture.js';
import type { SelectorSource } from '../query.js';
import { click } from './click.js';

/** No window has more stops for the Tab key. */
const MAX_TAB_STOPS = 300;
const MAX_STOPS_IN_TABLES = 8;
/** How long a list may take to scroll to its current item. */
const SCROLL_LIMIT_MS = 500;
const ITEM_ROLES: readonly Role[] = ['cell', 'listitem', 'row', 'treeitem'];
/** An editable combo box has its field this far inside its left edge. */
const FIELD_PX = 8;

const isItem = (element: Element): boolean => ITEM_ROLES.some((role) => hasRole(element, role));

const hasScrolled = ({ focused, hasFocus }: Seen): boolean => hasFocus || focused.filter(isItem).every(isInView);

/** Whether a click fires the element, beyond changing the focus, the caret and the selection. */
const firesOnClick = (element: Element): Known<boolean> =>
  isItem(element)
    ? (element.traits?.activatesOnClick ?? false)
    : !hasRole(element, 'textbox') && !hasRole(element, 'spinbutton') && !element.states.editable;

/** Within the element's own list, the arrow keys lead to it. An editor lets go of the focus only with Ctrl. Null if no key leads there. */
function keysTowards({ element, focused, siblings }: Seen, tab: string): KeyCombo[] | null {
  const rows = siblings.filter(({ bounds }) => bounds !== 'hidden');
  const rowOf = (item?: Element): number => rows.findLastIndex(({ key }) => item && isWithin(item, [key]));
  const current = focused.findLast((each) => isItem(each) && rowOf(each) >= 0);
  const distance = rowOf(element!) - rowOf(current);
  if (current && distance === 0) {
    // In a tree, Left and Right fold the row.
    if (hasRole(current, 'treeitem') || !isInView(current) || !isInView(element!)) return null;
    return [current.bounds.left < element.bounds.left ? 'Right' : 'Left'];
  }
  const isColumn = new Set(rows.filter(isInView).map(({ bounds }) => bounds.top)).size > 1;
  if (current) return Array(Math.abs(distance)).fill((isColumn ? ['Up', 'Down'] : ['Left', 'Right'])[+(distance > 0)]);
  // A list that has no current item yet keeps the focus itself.
  if (isItem(element!) && focused.some(({ key }) => key === rows[0]?.parent?.key)) return ['Home'];
  return [focused.some(({ traits }) => traits?.takesTab) ? `Ctrl+${tab}` : tab];
}

function* tabTo(on: SelectorSource, element: Element, tab: 'Tab' | 'Shift+Tab'): Driver<boolean> {
  const wants = isItem(element) ? (['focus', 'siblings'] as const) : (['focus'] as const);
  const visits = new Map<string, number>();
  const mayClick = firesOnClick(element) === 'unknown';
  let [seen, stopsInTables] = [yield { on, wants }, 0];
  for (let stops = 0; stops < MAX_TAB_STOPS && seen.element && !seen.hasFocus; stops++) {
    const { focused } = seen;
    const stop = focused.map(({ key }) => key).join();
    visits.set(stop, (visits.get(stop) ?? 0) + 1);
    const combos = keysTowards(seen, tab);
    // A stop that comes a third time shows that the focus goes round, or stays. Some stops have no element.
    if (!combos || visits.get(stop)! > (stop ? 2 : 20)) return false;
    // Where a click may do, it is better than a walk through another table or an editor.
    if (mayClick && combos[0] === `Ctrl+${tab}`) return false;
    if (mayClick && combos[0] === tab && focused.some(isItem) && ++stopsInTables > MAX_STOPS_IN_TABLES) return false;
    seen = yield {
      on,
      input: keys(combos, 'window'),
      wants,
      timesOut: stops > 0,
      until: hasScrolled,
      limitMs: SCROLL_LIMIT_MS,
    };
    const edited = seen.focused.find(({ key, value }) => focused.some((old) => old.key === key && old.value !== value));
    if (!edited) continue;
    // An editor in a page does not tell that it takes the Tab key. The one character that has been typed is deleted again.
    const { value: old = '' } = focused.find(({ key }) => key === edited.key)!;
    const until = (now: Seen): boolean => now.focused.some(({ key, value }) => key === edited.key && value === old);
    const isOneMore = edited.value?.length === old.length + 1;
    if (isOneMore && until(yield { on, input: keys(['Backspace'], 'window'), wants, until })) return false;
    throw noEffect(`On its way to ${describeNode(element)}, a Tab has changed the text of ${describeNode(edited)}.`);
  }
  return seen.hasFocus;
}

/** Clicks at the start of a field, away from the buttons at its end. */
export function* clickIntoField(on: SelectorSource): Driver {
  const { bounds } = (yield { on, input: { type: 'reveal' } }).element!;
  yield* click(on, {
    aim: {
      position: { x: Math.min(FIELD_PX, widthOf(bounds as Rect) >> 1), y: heightOf(bounds as Rect) >> 1 },
      anyPart: true,
    },
  });
}

/** Gives an element the keyboard: by a click where that fires nothing, and else with keys. Where that is unknown, keys come first. */
export function* takeFocus(on: SelectorSource, element: Element): Driver {
  const what = describeNode(element);
  if (element.states.focused === undefined)
    throw unsupported(`The desktop cannot tell whether ${what} has the focus. Click it instead.`);
  const seen = yield { on, input: { type: 'raise' }, wants: ['hasFocus'] };
  if (seen.hasFocus) return;
  if (seen.element?.traits?.delegatesFocus)
    throw unsupported(
      `The program passes the focus of ${what} on to a field, which would get the keys. Click it instead.`,
    );
  const fires = firesOnClick(element);
  if (fires && (yield* tabTo(on, element, 'Tab'))) return;
  // A table can keep the Tab key to itself in one direction.
  if (fires === true && (yield* tabTo(on, element, 'Shift+Tab'))) return;
  if (fires === true) throw noEffect(`The Tab key does not lead to ${what}, and a click could fire it.`);
  yield* element.role === 'combobox' ? clickIntoField(on) : click(on);
  // A field that hides its focus is taken to have it after a click, if nothing else has.
  const { hidesFocus } = element.traits ?? {};
  const until = ({ hasFocus, focused }: Seen): boolean => hasFocus || (!!hidesFocus && focused.length === 0);
  if (!until(yield { on, wants: [hidesFocus ? 'focus' : 'hasFocus'], until }))
    throw noEffect(`A click has not given the focus to ${what}.`);
}

export function* focus(on: SelectorSource, combo?: KeyCombo): Driver {
  yield* takeFocus(on, yield* find(on, combo === undefined ? 'be focused' : 'take keys'));
  if (combo !== undefined) yield { on, input: keys([combo]) };
}

/** Enter and Tab may move the focus on purpose, so the element has to keep it only until the first of them. A cell passes it to its editor. */
export function* focusAndType(on: SelectorSource, text: string): Driver {
  const element = yield* find(on, 'take keys');
  yield* takeFocus(on, element);
  const end = isItem(element) ? [...text][0]!.length : text.search(/(?<=[\t\n\r])|$/);
  yield { on, input: typing(text.slice(0, end)) };
  if (end < text.length) yield { on, input: typing(text.slice(end), 'window') };
}
