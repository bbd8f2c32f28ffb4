import { isDeepStrictEqual } from 'node:util';
import type { Hwnd, Point } from '../contract.js';
import { waitFor } from '../desktop/clock.js';
import type { Frame } from '../desktop/frame.js';
import { need, type Desktop, type Target } from '../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../errors.js';
import { checkShown, findCover } from './checks.js';

const RESTORE_LIMIT_MS = 2000;
const STILL_MS = 100;
export const FOCUS_LIMIT_MS = 1000;
/** Raising can trail the focus. A window that is still covered after this is covered for good. */
const RAISE_LIMIT_MS = 100;

/** A window that is on show, and where. */
export interface Placed {
  readonly target: Target;
  readonly frame: Frame;
}

export function placeOf(desktop: Desktop, hwnd: Hwnd): Placed {
  const windows = need(desktop, 'windows');
  return { target: { hwnd, root: windows.root(hwnd) }, frame: windows.frame(hwnd) };
}

/** Asks for the focus, and waits for it unless it is refused. */
export function activate(desktop: Desktop, root: Hwnd): void {
  const windows = need(desktop, 'windows');
  // A window that has yet to handle its last click would come back to the front when it does.
  windows.catchUp(windows.foreground() ?? root);
  // A window behind a modal dialog passes the focus on to that.
  const limitMs = windows.isEnabled(root) ? FOCUS_LIMIT_MS : RAISE_LIMIT_MS;
  if (windows.activate(root))
    waitFor(desktop.clock, limitMs, () => windows.foreground() === root || !windows.exists(root));
}

/** A window that is being restored counts as shown before it has its size and place back. */
function waitUntilStill(desktop: Desktop, hwnd: Hwnd): void {
  const { clock } = desktop;
  let last: Frame | null = null;
  let sinceMs = 0;
  waitFor(clock, RESTORE_LIMIT_MS, () => {
    const frame = need(desktop, 'windows').frame(hwnd);
    if (frame.height === 0 || !isDeepStrictEqual(frame, last)) [last, sinceMs] = [frame, clock.now()];
    return clock.now() - sinceMs >= STILL_MS;
  });
}

/** Brings the window into view if it is minimised or on another workspace, and measures it. */
export function showWindow(desktop: Desktop, hwnd: Hwnd): Placed | Refusal {
  const windows = need(desktop, 'windows');
  const root = windows.root(hwnd);
  const state = windows.state(root);
  if (state !== 'shown' && state !== 'hidden') {
    activate(desktop, root);
    if (waitFor(desktop.clock, RESTORE_LIMIT_MS, () => windows.state(root) === 'shown')) waitUntilStill(desktop, hwnd);
  }
  const refusal = state !== 'shown' || hwnd !== root ? checkShown(windows, { hwnd, root }) : null;
  return refusal ?? { target: { hwnd, root }, frame: windows.frame(hwnd) };
}

/**
 * Brings the window to the front, unless it has the focus and `probe` is in the clear.
 * A refusal is no error here: a click needs only an uncovered point, and each press is checked.
 */
export function raiseTarget({ desktop }: { desktop: Desktop }, { hwnd, root }: Target, probe: Point | null): null {
  const windows = need(desktop, 'windows');
  const clear = (): boolean => probe === null || findCover(windows, { hwnd, root }, probe) === null;
  if ((windows.foreground() === root || windows.isMenu(root)) && clear()) return null;
  activate(desktop, root);
  waitFor(desktop.clock, RAISE_LIMIT_MS, clear);
  return null;
}

/** Brings a window into view, and to the front. */
export function uncover(turn: { desktop: Desktop }, hwnd: Hwnd, probe: Point | null): Refusal | null {
  const placed = showWindow(turn.desktop, hwnd);
  return isRefusal(placed) ? placed : raiseTarget(turn, placed.target, probe);
}
