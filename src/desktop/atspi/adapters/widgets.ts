// What the toolkits of widgets share, unlike browsers: hidden containers hide their children, and tables have no rows.
import type { Rect } from '../../../contract.js';
import type { Role } from '../../../roles.js';
import type { Ref } from '../../linux/bus.js';
import {
  around,
  MANY_CHILDREN,
  MAX_CHILDREN,
  range,
  refsOf,
  remember,
  type NodeSource,
  type TreeNode,
} from '../node.js';
import { CALLS, hasPlace, isObject, keyOf, STATE, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';
import { KIND } from '../roles.js';
import { Layout } from './base/layout.js';
import { Walker, type Search } from './base/walker.js';

/** A table of up to this many cells is read whole even when only the part in view is wanted. */
const FEW_CELLS = 300;
/** Columns differ in width, so at least this many are read on each side of one that is in view. */
const NEAR_COLUMNS = 40;
const TABLES = [KIND.table, KIND.treeTable, KIND.tree, KIND.list];
const ROLES_IN_TABLES: readonly Role[] = ['cell', 'columnheader', 'generic', 'listitem', 'option', 'row', 'treeitem'];

/** The rows and the columns of a table that a search reads. */
export type Grid = [rows: number[], columns: number[]];

/** The children of a container that lie at some points spread over `area`, which is in the toolkit's pixels. */
export function sampleChildren(reader: Reader, container: Ref, [x, y, width, height]: Extents): Ref[] {
  const points = [0.5, 0.3, 0.7, 0.15, 0.85].flatMap((down) =>
    [0.1, 0.5].map((across) => ({ x: x + across * width, y: y + down * height })),
  );
  const found = reader.objects(points.map((at) => CALLS.atPoint(container, at)));
  return [...new Map(found.map((ref) => [keyOf(ref), ref])).values()].filter((ref) => keyOf(ref) !== keyOf(container));
}

export function findCellInView(reader: Reader, table: Ref): { row: number; column: number; extents: Extents } | null {
  const area = reader.one(table, 'onScreen');
  for (const ref of hasPlace(area) ? sampleChildren(reader, table, area) : []) {
    const { index, onScreen } = reader.ask([ref], 'index', 'onScreen')[0]!;
    const [row, column] = reader.callAll<number>([CALLS.rowOf(table, index ?? -1), CALLS.columnOf(table, index ?? -1)]);
    if (hasPlace(onScreen) && (row ?? -1) >= 0)
      return { row: row!, column: Math.max(0, column ?? 0), extents: onScreen };
  }
  return null;
}

export class WidgetWalker extends Walker {
  override isFlatTable({ ref, kind }: TreeNode): boolean {
    return TABLES.includes(kind) && this.reader.one(ref, 'rows') !== null;
  }

  protected override mayShowChildren(containers: TreeNode[]): TreeNode[] {
    this.reader.ask(refsOf(containers), 'states');
    return containers.filter((node) => node.cells || this.isShown(node));
  }

  protected override childrenOf(node: TreeNode, search: Search): NodeSource[] | null {
    const inView = search.inViewOnly && node.childCount > MANY_CHILDREN && this.childrenInView(node);
    if (inView) return inView.map((ref) => ({ ref, parent: node }));
    if (node.cells)
      return node.cells.map((ref, column) => ({ ref, parent: node, cell: { row: node.cell!.row, column } }));
    return this.isFlatTable(node) ? this.readTable(node, search) : null;
  }

  /** Of a huge table, only the part near the view is read. */
  protected gridOf(table: TreeNode, rows: number, columns: number, { inViewOnly }: Search): Grid {
    const count = rows * columns;
    const cell = count > (inViewOnly ? FEW_CELLS : MAX_CHILDREN) && findCellInView(this.reader, table.ref);
    if (!cell) return count <= MAX_CHILDREN ? [range(0, rows), range(0, columns)] : [[], []];
    const [across, down] = [2, 3].map((i) => Math.ceil(this.reader.one(table.ref, 'onScreen')![i]! / cell.extents[i]!));
    // A list of icons puts its rows side by side too.
    const reach = table.kind === KIND.list ? down! * across! : down!;
    return [around(cell.row, reach, rows), around(cell.column, Math.max(NEAR_COLUMNS, across!), columns)];
  }

  protected neededCells<Cell extends NodeSource>(_table: TreeNode, cells: Cell[], _search: Search): Cell[] {
    return cells;
  }

  /** The objects to use for those that a table has just given, in the same order. */
  protected lastingObjects(_table: TreeNode, _part: 'cells' | 'headers', refs: readonly Ref[]): readonly Ref[] {
    return refs;
  }

  /** A table's headers, and its cells in rows of our own making. It is read through `Table`, since it can be huge. */
  private readTable(table: TreeNode, search: Search): NodeSource[] {
    const { reader } = this;
    const roles = search.roles ?? [search.role ?? 'generic'];
    if (!roles.some((role) => ROLES_IN_TABLES.includes(role)) && table.childCount > FEW_CELLS) return [];
    const size = reader.ask([table.ref], 'rows', 'columns')[0]!;
    const [down, across] = this.gridOf(table, size.rows!, size.columns ?? 0, search);
    const places = down.flatMap((row) => across.map((column) => ({ row, column })));
    const given = reader
      .callAll<Ref>(places.map(({ row, column }) => CALLS.cellAt(table.ref, row, column)))
      .flatMap((ref, i) => (isObject(ref) ? { ref, cell: places[i]!, parent: table } : []));
    const all = this.lastingObjects(table, 'cells', refsOf(given)).map((ref, i) => ({ ...given[i]!, ref }));
    const cells = this.neededCells(table, all, search);
    if (table.kind === KIND.list) return cells;

    const rows = new Map<number, TreeNode & { cells: Ref[] }>();
    const inRows = cells.map(({ ref, cell }) => {
      const identity = { key: `${table.key} row ${cell.row}`, kind: KIND.tableRow, role: 'row', name: '' } as const;
      const row = remember(rows, cell.row, () => ({ ...identity, ref, parent: table, childCount: 0, cell, cells: [] }));
      row.cells.push(ref);
      return { ref, cell, parent: row };
    });
    const columns = new Set([...range(0, Math.min(size.columns ?? 0, NEAR_COLUMNS)), ...across]);
    const headers = reader.objects([
      ...[...columns].map((column) => CALLS.columnHeader(table.ref, column)),
      ...[...rows.keys()].map((row) => CALLS.rowHeader(table.ref, row)),
    ]);
    return [...this.lastingObjects(table, 'headers', headers).map((ref) => ({ ref, parent: table })), ...inRows];
  }
}

export class WidgetLayout extends Layout {
  protected override bodyOf(table: TreeNode, rect: Rect): Rect {
    if (!this.walker.isFlatTable(table) || table.kind === KIND.list) return rect;
    const [above, beside] = (['column', 'row'] as const).map((axis) => this.findHeader(table, axis));
    return {
      ...rect,
      top: Math.max(rect.top, (above?.bottom ?? -Infinity) + 1),
      left: Math.max(rect.left, (beside?.right ?? -Infinity) + 1),
    };
  }

  /** The rect of one of a table's headers. The first can be that of a hidden column, and then a cell in view names another. */
  private findHeader({ ref: table }: TreeNode, axis: 'column' | 'row'): Rect | undefined {
    const { reader } = this;
    const headerAt = (index: number | undefined): Ref | undefined =>
      index === undefined ? undefined : reader.objects([CALLS[`${axis}Header`](table, index)])[0];
    const rectOf = (ref: Ref | undefined): Rect | undefined => {
      const { onScreen, inWindow } = (ref && reader.ask([ref], 'onScreen', 'inWindow', 'states')[0]) ?? {};
      if (!onScreen || !inWindow || !reader.has(ref!, STATE.visible)) return undefined;
      const [x, y, width, height] = onScreen;
      const widened = [x, y, width || Number(height > 0), height || Number(width > 0)] as const;
      return hasPlace(widened) ? this.toBox(widened, inWindow).rect : undefined;
    };
    // Qt 5.15 crashes when it is asked for the header of a row that does not exist.
    const first = reader.one(table, `${axis}s`) ? headerAt(0) : undefined;
    return first && (rectOf(first) ?? rectOf(headerAt(findCellInView(reader, table)?.[axis])));
  }
}
