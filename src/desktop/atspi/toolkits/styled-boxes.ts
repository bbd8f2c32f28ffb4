// A page that draws a check box itself shrinks the real one or puts it far away, and leaves the press to its label.
import { heightOf, widthOf } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import type { TreeNode } from '../node.js';
import { isObject, KIND, RELATION, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import type { Box, Scene } from './toolkit.js';

export const CHECK_BOXES = [KIND.checkBox, KIND.radioButton, KIND.switch, KIND.toggleButton];
/** A box that is no thicker than the first, or further left of its window than the second, is not meant to be seen. */
const [THIN_PX, FAR_PX] = [4, 900];

type Lineage = Pick<TreeNode, 'ref' | 'kind' | 'parent'>;

/** The label that a check box lies in, or else the one that names it. */
function labelOf(reader: Reader, { ref, kind, parent }: Lineage): Ref | null {
  if (!CHECK_BOXES.includes(kind)) return null;
  if (parent?.kind === KIND.label) return parent.ref;
  const [label] = reader.one(ref, 'relations')?.find(([type]) => type === RELATION.labelledBy)?.[1] ?? [];
  return isObject(label) && reader.one(label, 'kind') === KIND.label ? label : null;
}

export function isShownByLabel(reader: Reader, node: Lineage): boolean {
  if (reader.has(node.ref, STATE.showing)) return true;
  const label = reader.has(node.ref, STATE.visible) ? labelOf(reader, node) : null;
  return label !== null && reader.has(label, STATE.showing);
}

export function orBoxOfLabel({ reader, anchor }: Scene, node: TreeNode, measure: (ref: Ref) => Box | null): Box | null {
  const own = measure(node.ref);
  const isPutAway =
    !own ||
    Math.min(widthOf(own.rect), heightOf(own.rect)) <= THIN_PX * anchor.scale ||
    own.rect.right < anchor.pane.bounds.left - FAR_PX;
  const label = isPutAway ? labelOf(reader, node) : null;
  return (label && measure(label)) ?? own;
}
