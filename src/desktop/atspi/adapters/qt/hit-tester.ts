import type { Point, Rect } from '../../../../contract.js';
import { centreOf, heightOf, widthOf } from '../../../../geometry.js';
import { ancestorsOf, describeNode, isControl, partAt, type HitRegion, type HitTest } from '../../../ports/index.js';
import { hidesMenus, toToolkitPoint } from '../../anchors.js';
import type { NodeSource, TreeNode } from '../../node.js';
import { CALLS, keyOf, STATE, type Extents } from '../../protocol.js';
import { KIND, liesIn } from '../../roles.js';
import { allBut, HitTester } from '../base/hit-tester.js';
import { isHeader } from './layout.js';
import { holdersOf } from './unlisted.js';

/** How far a close button can reach into its tab, and the least that is left of a tab. Both are in Qt's own pixels. */
const [CLOSE_PX, LEAST_PX] = [34, 6];
/** The box at the start of a group's title lies between these distances from the group's corner. */
const GROUP_BOX_PX = [3, 12];
const PROBED_ROWS = 12;
/** These widgets pass a press on to the view beneath them, as a container does between its children. */
const PASSIVE = [KIND.label, KIND.image, KIND.icon, KIND.progressBar];

/** A style can put the close button at either end. In a short tab that lies flat, the usual end is the right one. */
function labelOfTab(rect: Rect, scale: number): Rect {
  const [closePx, leastPx] = [Math.round(CLOSE_PX * scale), Math.round(LEAST_PX * scale)];
  if (heightOf(rect) > widthOf(rect) && heightOf(rect) > closePx + 2 * leastPx) {
    const marginPx = Math.min(closePx, (heightOf(rect) - leastPx) >> 1);
    return { ...rect, top: rect.top + marginPx, bottom: rect.bottom - marginPx };
  }
  const right = Math.max(rect.right - closePx, rect.left + 2 * leastPx);
  return { ...rect, left: Math.min(rect.left + closePx, right - leastPx), right };
}

export class QtHitTester extends HitTester {
  /** An item of an icon view can take a press only on its icon and its label, and its view tells where those are. */
  protected override testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    const [test, { anchor }, view] = [super.testIn(node, rect, anyPart), this.layout, node.parent];
    if (hidesMenus(anchor.pane) || view?.kind !== KIND.list || liesIn(node, KIND.comboBox)) return test;
    const takesPress = (at: Point): boolean =>
      this.reader.objects([CALLS.atPoint(view.ref, toToolkitPoint(anchor, at))]).some((ref) => keyOf(ref) === node.key);
    const downs = Array.from({ length: PROBED_ROWS }, (_, i) => Math.floor(((i + 0.5) * heightOf(rect)) / PROBED_ROWS));
    const points = downs.map((down) => ({ x: centreOf(rect).x, y: rect.top + down })).filter(takesPress);
    // A view that finds the item at none of the sample points cannot tell, so the item's box has to do.
    if (points.length === 0) return test;
    const around = { is: 'part', name: 'the space around its icon and label' } as const;
    return {
      ...test,
      hitAt: (at) => (takesPress(at) ? null : around),
      hints: () => [points[points.length >> 1]!, ...points],
    };
  }

  /** A tab's close button is not in the tree. A group box that can be checked is one check box with all that it holds. */
  protected override deadPartsOf(node: TreeNode, rect: Rect): HitRegion[] {
    const { scale } = this.layout.anchor;
    if (node.kind === KIND.pageTab) return allBut(rect, labelOfTab(rect, scale), 'the place of its close button');
    if (node.kind !== KIND.checkBox || node.childCount === 0) return super.deadPartsOf(node, rect);
    const [fromPx, toPx] = GROUP_BOX_PX.map((px) => Math.round(px * scale)) as [number, number];
    const box = { left: rect.left + fromPx, top: rect.top + fromPx, right: rect.left + toPx, bottom: rect.top + toPx };
    return allBut(rect, box, 'the frame of its group');
  }

  /** A widget that is set on a cell or a header is a child of a viewport, which the view does not list. */
  protected override innerControlsOf(node: TreeNode, rect: Rect): HitRegion[] {
    const view = [node, ...ancestorsOf(node).slice(0, 2)].find((each) => this.walker.isFlatTable(each));
    if (!view || liesIn(view, KIND.comboBox)) return super.innerControlsOf(node, rect);
    const holders = this.walker.read(holdersOf(this.reader, view).map((ref) => ({ ref, parent: view })));
    const parts = this.walker.walk(holders, { inViewOnly: true });
    // A header's first child is a viewport of its own, which is no widget on it. Margins can make it smaller than the header.
    const extentsOf = ({ ref }: TreeNode): Extents | null => this.reader.one(ref, 'onScreen');
    const isViewport = (each: TreeNode): boolean =>
      holders.includes(each.parent!) &&
      (`${extentsOf(each)}` === `${extentsOf(each.parent!)}` ||
        (isHeader(node) && each.kind === KIND.filler && parts.find(({ parent }) => parent === each.parent) === each));
    const takesPress = (each: TreeNode): boolean =>
      isControl(each) ||
      this.walker.isFlatTable(each) ||
      (each.childCount === 0 && !PASSIVE.includes(each.kind) && !isViewport(each));
    const viewports = isHeader(node) ? this.regionsOf(parts.filter(isViewport), rect) : [];
    return [
      ...parts
        .filter(takesPress)
        .flatMap((widget) =>
          this.regionsOf([widget], rect).map((each) =>
            partAt(each.rect, `${describeNode(widget)}, which is set on it,`),
          ),
        ),
      ...viewports.slice(0, 1).flatMap((viewport) => allBut(rect, viewport.rect, 'the margin of its header')),
    ];
  }

  /** The sub-windows of an MDI area are listed in the order of their making. Only the front one is known, by its focus. */
  protected override inFrontOf(node: TreeNode, siblings: readonly NodeSource[]): NodeSource[] {
    if (node.kind !== KIND.frame || node.parent?.kind !== KIND.layeredPane) return super.inFrontOf(node, siblings);
    return this.reader.has(node.ref, STATE.focused) ? [] : siblings.filter(({ ref }) => keyOf(ref) !== node.key);
  }
}
