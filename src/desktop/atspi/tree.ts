import { NAMED_BY_CONTENT } from '../../roles.js';
import type { Ref } from '../linux/bus.js';
import { ancestorsOf, type ElementQuery } from '../ports/index.js';
import { refsOf, type NodeSource, type TreeNode } from './node.js';
import { CALLS, isObject, keyOf, KIND, STATE } from './protocol.js';
import { readDescendants, readNodes } from './read-nodes.js';
import type { Reader } from './reader.js';
import { kindsOf } from './roles.js';
import { isFlatTable, MAX_CHILDREN, readTable } from './tables.js';
import { toolkitOf } from './toolkits/index.js';
import { isShown } from './toolkits/toolkit.js';

const MAX_DEPTH = 256;
/** Above this many children, `Collection` is quicker than asking each child. */
const MANY_CHILDREN = 60;

/** Gives each row or item that has no name the names of what lies in it. `nodes` is in the tree's order. */
function fillContents(nodes: readonly TreeNode[]): void {
  const texts = new Map<TreeNode, string[]>();
  for (const node of nodes) {
    if (!node.name || ancestorsOf(node).some(({ name, role }) => name === node.name && role !== 'combobox')) continue;
    for (const outer of ancestorsOf(node))
      if (!outer.name && NAMED_BY_CONTENT.includes(outer.role))
        (texts.get(outer) ?? texts.set(outer, []).get(outer)!).push(node.name);
  }
  for (const [node, names] of texts) Object.assign(node, { content: names.join(' '), parts: names });
}

/** The descendants of `roots`, which are of one program, in the tree's order. Each level is asked for at once. */
export function readTree(
  reader: Reader,
  roots: readonly TreeNode[],
  query: ElementQuery,
  seen: Set<string> = new Set(),
): TreeNode[] {
  if (roots.length === 0) return [];
  const toolkit = toolkitOf(roots[0]!);
  const kinds =
    query.roles?.flatMap((role) => kindsOf(role) ?? []) ??
    (query.role && NAMED_BY_CONTENT.includes(query.role) ? null : kindsOf(query.role));
  const below = new Map<TreeNode, TreeNode[]>();
  const add = (parent: TreeNode, node: TreeNode): unknown =>
    (below.get(parent) ?? below.set(parent, []).get(parent)!).push(node);
  const isNew = ({ ref }: { ref: Ref }): boolean => !seen.has(keyOf(ref)) && Boolean(seen.add(keyOf(ref)));

  /** Asks the program itself for the descendants that are showing. False if it cannot be asked. */
  function collect(node: TreeNode): boolean {
    const isWorthIt = toolkit.collection === 'top' || (toolkit.collection && node.childCount > MANY_CHILDREN);
    const refs = query.inViewOnly && isWorthIt ? reader.call<Ref[]>(CALLS.showing(node.ref, kinds ?? [])) : null;
    const nodes = refs ? readDescendants(reader, node, refs, kinds) : [];
    const others = refs && !nodes.some(query.wanted) ? collectWithoutShowing(node) : [];
    for (const found of [...nodes, ...others].filter(isNew)) add(node, found);
    return refs !== null;
  }

  function collectWithoutShowing(node: TreeNode): TreeNode[] {
    const asked = toolkit.mayLackShowing?.filter((kind) => !kinds || kinds.includes(kind)) ?? [];
    const refs = asked.length > 0 ? reader.call<Ref[]>(CALLS.showing(node.ref, asked, STATE.visible)) : null;
    return readDescendants(reader, node, refs ?? [], kinds);
  }

  for (let level = roots, depth = 0; level.length > 0 && depth < MAX_DEPTH; depth++) {
    let parents = level.filter(({ childCount, kind, cells }) => childCount !== 0 || cells || kind === KIND.table);
    if (query.inViewOnly && toolkit.hidesChildren) {
      reader.ask(refsOf(parents), 'states');
      parents = parents.filter(
        (node) => node.cells || (isShown(toolkit, reader, node) && !toolkit.isClosed?.(reader, node)),
      );
    }
    const sources: NodeSource[] = [];
    const rows: TreeNode[] = [];
    const plain = parents.filter((node) => {
      const inView = query.inViewOnly && node.childCount > MANY_CHILDREN && toolkit.childrenInView?.(reader, node);
      if (inView) sources.push(...inView.map((ref) => ({ ref, parent: node })));
      else if (node.cells)
        sources.push(
          ...node.cells.map((ref, column) => ({ ref, parent: node, cell: { row: node.cell!.row, column } })),
        );
      else if (isFlatTable(reader, node)) {
        const table = readTable(reader, node, query);
        for (const row of table.rows) rows.push(row);
        for (const source of table.sources) sources.push(source);
      } else return node.childCount <= MAX_CHILDREN && !collect(node);
      return false;
    });
    reader
      .ask(refsOf(plain), 'children')
      .forEach(({ children }, i) => children?.forEach((ref) => sources.push({ ref, parent: plain[i]! })));
    level = readNodes(reader, roots[0]!.toolkit, sources.filter(({ ref }) => isObject(ref)).filter(isNew), kinds);
    for (const node of [...level, ...rows]) add(node.parent!, node);
  }

  const flatten = (parent: TreeNode): TreeNode[] =>
    (below.get(parent) ?? []).flatMap((node) => [node, ...flatten(node)]);
  const nodes = roots.flatMap(flatten);
  if (!kinds) fillContents(nodes);
  return nodes;
}
