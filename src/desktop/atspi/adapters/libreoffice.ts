// LibreOffice 7.4 draws most of its window itself, inside a GTK 3 window, and puts some GTK widgets inside that again.
import type { Rect } from '../../../contract.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { partAt, type HitRegion } from '../../ports/index.js';
import { scaleExtents } from '../anchors.js';
import { lineageOf, MAX_CHILDREN, range, refsOf, type NodeSource, type TreeNode } from '../node.js';
import { CALLS, hasPlace, STATE } from '../protocol.js';
import { KIND } from '../roles.js';
import type { Box } from './base/layout.js';
import type { Identity, Search } from './base/walker.js';
import { Gtk3HitTester, Gtk3Layout, Gtk3Walker } from './gtk/gtk3.js';
import { identifyField, OfficeDescriber } from './libreoffice-fields.js';
import type { Grid } from './widgets.js';

const ARROW_PX = 15;
const CELL_NAME = /^\s*([a-z]{1,3})([1-9]\d{0,6})\s*$/i;

const MOST_CELLS_IN_VIEW = 5000;

/** The row and the column of a name such as B2, from 0. */
function placeOf(name: string): { row: number; column: number } | null {
  const [, letters, digits] = CELL_NAME.exec(name) ?? [];
  if (!letters) return null;
  const column = [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

class OfficeWalker extends Gtk3Walker {
  protected override identify(given: Identity, source: NodeSource): Identity {
    return identifyField(this.reader, given, source);
  }

  /** `Collection` would make every cell of a sheet. */
  protected override descendantsInView(): null {
    return null;
  }

  /** A sheet's cell is found by its name, such as B2, wherever it is. */
  protected override gridOf(table: TreeNode, rows: number, columns: number, search: Search): Grid {
    const { name, role } = search;
    const mayBeCell = !role || role === 'cell';
    if (!this.isSheet(table)) return super.gridOf(table, rows, columns, search);
    if (mayBeCell && typeof name !== 'string')
      return (search.skipsEmptyCells && this.gridInView(table)) || super.gridOf(table, rows, columns, search);
    const place = mayBeCell ? placeOf(name as string) : null;
    return place && place.row < rows && place.column < columns ? [[place.row], [place.column]] : [[], []];
  }

  protected override neededCells<Cell extends NodeSource>(table: TreeNode, cells: Cell[], search: Search): Cell[] {
    if (!search.skipsEmptyCells || !this.isSheet(table)) return cells;
    const lengths = this.reader.each(refsOf(cells), 'length');
    this.reader.ask(refsOf(cells), 'states');
    return cells.filter(({ ref }, i) => lengths[i] !== 0 || this.reader.has(ref, STATE.focused));
  }

  private isSheet({ ref }: TreeNode): boolean {
    const { rows, columns } = this.reader.ask([ref], 'rows', 'columns')[0]!;
    return rows! * (columns ?? 0) > MAX_CHILDREN;
  }

  /** The cells between those at the sheet's corners. Null if frozen or hidden rows put too many between them. */
  private gridInView({ ref }: TreeNode): Grid | null {
    const area = this.reader.one(ref, 'onScreen');
    if (!hasPlace(area)) return null;
    const [x, y, width, height] = area;
    const corners = [
      { x: x + 1, y: y + 1 },
      { x: x + width - 2, y: y + height - 2 },
    ];
    const cells = this.reader.objects(corners.map((at) => CALLS.atPoint(ref, at)));
    const [a, b] = this.reader.each(cells, 'name').map((name) => placeOf(name ?? ''));
    if (!a || !b) return null;
    const between = (axis: 'row' | 'column'): number[] =>
      range(Math.min(a[axis], b[axis]), Math.max(a[axis], b[axis]) + 1);
    const count = (Math.abs(b.row - a.row) + 1) * (Math.abs(b.column - a.column) + 1);
    return count <= MOST_CELLS_IN_VIEW ? [between('row'), between('column')] : null;
  }
}

class OfficeLayout extends Gtk3Layout {
  /**
   * Until the pointer has moved over the window, LibreOffice's own extents leave out GTK's menu bar. Its outermost object
   * fills a GTK widget, whose place is right, so the two tell the error.
   */
  protected override measure(node: TreeNode): Box | null {
    const root = lineageOf(node).findLast(({ kind, parent }) => kind === KIND.rootPane && parent);
    if (!root || this.reader.attribute(node.ref, 'toolkit') === 'gtk') return super.measure(node);
    const [own, claimed, actual] = this.reader.each(refsOf([node, root, root.parent!]), 'onScreen');
    if (!hasPlace(own) || !claimed || !actual) return null;
    const fills = claimed[2] === actual[2] && claimed[3] === actual[3];
    const [dx, dy] = fills ? [actual[0] - claimed[0], actual[1] - claimed[1]] : [0, 0];
    return { rect: scaleExtents(this.anchor, [own[0] + dx, own[1] + dy, own[2], own[3]]) };
  }
}

class OfficeHitTester extends Gtk3HitTester {
  /** A toolbar's button is one object with the arrow that opens its list. */
  protected override deadPartsOf(node: TreeNode, rect: Rect): HitRegion[] {
    const hasArrow = node.parent?.kind === KIND.toolBar && node.role === 'button' && widthOf(rect) > heightOf(rect);
    const left = rect.right - Math.round(ARROW_PX * this.layout.anchor.scale);
    return hasArrow ? [partAt({ ...rect, left }, 'its own arrow')] : super.deadPartsOf(node, rect);
  }
}

export const libreoffice = {
  Walker: OfficeWalker,
  Describer: OfficeDescriber,
  Layout: OfficeLayout,
  HitTester: OfficeHitTester,
};
