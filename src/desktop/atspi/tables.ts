// Lists, trees and tables whose children are all their cells. They are read through `Table`, since they can be huge.
import type { Role } from '../../roles.js';
import type { Ref } from '../linux/bus.js';
import type { ElementQuery } from '../ports/index.js';
import type { NodeSource, TreeNode } from './node.js';
import { CALLS, isObject, KIND } from './protocol.js';
import type { Reader } from './reader.js';
import { findCellInView } from './table-samples.js';
import { toolkitOf } from './toolkits/index.js';

const TABLES = [KIND.table, KIND.treeTable, KIND.tree, KIND.list];
/** A table of up to this many cells is read whole even when only the part in view is wanted. */
const FEW_CELLS = 300;
/** A spreadsheet offers billions of cells, and would make them all if it were asked. */
export const MAX_CHILDREN = 20_000;
const MOST_COLUMNS_IN_VIEW = 40;
const ROLES_IN_TABLES: readonly Role[] = ['cell', 'columnheader', 'generic', 'listitem', 'option', 'row', 'treeitem'];

export const isFlatTable = (reader: Reader, node: TreeNode): boolean =>
  !!toolkitOf(node).flatTables && TABLES.includes(node.kind) && reader.one(node.ref, 'rows') !== null;

const span = (middle: number, reach: number, count: number): number[] =>
  Array.from({ length: 2 * reach + 1 }, (_, i) => middle - reach + i).filter((index) => index >= 0 && index < count);
const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

function chooseCells(reader: Reader, table: TreeNode, query: ElementQuery): [number, number][] {
  const { rows, columns } = reader.ask([table.ref], 'rows', 'columns')[0]!;
  const grid = (down: number[], across: number[]): [number, number][] =>
    down.flatMap((row) => across.map((column): [number, number] => [row, column]));
  const count = rows! * (columns ?? 0);
  if (count <= (query.inViewOnly ? FEW_CELLS : MAX_CHILDREN))
    return grid(upTo(Math.max(0, rows!)), upTo(Math.max(0, columns ?? 0)));
  const named = count > MAX_CHILDREN ? toolkitOf(table).cellsNamed?.(query) : null;
  if (named) return named.filter(([row, column]) => row < rows! && column < columns!);
  const cell = findCellInView(reader, table.ref);
  if (!cell) return count <= MAX_CHILDREN ? grid(upTo(rows!), upTo(columns!)) : [];
  const reach = Math.ceil(reader.one(table.ref, 'onScreen')![3] / cell.extents[3]);
  return grid(span(cell.row, reach, rows!), span(cell.column, MOST_COLUMNS_IN_VIEW, columns!));
}

/** A table's headers, and its cells in rows of our own making. A list's items are in no rows. */
export function readTable(
  reader: Reader,
  table: TreeNode,
  query: ElementQuery,
): { rows: TreeNode[]; sources: NodeSource[] } {
  const roles = query.roles ?? [query.role ?? 'generic'];
  if (!roles.some((role) => ROLES_IN_TABLES.includes(role)) && reader.one(table.ref, 'childCount')! > FEW_CELLS)
    return { rows: [], sources: [] };
  const places = chooseCells(reader, table, query);
  const cells = reader
    .callAll<Ref>(places.map((place) => CALLS.cellAt(table.ref, ...place)))
    .flatMap((ref, i) => (isObject(ref) ? { ref, cell: { row: places[i]![0], column: places[i]![1] } } : []));
  if (table.kind === KIND.list) return { rows: [], sources: cells.map((each) => ({ ...each, parent: table })) };

  const rows = new Map<number, TreeNode & { cells: Ref[] }>();
  const sources = cells.map(({ ref, cell }): NodeSource => {
    const identity = {
      key: `${table.key} row ${cell.row}`,
      kind: KIND.tableRow,
      role: 'row',
      name: '',
      childCount: 0,
    } as const;
    const row = rows.get(cell.row) ?? { ...identity, ref, parent: table, toolkit: table.toolkit, cell, cells: [] };
    rows.set(cell.row, row);
    row.cells.push(ref);
    return { ref, cell, parent: row };
  });
  const columns = upTo(Math.min(reader.one(table.ref, 'columns') ?? 0, MOST_COLUMNS_IN_VIEW));
  const headers = reader.callAll<Ref>([
    ...columns.map((column) => CALLS.columnHeader(table.ref, column)),
    ...[...rows.keys()].map((row) => CALLS.rowHeader(table.ref, row)),
  ]);
  return {
    rows: [...rows.values()],
    sources: [...headers.filter(isObject).map((ref) => ({ ref, parent: table })), ...sources],
  };
}
