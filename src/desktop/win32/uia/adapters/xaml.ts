// What WPF and WinUI have in common: both describe their controls through automation peers of the same design.
import type { Role } from '../../../../roles.js';
import type { Element, ElementStates, ElementTraits } from '../../../ports/index.js';
import { hasType, type Item } from '../item.js';
import { Adapter } from './base.js';

const isRow = (item: Item | null): boolean => hasType(item, 'DataItem') && item!.snapshot.GridItemRow === undefined;
const isRowHeader = (item: Item): boolean => hasType(item, 'HeaderItem') && isRow(item.outer);

export class XamlAdapter extends Adapter {
  /** A grid's row is a DataItem. Its cells are Custom, or Text in a list view, and have the GridItem pattern. */
  override rolesOf(item: Item): Role[] {
    if (isRow(item)) return ['row'];
    if (hasType(item, 'DataItem', 'Text') && item.snapshot.GridItemRow !== undefined) return ['cell'];
    // The bar of headers looks empty in a reading that leaves its headers out.
    return isRowHeader(item) || hasType(item, 'Header') ? ['generic'] : super.rolesOf(item);
  }

  override statesOf(item: Item, role: Role): ElementStates {
    const states = super.statesOf(item, role);
    const { ValueIsReadOnly: isReadOnly } = item.snapshot;
    if (role !== 'cell') return states;
    // Where whole rows are selected, a cell has no SelectionItem pattern.
    const selected = states.selected ?? item.outer?.snapshot.SelectionItemIsSelected;
    return { ...states, selected, ...(isReadOnly !== undefined && { editable: !isReadOnly }) };
  }

  /** No property tells whether a text box accepts Enter. It takes a line feed as text, and drops that if it has one line. */
  override traitsOf(item: Item, role: Role, states: ElementStates): ElementTraits {
    return {
      ...super.traitsOf(item, role, states),
      takesLineFeed: hasType(item, 'Edit') && !states.password,
      opensEditor: role === 'cell' && states.editable,
    };
  }

  /** Only the rows near the view exist, so their order does not tell their index. */
  override positionOf(item: Item, role: Role): Element['position'] {
    const { GridItemRow: row, GridItemColumn: column, children } = item.snapshot;
    if (isRowHeader(item)) return { row: -1, column: -1 };
    if (row !== undefined && column !== undefined) return { row, column };
    const cell = role === 'row' ? children.find((each) => each.GridItemRow !== undefined) : undefined;
    return cell && { row: cell.GridItemRow!, column: 0 };
  }
}
