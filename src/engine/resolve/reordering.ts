import type { Point, Rect } from '../../contract.js';
import { isInView, type Element, type ElementNode, type ElementTree } from '../../desktop/ports/index.js';
import { centreOf, contains, heightOf, widthOf } from '../../geometry.js';
import type { LocatedTarget } from './selector.js';

/** Whether an item has only shifted a little from `place`, so that the drop is still on the same half of it, or in the gap beside that half. */
function hasOpenedGap(tree: ElementTree, item: Element, place: Rect, now: Rect, position: Point): boolean {
  const drop = { x: place.left + position.x, y: place.top + position.y };
  const [before, after] = [centreOf(place), centreOf(now)];
  const keepsSide = (axis: 'x' | 'y'): boolean =>
    before[axis] === after[axis] || (drop[axis] - before[axis]) * (drop[axis] - after[axis]) > 0;
  if (!contains(now, before) || !keepsSide('x') || !keepsSide('y')) return false;
  const isSibling = (node: ElementNode): boolean => node.parent?.key === item.parent?.key && node.key !== item.key;
  const siblings = tree.find({ wanted: isSibling, inViewOnly: true });
  return !siblings.some((each) => isInView(each) && contains(each.bounds, drop));
}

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
  if (press?.position && hasOpenedGap(tree, match.element, match.rect, now, press.position)) return true;
  const dragged = tree.refresh(before);
  if (!dragged || !isInView(dragged) || dragged.hwnd !== match.hwnd) return false;
  const [left, place, moved, arrived] = [before.bounds, match.rect, now, dragged.bounds].map(centreOf);
  const axis = Math.abs(left!.x - place!.x) > Math.abs(left!.y - place!.y) ? 'x' : 'y';
  const sizePx = Math.max(...[match.rect, dragged.bounds].map(axis === 'x' ? widthOf : heightOf));
  const way = Math.sign(left![axis] - place![axis]);
  return way * (moved![axis] - arrived![axis]) > 0 && Math.abs(arrived![axis] - place![axis]) <= sizePx;
}
