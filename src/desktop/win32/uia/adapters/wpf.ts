// WPF does not clip its rects, so an element without one is collapsed, as the base takes it to be.
import type { Role } from '../../../../roles.js';
import type { ElementNode } from '../../../ports/index.js';
import { hasType, type Item } from '../item.js';
import { XamlAdapter } from './xaml.js';

export class WpfAdapter extends XamlAdapter {
  /** `PopupRootAutomationPeer` calls every popup a Window. */
  override rolesOf(item: Item): Role[] {
    return hasType(item, 'Window') && item.snapshot.ClassName === 'Popup' ? ['generic'] : super.rolesOf(item);
  }

  /** `DataGridCellItemAutomationPeer` makes up a name from the row and the column for a cell that has no text. */
  override nameOf(item: Item): Pick<ElementNode, 'name' | 'alias'> {
    const { ClassName, Name, ValueValue } = item.snapshot;
    return ClassName === 'DataGridCell' && ValueValue === '' ? { name: '', alias: Name } : super.nameOf(item);
  }
}
