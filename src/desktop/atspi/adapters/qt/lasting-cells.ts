// Qt makes a new object for a header, or for a tree's cell, each time that it is asked for one. The earlier object lives
// on and follows its item, so using that one again gives the item the same key in every search.
import type { Bus, Ref } from '../../../linux/bus.js';
import { remember, type TreeNode } from '../../node.js';
import { keyOf } from '../../protocol.js';
import { qt } from './qt.js';

/** The objects of a larger reading are not kept, since each would be asked about in the next. */
const MOST_KEPT = 3000;
/** How many objects of earlier readings are kept beside those, for items that have left the view. */
const MOST_ABSENT = 300;
const MOST_VIEWS = 200;

/** The objects of the latest readings of each view's cells, and of its headers. */
const keptOn = new WeakMap<Bus, Map<string, readonly Ref[]>>();

function without(refs: readonly Ref[], others: readonly Ref[]): Ref[] {
  const keys = new Set(others.map(keyOf));
  return refs.filter((ref) => !keys.has(keyOf(ref)));
}

export class LastingCellsWalker extends qt.Walker {
  protected override lastingObjects(table: TreeNode, part: 'cells' | 'headers', refs: readonly Ref[]): readonly Ref[] {
    const kept = remember(keptOn, this.reader.bus, () => new Map<string, readonly Ref[]>());
    const key = `${table.key} ${part}`;
    const before = kept.get(key) ?? [];
    const fresh = without(refs, before);
    if (fresh.length === 0) return refs;
    const old = without(before, refs);
    const kinds = this.reader.each(old, 'kind');
    const alive = old.filter((_, i) => kinds[i] !== null);
    const earlier = this.pairByPlace(fresh, alive);
    const lasting = refs.map((ref) => earlier.get(keyOf(ref)) ?? ref);
    if (lasting.length <= MOST_KEPT) {
      kept.delete(key);
      kept.set(key, [...lasting, ...without(alive, lasting).slice(0, MOST_ABSENT)]);
    }
    if (kept.size > 2 * MOST_VIEWS) kept.delete(kept.keys().next().value!);
    return lasting;
  }

  /** By the key of each new object: the old one that now has the same kind, name and place in the view. */
  private pairByPlace(fresh: readonly Ref[], old: readonly Ref[]): Map<string, Ref> {
    if (old.length === 0) return new Map();
    const placesOf = (refs: readonly Ref[]): (string | null)[] =>
      this.reader
        .ask(refs, 'kind', 'index', 'name')
        .map(({ kind, index, name }) => (kind === null || (index ?? -1) < 0 ? null : `${kind} ${index} ${name}`));
    const byPlace = new Map(placesOf(old).map((place, i) => [place, old[i]!]));
    return new Map(
      placesOf(fresh).flatMap((place, i) =>
        place && byPlace.has(place) ? [[keyOf(fresh[i]!), byPlace.get(place)!] as const] : [],
      ),
    );
  }
}
