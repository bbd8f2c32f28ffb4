import type { Ref } from '../linux/bus.js';
import { ancestorsOf, type ElementNode } from '../ports/index.js';

/** An accessible object, as plain data. */
export interface TreeNode extends ElementNode {
  readonly ref: Ref;
  readonly kind: number;
  readonly parent: TreeNode | null;
  readonly childCount: number;
  /** Its place in a table that has no objects for its rows. */
  readonly cell?: { readonly row: number; readonly column: number };
  /** Set for a row of such a table. `ref` is then that of its first cell. */
  readonly cells?: readonly Ref[];
  content?: string;
  parts?: readonly string[];
}

export type NodeSource = Pick<TreeNode, 'ref' | 'parent' | 'cell'>;

/** An element crosses threads with all its ancestors, which takes room on the stack. */
export const MAX_DEPTH = 600;
/** Above this many children, asking for those in view is quicker than asking each child. */
export const MANY_CHILDREN = 60;
/** A spreadsheet offers billions of cells, and would make them all if it were asked. */
export const MAX_CHILDREN = 20_000;

/** The node, then its ancestors. */
export const lineageOf = (node: TreeNode): TreeNode[] => [node, ...ancestorsOf(node)];
export const topOf = (node: TreeNode): TreeNode => ancestorsOf(node).at(-1) ?? node;
export const refsOf = (nodes: readonly { readonly ref: Ref }[]): Ref[] => nodes.map(({ ref }) => ref);

/** The whole numbers from `first` up to, and without, `end`. */
export const range = (first: number, end: number): number[] =>
  Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);

/** The indexes below `count` that lie at most `reach` from `middle`. */
export const around = (middle: number, reach: number, count: number): number[] =>
  range(Math.max(0, middle - reach), Math.min(count, middle + reach + 1));

/** The value for `key`, which `make` gives the first time. */
export function remember<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}
