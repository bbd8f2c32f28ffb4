// What GTK 2 and GTK 3 share. Both tell of their widgets through ATK.
import type { Rect } from '../../../../contract.js';
import { grow, heightOf, rectAt, subtract, topLeft, widthOf } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { rectOfExtents, scaleExtents, SLACK_PX, toToolkitPoint, type Fit, type Pane } from '../../anchors.js';
import type { TreeNode } from '../../node.js';
import { hasPlace, isObject, STATE } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND } from '../../roles.js';
import { Describer } from '../base/describer.js';
import { findCellInView, sampleChildren, WidgetLayout } from '../widgets.js';

const MAX_FRAME_PX = 100;

export class AtkDescriber extends Describer {
  protected override choiceOf(node: TreeNode): string | undefined {
    const { reader, walker } = this;
    const selection = reader.one(node.ref, 'selection');
    // For a choice in a submenu, the selection is the submenu. Only the combo box's own name tells the choice.
    if (isObject(selection) && reader.one(selection, 'kind') === KIND.menu)
      return walker.walk([node]).find(({ role, name }) => role === 'option' && name === reader.one(node.ref, 'name'))
        ?.name;
    // An open list selects the option under the pointer, which is no choice yet.
    const entries = walker.walk([node], { inViewOnly: true }).filter(({ role }) => role === 'textbox');
    return super.choiceOf(node, entries) ?? (selection && !isObject(selection) ? '' : undefined);
  }
}

export class AtkLayout extends WidgetLayout {
  /** A window's extents take in the manager's frame, even where the manager does not publish that. The scale is whole, and has no offset. */
  static override fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    const [fits, { name, onScreen }] = [super.fit(reader, top, pane), reader.ask([top], 'name', 'onScreen')[0]!];
    if (!onScreen || pane.isOnWayland || name !== pane.title) return fits;
    const [x, y, width, height] = onScreen;
    const scale = Math.round(pane.frame.width / width);
    const outer = rectOfExtents([x * scale, y * scale, width * scale, height * scale]);
    const inner = rectAt(pane.frame.origin, pane.frame);
    const misfits = [...subtract(inner, grow(outer, SLACK_PX)), ...subtract(outer, grow(inner, MAX_FRAME_PX))];
    const framed = { pane, scale, own: { x, y }, screen: topLeft(outer), cost: MAX_FRAME_PX };
    return scale >= 1 && misfits.length === 0 ? [...fits, framed] : fits;
  }

  /** What is scrolled away has no place. This counts on from the siblings that are in view. */
  protected override estimate(node: TreeNode): Rect | null {
    const { reader, anchor } = this;
    if (!node.cell && node.parent?.kind === KIND.tableCell) return this.estimate(node.parent);
    const container = node.parent?.cells ? node.parent.parent : node.parent;
    const box = container && this.boxOf(container)?.rect;
    const area = box && this.clip(container, box);
    const cell = area && node.cell && findCellInView(reader, container.ref);
    if (cell) {
      const [x, y, width, height] = cell.extents;
      const across = node.cells ? 0 : node.cell!.column - cell.column;
      return scaleExtents(anchor, [x + across * width, y + (node.cell!.row - cell.row) * height, width, height]);
    }
    // A child's place follows from its index only in a box or a list. A grid's children come in any order.
    if (!area || node.cell || !isBox(container)) return null;
    // The children count from the container's corner as the toolkit has it, which `boxOf` may have corrected.
    const [ownX, ownY] = reader.one(container.ref, 'onScreen') ?? [0, 0];
    const inContainer = { scale: anchor.scale, own: { x: ownX, y: ownY }, screen: topLeft(box) };
    const { x, y } = toToolkitPoint(inContainer, topLeft(area));
    const inView =
      this.walker.childrenInView(container) ??
      sampleChildren(reader, container.ref, [x, y, widthOf(area) / anchor.scale, heightOf(area) / anchor.scale]);
    const known = reader.ask(inView, 'index', 'onScreen').filter(({ onScreen }) => hasPlace(onScreen));
    const [first, last] = [known.sort((a, b) => a.index! - b.index!)[0], known.at(-1)];
    const index = reader.one(node.ref, 'index');
    if (!first || !last || index === null) return null;
    const axis = reader.has(container.ref, STATE.horizontal) ? 0 : 1;
    const extents: [number, number, number, number] = [...last.onScreen!];
    const pitch =
      first === last ? extents[axis + 2]! : (extents[axis] - first.onScreen![axis]) / (last.index! - first.index!);
    extents[axis] += (index - last.index!) * pitch;
    return scaleExtents(inContainer, extents);
  }
}

/** Whether a container lays its children side by side, in their order. */
export const isBox = ({ kind }: TreeNode): boolean =>
  [KIND.filler, KIND.menu, KIND.menuBar, KIND.listBox, KIND.toolBar, KIND.pageTabList].includes(kind);
