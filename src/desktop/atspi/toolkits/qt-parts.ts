// The parts of Qt's controls that take no press, or take it for something else. None of them is in the tree.
import type { Rect } from '../../../contract.js';
import { heightOf, subtract, widthOf } from '../../../geometry.js';
import type { Cover } from '../../ports/index.js';
import type { TreeNode } from '../node.js';
import { KIND } from '../protocol.js';
import type { Scene } from './toolkit.js';

/** How far a close button can reach into its tab, and the least that is left of a tab. Both are in Qt's own pixels. */
const [CLOSE_PX, LEAST_PX] = [34, 6];
/** The box at the start of a group's title lies between these distances from the group's corner. */
const BOX = { fromPx: 3, toPx: 12 };

/** A style can put the close button at either end. In a short tab that lies flat, the usual end is the right one. */
function labelOfTab(rect: Rect, scale: number): Rect {
  const [closePx, leastPx] = [CLOSE_PX, LEAST_PX].map((px) => Math.round(px * scale)) as [number, number];
  if (heightOf(rect) > widthOf(rect) && heightOf(rect) > closePx + 2 * leastPx) {
    const marginPx = Math.min(closePx, (heightOf(rect) - leastPx) >> 1);
    return { ...rect, top: rect.top + marginPx, bottom: rect.bottom - marginPx };
  }
  const right = Math.max(rect.right - closePx, rect.left + 2 * leastPx);
  return { ...rect, left: Math.min(rect.left + closePx, right - leastPx), right };
}

export function findDeadParts({ anchor: { scale } }: Scene, { kind, childCount }: TreeNode, rect: Rect): Cover[] {
  const allBut = (part: Rect, name: string): Cover[] => subtract(rect, part).map((each) => ({ rect: each, name }));
  if (kind === KIND.pageTab) return allBut(labelOfTab(rect, scale), 'the place of its close button');
  // A group box that can be checked is one check box with all that it holds.
  if (kind !== KIND.checkBox || childCount === 0) return [];
  const [fromPx, toPx] = [Math.round(BOX.fromPx * scale), Math.round(BOX.toPx * scale)];
  const box = { left: rect.left + fromPx, top: rect.top + fromPx, right: rect.left + toPx, bottom: rect.top + toPx };
  return allBut(box, 'the frame of its group');
}
