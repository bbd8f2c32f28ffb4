// A table's cell, by its row and its column.
import { ancestorsOf, hasRole, isInView, isWithin } from '../../desktop/ports/index.js';
import type { Element, ElementNode, ElementTree } from '../../desktop/ports/index.js';
import { centreOf } from '../../geometry.js';
import { nearestNames, show } from '../../validate.js';
import { FIT, fitOf, preferSameCase } from './names.js';
import { SCROLLED_AWAY } from './selector.js';

const NEAREST_NAMES = 5;

/** A row goes by the text of one of its cells, and a column by its header. An index counts from 0, and not the headers. */
export interface CellAddress {
  readonly row: string | RegExp | number;
  readonly column: string | RegExp | number;
}

/** The elements that have a text as their own. Those that have it with its case win. */
function withText(elements: readonly Element[], text: string | RegExp): Element[] {
  const fits = (each: Element): boolean =>
    [each, { ...each, name: each.value ?? '' }].some((node) => fitOf({ name: text, role: node.role }, node) > FIT.part);
  return preferSameCase(text, elements.filter(fits));
}

/** Where both show, the places decide, since a cell can span columns and a column can have been moved. */
function cellUnder(header: Element, index: number, cells: readonly Element[]): Element | undefined {
  const byIndex = cells.find(({ position }, i) => (position?.column ?? i) === index);
  if (!isInView(header) || !cells.some(isInView)) return byIndex;
  const { x } = centreOf(header.bounds);
  const under = cells.filter(isInView).find(({ bounds }) => bounds.left <= x && x <= bounds.right);
  return under ?? byIndex;
}

/** `evidence` gets the texts and the headers that have picked the cells out. */
export function findCells(tree: ElementTree, table: Element, address: CellAddress, evidence?: Element[][]): Element[] {
  const { row, column } = address;
  const all = tree.find({ wanted: () => true, under: [table], withValues: typeof row !== 'number' });
  const isTable = (node: ElementNode): boolean => node.role === 'table' || node.role === 'tree';
  const isOwn = (node: ElementNode): boolean => !isTable(table) || ancestorsOf(node).find(isTable)?.key === table.key;
  const children = new Map<string | undefined, Element[]>();
  for (const each of all)
    (children.get(each.parent?.key) ?? children.set(each.parent?.key, []).get(each.parent?.key)!).push(each);
  const cellsOf = ({ key }: ElementNode): Element[] => children.get(key) ?? [];
  const shown = all.filter(({ bounds }) => bounds !== 'hidden');
  const rows = shown.filter(
    (each) => hasRole(each, 'row') && isOwn(each) && cellsOf(each).some((cell) => hasRole(cell, 'cell')),
  );

  const texts =
    typeof row === 'number'
      ? []
      : withText(
          shown.filter((each) => !hasRole(each, 'row')),
          row,
        );
  const chosen = rows.filter((each, i) =>
    typeof row === 'number'
      ? (each.position?.row ?? i) === row
      : texts.some((text) => ancestorsOf<ElementNode>(text).find((outer) => hasRole(outer, 'row'))?.key === each.key),
  );
  evidence?.push(
    texts.filter((text) =>
      isWithin(
        text,
        chosen.map(({ key }) => key),
      ),
    ),
  );
  if (typeof column === 'number')
    return chosen.flatMap((each) => cellsOf(each).find(({ position }, i) => (position?.column ?? i) === column) ?? []);

  const headers = all.filter((each) => each.role === 'columnheader' && isOwn(each));
  const named = withText(headers, column);
  evidence?.push(named);
  const indexOf = (header: Element): number =>
    (header.parent?.role === 'row' ? cellsOf(header.parent) : headers).indexOf(header);
  return chosen.flatMap((each) => named.flatMap((header) => cellUnder(header, indexOf(header), cellsOf(each)) ?? []));
}

export function explainCell(tree: ElementTree, tables: readonly Element[], address: CellAddress): string {
  if (tables.some((table) => findCells(tree, table, address).length > 0)) return SCROLLED_AWAY;
  const all = tree.find({ wanted: () => true, under: tables });
  const headers = all.filter(({ role }) => role === 'columnheader').map(({ name }) => show(name));
  const texts = new Set(all.filter(({ name, role }) => name && role !== 'columnheader').map(({ name }) => name));
  const nearest = typeof address.row === 'number' ? [] : nearestNames(String(address.row), texts, NEAREST_NAMES);
  return [
    `It has ${all.filter((each) => hasRole(each, 'row')).length} row(s), and ${headers.length > 0 ? `the columns ${headers.join(', ')}` : 'no headers'}.`,
    ...(nearest.length > 0 ? [`The nearest texts are ${nearest.map(show).join(', ')}.`] : []),
  ].join(' ');
}
