import type { Rect } from '../../contract.js';
import { isInView, type ElementTree } from '../../desktop/ports/index.js';
import { centreOf, contains, heightOf, widthOf } from '../../geometry.js';
import type { LocatedTarget } from './selector.js';

/**
 * Whether a drag's destination, which is at `now`, has only made room for the dragged element. Tabs and sortable rows do that
 * while a sibling is dragged over them: the dragged element takes their place, and they move towards the one that it has left.
 * A list that has scrolled moves both the same way.
 */
export function hasMadeRoom(tree: ElementTree, located: LocatedTarget, now: Rect): boolean {
  const { match, press, draggedElement: before } = located;
  // Other lists only open a gap, and the drop at the destination's middle is still on it.
  if (located.dragged && !press?.position && contains(now, centreOf(match.rect))) return true;
  if (!before?.parent || !isInView(before) || before.parent.key !== match.element?.parent?.key) return false;
  const dragged = tree.refresh(before);
  if (!dragged || !isInView(dragged) || dragged.hwnd !== match.hwnd) return false;
  const [left, place, moved, arrived] = [before.bounds, match.rect, now, dragged.bounds].map(centreOf);
  const axis = Math.abs(left!.x - place!.x) > Math.abs(left!.y - place!.y) ? 'x' : 'y';
  const sizePx = Math.max(...[match.rect, dragged.bounds].map(axis === 'x' ? widthOf : heightOf));
  const way = Math.sign(left![axis] - place![axis]);
  return way * (moved![axis] - arrived![axis]) > 0 && Math.abs(arrived![axis] - place![axis]) <= sizePx;
}
