import { heightOf, intersect } from '../../../geometry.js';
import { COMPOSITE_ROLES, CONTROL_ROLES } from '../../../roles.js';
import { describeNode, type Cover } from '../../ports/index.js';
import { CONTROL_TYPE } from './constants.js';
import { boxOf, identify } from './describe.js';
import { lineageOf, type UiaNode } from './nodes.js';
import type { Snapshot } from './protocol.js';

const isControl = (snapshot: Snapshot): boolean =>
  CONTROL_ROLES.includes(identify(snapshot).role) || snapshot.ControlType === CONTROL_TYPE.ScrollBar;

const nameOf = (snapshot: Snapshot): string => describeNode({ ...identify(snapshot), key: '', parent: null });

const ownsParts = ({ element }: UiaNode, anyPart: boolean): boolean =>
  anyPart || COMPOSITE_ROLES.includes(element.role);

/** The name of what `ElementFromPoint` has found, unless a press on that reaches `node`. */
export function judge(node: UiaNode, found: Snapshot | null, anyPart: boolean): string | null {
  const lineage: Snapshot[] = [];
  for (let each = found ?? undefined; each; each = each.children[0]) lineage.unshift(each);
  if (lineage.length === 0) return 'something that its program does not name';
  const depth = lineage.findIndex(({ key }) => key === node.snapshot.key);
  const control = lineage.slice(0, depth < 0 ? undefined : depth).find(isControl);
  if (depth >= 0) return control && !ownsParts(node, anyPart) ? nameOf(control) : null;
  // Text and images pass a press on to what holds them.
  const isHolder = lineage[0]!.key === node.outer?.snapshot.key;
  return isHolder && !isControl(node.snapshot) ? null : nameOf(control ?? lineage[0]!);
}

/** A bar with too many tabs has two arrows at its end, each at most as wide as the bar is high. Qt can leave one out of its tree. */
function findTabArrows({ outer: bar, element }: UiaNode): Cover[] {
  const box = element.role === 'tab' && bar && boxOf(bar.snapshot);
  const tabs =
    bar?.snapshot.children.flatMap((each) => (each.ControlType === CONTROL_TYPE.TabItem && boxOf(each)) || []) ?? [];
  if (!box || !tabs.some(({ left, right }) => left < box.left || right > box.right)) return [];
  const height = Math.min(heightOf(box), ...tabs.map(heightOf));
  return [{ rect: { ...box, left: box.right - 2 * height }, name: 'an arrow that scrolls the tabs' }];
}

/** Without `ElementFromPoint`, nothing tells which of two overlapping siblings is in front, so each covers the other. */
export function findOverlaps(node: UiaNode, nodes: readonly UiaNode[], anyPart: boolean): Cover[] {
  const lineage = lineageOf(node);
  const isRival = (other: UiaNode): boolean =>
    lineageOf(other.outer).includes(node)
      ? isControl(other.snapshot) && !ownsParts(node, anyPart)
      : !lineage.includes(other) && lineage.includes(other.outer!);
  const overlaps = nodes.flatMap((other) => {
    const rect = other.shown && node.shown && isRival(other) && intersect(other.shown, node.shown);
    return rect ? { rect, name: nameOf(other.snapshot) } : [];
  });
  return [...overlaps, ...findTabArrows(node)];
}
