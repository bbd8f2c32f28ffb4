import { wantsCursorRestore, type Hwnd, type Point } from '../contract.js';
import { describeWindow, unlessGone } from '../desktop/desktop.js';
import { messageOf } from '../errors.js';
import { formatPoint, samePoint } from '../geometry.js';
import { pollFor, type Action } from '../host/action.js';
import { FOCUS_LIMIT_MS } from './aim.js';

/** The focus has to stay put for this long to count as restored. */
const STEADY_MS = 30;
const FOCUS_TRIES = 3;

export interface Restoring {
  readonly restoreFocus: Hwnd | null;
  readonly restoreCursor: Point;
}

function warp(action: Action, to: Point): void {
  const { input } = action.stage.desktop;
  if (input.send([{ type: 'move', at: to }]) !== 1)
    action.warnings.push(`The cursor could not go back to ${formatPoint(to)}.`);
  input.finish();
}

async function refocus(action: Action, hwnd: Hwnd, clicked: Hwnd | null): Promise<void> {
  const { desktop } = action.stage;
  const { windows } = desktop;
  const root = windows.root(hwnd);
  const focused = (): boolean => windows.foreground() === root;
  for (let tries = 0; tries < FOCUS_TRIES; tries++) {
    if (!focused() && !(windows.activate(root) && (await pollFor(desktop, FOCUS_LIMIT_MS, focused)))) break;
    if (clicked === null || clicked === root || !(await pollFor(desktop, STEADY_MS, () => !focused()))) return;
  }
  action.warnings.push(`The focus could not go back to ${describeWindow(windows, root)}.`);
}

async function putBack(action: Action, { restoreFocus, restoreCursor }: Restoring): Promise<void> {
  const { windows, screen } = action.stage.desktop;
  const { trail } = action;
  const cursorWanted = wantsCursorRestore(restoreCursor);
  if (cursorWanted && !trail.slice(-1).some((point) => samePoint(point, restoreCursor))) warp(action, restoreCursor);

  // A target activates when it handles the click, which would undo a focus restored before that.
  // Whoever aborts wants an answer now, and does without the wait.
  const clicked =
    action.pressed && action.failure?.code !== 'ABORTED' ? unlessGone(() => windows.root(action.hwnd!)) : null;
  if (clicked !== null) await windows.caughtUp(clicked);
  if (restoreFocus !== null) await refocus(action, restoreFocus, clicked);
  if (!cursorWanted || clicked === null) return;

  // Under Wine, handling the click can also pull the cursor back to it. Anywhere else, a person has taken it.
  const cursor = screen.cursor();
  if (!samePoint(cursor, restoreCursor) && (trail.length === 0 || trail.some((point) => samePoint(point, cursor))))
    warp(action, restoreCursor);
}

/** Puts back cursor and focus. It only warns when it cannot: an error would deny a press that has landed. */
export async function restore(action: Action, wanted: Restoring): Promise<void> {
  if (
    action.failure?.code === 'INTERRUPTED' ||
    (wanted.restoreFocus === null && !wantsCursorRestore(wanted.restoreCursor))
  )
    return;
  try {
    await putBack(action, wanted);
  } catch (error) {
    action.warnings.push(`Restoring failed: ${messageOf(error)}`);
  }
}
