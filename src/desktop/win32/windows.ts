import type { Hwnd } from '../../contract.js';
import { heightOf, sizeOf, widthOf } from '../../geometry.js';
import { windowGone, type WindowsPort } from '../ports/index.js';
import { catchUp } from './catch-up.js';
import { asWindowSees, physically } from './dpi.js';
import { readFrame } from './frame.js';
import { sendEmptyInput } from './input/input.js';
import { WM, bind, extendedStyleOf, readRect, readText, styleOf, user32 } from './libs/index.js';
import { pidOf, processName } from './processes.js';

const dwmapi = bind('dwmapi.dll', { DwmGetWindowAttribute: 'i:hupu' });

const GA_PARENT = 1;
const GA_ROOT = 2;
const WS_MAXIMIZE = 0x01000000;
const WS_VISIBLE = 0x10000000;
const WS_MINIMIZE = 0x20000000;
const WS_CHILD = 0x40000000;
const WS_EX_NOACTIVATE = 0x08000000;
const SW_SHOWNOACTIVATE = 4;
const SW_RESTORE = 9;
const SWP = { NOSIZE: 0x1, NOMOVE: 0x2, NOZORDER: 0x4, NOACTIVATE: 0x10, ASYNC: 0x4000 };
const DWMWA_CLOAKED = 14;

/** Menus and drop-down lists close when they are given the focus. */
const POPUP_CLASSES = ['#32768', 'ComboLBox'];

function enumerate(call: (collect: (hwnd: number) => number) => unknown): Hwnd[] {
  const found: Hwnd[] = [];
  call((hwnd) => found.push(hwnd >>> 0));
  return found;
}

function living(hwnd: Hwnd): Hwnd {
  if (!user32.IsWindow(hwnd)) throw windowGone(hwnd);
  return hwnd;
}

const classNameOf = (hwnd: Hwnd): string =>
  readText((buffer, capacity) => user32.GetClassNameW(hwnd, buffer, capacity));

/** Suspended store apps and windows on other virtual desktops count as visible, but are not shown. */
function isCloaked(hwnd: Hwnd): boolean {
  const cloaked = new Uint32Array(1);
  dwmapi.DwmGetWindowAttribute(hwnd, DWMWA_CLOAKED, cloaked, cloaked.byteLength);
  return cloaked[0] !== 0;
}

export const win32Windows: WindowsPort = {
  list: () =>
    enumerate((collect) => user32.EnumWindows(collect, 0)).filter(
      (hwnd) => user32.IsWindowVisible(hwnd) && !isCloaked(hwnd),
    ),
  children: (hwnd) => enumerate((collect) => user32.EnumChildWindows(living(hwnd), collect, 0)),
  exists: (hwnd) => user32.IsWindow(hwnd) !== 0,
  frame: readFrame,

  info(hwnd) {
    const bounds = new Int32Array(4);
    const client = new Int32Array(4);
    const pid = pidOf(hwnd);
    const title = readText((buffer, capacity) => user32.GetWindowTextW(hwnd, buffer, capacity));
    const className = classNameOf(hwnd);
    asWindowSees(hwnd, () => user32.GetClientRect(hwnd, client));
    if (!physically(() => user32.GetWindowRect(hwnd, bounds))) throw windowGone(hwnd);
    const place = { bounds: readRect(bounds), clientSize: sizeOf(readRect(client)) };
    return { hwnd, title, className, pid, processName: processName(pid), ...place, minimized: !!user32.IsIconic(hwnd) };
  },

  root(hwnd) {
    const root = user32.GetAncestor(hwnd, GA_ROOT) >>> 0;
    return root || living(hwnd);
  },

  state(hwnd) {
    const style = styleOf(hwnd);
    if (style & WS_VISIBLE && style & WS_MINIMIZE) return 'minimized';
    if (style & WS_VISIBLE && (!(style & WS_CHILD) || user32.IsWindowVisible(hwnd))) return 'shown';
    living(hwnd);
    return 'hidden';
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
    if (user32.IsIconic(living(root))) user32.ShowWindowAsync(root, SW_RESTORE);
    user32.SetWindowPos(root, 0, 0, 0, 0, 0, SWP.NOSIZE | SWP.NOMOVE | SWP.NOACTIVATE | SWP.ASYNC);
    if (extendedStyleOf(root) & WS_EX_NOACTIVATE || POPUP_CLASSES.includes(classNameOf(root))) return false;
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
    const pid = pidOf(root);
    if (!pid) throw windowGone(root);
    process.kill(pid, 'SIGKILL');
  },
};
