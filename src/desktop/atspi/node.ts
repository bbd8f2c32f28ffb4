import type { Ref } from '../linux/bus.js';
import type { ElementNode } from '../ports/index.js';
import { KIND } from './protocol.js';

/** An accessible object, as plain data. */
export interface TreeNode extends ElementNode {
  readonly ref: Ref;
  readonly kind: number;
  readonly parent: TreeNode | null;
  readonly childCount: number;
  /** The name of its program's file in `toolkits/`. */
  readonly toolkit: string;
  /** Its place in a table that has no objects for its rows. */
  readonly cell?: { readonly row: number; readonly column: number };
  /** Set for a row of such a table. `ref` is then that of its first cell. */
  readonly cells?: readonly Ref[];
  content?: string;
  parts?: readonly string[];
}

export type NodeSource = Pick<TreeNode, 'ref' | 'parent' | 'cell'>;

/** The children of these kinds are drawn outside their parent. */
export const OPENERS = [KIND.menu, KIND.menuItem, KIND.popupMenu, KIND.comboBox];

export const topOf = (node: TreeNode): TreeNode => (node.parent ? topOf(node.parent) : node);
export const refsOf = (nodes: readonly { readonly ref: Ref }[]): Ref[] => nodes.map(({ ref }) => ref);
