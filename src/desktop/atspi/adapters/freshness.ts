// A page lives in another process than its tree, which lags the screen by up to a quarter of a second. A hit test makes it
// catch up, but the page can change again before the press. So a target has to be seen standing still for a while.
import { systemClock, waitFor } from '../../clock.js';
import type { Bus } from '../../linux/bus.js';
import type { Events } from '../events.js';
import { lineageOf, remember, type TreeNode } from '../node.js';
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

/** The latest target on each connection, as it was last seen, and since when. */
const sightings = new WeakMap<
  Bus,
  { key: string; place: string; order: string; sinceMs: number; busyMs: number; changedMs: number }
>();

/** Chromium 156 sends no event when rows change places, so this reads the order in which a node's neighbours lie. */
function readOrder(reader: Reader, node: TreeNode): string {
  const lineage = lineageOf(node)
    .slice(0, LEVELS)
    .filter(({ parent }) => parent && parent.childCount > 1);
  const indexes = reader.callAll<number>(lineage.map(({ ref }) => QUESTIONS.index(ref)));
  const near = reader.objects(
    lineage.flatMap(({ parent }, level) =>
      Array.from({ length: 2 * NEIGHBOURS + 1 }, (_, i) => indexes[level]! - NEIGHBOURS + i)
        .filter((index) => index >= 0 && index < parent!.childCount)
        .map((index) => CALLS.childAt(parent!.ref, index)),
    ),
  );
  const places = reader.callAll<Extents>(near.map(QUESTIONS.onScreen)).map((each) => each ?? [0, 0, 0, 0]);
  return places
    .slice(1)
    .map(
      ([x, y], i) =>
        `${keyOf(near[i]!)} ${x > places[i]![0] + places[i]![2] / 2} ${y > places[i]![1] + places[i]![3] / 2}`,
    )
    .join();
}

/** Notes how a target lies now. The result tells whether it is in its old place. */
export function observe(reader: Reader, events: Events, node: TreeNode): boolean {
  events.listenTo(node.ref[0]);
  const now = { place: `${reader.call(QUESTIONS.onScreen(node.ref))}`, order: readOrder(reader, node) };
  const nowMs = systemClock.now();
  const last = remember(sightings, reader.bus, () => ({
    key: '',
    ...now,
    sinceMs: 0,
    busyMs: -Infinity,
    changedMs: -Infinity,
  }));
  if (last.key !== node.key) Object.assign(last, now, { key: node.key, sinceMs: nowMs });
  const stays = last.place === now.place;
  if (!stays || last.order !== now.order) last.busyMs = nowMs;
  Object.assign(last, now);
  return stays;
}

/** Whether a target stands still for long enough. `catchUp` makes the tree catch up, and waits for that if it is told to. */
export function waitUntilFresh(
  reader: Reader,
  events: Events,
  node: TreeNode,
  { catchUp, isStillMatch }: { catchUp(options: { wait: boolean }): void; isStillMatch?: () => boolean },
): boolean {
  const [clock, program] = [systemClock, node.ref[0]];
  const own = new Set(lineageOf(node).map(({ key }) => key));
  const startMs = clock.now();
  let [hasChanged, isBusy] = [false, false];
  catchUp({ wait: true });
  function isDecided(): boolean {
    const changes = events
      .changesAfter(clock.now() - MEMORY_MS.busy, program)
      .filter(({ name }) => CONTENT_EVENTS.includes(name));
    const sources = new Set(changes.map(({ source }) => keyOf(source)));
    hasChanged = !observe(reader, events, node);
    const seen = sightings.get(reader.bus)!;
    const hadChanged = startMs - seen.changedMs < MEMORY_MS.changed;
    // One object that changes elsewhere is a clock or a counter. A sort changes at least two.
    isBusy ||=
      sources.size > (hadChanged ? 0 : 1) ||
      [...sources].some((key) => own.has(key)) ||
      startMs - seen.busyMs < MEMORY_MS.busy;
    const endMs = isBusy ? startMs + (hadChanged ? STILL_MS.changed : STILL_MS.busy) : seen.sinceMs + STILL_MS.quiet;
    if (!hasChanged && clock.now() >= endMs) return true;
    hasChanged ||= sources.size > 0 && isStillMatch?.() === false;
    if (hasChanged) seen.changedMs = clock.now();
    catchUp({ wait: false });
    return hasChanged;
  }
  const pause = (): void => clock.sleepUntil(clock.now() + POLL_MS);
  return waitFor(clock, reader.leftMs - 5 * POLL_MS, isDecided, pause) && !hasChanged;
}
