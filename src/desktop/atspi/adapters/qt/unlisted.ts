// Qt leaves context menus, and the widgets that are set on cells, out of its tree. It numbers its objects in the order of
// their making, so those can be found by counting. That is slow, so what has been found is kept for the connection.
import type { Bus, Ref } from '../../../linux/bus.js';
import { range, remember, type TreeNode } from '../../node.js';
import { keyOf } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND } from '../../roles.js';

const FIRST_NUMBER = 2 ** 31;
const BATCH = 500;
/** Objects that are gone leave gaps. Beyond the highest number that is known, this many batches without an object are the end. */
const EMPTY_BATCHES = 3;
/** A program with a huge table has numbered all its cells that were ever read. */
const MOST_OBJECTS = 50_000;

const numberOf = ([, path]: Ref): number => Number(path.slice(path.lastIndexOf('/') + 1)) || 0;
const highestOf = (refs: readonly Ref[]): number => refs.reduce((most, ref) => Math.max(most, numberOf(ref)), 0);

/** The objects of one kind, a batch of numbers at a time. `known` holds some of the program's objects. */
export function* countThrough(reader: Reader, known: readonly Ref[], kind: number, from: number = 0): Generator<Ref[]> {
  const [[connection, path], first] = [known[0]!, Math.max(from, FIRST_NUMBER)];
  const folder = path.slice(0, path.lastIndexOf('/'));
  let last = Math.max(first, highestOf(known));
  for (let start = first; start < last + EMPTY_BATCHES * BATCH; start += BATCH) {
    if (start >= first + MOST_OBJECTS)
      return reader.doubt(`it has more than ${MOST_OBJECTS} objects to go through`, undefined);
    const refs = range(start, start + BATCH).map((number): Ref => [connection, `${folder}/${number}`]);
    const kinds = reader.each(refs, 'kind');
    if (kinds.some((each) => each !== null)) last = Math.max(last, start + BATCH);
    yield refs.filter((_, i) => kinds[i] === kind);
  }
}

/** The same, beginning with the objects that are newer than all known ones. A menu is numbered when it first opens. */
export function* countNewestFirst(reader: Reader, known: readonly Ref[], kind: number): Generator<Ref[]> {
  yield* countThrough(reader, known, kind, highestOf(known));
  yield* countThrough(reader, known, kind);
}

/** The menu that each open popup shows. */
export const menusOn = new WeakMap<Bus, Map<string, Ref | null>>();
const holdersOn = new WeakMap<Bus, Map<string, Ref[]>>();

/** A view's viewport and headers. They get their numbers when they first show, just before the view unless that has had one. */
export function holdersOf(reader: Reader, { ref, key }: TreeNode): Ref[] {
  const kept = remember(holdersOn, reader.bus, () => new Map<string, Ref[]>());
  if (kept.has(key)) return kept.get(key)!;
  for (const fillers of countThrough(reader, [ref], KIND.filler, numberOf(ref) - BATCH / 2)) {
    const parents = reader.each(fillers, 'parent');
    const own = fillers.filter((_, i) => parents[i] && keyOf(parents[i]) === key);
    if (own.length > 0) return remember(kept, key, () => own);
  }
  return [];
}
