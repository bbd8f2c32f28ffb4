// LibreOffice 7.4 draws most of its window itself, inside a GTK 3 window, and puts some GTK widgets inside that again.
import type { Rect } from '../../../contract.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { partAt, type HitRegion } from '../../ports/index.js';
import { scaleExtents } from '../anchors.js';
import { lineageOf, MAX_CHILDREN, refsOf, type NodeSource, type TreeNode } from '../node.js';
import { hasPlace } from '../protocol.js';
import { KIND } from '../roles.js';
import type { Box } from './base/layout.js';
import type { Identity, Search } from './base/walker.js';
import { Gtk3HitTester, Gtk3Layout, Gtk3Walker } from './gtk/gtk3.js';
import { identifyField, OfficeDescriber } from './libreoffice-fields.js';
import type { Grid } from './widgets.js';

const ARROW_PX = 15;
const CELL_NAME = /^\s*([a-z]{1,3})([1-9]\d{0,6})\s*$/i;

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
    if (rows * columns <= MAX_CHILDREN || (mayBeCell && typeof name !== 'string'))
      return super.gridOf(table, rows, columns, search);
    const [, letters = '', digits] = (mayBeCell && CELL_NAME.exec(name as string)) || [];
    const column = [...letters.toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    return Number(digits) <= rows && column <= columns ? [[Number(digits) - 1], [column - 1]] : [[], []];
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
