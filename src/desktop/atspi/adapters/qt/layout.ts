import type { Rect } from '../../../../contract.js';
import { centreOf, contains, intersect, shift, union } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { scaleExtents, type Fit, type Pane } from '../../anchors.js';
import { lineageOf, range, refsOf, remember, type TreeNode } from '../../node.js';
import { CALLS, isObject, keyOf, STATE, type Extents } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND, liesIn, OPENERS } from '../../roles.js';
import { Layout, type Box, type Placement } from '../base/layout.js';
import { findCellInView, WidgetLayout } from '../widgets.js';
import { countNewestFirst, menusOn } from './unlisted.js';

/** No style's scroll bar is wider, in Qt's own pixels. */
const BAR_PX = 20;
/** A cell is smaller than its header by the grid's line. */
const GRID_PX = 2;
/** How far apart the points lie at which a menu is asked for its item, and how wide its border can be. */
const [STEP_PX, BORDER_PX] = [3, 12];

const [MAX_BORDER_PX, MAX_TITLE_BAR_PX] = [6, 50];

export const isHeader = ({ kind }: TreeNode): boolean =>
  kind === KIND.tableColumnHeader || kind === KIND.tableRowHeader;
const isMenuOrList = (node: TreeNode): boolean =>
  node.kind === KIND.popupMenu || (node.kind === KIND.list && liesIn(node, ...OPENERS));
export const isInContextMenu = ({ parent }: Pick<TreeNode, 'parent'>): boolean =>
  parent?.kind === KIND.popupMenu && parent.parent === null;

export class QtLayout extends WidgetLayout {
  /** The key of the item at each step down a context menu. */
  private column: (string | null)[] | undefined;

  /** Where the compositor draws no title bar, Qt does, and leaves it out of its extents. Its border is the same at the sides and the bottom. */
  static override fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    const [fits, { name, onScreen }] = [super.fit(reader, top, pane), reader.ask([top], 'name', 'onScreen')[0]!];
    if (fits.length > 0 || !pane.surface || pane.isMenu || !onScreen || !name || !pane.title.startsWith(name))
      return fits;
    const [[x, y, width, height], { origin, scale, ...size }] = [onScreen, pane.frame];
    const borderPx = (size.width - width) / 2;
    const barPx = size.height - height - borderPx;
    if (borderPx < 0 || borderPx > MAX_BORDER_PX || barPx < 0 || barPx > MAX_TITLE_BAR_PX) return [];
    return [{ pane, scale, own: { x, y }, screen: { x: origin.x + borderPx * scale, y: origin.y + barPx * scale } }];
  }

  /** A hidden column's header has no width. A dock whose tab is not in front is moved beyond its window's top left corner. */
  override place(node: TreeNode): Placement {
    const placement = super.place(node);
    const isPutAway = (each: TreeNode): boolean => {
      if (isHeader(each)) return !super.measure(each);
      const isDock = each.kind === KIND.frame && each.parent && each.parent.kind !== KIND.layeredPane;
      const [own, outer] = isDock ? [each, each.parent!].map((one) => super.measure(one)?.rect) : [];
      return !!own && !!outer && own.right < outer.left && own.bottom < outer.top;
    };
    return placement.bounds === 'scrolled out of view' && lineageOf(node).some(isPutAway)
      ? { ...placement, bounds: 'hidden' }
      : placement;
  }

  override findUnlistedMenu(nodes: readonly TreeNode[]): Ref | null {
    const { reader } = this;
    const shows = ({ bounds }: Pane, node: TreeNode): boolean => {
      const rect = isMenuOrList(node) && reader.has(node.ref, STATE.showing) && this.boxOf(node)?.rect;
      return !!rect && contains(bounds, centreOf(rect));
    };
    const search = (pane: Pane): Ref | null => {
      for (const menus of countNewestFirst(reader, refsOf(nodes), KIND.popupMenu))
        for (const ref of menus)
          if (reader.has(ref, STATE.showing) && Layout.fit(reader, ref, pane).length > 0) return ref;
      return null;
    };
    const [before, found] = [menusOn.get(reader.bus) ?? new Map(), new Map<string, Ref | null>()];
    menusOn.set(reader.bus, found);
    // Popups are listed front first, and a submenu lies in front of its menu.
    for (const pane of this.panes.filter((each) => each.isMenu && !nodes.some((node) => shows(each, node))).reverse()) {
      const key = `${nodes[0]!.ref[0]} ${pane.hwnd}`;
      const menu = remember(found, key, () => remember(before, key, () => search(pane)));
      if (menu) return menu;
    }
    return null;
  }

  protected override measure(node: TreeNode): Box | null {
    if (isInContextMenu(node)) return this.measureInContextMenu(node);
    const box = super.measure(node);
    return box && isHeader(node) ? { ...box, rect: this.correctHeader(node, box.rect) } : box;
  }

  /** A view's scroll bars are not in the tree. It shows one along an axis on which its cells overflow. */
  protected override bodyOf(table: TreeNode, whole: Rect): Rect {
    const rect = super.bodyOf(table, whole);
    if (!this.walker.isFlatTable(table)) return rect;
    const { rows, columns } = this.reader.ask([table.ref], 'rows', 'columns')[0]!;
    if (!rows || !columns) return rect;
    const corners = this.reader.objects([
      CALLS.cellAt(table.ref, 0, 0),
      CALLS.cellAt(table.ref, rows - 1, columns - 1),
    ]);
    const { left, top, right, bottom } = union([rect, ...corners.flatMap((ref) => super.measure({ ref })?.rect ?? [])]);
    const barPx = Math.round(BAR_PX * this.anchor.scale);
    const bottomBarPx = (left < rect.left || right > rect.right) && !liesIn(table, KIND.comboBox) ? barPx : 0;
    const sideBarPx = top < rect.top || bottom > rect.bottom ? barPx : 0;
    return { ...rect, right: rect.right - sideBarPx, bottom: rect.bottom - bottomBarPx };
  }

  /** Qt tells where a header would be if its table had not scrolled. A cell in view tells how far it has, by its far edge. */
  private correctHeader({ kind, parent }: TreeNode, told: Rect): Rect {
    const { reader, anchor } = this;
    const [axis, line, edge] =
      kind === KIND.tableColumnHeader ? (['x', 'column', 'left'] as const) : (['y', 'row', 'top'] as const);
    const extentsAt = (index: number): Extents | null | undefined =>
      reader.ask(reader.objects([CALLS[`${line}Header`](parent!.ref, index)]), 'onScreen')[0]?.onScreen;
    const cell = parent && findCellInView(reader, parent.ref);
    const own = cell && extentsAt(cell[line]);
    const endOf = ([x, y, width, height]: Extents): number => (axis === 'x' ? x + width : y + height);
    const scrolledPx = own ? endOf(own) - endOf(cell.extents) : 0;
    if (!own || scrolledPx <= GRID_PX) return told;
    const rect = shift(told, { x: 0, y: 0, [axis]: -Math.round(scrolledPx * anchor.scale) });
    // The first header starts where the table's corner ends, and the corner hides what has scrolled beneath it.
    const [start, corner] = [extentsAt(0) ?? own, reader.one(parent.ref, 'onScreen')!].map(
      (each) => scaleExtents(anchor, each)[edge],
    );
    // A header that lies all beneath the corner is moved on by as much, out of the table.
    return intersect(rect, { ...rect, [edge]: start }) ?? shift(rect, { x: 0, y: 0, [axis]: corner! - start! });
  }

  /** An action that is in several menus is one object, with the extents that it has in the first. So the menu is asked what lies where. */
  private measureInContextMenu({ key, parent }: TreeNode): Box | null {
    const [x, y, width, height] = this.reader.one(parent!.ref, 'onScreen') ?? [0, 0, 0, 0];
    const keysAt = (acrossPx: number, steps: number[]): (string | null)[] =>
      this.reader
        .callAll<Ref>(steps.map((i) => CALLS.atPoint(parent!.ref, { x: x + acrossPx, y: y + i * STEP_PX })))
        .map((ref) => (isObject(ref) ? keyOf(ref) : null));
    this.column ??= keysAt(BORDER_PX, range(0, Math.ceil(height / STEP_PX)));
    const [first, last] = [this.column.indexOf(key), this.column.lastIndexOf(key)];
    if (first < 0) return null;
    // A menu that is higher than the screen has several columns, and only the first is known.
    const across = keysAt(width - BORDER_PX, [first])[0] === key ? width - 2 * BORDER_PX : 1;
    return {
      rect: scaleExtents(this.anchor, [x + BORDER_PX, y + first * STEP_PX, across, (last - first) * STEP_PX + 1]),
    };
  }
}
