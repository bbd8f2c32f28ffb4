import type { Hwnd, Point, Rect, Size } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { rectAt } from '../../../geometry.js';
import { formatHwnd, windowGone } from '../../ports/index.js';
import { INPUT_ONLY, X, getNumbers, getProperty, getText, readIds, type Connection } from '../wire/index.js';

const VIEWABLE = 2;

/** Children come back to front. Null if the window is gone. */
export function family(x: Connection, window: Hwnd): { parent: Hwnd; children: Hwnd[] } | null {
  const reply = x.call(X.QueryTree, [window]);
  return reply && { parent: reply.readUInt32LE(12), children: readIds(reply.subarray(32)) };
}

export const descendants = (x: Connection, window: Hwnd): Hwnd[] =>
  family(x, window)?.children.flatMap((child) => [child, ...descendants(x, child)]) ?? [];

export function attributes(x: Connection, window: Hwnd): Record<'viewable' | 'inputOnly' | 'popup', boolean> | null {
  const reply = x.call(X.GetWindowAttributes, [window]);
  if (!reply) return null;
  return { viewable: reply[26] === VIEWABLE, inputOnly: reply.readUInt16LE(12) === INPUT_ONLY, popup: reply[27] !== 0 };
}

/** The server translates to the screen, so a window manager's frame around the window changes nothing. */
export function geometry(x: Connection, window: Hwnd): Size & { origin: Point; borderPx: number } {
  const asked = x.ask(X.GetGeometry, [window]);
  const place = x.call(X.TranslateCoordinates, [window, x.root, 0, 0]);
  const size = x.reply(asked);
  if (!place || !size) throw windowGone(window);
  if (size.readUInt32LE(8) !== x.root)
    throw new MousewrightError(
      'WINDOW_GONE',
      `Window ${formatHwnd(window)} is on another screen than ${x.display}. Name that screen in the display option.`,
    );
  return {
    origin: { x: place.readInt16LE(12), y: place.readInt16LE(14) },
    width: size.readUInt16LE(16),
    height: size.readUInt16LE(18),
    borderPx: size.readUInt16LE(20),
  };
}

/** The ICCCM state that a window manager gives the windows that it manages: 1 for normal, 3 for iconic. */
export const managedState = (x: Connection, window: Hwnd): number => getNumbers(x, window, 'WM_STATE')[0] ?? 0;

/** The client area, on the screen. */
export function screenRect(x: Connection, window: Hwnd): Rect {
  const { origin, ...size } = geometry(x, window);
  return rectAt(origin, size);
}

/** The window, its parent, and so on up to a child of the root. */
export function lineage(x: Connection, window: Hwnd): Hwnd[] {
  const parent = family(x, window)?.parent;
  return parent && parent !== x.root ? [window, ...lineage(x, parent)] : [window];
}

/** Whether a window manager that follows EWMH is running. */
export function hasWindowManager(x: Connection): boolean {
  const [check] = getNumbers(x, x.root, '_NET_SUPPORTING_WM_CHECK');
  return check !== undefined && attributes(x, check) !== null;
}

/** The name that a window manager which follows EWMH gives itself. Empty if there is none. */
export function windowManagerName(x: Connection): string {
  const [check] = getNumbers(x, x.root, '_NET_SUPPORTING_WM_CHECK');
  return (check !== undefined && getText(x, check, '_NET_WM_NAME')) || '';
}

/** The program's own outermost window around `window`: never a window manager's frame. */
export function topLevel(x: Connection, window: Hwnd): Hwnd | null {
  for (let current = window; ;) {
    const parent = family(x, current)?.parent;
    if (parent === undefined) return null;
    if (parent === 0 || parent === x.root || getProperty(x, current, 'WM_STATE')) return current;
    current = parent;
  }
}

/** The top-level window that has the keyboard. */
export function readFocus(x: Connection): Hwnd | null {
  const focus = x.call(X.GetInputFocus)!.readUInt32LE(8);
  // 0 is no window, and 1 is whichever lies under the pointer.
  return focus <= 1 || focus === x.root ? null : topLevel(x, focus);
}
