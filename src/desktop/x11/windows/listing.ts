import type { Hwnd } from '../../../contract.js';
import { windowGone, type WindowState } from '../../ports/index.js';
import { getNumbers, getProperty, hasAtom, readIds, type Connection } from '../wire/index.js';
import { attributes, family, hasWindowManager, managedState } from './tree.js';

const ICONIC = 3;
const ALL_WORKSPACES = 0xffffffff;
/** No window manager wraps a window in more frames than this. */
const FRAME_DEPTH = 3;

/** The managed windows in a frame, which may be the window itself. */
export function managedIn(x: Connection, frame: Hwnd, depth: number = FRAME_DEPTH): Hwnd[] {
  if (managedState(x, frame) !== 0) return [frame];
  return depth === 0 ? [] : (family(x, frame)?.children ?? []).flatMap((child) => managedIn(x, child, depth - 1));
}

/** The windows that an EWMH window manager lists, oldest first. Null without such a manager. */
export function clientList(x: Connection): Hwnd[] | null {
  const list = getProperty(x, x.root, '_NET_CLIENT_LIST');
  return list && hasWindowManager(x) ? readIds(list.bytes) : null;
}

/** The windows that programs have put on the desktop, front first, whether on show or not. */
export function topLevels(x: Connection): Hwnd[] {
  const listed = clientList(x);
  // xfwm4 gives no order until it has two windows.
  if (listed) return [...new Set([...getNumbers(x, x.root, '_NET_CLIENT_LIST_STACKING'), ...listed])].reverse();
  const frames = family(x, x.root)!.children.reverse();
  const managed = frames.flatMap((frame) => managedIn(x, frame));
  return managed.length > 0 ? managed : frames.filter((frame) => attributes(x, frame)?.inputOnly === false);
}

/** The workspace that a window is on, unless that is the current one. */
export function otherWorkspace(x: Connection, window: Hwnd): number | null {
  const [own = ALL_WORKSPACES] = getNumbers(x, window, '_NET_WM_DESKTOP');
  return own === ALL_WORKSPACES || own === getNumbers(x, x.root, '_NET_CURRENT_DESKTOP')[0] ? null : own;
}

export function stateOf(x: Connection, window: Hwnd): WindowState {
  const found = attributes(x, window);
  if (!found) throw windowGone(window);
  if (found.viewable) return 'shown';
  const iconic = managedState(x, window) === ICONIC;
  if (!iconic && !clientList(x)?.includes(window)) return 'hidden';
  // Managers differ in the state that they give a window that they do not show: iconic, normal, or in i3 withdrawn.
  if (hasAtom(x, window, '_NET_WM_STATE', '_NET_WM_STATE_HIDDEN', '_NET_WM_STATE_SHADED')) return 'minimized';
  if (otherWorkspace(x, window) !== null) return 'on another workspace';
  // A manager also lists a new window before showing it. In i3, a window on no workspace is in the scratchpad.
  return iconic || getNumbers(x, window, '_NET_WM_DESKTOP')[0] === ALL_WORKSPACES ? 'minimized' : 'hidden';
}
