import { heightOf, intersect, widthOf } from '../../geometry.js';
import { clientArea, rectToScreen } from '../frame.js';
import type { Element, ScrollBox } from '../ports/index.js';
import type { Layout } from './adapters/base/layout.js';
import type { TreeNode } from './node.js';
import { KIND, liesIn, OPENERS } from './roles.js';

/** A scrolling pane has few children: its content, its bars and perhaps its headers. */
const MAX_PANE_CHILDREN = 12;

/** A pane's scroll bars, which are its children, or each the only child of one. */
function barsOf(layout: Layout, pane: TreeNode): ScrollBox['bars'] {
  const { walker } = layout;
  const isSmall = ({ childCount }: TreeNode): boolean => childCount > 0 && childCount <= MAX_PANE_CHILDREN;
  const childrenOf = (nodes: TreeNode[]): TreeNode[] => walker.read(walker.listChildren(nodes.filter(isSmall)), []);
  const children = childrenOf([pane]);
  const holders = children.filter(({ kind, childCount }) => kind === KIND.filler && childCount === 1);
  const bars = [...children, ...childrenOf(holders)].filter(({ kind }) => kind === KIND.scrollBar);
  if (bars.length === 0 && pane.kind !== KIND.scrollPane)
    return walker.isFlatTable(pane) && pane.parent?.kind !== KIND.scrollPane ? {} : undefined;
  const rects = bars.flatMap((bar) => {
    const box = walker.isShown(bar) ? layout.boxOf(bar) : null;
    return (box && layout.clip(bar, box.rect)) ?? [];
  });
  return {
    x: rects.find((rect) => widthOf(rect) > heightOf(rect)),
    y: rects.find((rect) => widthOf(rect) < heightOf(rect)),
  };
}

export function scrollBoxesOf(
  layout: Layout,
  node: TreeNode,
  elementOf: (node: TreeNode) => Element | undefined,
): ScrollBox[] {
  const { anchor, panes } = layout;
  layout.prefetch([node]);
  const menu = liesIn(node, ...OPENERS) ? (layout.menuOf(node) ?? panes.find(({ isMenu }) => isMenu)) : undefined;
  const window = menu
    ? layout.viewportOfMenu(menu, node)
    : rectToScreen(anchor.pane.frame, clientArea(anchor.pane.frame));
  const boxes = [node, ...layout.containersOf(node)].map((each): ScrollBox => {
    const own = layout.viewportOf(each);
    const part = own && layout.clip(each, own);
    // In a page any element may scroll, and the wheel passes on from one that does not.
    const isInPage = each.kind === KIND.documentWeb || liesIn(each, KIND.documentWeb);
    const bars = isInPage ? {} : barsOf(layout, each);
    const element = bars && !isInPage && !layout.walker.isFlatTable(each) ? elementOf(each) : undefined;
    const isTabBar = each.kind === KIND.pageTabList && !isInPage;
    return {
      ...layout.scrollBoxOf(each),
      viewport: part && intersect(part, window),
      bars,
      isInPage,
      isTabBar,
      element,
    };
  });
  return menu ? [...boxes, { key: String(menu.hwnd), box: window, viewport: window, bars: {} }] : boxes;
}
