// WinUI and UWP.
import type { Role } from '../../../../roles.js';
import { hasType, lineageOf, type Item } from '../item.js';
import { XamlAdapter } from './xaml.js';

export class WinUiAdapter extends XamlAdapter {
  /** Every flyout is a Window, and so is a Store app's own content. A content dialog has IsDialog. */
  override rolesOf(item: Item): Role[] {
    if (item.snapshot.IsDialog) return ['dialog'];
    return hasType(item, 'Window') && item.outer ? ['generic'] : super.rolesOf(item);
  }

  /**
   * Rects are clipped, so one that is out of view is empty, and a collapsed element is not in the tree at all.
   * A list inside an element that is off the screen does not say so itself (microsoft-ui-xaml 2036).
   */
  override isScrolledAway(item: Item): boolean {
    return lineageOf(item).some(({ snapshot }) => snapshot.IsOffscreen);
  }
}
