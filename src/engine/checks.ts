import type { Hwnd, Point, Rect } from '../contract.js';
import { waitFor } from '../desktop/clock.js';
import { clientArea, toClient } from '../desktop/frame.js';
import {
  describeWindow,
  need,
  unlistedHint,
  windowGone,
  type Desktop,
  type Target,
  type WindowsPort,
} from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { contains, formatPoint, samePoint } from '../geometry.js';

/** A hand on the mouse, not a tremor of the desk. */
const INTERRUPT_DISTANCE_PX = 2;

/** The cursor can read as elsewhere for a moment after a move of ours. A hand keeps it there for longer. */
const SETTLE_MS = 15;

/** Why the window cannot be used as it is. */
export function checkShown(windows: WindowsPort, { hwnd, root }: Target): Refusal | null {
  for (const window of new Set([root, hwnd])) {
    const state = windows.state(window);
    if (state !== 'shown')
      return new MousewrightError('WINDOW_GONE', `The ${describeWindow(windows, window)} is ${state}. Show it first.`);
  }
  return null;
}

/** Why a press at screen point `at` would not reach the target inside client rect `aim`. */
export function checkAim(desktop: Desktop, target: Target, aim: Rect, at: Point): Refusal | null {
  // The state that changes fastest is checked last, closest to the press.
  return desktop.input.refusal(target, at) ?? checkPlace(desktop, target, aim, at);
}

/** Why screen point `at` does not show the target's client rect `aim`. */
export function checkPlace(
  desktop: Desktop,
  target: Target,
  aim: Rect,
  at: Point,
  input?: 'press' | 'drop',
): Refusal | null {
  const { hwnd, root } = target;
  const windows = need(desktop, 'windows');
  const moved = (): Refusal =>
    new MousewrightError(
      'WINDOW_MOVED',
      `The ${describeWindow(windows, hwnd)} moved away from ${formatPoint(at)}. Try again when it stands still.`,
    );
  const isInPlace = (): boolean => {
    const frame = windows.frame(hwnd);
    const client = toClient(frame, at);
    // Only a menu bar's item is ever aimed at above the client area.
    return contains(aim, client) && (aim.bottom < 0 || contains(clientArea(frame), client));
  };

  if (!desktop.screen.monitorRects().some((rect) => contains(rect, at))) return moved();
  if (!isInPlace()) return moved();
  const cover = findCover(windows, target, at, input);
  if (cover === null) return null;
  if (!isInPlace() || windows.state(root) !== 'shown') return moved();
  return covered(windows, target, cover, `At ${formatPoint(at)}`);
}

/** The window that would get a press meant for the target. A tooltip of its own is put out of the way. */
export function findCover(
  windows: WindowsPort,
  { hwnd, root }: Target,
  at: Point,
  input?: 'press' | 'drop',
): Hwnd | null {
  const cover = windows.coverAt(hwnd, at, input);
  return cover !== null && windows.dismissTip(cover, root) ? windows.coverAt(hwnd, at, input) : cover;
}

export function covered(windows: WindowsPort, { hwnd, root }: Target, cover: Hwnd, where: string): Refusal {
  const advice = windows.popups(root).includes(cover)
    ? 'It is a popup of that window, which windows.popups lists. Click in it, or close it'
    : 'Move or close it';
  const [front, back] = [describeWindow(windows, cover), describeWindow(windows, hwnd)];
  return new MousewrightError('TARGET_COVERED', `${where}, ${front} covers ${back}. ${advice}.`);
}

/** Why the target does not have the focus. */
export function checkFocus(windows: WindowsPort, { hwnd, root }: Target): Refusal | null {
  const foreground = windows.foreground();
  if (foreground === root) return null;
  if (!windows.exists(hwnd)) return windowGone(hwnd);
  // XWayland's focus is with no listed window while a native one has it.
  const isUnseen = foreground === null || (!!windows.unlisted && !windows.list().includes(foreground));
  const holder = !isUnseen ? describeWindow(windows, foreground) : windows.unlisted ? 'no X window' : 'no window';
  return new MousewrightError(
    'FOCUS_REFUSED',
    `The focus is with ${holder}, not with ${describeWindow(windows, root)}. Click the window, then try again.${isUnseen ? unlistedHint(windows) : ''}`,
  );
}

/** The cursor's place, if that is none of the action's own recent points. */
export function strayCursor({ screen }: Desktop, trail: readonly Point[]): Point | null {
  const last = trail.at(-1)!;
  const cursor = screen.cursor(last);
  const near = Math.max(Math.abs(cursor.x - last.x), Math.abs(cursor.y - last.y)) <= INTERRUPT_DISTANCE_PX;
  return near || trail.some((point) => samePoint(point, cursor)) ? null : cursor;
}

/** Whether a person has taken the mouse. */
export function checkHand(desktop: Desktop, trail: readonly Point[]): Refusal | null {
  let cursor: Point | null = null;
  if (waitFor(desktop.clock, SETTLE_MS, () => (cursor = strayCursor(desktop, trail)) === null)) return null;
  return new MousewrightError(
    'INTERRUPTED',
    `Someone moved the mouse to ${formatPoint(cursor!)}. Try again, or open the host with interruptible: false.`,
  );
}
