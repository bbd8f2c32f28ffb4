// The view of a folder in the file dialog and in Explorer, which Windows draws with DirectUI.
import type { Role } from '../../../../roles.js';
import type { ElementNode, ElementStates, ElementTraits } from '../../../ports/index.js';
import { hasType, type Item } from '../item.js';
import { Adapter } from './base.js';

/** Each column of a file's row is an Edit, though a click on it is a click on the row. */
const isColumn = (item: Item): boolean => item.snapshot.ClassName === 'UIProperty' && hasType(item.outer, 'ListItem');

export class ShellAdapter extends Adapter {
  override rolesOf(item: Item): Role[] {
    if (isColumn(item)) return ['cell'];
    return hasType(item, 'SplitButton') && hasType(item.outer, 'Header') ? ['columnheader'] : super.rolesOf(item);
  }

  /** A column's name is its header, and its text is its Value. */
  override nameOf(item: Item): Pick<ElementNode, 'name' | 'alias'> {
    return isColumn(item) ? { name: item.snapshot.ValueValue ?? '' } : super.nameOf(item);
  }

  override statesOf(item: Item, role: Role): ElementStates {
    const states = super.statesOf(item, role);
    return isColumn(item) ? { ...states, selected: item.outer!.snapshot.SelectionItemIsSelected } : states;
  }

  override traitsOf(item: Item, role: Role, states: ElementStates): ElementTraits {
    return { ...super.traitsOf(item, role, states), choosesFiles: item.snapshot.ClassName === 'UIItemsView' };
  }

  override isScrolledAway(item: Item): boolean {
    return hasType(item, 'ListItem') || isColumn(item);
  }
}
