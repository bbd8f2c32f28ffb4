// A menu of GTK 3 that does not fit on the screen has an arrow at each end. Its items scroll beneath those.
import type { Rect } from '../../../contract.js';
import type { TreeNode } from '../node.js';
import { hasPlace, type Scene } from './toolkit.js';

/** An arrow with the menu's padding, in the toolkit's pixels. */
const ARROW_PX = 28;
/** How unevenly a menu that has no arrows may be padded. */
const SLACK_PX = 3;

/** The part of a menu's screen rect in which its items take a press. `item` is any of them. */
export function withoutArrows({ reader, anchor }: Scene, item: TreeNode, menu: Rect): Rect {
  const siblings = reader.one(item.parent!.ref, 'children') ?? [];
  const boxes = reader.ask(siblings, 'inWindow').flatMap(({ inWindow }) => (hasPlace(inWindow) ? [inWindow] : []));
  if (boxes.length === 0) return menu;
  const abovePx = Math.min(...boxes.map(([, y]) => y));
  const belowPx = (menu.bottom + 1 - menu.top) / anchor.scale - Math.max(...boxes.map(([, y, , height]) => y + height));
  if (abovePx >= 0 && belowPx >= -1 && Math.abs(abovePx - belowPx) <= SLACK_PX) return menu;
  const arrowPx = Math.round(ARROW_PX * anchor.scale);
  return { ...menu, top: menu.top + arrowPx, bottom: menu.bottom - arrowPx };
}
