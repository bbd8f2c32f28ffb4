import type { Refusal } from '../../../errors.js';
import { formatHwnd, notAnswering } from '../../ports/index.js';
import { isGrabbed } from '../windows/grab-probe.js';
import { claimedPid } from '../windows/owners.js';
import { ping, pingWindowManager } from '../windows/ping.js';
import { family, readFocus } from '../windows/tree.js';
import { speaks, type Connection } from '../wire/index.js';

/** The window with the focus has just answered, so a connection that is silent for this long is one that nobody reads. */
const SIDE_LIMIT_MS = 500;
/** A grab that outlasts this many answers of the window manager is someone else's. */
const MAX_HELD_BACK = 64;

/**
 * A window that takes pings on each further connection of `window`'s process.
 * Chromium gets its keys on one connection and its keymap on GTK's, whose hidden leader window is such a one.
 */
function findSideWindows(x: Connection, window: number): number[] {
  const pid = claimedPid(x, window);
  if (pid === null) return [];
  const found = new Map([[x.clientOf(window), window]]);
  for (const other of family(x, x.root)!.children) {
    if (!found.has(x.clientOf(other)) && claimedPid(x, other) === pid && speaks(x, other, '_NET_WM_PING'))
      found.set(x.clientOf(other), other);
  }
  return [...found.values()].slice(1);
}

/** Whichever program has the keyboard. */
export class FocusedProgram {
  private readonly sideWindows: Map<number, number[]> = new Map();

  constructor(private readonly x: Connection) {}

  /** Blocks until the program has handled its events so far, on every connection. A program that takes no pings gets `graceMs`. */
  waitFor(graceMs: number): Refusal | null {
    const { x } = this;
    // Metacity grabs some unused keycodes, and holds all keys back until it has handled each press of one.
    for (let i = 0; i < MAX_HELD_BACK && isGrabbed(x, 'keyboard') && pingWindowManager(x); i++);
    const window = readFocus(x);
    const answer = ping(x, window, { graceMs });
    if (answer === 'silent') return notAnswering(`window ${formatHwnd(window!)}`);
    if (answer === 'unknown' || window === null) return null;
    const known = this.sideWindows.get(window) ?? findSideWindows(x, window);
    const answering = known.filter((side) => ping(x, side, { limitMs: SIDE_LIMIT_MS }) === 'answered');
    this.sideWindows.set(window, answering);
    return null;
  }
}
