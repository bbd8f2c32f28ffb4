import { randomInt } from 'node:crypto';
import { systemClock, waitFor } from '../../clock.js';
import { activityOf, isIdle, isStopped } from '../../linux/processes.js';
import { ANSWER_LIMIT_MS } from '../../ports/index.js';
import { CW_EVENT_MASK, EVENT, MASK, X, sendProtocol, speaks, type Connection } from '../wire/index.js';
import { isOfQt, provenPid } from './owners.js';
import { attributes } from './tree.js';

/** Openbox needs 0.1 s for each change of the keymap, and typing can make many. */
export const MANAGER_LIMIT_MS = 20_000;
const CONFIGURE_WIDTH = 0x4;
const READ_MS = 5;

type Listener = (type: number, event: Buffer) => void;

const rootWatchers = new WeakMap<Connection, number>();

/** Hears the messages that programs send to the window manager, until the result is called. */
export function overhear(x: Connection, listener: Listener): () => void {
  function change(by: 1 | -1): void {
    const count = (rootWatchers.get(x) ?? 0) + by;
    rootWatchers.set(x, count);
    x.listeners[by > 0 ? 'add' : 'delete'](listener);
    x.tell(X.SelectEvents, [x.root, CW_EVENT_MASK, MASK.StructureNotify | (count > 0 ? MASK.SubstructureNotify : 0)]);
  }
  change(1);
  return () => change(-1);
}

/** A program that is never quiet has had its chance after this many times its grace. */
const MAX_GRACES = 20;

/** For a program that takes no pings: waits until its process has slept for `graceMs`. False if it stays stopped. */
function waitUntilQuiet(x: Connection, window: number | null, graceMs: number, limitMs: number): boolean {
  const pid = window === null ? null : provenPid(x, window);
  if (!waitFor(systemClock, limitMs, () => !isStopped(pid))) return false;
  if (graceMs === 0) return true;
  // A program also sleeps while it waits for a busy server, so the time that the server takes to answer does not count.
  let serverMs = 0;
  const clock = { ...systemClock, now: (): number => systemClock.now() - serverMs };
  let last = activityOf(pid);
  let sinceMs = clock.now();
  const isQuiet = (): boolean => {
    const askedMs = systemClock.now();
    x.sync();
    serverMs += systemClock.now() - askedMs;
    const now = activityOf(pid);
    if (now && (now.state !== 'S' || now.runs !== last?.runs)) [last, sinceMs] = [now, clock.now()];
    return clock.now() - sinceMs >= graceMs;
  };
  waitFor(clock, graceMs * MAX_GRACES, isQuiet, () => systemClock.sleepUntil(systemClock.now() + READ_MS));
  return true;
}

type Answer = 'answered' | 'silent' | 'unknown';

function pingOnce(x: Connection, window: number, limitMs: number): Answer {
  const token = randomInt(1, 2 ** 31);
  let answered = false;
  let rounds = 0;
  const stop = overhear(x, (type, event) => {
    answered ||= type === EVENT.ClientMessage && event.readUInt32LE(16) === token;
  });
  try {
    sendProtocol(x, window, '_NET_WM_PING', token);
    // The key just sent may have closed the window.
    const over = (): boolean => answered || (++rounds > 2 && !attributes(x, window)) || answered;
    if (!waitFor(systemClock, limitMs, over, () => x.readEvents(READ_MS))) return 'silent';
    return answered ? 'answered' : 'unknown';
  } finally {
    stop();
  }
}

/** A Qt program that never sleeps has had its chance to begin on its queue after this. */
const QUEUE_MS = 50;
const QUEUE_POLL_MS = 0.2;

/**
 * Waits until `window` has handled the events sent to it so far, or has closed.
 * A window without `_NET_WM_PING` cannot answer, so its process has to be quiet for `graceMs` instead.
 */
export function ping(
  x: Connection,
  window: number | null,
  { graceMs = 0, limitMs = ANSWER_LIMIT_MS }: { graceMs?: number; limitMs?: number } = {},
): Answer {
  if (window === null || !speaks(x, window, '_NET_WM_PING'))
    return waitUntilQuiet(x, window, graceMs, limitMs) ? 'unknown' : 'silent';
  const answer = pingOnce(x, window, limitMs);
  if (answer !== 'answered' || !isOfQt(x, window)) return answer;
  // Qt answers a ping at once, but only queues the input that came before. A second ping waits for that queue.
  const pid = provenPid(x, window);
  const pause = (): void => systemClock.sleepUntil(systemClock.now() + QUEUE_POLL_MS);
  waitFor(systemClock, QUEUE_MS, () => pid === null || isIdle(pid), pause);
  return pingOnce(x, window, limitMs);
}

const probeWidths = new WeakMap<Connection, number>();

/**
 * Waits until the window manager has handled its requests so far. False if the manager stays silent.
 * Every manager is asked before a window is resized, and lets an unmapped one have its way. With none, the server does.
 */
export function pingWindowManager(x: Connection, limitMs: number = MANAGER_LIMIT_MS): boolean {
  const window = x.hiddenWindow;
  // A request that changes nothing gets no answer.
  const width = ((probeWidths.get(x) ?? 1) % 1000) + 1;
  probeWidths.set(x, width);
  let answered = false;
  const listener: Listener = (type, event) => {
    answered ||= type === EVENT.ConfigureNotify && event.readUInt32LE(8) === window && event.readUInt16LE(20) === width;
  };
  x.listeners.add(listener);
  try {
    x.tell(X.Configure, [window, CONFIGURE_WIDTH, width]);
    return waitFor(
      systemClock,
      limitMs,
      () => answered,
      () => x.readEvents(READ_MS),
    );
  } finally {
    x.listeners.delete(listener);
  }
}
