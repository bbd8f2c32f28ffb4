import { ping } from '../ping.js';
import { claimedPid, family, readFocus } from '../tree.js';
import { speaks, type Connection } from '../wire/index.js';

/** The window with the focus has just answered, so a connection that is silent for this long is one that nobody reads. */
const SIDE_LIMIT_MS = 500;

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

  /** Blocks until it has handled the events sent to it so far, on every connection. If it cannot tell us, for `graceMs`. */
  waitFor(graceMs: number): void {
    const { x } = this;
    const window = readFocus(x);
    if (!ping(x, window, { graceMs }) || window === null) return;
    const known = this.sideWindows.get(window) ?? findSideWindows(x, window);
    const answering = known.filter((side) => ping(x, side, { graceMs: 0, limitMs: SIDE_LIMIT_MS }));
    this.sideWindows.set(window, answering);
  }
}
