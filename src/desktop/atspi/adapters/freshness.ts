// A page lives in another process than its tree, which lags the screen by up to a quarter of a second. A hit test makes it
// catch up, but the page can change again before the press. So a target has to be seen standing still for a while.
import { allowedWaitMs, systemClock as clock, waitFor } from '../../clock.js';
import type { Bus } from '../../linux/bus.js';
import type { Events } from '../events.js';
import { around, lineageOf, remember, type TreeNode } from '../node.js';
import { CALLS, keyOf, QUESTIONS, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';

/** For how long a target has to stand still: in a quiet page, in one that changes around it, and after a change of its own. */
const STILL_MS = { quiet: 330, busy: 500, changed: 1500 };
/** For how long a change around the target, and one of its own, count. */
const MEMORY_MS = { busy: 400, changed: 3000 };
const POLL_MS = 20;
const CONTENT_EVENTS = ['ChildrenChanged', 'TextChanged', 'PropertyChange'];
/** How many of a target's ancestors are looked at with their neighbours, and how many neighbours on each side. */
const [LEVELS, NEIGHBOURS] = [6, 3];

/** A target as it was last seen. The times are those of its first sighting, of the last move around it, and of its last change. */
type Sighting = Record<'key' | 'place' | 'order', string> & Record<'sinceMs' | 'movedMs' | 'changedMs', number>;

const UNSEEN: Sighting = { key: '', place: '', order: '', sinceMs: 0, movedMs: -Infinity, changedMs: -Infinity };
/** The latest target on each connection. */
const sightings = new WeakMap<Bus, Sighting>();

/** Chromium 156 sends no event when rows change places, so this reads the order in which a node's neighbours lie. */
function readOrder(reader: Reader, node: TreeNode): string {
  const lineage = lineageOf(node).filter(({ parent }, level) => level < LEVELS && parent && parent.childCount > 1);
  const indexes = reader.callAll<number>(lineage.map(({ ref }) => QUESTIONS.index(ref)));
  const calls = lineage.flatMap(({ parent }, level) =>
    around(indexes[level]!, NEIGHBOURS, parent!.childCount).map((index) => CALLS.childAt(parent!.ref, index)),
  );
  const near = reader.objects(calls);
  const places = reader.callAll<Extents>(near.map(QUESTIONS.onScreen)).map((each) => each ?? [0, 0, 0, 0]);
  // Only whether the next one lies further right or down counts, so that a spinner's wobble does not.
  const isFollowed = (i: number, axis: 0 | 1): boolean =>
    (places[i + 1]?.[axis] ?? 0) > places[i]![axis] + places[i]![axis + 2]! / 2;
  return near.map((ref, i) => [keyOf(ref), isFollowed(i, 0), isFollowed(i, 1)]).join();
}

/** Notes how a target lies now. */
export function observe(reader: Reader, events: Events, node: TreeNode): Sighting {
  events.listenTo(node.ref[0]);
  const now = { key: node.key, place: `${reader.call(QUESTIONS.onScreen(node.ref))}`, order: readOrder(reader, node) };
  const last = remember(sightings, reader.bus, () => ({ ...UNSEEN }));
  if (last.key !== now.key) last.sinceMs = clock.now();
  else if (last.place !== now.place || last.order !== now.order) last.movedMs = clock.now();
  return Object.assign(last, now);
}

/** Whether a target or its neighbours have just been seen to move. */
export const isMoving = ({ movedMs }: Sighting): boolean => clock.now() - movedMs < MEMORY_MS.busy;

/** Whether a target stands still for long enough. `catchUp` asks the tree to catch up with the screen. */
export function waitUntilFresh(
  reader: Reader,
  events: Events,
  node: TreeNode,
  { catchUp, isStillMatch }: { catchUp(): void; isStillMatch?: () => boolean },
): boolean {
  const own = new Set(lineageOf(node).map(({ key }) => key));
  const [startMs, limitMs] = [clock.now(), Math.min(reader.leftMs - 5 * POLL_MS, allowedWaitMs())];
  let [isBusy, verdict] = [false, undefined as boolean | undefined];
  function decide(): boolean | undefined {
    const changes = events.changesAfter(clock.now() - MEMORY_MS.busy, node.ref[0]);
    const sources = new Set(
      changes.filter(({ name }) => CONTENT_EVENTS.includes(name)).map(({ source }) => keyOf(source)),
    );
    const seen = observe(reader, events, node);
    const hadChanged = startMs - seen.changedMs < MEMORY_MS.changed;
    // One object that changes elsewhere is a clock or a counter. A sort changes at least two.
    isBusy ||= isMoving(seen) || sources.size > (hadChanged ? 0 : 1) || [...sources].some((key) => own.has(key));
    const endMs = isBusy ? startMs + (hadChanged ? STILL_MS.changed : STILL_MS.busy) : seen.sinceMs + STILL_MS.quiet;
    const hasMoved = seen.place !== `${reader.one(node.ref, 'onScreen')}`;
    if (!hasMoved && clock.now() >= endMs) return true;
    if (hasMoved || (sources.size > 0 && isStillMatch?.() === false)) seen.changedMs = clock.now();
    if (seen.changedMs >= startMs || (isBusy && endMs > startMs + limitMs)) return false;
    catchUp();
    return undefined;
  }
  const pause = (): void => clock.sleepUntil(clock.now() + POLL_MS);
  waitFor(clock, limitMs, () => (verdict = decide()) !== undefined, pause);
  return verdict ?? !isBusy;
}
