import { describeNode, hasRole } from '../../../desktop/ports/index.js';
import { find, noEffect, unsupported, waitFor, wrongTarget, type Driver } from '../gesture.js';
import { readQuery, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { chooseInComboBox } from './combo-box.js';

export function* selectOption(on: SelectorSource, name: string | RegExp): Driver {
  const list = yield* find(on, 'have options');
  if (list.role === 'combobox') return yield* chooseInComboBox(on, list, name);
  if (!['list', 'tree', 'table'].includes(list.role))
    throw wrongTarget(`selectOption needs a combo box or a list, and the match is ${describeNode(list)}.`);
  const role = hasRole(list, 'tree') ? 'treeitem' : list.role === 'table' ? 'cell' : 'option';
  const item = readQuery(on.hwnd, { role, name }, on);
  if (!(yield { on: item, wants: [] }).element) yield { on: item, input: { type: 'search' } };
  const option = yield* find(item, 'be chosen');
  if (option.states.selected === undefined)
    throw unsupported(`The program does not tell whether ${describeNode(option)} is selected. Click it instead.`);
  if (option.states.selected) return;
  yield* click(item);
  if (!(yield* waitFor(item, ({ states }) => !!states.selected))?.states.selected)
    throw noEffect(`The click landed, and ${describeNode(option)} is not selected.`);
}
