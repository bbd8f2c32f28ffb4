import type { Hwnd, Rect } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { heightOf, sizeOf, widthOf } from '../../../geometry.js';
import { formatHwnd, windowGone, type WindowsPort, type WindowState } from '../../ports/index.js';
import { asWindowSees, physically } from '../dpi.js';
import { sendEmptyInput } from '../input/encode.js';
import {
  classNameOf,
  dwmapi,
  extendedStyleOf,
  readRect,
  readText,
  styleOf,
  user32,
  WM,
  WS_CHILD,
} from '../libs/index.js';
import { findOccluder } from './browsers.js';
import { answers, catchUp } from './catch-up.js';
import { readFrame } from './frame.js';
import { dismissTip, enumerate, isMenu, popupsOf, visibleWindows } from './popups.js';
import { processName, programOf } from './processes.js';

const GA_PARENT = 1;
const GA_ROOT = 2;
const WS_MAXIMIZE = 0x01000000;
const WS_VISIBLE = 0x10000000;
const WS_MINIMIZE = 0x20000000;
const WS_CAPTION = 0x00c00000;
const WS_EX_TOOLWINDOW_OR_TOPMOST = 0x88;
const WS_EX_NOACTIVATE = 0x08000000;
const SW_SHOWNOACTIVATE = 4;
const SW_RESTORE = 9;
const SWP = { NOSIZE: 0x1, NOMOVE: 0x2, NOZORDER: 0x4, NOACTIVATE: 0x10, ASYNC: 0x4000 };
const WS_DISABLED = 0x08000000;
const DWMWA_CLOAKED = 14;
const DWM_CLOAKED_SHELL = 0x2;
const STORE_APP_CLASSES = ['ApplicationFrameWindow', 'Windows.UI.Core.CoreWindow'];
const BUSY_MS = 100;

function living(hwnd: Hwnd): Hwnd {
  if (!user32.IsWindow(hwnd)) throw windowGone(hwnd);
  return hwnd;
}

/** Suspended Store apps and windows on other virtual desktops count as visible, but are not shown. */
function cloakedState(hwnd: Hwnd): WindowState | null {
  const cloaked = new Uint32Array(1);
  dwmapi.DwmGetWindowAttribute(hwnd, DWMWA_CLOAKED, cloaked, cloaked.byteLength);
  if (cloaked[0] === 0) return null;
  return cloaked[0]! & DWM_CLOAKED_SHELL && !STORE_APP_CLASSES.includes(classNameOf(hwnd))
    ? 'on another workspace'
    : 'hidden';
}

function state(hwnd: Hwnd): WindowState {
  const style = styleOf(hwnd);
  if (style & WS_VISIBLE && style & WS_MINIMIZE) return 'minimized';
  if (style & WS_VISIBLE && !(style & WS_CHILD)) return cloakedState(hwnd) ?? 'shown';
  return user32.IsWindowVisible(living(hwnd)) ? 'shown' : 'hidden';
}

/** The window or its nearest ancestor that takes no input. */
export function findDisabled(hwnd: Hwnd): Hwnd | null {
  const style = styleOf(hwnd);
  if (style & WS_DISABLED) return hwnd;
  return style & WS_CHILD ? findDisabled(user32.GetAncestor(hwnd, GA_PARENT) >>> 0) : null;
}

/** Null for a window that is gone. */
export function boundsOf(hwnd: Hwnd): Rect | null {
  const bounds = new Int32Array(4);
  return physically(() => user32.GetWindowRect(hwnd, bounds)) ? readRect(bounds) : null;
}

export const win32Windows: WindowsPort = {
  state,
  isMenu,
  dismissTip,
  list: () => visibleWindows().filter((hwnd) => cloakedState(hwnd) !== 'hidden'),
  popups: (root) => popupsOf(living(root)),
  isEnabled: (hwnd) => findDisabled(hwnd) === null,
  // A splash screen has no title bar, and keeps off the taskbar or on top.
  isSplash: (hwnd) =>
    (styleOf(hwnd) & WS_CAPTION) !== WS_CAPTION && (extendedStyleOf(hwnd) & WS_EX_TOOLWINDOW_OR_TOPMOST) !== 0,
  whyFixed: (hwnd) => (answers(hwnd, BUSY_MS) ? null : 'is not responding'),
  children: (hwnd) => enumerate((collect) => user32.EnumChildWindows(living(hwnd), collect, 0)),
  exists: (hwnd) => user32.IsWindow(hwnd) !== 0,
  frame: readFrame,

  info(hwnd) {
    const client = new Int32Array(4);
    const pid = programOf(hwnd);
    const title = readText((buffer, capacity) => user32.GetWindowTextW(hwnd, buffer, capacity));
    const className = classNameOf(hwnd);
    asWindowSees(hwnd, () => user32.GetClientRect(hwnd, client));
    const bounds = boundsOf(hwnd);
    if (!bounds) throw windowGone(hwnd);
    const place = { bounds, clientSize: sizeOf(readRect(client)) };
    const root = win32Windows.root(hwnd);
    const visible = state(root) === 'shown' && state(hwnd) === 'shown';
    const flags = { minimized: !!user32.IsIconic(hwnd), visible, enabled: findDisabled(hwnd) === null };
    return { hwnd, title, className, pid, processName: pid ? processName(pid) : '', ...place, ...flags };
  },

  root(hwnd) {
    const root = user32.GetAncestor(hwnd, GA_ROOT) >>> 0;
    return root || living(hwnd);
  },

  coverAt(hwnd, { x, y }) {
    const found = physically(() => user32.WindowFromPoint({ x, y })) >>> 0;
    if (found === hwnd || user32.IsChild(hwnd, found)) return null;
    // Name a stranger by its top-level window, which has the title that its user knows.
    const root = user32.GetAncestor(found, GA_ROOT) >>> 0;
    return root === win32Windows.root(hwnd) ? found : root || found;
  },

  foreground: () => user32.GetForegroundWindow() >>> 0 || null,

  // The asynchronous forms keep a hung target from blocking this thread.
  activate(root) {
    // The call notes a covered browser, which has yet to paint once it is in front.
    findOccluder(win32Windows, root);
    if (user32.IsIconic(living(root))) user32.ShowWindowAsync(root, SW_RESTORE);
    user32.SetWindowPos(root, 0, 0, 0, 0, 0, SWP.NOSIZE | SWP.NOMOVE | SWP.NOACTIVATE | SWP.ASYNC);
    if (extendedStyleOf(root) & WS_EX_NOACTIVATE || isMenu(root)) return false;
    if (user32.SetForegroundWindow(root)) return true;
    // Windows lets the process that made the last input event set the foreground window.
    sendEmptyInput();
    return user32.SetForegroundWindow(root) !== 0;
  },

  catchUp,

  setBounds(hwnd, bounds) {
    const style = styleOf(living(hwnd));
    if (style & (WS_MINIMIZE | WS_MAXIMIZE)) user32.ShowWindowAsync(hwnd, SW_SHOWNOACTIVATE);
    physically(() => {
      const place = Int32Array.of(bounds.left, bounds.top, bounds.right + 1, bounds.bottom + 1);
      if (style & WS_CHILD) user32.MapWindowPoints(0, user32.GetAncestor(hwnd, GA_PARENT), place, 2);
      const flags = SWP.NOZORDER | SWP.NOACTIVATE | SWP.ASYNC;
      user32.SetWindowPos(hwnd, 0, place[0], place[1], widthOf(bounds), heightOf(bounds), flags);
    });
  },

  close(root) {
    user32.PostMessageW(living(root), WM.CLOSE, 0, 0);
  },

  kill(root) {
    const pid = programOf(living(root));
    if (!pid)
      throw new MousewrightError(
        'UNSUPPORTED',
        `Window ${formatHwnd(root)} does not tell its program. Restore it first, or use close.`,
      );
    process.kill(pid, 'SIGKILL');
  },
};
