import { wantsCursorRestore, type Hwnd, type Point, type Rect } from '../contract.js';
import { waitFor } from '../desktop/clock.js';
import { describeWindow, need, sendUnchecked, unlessGone, windowGone, type Desktop } from '../desktop/ports/index.js';
import { messageOf, type Refusal } from '../errors.js';
import { formatPoint, samePoint } from '../geometry.js';
import { READ_LIMIT_MS } from './playback/pointer-sync.js';
import { FOCUS_LIMIT_MS } from './raise.js';
import { checkOnScreen } from './refusals.js';
import type { Progress } from './turn.js';

/** The focus has to stay put for this long to count as restored. */
const STEADY_MS = 30;
const FOCUS_TRIES = 3;

export interface Restoring {
  readonly restoreFocus: Hwnd | null;
  readonly restoreCursor: Point;
}

/** A place or a handle that is wrong from the start is the caller's mistake, and is told before anything is pressed. */
export function checkRestoring(desktop: Desktop, restoring: Restoring, monitors: readonly Rect[]): Refusal | null {
  const { restoreFocus, restoreCursor } = restoring;
  const refusal = wantsCursorRestore(restoreCursor) ? checkOnScreen('restoreCursor', restoreCursor, monitors) : null;
  if (refusal || restoreFocus === null) return refusal;
  return need(desktop, 'windows').exists(restoreFocus) ? null : windowGone(restoreFocus);
}

function refocus(desktop: Desktop, root: Hwnd, clicked: Hwnd | null): boolean {
  const windows = need(desktop, 'windows');
  const focused = (): boolean => windows.foreground() === root;
  for (let tries = 0; tries < FOCUS_TRIES; tries++) {
    if (!focused() && !(windows.activate(root) && waitFor(desktop.clock, FOCUS_LIMIT_MS, focused))) break;
    if (clicked === null || clicked === root || !waitFor(desktop.clock, STEADY_MS, () => !focused())) return true;
  }
  return false;
}

type Wanted = Restoring & { readonly clicked: Hwnd | null };

function putBack(desktop: Desktop, { trail, warnings }: Progress, wanted: Wanted): void {
  const { restoreFocus, restoreCursor } = wanted;
  const { input, screen } = desktop;
  const cursorWanted = wantsCursorRestore(restoreCursor);
  if (cursorWanted && checkOnScreen('restoreCursor', restoreCursor, screen.monitorRects())) return;
  function warp(): void {
    if (!sendUnchecked(input, [{ type: 'move', at: restoreCursor }]))
      warnings.push(`The cursor could not go back to ${formatPoint(restoreCursor)}.`);
    input.finish();
  }
  // A target may ask where the pointer is when it handles the click. It also activates, which would undo a restored focus.
  const clicked = wanted.clicked === null ? null : unlessGone(() => need(desktop, 'windows').root(wanted.clicked!));
  const mustWarp = cursorWanted && !trail.slice(-1).some((point) => samePoint(point, restoreCursor));
  if (mustWarp && clicked !== null) desktop.sync?.waitUntilRead(clicked, READ_LIMIT_MS);
  if (mustWarp) warp();
  if (wanted.clicked === null && restoreFocus === null) return;
  const windows = need(desktop, 'windows');
  if (clicked !== null) windows.catchUp(clicked);
  const root = restoreFocus === null ? null : windows.root(restoreFocus);
  if (root !== null && !refocus(desktop, root, clicked))
    warnings.push(`The focus could not go back to ${describeWindow(windows, root)}.`);
  if (!cursorWanted || clicked === null) return;

  // Handling the click can also pull the cursor back to the click's point. A cursor anywhere else was moved by a person.
  const cursor = screen.cursor();
  if (!samePoint(cursor, restoreCursor) && (trail.length === 0 || trail.some((point) => samePoint(point, cursor))))
    warp();
}

/** Puts back cursor and focus. It only warns when it cannot: an error would deny a press that has landed. */
export function restore(desktop: Desktop, progress: Progress, wanted: Wanted): void {
  try {
    putBack(desktop, progress, wanted);
  } catch (error) {
    progress.warnings.push(`Restoring failed: ${messageOf(error)}`);
  }
}
