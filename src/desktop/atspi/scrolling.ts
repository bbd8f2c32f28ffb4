import type { Rect } from '../../contract.js';
import { heightOf, intersect, shift, topLeft, widthOf } from '../../geometry.js';
import { clientArea, rectToScreen } from '../frame.js';
import { ancestorsOf, type Element, type ScrollBox } from '../ports/index.js';
import { scaleExtents, toToolkitPoint } from './anchors.js';
import type { Layout } from './layout.js';
import { OPENERS, refsOf, type TreeNode } from './node.js';
import { keyOf, KIND, STATE } from './protocol.js';
import { readNodes } from './read-nodes.js';
import { liesIn } from './roles.js';
import { findCellInView, sampleChildren } from './table-samples.js';
import { isFlatTable } from './tables.js';
import { isListItem } from './toolkits/gtk4-lists.js';
import { hasPlace, isShown } from './toolkits/toolkit.js';

/** A scrolling pane has few children: its content, its bars and perhaps its headers. */
const MAX_PANE_CHILDREN = 12;

/** A pane's scroll bars, which are its children, or in Qt its grandchildren. */
function barsOf(layout: Layout, pane: TreeNode): NonNullable<ScrollBox['bars']> | undefined {
  const { reader } = layout.scene;
  const childrenOf = (nodes: readonly TreeNode[]): TreeNode[] => {
    const small = nodes.filter(({ childCount }) => childCount > 0 && childCount <= MAX_PANE_CHILDREN);
    const sources = reader
      .ask(refsOf(small), 'children')
      .flatMap(({ children }, i) => (children ?? []).map((ref) => ({ ref, parent: small[i]! })));
    return readNodes(reader, pane.toolkit, sources, []);
  };
  const children = childrenOf([pane]);
  const holders = children.filter(({ kind, childCount }) => kind === KIND.filler && childCount === 1);
  const bars = [...children, ...childrenOf(holders)].filter(({ kind }) => kind === KIND.scrollBar);
  const rects = bars.flatMap((bar) => {
    const box = isShown(layout.toolkit, reader, bar) ? layout.boxOf(bar) : null;
    return (box && layout.clip(bar, box.rect)) ?? [];
  });
  if (bars.length === 0 && pane.kind !== KIND.scrollPane) return undefined;
  return {
    x: rects.find((rect) => widthOf(rect) > heightOf(rect)),
    y: rects.find((rect) => widthOf(rect) < heightOf(rect)),
  };
}

/** A list or a grid of GTK 4 gives no place to the items that it keeps ready out of view. This counts on from one column in view. */
function estimateRow(layout: Layout, node: TreeNode, list: TreeNode): Rect | null {
  const { reader } = layout.scene;
  const keys = isListItem(node) ? (reader.one(list.ref, 'children') ?? []).map(keyOf) : [];
  const index = keys.indexOf(node.key);
  if (index < 0) return null;
  const near = layout.toolkit.childrenInView?.(reader, list) ?? [];
  const placed = near.flatMap((ref) => {
    const box = layout.boxOf({ ...node, ref, key: keyOf(ref) });
    return box ? { i: keys.indexOf(keyOf(ref)), rect: box.rect } : [];
  });
  const column = placed.filter(({ rect }) => rect.left === placed[0]!.rect.left);
  const [first, last] = [column[0], column.at(-1)];
  if (!first || !last || first === last) return null;
  const pitch = (last.rect.top - first.rect.top) / (last.i - first.i);
  const inRow = column[1]!.i - first.i;
  return shift(first.rect, { x: 0, y: Math.round(Math.floor((index - first.i) / inRow) * inRow * pitch) });
}

/** GTK 3 gives no place for what is scrolled away. This counts on from the siblings that are in view. */
function estimateBox(layout: Layout, node: TreeNode): Rect | null {
  const { reader, anchor } = layout.scene;
  const item = layout.toolkit.anchor && ancestorsOf(node).findLast((each) => isListItem(each) && !layout.boxOf(each));
  if (item) return estimateBox(layout, item);
  if (!node.cell && node.parent?.kind === KIND.tableCell) return estimateBox(layout, node.parent);
  const container = node.parent?.cells ? node.parent.parent : node.parent;
  const box = container && layout.boxOf(container)?.rect;
  const area = box && layout.clip(container, box);
  if (!area) return null;
  if (layout.toolkit.anchor) return estimateRow(layout, node, container);
  if (node.cell) {
    const known = findCellInView(reader, container.ref);
    if (!known) return null;
    const [x, y, width, height] = known.extents;
    const across = node.cells ? 0 : node.cell.column - known.column;
    return scaleExtents(anchor, [x + across * width, y + (node.cell.row - known.row) * height, width, height]);
  }
  // The children count from the container's corner as the toolkit has it, which `boxOf` may have corrected.
  const [ownX, ownY] = reader.one(container.ref, 'onScreen') ?? [0, 0];
  const inContainer = { scale: anchor.scale, own: { x: ownX, y: ownY }, screen: topLeft(box) };
  const { x, y } = toToolkitPoint(inContainer, topLeft(area));
  const inView =
    layout.toolkit.childrenInView?.(reader, container) ??
    sampleChildren(reader, container.ref, [x, y, widthOf(area) / anchor.scale, heightOf(area) / anchor.scale]);
  const known = reader
    .ask(inView, 'index', 'onScreen')
    .filter(({ onScreen }) => hasPlace(onScreen))
    .sort((a, b) => a.index! - b.index!);
  const index = reader.one(node.ref, 'index');
  if (known.length === 0 || index === null) return null;
  const [first, last] = [known[0]!, known.at(-1)!];
  const [left, top, width, height] = last.onScreen!;
  const isRow = reader.has(container.ref, STATE.horizontal);
  // A child's place follows from its index only in a box or a list. A grid's children come in any order.
  if (!layout.toolkit.tiles?.(container)) return null;
  const pitch = (axis: 0 | 1, size: number): number =>
    first === last ? size : (last.onScreen![axis] - first.onScreen![axis]) / (last.index! - first.index!);
  const steps = index - last.index!;
  return scaleExtents(
    inContainer,
    isRow
      ? [left + steps * pitch(0, width), top, width, height]
      : [left, top + steps * pitch(1, height), width, height],
  );
}

export function scrollBoxesOf(
  layout: Layout,
  node: TreeNode,
  elementOf: (node: TreeNode) => Element | undefined,
): ScrollBox[] {
  const { reader, anchor, panes } = layout.scene;
  const lineage = [node, ...layout.containersOf(node)];
  layout.prefetch([node]);
  const isInList = node.role === 'option' && liesIn(node, KIND.comboBox);
  const menu =
    isInList || liesIn(node, ...OPENERS) ? (layout.menuOf(node) ?? panes.find(({ isMenu }) => isMenu)) : undefined;
  const { frame } = anchor.pane;
  const window = menu ? layout.viewportOfMenu(menu, node) : rectToScreen(frame, clientArea(frame));
  const boxes = lineage.map((each): ScrollBox => {
    const own = layout.viewportOf(each);
    const part = own && layout.clip(each, own);
    // In a page any element may scroll, and the wheel passes on from one that does not.
    const isInPage = each.kind === KIND.documentWeb || liesIn(each, KIND.documentWeb);
    const bars = isInPage
      ? {}
      : (barsOf(layout, each) ?? (isFlatTable(reader, each) && each.parent?.kind !== KIND.scrollPane ? {} : undefined));
    return {
      key: each.key,
      box: layout.boxOf(each)?.rect ?? estimateBox(layout, each),
      viewport: part && intersect(part, window),
      paddingPx: Math.round((layout.toolkit.padding?.y ?? 0) * anchor.scale),
      bars,
      isInPage,
      lagMs: layout.toolkit.lagMs,
      element: bars && !isInPage && !isFlatTable(reader, each) ? elementOf(each) : undefined,
    };
  });
  return menu ? [...boxes, { key: String(menu.hwnd), box: window, viewport: window, bars: {} }] : boxes;
}
