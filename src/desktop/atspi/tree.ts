import type { Role } from '../../roles.js';
import type { Ref } from '../linux/bus.js';
import type { ElementNode } from '../ports/index.js';
import { KIND, LABELLED_BY, roleOf, type Ask } from './accessible.js';

export interface TreeNode extends ElementNode {
  readonly ref: Ref;
  readonly kind: number;
  readonly parent: TreeNode | null;
}

/** A spreadsheet offers every one of its cells, and would make them all if it were asked. */
const MAX_CHILDREN = 20_000;
const MAX_DEPTH = 256;
const LABELLED: readonly Role[] = ['textbox', 'combobox', 'slider', 'spinbutton'];

export const keyOf = (ref: Ref): string => ref.join(' ');

export const isInComboBox = (node: TreeNode | null): boolean =>
  node !== null && (node.kind === KIND.comboBox || isInComboBox(node.parent));

/** Reads what these objects are. A field goes by its label, if it has no name. */
export function readNodes(
  ask: Ask,
  places: readonly Pick<TreeNode, 'ref' | 'parent'>[],
): (TreeNode & { childCount: number })[] {
  const answers = ask(
    places.map(({ ref }) => ref),
    'name',
    'kind',
    'childCount',
  );
  const nodes = places.flatMap(({ ref, parent }, i) => {
    const { name, kind, childCount } = answers[i]!;
    if (kind === null) return [];
    const role = roleOf(kind, name ?? '', { inComboBox: isInComboBox(parent) });
    return [{ key: keyOf(ref), ref, parent, kind, role, name: name ?? '', childCount: childCount ?? 0 }];
  });
  // Toolkits name a combo box after what is chosen in it.
  const fields = nodes.filter(({ name, role }) => role === 'combobox' || (!name && LABELLED.includes(role)));
  const labelled = ask(
    fields.map(({ ref }) => ref),
    'relations',
  ).flatMap(({ relations }, i) => {
    const label = relations?.find(([type]) => type === LABELLED_BY)?.[1][0];
    return label ? [{ field: fields[i]!, label }] : [];
  });
  ask(
    labelled.map(({ label }) => label),
    'name',
  ).forEach(({ name }, i) => name && (labelled[i]!.field.name = name));
  return nodes;
}

/** All that lies in a top-level object and has not been `seen`, parents first. Each level is asked for at once. */
export function readTree(ask: Ask, top: Ref, seen: Set<string>): TreeNode[] {
  const childrenOf = new Map<TreeNode | null, TreeNode[]>();
  let level: Pick<TreeNode, 'ref' | 'parent'>[] = [{ ref: top, parent: null }];
  for (let depth = 0; level.length > 0 && depth < MAX_DEPTH; depth++) {
    const nodes = readNodes(
      ask,
      level.filter(({ ref }) => !seen.has(keyOf(ref)) && seen.add(keyOf(ref))),
    );
    for (const node of nodes)
      (childrenOf.get(node.parent) ?? childrenOf.set(node.parent, []).get(node.parent)!).push(node);
    const parents = nodes.filter(({ childCount }) => childCount > 0 && childCount <= MAX_CHILDREN);
    level = ask(
      parents.map(({ ref }) => ref),
      'children',
    ).flatMap(({ children }, i) => (children ?? []).map((ref) => ({ ref, parent: parents[i]! })));
  }
  const below = (parent: TreeNode | null): TreeNode[] =>
    (childrenOf.get(parent) ?? []).flatMap((node) => [node, ...below(node)]);
  return below(null);
}
