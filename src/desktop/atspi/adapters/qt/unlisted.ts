// Qt leaves context menus, and the widgets that are set on cells, out of its tree. It numbers its objects in the order of
// their making, so those can be found by counting. That is slow, so what has been found is kept for the connection.
import type { Bus, Ref } from '../../../linux/bus.js';
import { remember } from '../../node.js';
import type { Reader } from '../../reader.js';

const FIRST_NUMBER = 2 ** 31;
export const BATCH = 500;
/** Objects that are gone leave gaps. Beyond the highest number that is known, this many batches without an object are the end. */
const EMPTY_BATCHES = 3;
/** A program with a huge table has numbered all its cells that were ever read. */
const MOST_OBJECTS = 50_000;

export const numberOf = ([, path]: Ref): number => Number(path.slice(path.lastIndexOf('/') + 1)) || 0;

/** The objects of one kind, a batch of numbers at a time. `known` holds some of the program's objects. */
export function* countThrough(reader: Reader, known: readonly Ref[], kind: number, from: number = 0): Generator<Ref[]> {
  const [[connection, path], first] = [known[0]!, Math.max(from, FIRST_NUMBER)];
  const folder = path.slice(0, path.lastIndexOf('/'));
  let last = known.reduce((most, ref) => Math.max(most, numberOf(ref)), first);
  for (let start = first; start < last + EMPTY_BATCHES * BATCH; start += BATCH) {
    if (start >= first + MOST_OBJECTS)
      return reader.doubt(`it has more than ${MOST_OBJECTS} objects to go through`, undefined);
    const refs = Array.from({ length: BATCH }, (_, i): Ref => [connection, `${folder}/${start + i}`]);
    const kinds = reader.ask(refs, 'kind').map((each) => each.kind);
    if (kinds.some((each) => each !== null)) last = Math.max(last, start + BATCH);
    yield refs.filter((_, i) => kinds[i] === kind);
  }
}

const kept = new WeakMap<Bus, { menus: Map<string, Ref | null>; holders: Map<string, Ref[]> }>();

/** The menu that each open popup shows, and the containers in which each view holds its widgets. */
export const foundOn = (bus: Bus): NonNullable<ReturnType<typeof kept.get>> =>
  remember(kept, bus, () => ({ menus: new Map(), holders: new Map() }));
