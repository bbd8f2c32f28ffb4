import { isDeepStrictEqual } from 'node:util';
import type { Hwnd, Point, Rect } from '../contract.js';
import { describeWindow, type Desktop } from '../desktop/desktop.js';
import { clientArea, rectToClient, rectToScreen, toClient, toScreen, type Frame } from '../desktop/frame.js';
import { MousewrightError } from '../errors.js';
import { formatRect, heightOf, intersect, widthOf } from '../geometry.js';
import type { Action } from '../host/action.js';
import type { Target } from './job.js';
import { betweenPixels, offScreen, outsideWindow } from './refusals.js';

const MAX_AIMS = 4;
const RESTORE_LIMIT_MS = 2000;
const STILL_MS = 100;
export const FOCUS_LIMIT_MS = 1000;
/** Raising can trail the focus. A window that is still covered after this is covered for good. */
const RAISE_LIMIT_MS = 100;

export function checkShown({ windows }: Desktop, { hwnd, root }: Target): void {
  for (const window of new Set([root, hwnd])) {
    const state = windows.state(window);
    if (state !== 'shown')
      throw new MousewrightError('WINDOW_GONE', `The ${describeWindow(windows, window)} is ${state}. Show it first.`);
  }
}

/** Asks for the focus, and waits for it unless it is refused. */
export async function activate(action: Action, root: Hwnd): Promise<void> {
  const { windows } = action.stage.desktop;
  // A window that has yet to handle its last click would come back to the front when it does.
  await action.race(windows.caughtUp(windows.foreground() ?? root));
  if (windows.activate(root))
    await action.waitFor(() => windows.foreground() === root || !windows.exists(root), FOCUS_LIMIT_MS);
}

/** A window that is being restored counts as shown before it has its size and place back. */
async function waitUntilStill(action: Action, hwnd: Hwnd): Promise<void> {
  const { windows, clock } = action.stage.desktop;
  let last: Frame | null = null;
  let sinceMs = 0;
  await action.waitFor(() => {
    const frame = windows.frame(hwnd);
    if (frame.height === 0 || !isDeepStrictEqual(frame, last)) [last, sinceMs] = [frame, clock.now()];
    return clock.now() - sinceMs >= STILL_MS;
  }, RESTORE_LIMIT_MS);
}

/** Restores the window if it is minimised, and measures it. */
export async function showWindow(action: Action, hwnd: Hwnd): Promise<{ target: Target; frame: Frame }> {
  const { desktop } = action.stage;
  const { windows } = desktop;
  const root = windows.root(hwnd);
  const state = windows.state(root);
  if (state === 'minimized') {
    await activate(action, root);
    if (await action.waitFor(() => windows.state(root) === 'shown', RESTORE_LIMIT_MS))
      await waitUntilStill(action, hwnd);
  }
  if (state !== 'shown' || hwnd !== root) checkShown(desktop, { hwnd, root });
  return { target: { hwnd, root }, frame: windows.frame(hwnd) };
}

/**
 * Brings the window to the front, unless it has the focus and `probe` is in the clear.
 * A refusal is no error here: a click needs only an uncovered point, and each press is checked.
 */
export async function raise(action: Action, { hwnd, root }: Target, probe: Point | null): Promise<void> {
  const { windows } = action.stage.desktop;

  const clear = (): boolean => probe === null || windows.coverAt(hwnd, probe) === null;
  if (windows.foreground() === root && clear()) return;
  await activate(action, root);
  await action.waitFor(clear, RAISE_LIMIT_MS);
}

/** The part of a client rect that can be pressed: inside the client area, and on the monitor that shows most of it. */
export function reachablePart(frame: Frame, rect: Rect, monitors: readonly Rect[]): Rect {
  const inside = intersect(rect, clientArea(frame));
  if (!inside) throw outsideWindow(`The region ${formatRect(rect)}`, frame);
  const onScreen = rectToScreen(frame, inside);
  const [shown] = monitors
    .flatMap((monitor) => intersect(monitor, onScreen) ?? [])
    .sort((a, b) => widthOf(b) * heightOf(b) - widthOf(a) * heightOf(a));
  if (!shown) throw offScreen(`The region ${formatRect(rect)}, at ${formatRect(onScreen)} on the screen,`, monitors);
  const part = intersect(rectToClient(frame, shown), inside);
  const trimmed = part && trim(part, frame, shown);
  if (!trimmed) throw betweenPixels(`The region ${formatRect(rect)}`, frame);
  return trimmed;
}

/** In a scaled window, a client pixel on an edge can have its screen pixel beyond that edge. This leaves those out. */
function trim(rect: Rect, frame: Frame, shown: Rect): Rect | null {
  function span(axis: 'x' | 'y', [first, last]: [number, number], [least, most]: [number, number]): [number, number] {
    const fits = (value: number): boolean => {
      const screen = toScreen(frame, { x: value, y: value });
      const back = toClient(frame, screen)[axis];
      return back === value && screen[axis] >= least && screen[axis] <= most;
    };
    while (first <= last && !fits(first)) first++;
    while (first <= last && !fits(last)) last--;
    return [first, last];
  }
  const [left, right] = span('x', [rect.left, rect.right], [shown.left, shown.right]);
  const [top, bottom] = span('y', [rect.top, rect.bottom], [shown.top, shown.bottom]);
  return left <= right && top <= bottom ? { left, top, right, bottom } : null;
}

/** Runs `attempt` again when the window moved away before anything was pressed. */
export async function aimUntilStill(action: Action, attempt: () => Promise<void>): Promise<void> {
  for (let aims = 1; ; aims++) {
    try {
      return await attempt();
    } catch (error) {
      const moved = error instanceof MousewrightError && error.code === 'WINDOW_MOVED';
      if (!moved || action.pressed || aims === MAX_AIMS) throw error;
      action.forgetMonitors();
    }
  }
}
