// Qt tells where a table's header would be if the table had not scrolled.
import type { Rect } from '../../../contract.js';
import { intersect, shift } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { scaleExtents } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, isObject, KIND, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';
import { findCellInView } from '../table-samples.js';
import type { Scene } from './toolkit.js';

/** A cell is smaller than its header by the grid's line. */
const GRID_PX = 2;

function extentsOfHeader(reader: Reader, table: Ref, axis: 'x' | 'y', index: number): Extents | null {
  const ref = reader.call<Ref>((axis === 'x' ? CALLS.columnHeader : CALLS.rowHeader)(table, index));
  return isObject(ref) ? reader.one(ref, 'onScreen') : null;
}

/** The header's true rect. A cell in view tells how far the table has scrolled, by its far edge, which no indent moves. */
export function placeHeader({ reader, anchor }: Scene, { kind, parent }: TreeNode, told: Rect): Rect {
  const axis = kind === KIND.tableColumnHeader ? 'x' : 'y';
  const cell = parent && findCellInView(reader, parent.ref);
  const own = cell && extentsOfHeader(reader, parent.ref, axis, axis === 'x' ? cell.column : cell.row);
  if (!own) return told;
  const endOf = ([x, y, width, height]: Extents): number => (axis === 'x' ? x + width : y + height);
  const scrolledPx = endOf(own) - endOf(cell.extents);
  if (scrolledPx <= GRID_PX) return told;
  const rect = shift(told, { x: 0, y: 0, [axis]: -Math.round(scrolledPx * anchor.scale) });
  // The first header starts where the table's corner ends, and the corner hides what has scrolled beneath it.
  const start = scaleExtents(anchor, extentsOfHeader(reader, parent.ref, axis, 0) ?? own);
  const clear = axis === 'x' ? { ...rect, left: start.left } : { ...rect, top: start.top };
  const [tableX = 0, tableY = 0] = reader.one(parent.ref, 'onScreen') ?? [];
  const corner = scaleExtents(anchor, [tableX, tableY, 0, 0]);
  const cornerPx = axis === 'x' ? start.left - corner.left : start.top - corner.top;
  // A header that lies all beneath the corner is moved on by as much, out of the table.
  return intersect(rect, clear) ?? shift(rect, { x: 0, y: 0, [axis]: -cornerPx });
}
