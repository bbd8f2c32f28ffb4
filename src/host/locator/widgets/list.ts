import { describeNode, hasRole, isWithin, type Element } from '../../../desktop/ports/index.js';
import { checkEnabled } from '../../../engine/resolve/element.js';
import { orThrow } from '../../../errors.js';
import type { Role } from '../../../roles.js';
import { find, noEffect, unsupported, waitFor, wrongTarget, type Driver } from '../gesture.js';
import { pinned, readQuery, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { chooseInComboBox } from './combo-box.js';
import { preferExact, type Name } from './options.js';

const roleOfItems = (list: Element): Role =>
  hasRole(list, 'tree') ? 'treeitem' : list.role === 'table' ? 'cell' : 'option';

/** Waits for the item, and searches a list that makes its rows only as they show. */
function* findItem(on: SelectorSource, list: Element, name: Name): Driver<[SelectorSource, Element]> {
  const loose = readQuery(on.hwnd, { role: roleOfItems(list), name }, on);
  if (!(yield { on: loose, wants: [] }).element) yield { on: loose, input: { type: 'search' } };
  const item = yield* preferExact(loose, name);
  const option = yield* find(item, 'be chosen');
  if (option.states.selected !== undefined) return [item, option];
  throw unsupported(`The program does not tell whether ${describeNode(option)} is selected. Click it instead.`);
}

/** With Ctrl, a click changes one item, and leaves the others as they are. */
function* select(item: SelectorSource, option: Element, withCtrl: boolean): Driver {
  yield* click(item, { modifier: withCtrl ? 'Ctrl' : undefined });
  if (!(yield* waitFor(item, ({ states }) => !!states.selected))?.states.selected)
    throw noEffect(`The click landed, and ${describeNode(option)} is not selected.`);
}

/** The cells of one row are selected together. */
const rowKeyOf = ({ role, parent, key }: Element): string =>
  role === 'cell' ? ([parent, parent?.parent].find((each) => each?.role === 'row')?.key ?? key) : key;

function* selectExactly(on: SelectorSource, list: Element, names: readonly Name[]): Driver {
  const what = describeNode(list);
  const wanted: [SelectorSource, Element][] = [];
  for (const name of names) wanted.push(yield* findItem(on, list, name));
  for (const [, option] of wanted) if (!option.states.selected) orThrow(checkEnabled(option));
  const rows = wanted.map(([, option]) => rowKeyOf(option));
  const strays = (items: readonly Element[]): Element[] =>
    items.filter((each) => each.states.selected && !isWithin(each, rows));
  const hasStrays = strays((yield { on, wants: ['items'] }).items).length > 0;
  // In most lists a plain click drops the other items. In the rest it changes one, as with Ctrl.
  const [first] = wanted;
  if (first && hasStrays && !first[1].states.selected) yield* select(...first, false);
  for (const [item, option] of wanted)
    if (!(yield { on: item, wants: [] }).element?.states.selected) yield* select(item, option, true);
  for (let seen = yield { on, wants: ['items'] }, stray; (stray = strays(seen.items)[0]);) {
    const { key } = stray;
    yield* click(pinned(on, stray), { modifier: 'Ctrl' });
    const isGone = ({ items }: typeof seen): boolean => !strays(items).some((each) => each.key === key);
    seen = yield { on, wants: ['items'], until: isGone };
    if (!isGone(seen)) throw noEffect(`The click landed, and ${describeNode(stray)} of ${what} is still selected.`);
  }
  for (const [item, option] of wanted)
    if (!(yield { on: item, wants: [] }).element?.states.selected)
      throw noEffect(
        `The clicks landed, and ${describeNode(option)} has not stayed selected. Perhaps ${what} takes only one choice.`,
      );
}

export function* selectOption(on: SelectorSource, names: Name | readonly Name[]): Driver {
  const list = yield* find(on, 'have options');
  const [name, ...others] = [names].flat();
  if (list.role === 'combobox') {
    if (name === undefined || others.length > 0)
      throw wrongTarget(`One option can be chosen in ${describeNode(list)}.`);
    return yield* chooseInComboBox(on, list, name);
  }
  if (!['list', 'tree', 'table'].includes(list.role))
    throw wrongTarget(`selectOption needs a combo box or a list, and the match is ${describeNode(list)}.`);
  if (Array.isArray(names)) return yield* selectExactly(on, list, names);
  const [item, option] = yield* findItem(on, list, name!);
  if (!option.states.selected) yield* select(item, option, false);
}
