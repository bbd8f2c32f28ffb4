import type { Rect } from '../../../contract.js';
import { heightOf, intersect } from '../../../geometry.js';
import { waitFor, type Clock } from '../../clock.js';
import { describeNode, hitOn, partAt, type ElementNode, type Hit, type HitRegion } from '../../ports/index.js';
import { identify } from './describe.js';
import { childrenOf, hasType, lineageOf, rectOf, type Item } from './item.js';
import { idOf, lookOf } from './kept.js';
import type { UiaNode } from './nodes.js';
import type { Snapshot } from './protocol.js';

/** How long a page gets for each true hit test, and how many it gets to give the same answer twice. */
const PAGE_TEST_MS = 50;
const MOST_PAGE_TESTS = 5;

export const shownOf = ({ place: { shown } }: UiaNode): Rect | null => (typeof shown === 'string' ? null : shown);

/** Whether a node is the element that a hit test has told. Without a RuntimeId of its own, it has to look the same and have the same parent. */
function isSame({ snapshot, outer }: UiaNode, told: Snapshot, matched: ReadonlySet<UiaNode>): boolean {
  if (idOf(snapshot) !== idOf(told) || snapshot.ControlType !== told.ControlType) return false;
  return snapshot.key === idOf(told) || (lookOf(snapshot) === lookOf(told) && (!outer || matched.has(outer)));
}

/** What `ElementFromPoint` has found. `found` is the outermost of its ancestors, each of which has the next as its only child. */
export function hitOf(node: UiaNode, found: Snapshot | null): Hit {
  const [lineage, matched] = [lineageOf(node).reverse(), new Set<UiaNode>()];
  let innermost: ElementNode | null = null;
  for (
    let item: Item | undefined = found ? { snapshot: found, outer: null } : undefined;
    item;
    [item] = childrenOf(item)
  ) {
    const { snapshot } = item;
    const known = lineage.find((each) => !matched.has(each) && isSame(each, snapshot, matched));
    if (known) matched.add(known);
    const traits = { takesPress: hasType(item, 'ScrollBar') };
    innermost = { ...(known?.element ?? { ...identify(item), key: `hit ${snapshot.key}`, traits }), parent: innermost };
  }
  return innermost ? hitOn(innermost) : { is: 'unknown', why: 'it names nothing at that point' };
}

/** A page's first answer is an old one or a guess, and only starts the true test. Two later answers have to agree. */
export function askUntilSettled(clock: Clock, ask: () => Hit): Hit {
  const summaryOf = (hit: Hit): string => (hit.is === 'element' ? hit.path.map(({ key }) => key).join() : hit.is);
  ask();
  for (let count = 0, last: string | undefined; count < MOST_PAGE_TESTS; count++) {
    // The pause is short of its length only if the call's time has run out.
    const endMs = clock.now() + PAGE_TEST_MS;
    if (!waitFor(clock, 2 * PAGE_TEST_MS, () => clock.now() >= endMs)) break;
    const hit = ask();
    if (summaryOf(hit) === last) return hit;
    last = summaryOf(hit);
  }
  return { is: 'unknown', why: 'its answers for that point have not settled' };
}

/** A bar with too many tabs has two arrows at its end, each at most as wide as the bar is high. Qt can leave one out of its tree. */
function findTabArrows({ outer: bar, element }: UiaNode): HitRegion[] {
  const box = element.role === 'tab' && bar?.place.box;
  if (!box) return [];
  const tabs = childrenOf(bar).flatMap((each) => (hasType(each, 'TabItem') && rectOf(each.snapshot)) || []);
  if (!tabs.some(({ left, right }) => left < box.left || right > box.right)) return [];
  const height = Math.min(heightOf(box), ...tabs.map(heightOf));
  return [partAt({ ...box, left: box.right - 2 * height }, 'an arrow that scrolls the tabs')];
}

/** Without `ElementFromPoint`, nothing tells which of two overlapping siblings is in front, so each covers the other. */
export function findOverlaps(node: UiaNode, nodes: readonly UiaNode[]): HitRegion[] {
  const [lineage, own] = [lineageOf(node), shownOf(node)];
  const isRival = (other: UiaNode): boolean =>
    other.place.hwnd === node.place.hwnd &&
    (lineageOf(other.outer).includes(node) || (!lineage.includes(other) && lineage.includes(other.outer!)));
  const overlaps = nodes.flatMap((other) => {
    const shown = shownOf(other);
    const rect = shown && own && isRival(other) && intersect(shown, own);
    return rect ? { rect, hit: hitOn(other.element, describeNode(other.element)) } : [];
  });
  return [...overlaps, ...findTabArrows(node)];
}
