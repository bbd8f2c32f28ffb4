// GTK 4.18 finds a widget's place by summing up its ancestors' offsets. These are the errors of that sum.
import type { Point } from '../../../../contract.js';
import { intersect, union } from '../../../../geometry.js';
import { rectOfExtents } from '../../anchors.js';
import type { TreeNode } from '../../node.js';
import { CALLS, hasPlace } from '../../protocol.js';
import type { Reader } from '../../reader.js';

export const MAX_PADDING_PX = 20;
const MAX_MEASURED_CHILDREN = 30;
const NO_OFFSET: Point = { x: 0, y: 0 };

export const sumOf = (offsets: readonly Point[]): Point =>
  offsets.reduce((sum, { x, y }) => ({ x: sum.x + x, y: sum.y + y }), NO_OFFSET);

/** A stack's page gives the place of its child as its own, so the sum has that child's offset twice. */
export function excessOf(reader: Reader, node: TreeNode): Point {
  const page = node.parent;
  const [own, ofPage, ofStack] = [node, page, page?.parent].map((each) => each && reader.one(each.ref, 'inWindow'));
  if (page?.childCount !== 1 || !own || !ofPage || !ofStack) return NO_OFFSET;
  const [x, y] = [own[0] - ofPage[0], own[1] - ofPage[1]];
  const isSameSize = own[2] === ofPage[2] && own[3] === ofPage[3];
  return isSameSize && x === ofPage[0] - ofStack[0] && y === ofPage[1] - ofStack[1] ? { x, y } : NO_OFFSET;
}

/** A container's padding, as far as the room around its children tells it. It is unknown if they keep to the start of a larger container. */
export function paddingOf(reader: Reader, { ref, childCount }: TreeNode): Point {
  const extents = reader.one(ref, 'inWindow');
  if (!hasPlace(extents)) return NO_OFFSET;
  const ends = [0, childCount - 1].map((index) => CALLS.childAt(ref, index));
  const children = childCount > MAX_MEASURED_CHILDREN ? reader.objects(ends) : (reader.one(ref, 'children') ?? []);
  const boxes = reader.each(children, 'inWindow').filter(hasPlace).map(rectOfExtents);
  const own = rectOfExtents(extents);
  // A popover is a child too, and lies elsewhere.
  const inside = boxes.filter((box) => intersect(box, own));
  const all = inside.length > 0 ? union(inside) : own;
  // The room after the children holds the padding of both sides. Children at the far end leave only that.
  const half = (after: number, before: number): number =>
    after < 0 || before < 0 ? 0 : Math.ceil((before > after + 1 ? after : Math.max(0, after - before)) / 2);
  const [x, y] = [half(own.right - all.right, all.left - own.left), half(own.bottom - all.bottom, all.top - own.top)];
  const plausible = (...values: number[]): number => values.find((px) => px <= MAX_PADDING_PX) ?? 0;
  return { x: plausible(x, y), y: plausible(y, x) };
}
