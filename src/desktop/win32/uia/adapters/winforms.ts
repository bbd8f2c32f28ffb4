// Windows Forms. Most of its controls are classic ones, so this is chiefly about `DataGridView`.
import type { Role } from '../../../../roles.js';
import type { Element, ElementNode, ElementStates, ElementTraits } from '../../../ports/index.js';
import { childrenOf, hasType, isInside, type Item } from '../item.js';
import { Adapter } from './base.js';

/** What an empty cell tells as its Value, in English. */
const NO_VALUE = '(null)';

/** A row's type differs between versions. The grid's other children, its scroll bars and its editor, are windows. */
const isRow = (item: Item | null): boolean =>
  hasType(item?.outer, 'DataGrid', 'Table') && !item!.snapshot.NativeWindowHandle && !hasType(item, 'Header');
const isHeader = (item: Item): boolean => hasType(item, 'Header') && isRow(item.outer);
/** A row's header has the row's own name. */
const isRowHeader = (item: Item): boolean => isHeader(item) && item.snapshot.Name === item.outer!.snapshot.Name;
const isCell = (item: Item): boolean => isRow(item.outer) && !isHeader(item);
const isTopRow = (item: Item): boolean =>
  isRow(item) &&
  item.snapshot.children.length > 0 &&
  childrenOf(item).every((each) => isHeader(each) && !isRowHeader(each));
/** `DataGridViewTextBoxCellAccessibleObject` is an Edit in older versions, and a DataItem in newer ones. */
const isTextCell = (item: Item): boolean => isCell(item) && hasType(item, 'Edit', 'DataItem');

export class WinFormsAdapter extends Adapter {
  override rolesOf(item: Item): Role[] {
    if (isRow(item)) return [isTopRow(item) ? 'generic' : 'row'];
    if (isHeader(item)) return [isRowHeader(item) ? 'generic' : 'columnheader'];
    // A cell keeps the role of its type too, such as that of a check box.
    if (isCell(item))
      return ['cell', ...super.rolesOf(item).filter((role) => !['cell', 'row', 'generic'].includes(role))];
    return hasType(item, 'Pane') && hasType(item.outer, 'Tab') ? ['tabpanel'] : super.rolesOf(item);
  }

  /** A row's name is its number, and a cell's is its column and its row. Both stay when a sort gives them other texts. */
  override nameOf(item: Item): Pick<ElementNode, 'name' | 'alias'> {
    const alias = item.snapshot.Name;
    if (isRow(item) || isRowHeader(item)) return { name: '', alias };
    const { value } = isTextCell(item) ? this.valueOf(item, 'cell') : {};
    return value === undefined ? super.nameOf(item) : { name: value, alias };
  }

  override valueOf(item: Item, role: Role): Pick<Element, 'value' | 'range'> {
    return isCell(item) && item.snapshot.ValueValue === NO_VALUE ? { value: '' } : super.valueOf(item, role);
  }

  override statesOf(item: Item, role: Role): ElementStates {
    const states = super.statesOf(item, role);
    return isTextCell(item) ? { ...states, editable: !item.snapshot.ValueIsReadOnly } : states;
  }

  override traitsOf(item: Item, role: Role, states: ElementStates): ElementTraits {
    return { ...super.traitsOf(item, role, states), opensEditor: isTextCell(item) };
  }

  /** The headers of the rows, and the corner above them, are no column. */
  override isLeftOut(item: Item): boolean {
    if (!isHeader(item) || isRowHeader(item)) return isRowHeader(item);
    const top = item.outer!;
    const startsWithHeader = (row: Item): boolean => childrenOf(row).slice(0, 1).some(isRowHeader);
    return top.snapshot.children[0] === item.snapshot && childrenOf(top.outer!).some(startsWithHeader);
  }

  /** `DataGridViewRowAccessibleObject` gives a row that is out of view no height, and lists no row that is hidden. */
  override isScrolledAway(item: Item): boolean {
    return isRow(item) || isRow(item.outer) || (hasType(item, 'ListItem') && isInside(item, 'List'));
  }
}
