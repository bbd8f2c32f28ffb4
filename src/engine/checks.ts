import type { Hwnd, Point, Rect } from '../contract.js';
import { describeWindow, windowGone, type Desktop } from '../desktop/desktop.js';
import { clientArea, toClient } from '../desktop/frame.js';
import { MousewrightError } from '../errors.js';
import { contains, formatPoint, samePoint } from '../geometry.js';
import type { Target } from './job.js';

/** A hand on the mouse, not a tremor of the desk. */
const INTERRUPT_DISTANCE_PX = 2;

/** The cursor can read as elsewhere for a moment after a move of ours. A hand keeps it there for longer. */
const SETTLE_MS = 15;

export function inputBlocked(reason: string): MousewrightError {
  return new MousewrightError('INPUT_BLOCKED', `Input cannot get through: ${reason}.`);
}

export function checkNotBlocked({ input }: Desktop, root: Hwnd | null, at: Point | null): void {
  const obstacle = input.obstacle(root, at);
  if (obstacle) throw inputBlocked(obstacle);
}

function checkNotGrabbed({ windows }: Desktop, root: Hwnd, device: 'pointer' | 'keyboard'): void {
  const grabber = windows.grabber?.(root, device);
  if (!grabber) return;
  throw inputBlocked(
    `another program has grabbed the ${device}, for ${describeWindow(windows, grabber)}. Close its menu, or unlock the screen`,
  );
}

/** Throws unless a press at screen point `at` would reach the target inside client rect `aim`. */
export function checkAim(desktop: Desktop, { hwnd, root }: Target, aim: Rect, at: Point): void {
  const { windows } = desktop;
  const moved = (): MousewrightError =>
    new MousewrightError(
      'WINDOW_MOVED',
      `The ${describeWindow(windows, hwnd)} moved away from ${formatPoint(at)}. Try again when it stands still.`,
    );
  const checkPlace = (): void => {
    const frame = windows.frame(hwnd);
    const client = toClient(frame, at);
    if (!contains(aim, client) || !contains(clientArea(frame), client)) throw moved();
  };

  // What changes fastest is asked last, closest to the press.
  if (!desktop.screen.monitorRects().some((rect) => contains(rect, at))) throw moved();
  checkNotBlocked(desktop, root, at);
  checkPlace();
  const cover = windows.coverAt(hwnd, at);
  if (cover === null) return checkNotGrabbed(desktop, root, 'pointer');
  checkPlace();
  if (windows.state(root) !== 'shown') throw moved();
  throw new MousewrightError(
    'TARGET_COVERED',
    `At ${formatPoint(at)}, ${describeWindow(windows, cover)} covers ${describeWindow(windows, hwnd)}. Move or close it.`,
  );
}

/** Throws unless a key would reach the target. */
export function checkFocus(desktop: Desktop, { hwnd, root }: Target): void {
  const { windows } = desktop;
  const foreground = windows.foreground();
  if (foreground === root) return checkNotGrabbed(desktop, root, 'keyboard');
  if (!windows.exists(hwnd)) throw windowGone(hwnd);
  const holder = foreground === null ? 'no window' : describeWindow(windows, foreground);
  throw new MousewrightError(
    'FOCUS_REFUSED',
    `The focus is with ${holder}, not with ${describeWindow(windows, root)}. Click the window, then try again.`,
  );
}

/** Throws if the cursor has left the places where we put it. */
export function checkNotInterrupted({ screen, clock }: Desktop, trail: readonly Point[]): void {
  const last = trail.at(-1)!;
  const deadlineMs = clock.now() + SETTLE_MS;
  for (;;) {
    const cursor = screen.cursor();
    const near =
      Math.abs(cursor.x - last.x) <= INTERRUPT_DISTANCE_PX && Math.abs(cursor.y - last.y) <= INTERRUPT_DISTANCE_PX;
    if (near || trail.some((point) => samePoint(point, cursor)) || screen.isEcho?.(cursor)) return;
    if (clock.now() >= deadlineMs) {
      throw new MousewrightError(
        'INTERRUPTED',
        `Someone moved the mouse to ${formatPoint(cursor)}. Try again, or open the host with interruptible: false.`,
      );
    }
    clock.sleepUntil(clock.now() + 2);
  }
}
