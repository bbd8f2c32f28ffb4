import { heightOf, intersect } from '../../../geometry.js';
import { describeNode, hitOn, partAt, type ElementNode, type Hit, type HitRegion } from '../../ports/index.js';
import { CONTROL_TYPE } from './constants.js';
import { boxOf, identify } from './describe.js';
import { lineageOf, type UiaNode } from './nodes.js';
import type { Snapshot } from './protocol.js';

/** What `ElementFromPoint` has found. `found` is the outermost of its ancestors, each of which has the next as its only child. */
export function hitOf(node: UiaNode, found: Snapshot | null): Hit {
  const known = new Map(lineageOf(node).map(({ snapshot, element }) => [snapshot.key, element]));
  let innermost: ElementNode | null = null;
  for (let each = found ?? undefined; each; each = each.children[0]) {
    const traits = { takesPress: each.ControlType === CONTROL_TYPE.ScrollBar };
    innermost = {
      ...(known.get(each.key) ?? { ...identify(each), key: `uia ${each.key}`, traits }),
      parent: innermost,
    };
  }
  return innermost ? hitOn(innermost) : { is: 'unknown', why: 'it names nothing at that point' };
}

/** A bar with too many tabs has two arrows at its end, each at most as wide as the bar is high. Qt can leave one out of its tree. */
function findTabArrows({ outer: bar, element }: UiaNode): HitRegion[] {
  const box = element.role === 'tab' && bar && boxOf(bar.snapshot);
  const tabs =
    bar?.snapshot.children.flatMap((each) => (each.ControlType === CONTROL_TYPE.TabItem && boxOf(each)) || []) ?? [];
  if (!box || !tabs.some(({ left, right }) => left < box.left || right > box.right)) return [];
  const height = Math.min(heightOf(box), ...tabs.map(heightOf));
  return [partAt({ ...box, left: box.right - 2 * height }, 'an arrow that scrolls the tabs')];
}

/** Without `ElementFromPoint`, nothing tells which of two overlapping siblings is in front, so each covers the other. */
export function findOverlaps(node: UiaNode, nodes: readonly UiaNode[]): HitRegion[] {
  const lineage = lineageOf(node);
  const isRival = (other: UiaNode): boolean =>
    lineageOf(other.outer).includes(node) || (!lineage.includes(other) && lineage.includes(other.outer!));
  const overlaps = nodes.flatMap((other) => {
    const rect = other.shown && node.shown && isRival(other) && intersect(other.shown, node.shown);
    return rect ? { rect, hit: hitOn(other.element, describeNode(other.element)) } : [];
  });
  return [...overlaps, ...findTabArrows(node)];
}
