import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';
import type { Hwnd } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { heightOf, rectAt, widthOf } from '../../geometry.js';
import { formatHwnd, unlessGone, windowGone, type WindowsPort } from '../ports/index.js';
import { ping, pingWindowManager } from './ping.js';
import {
  attributes,
  claimedPid,
  family,
  geometry,
  hasWindowManager,
  managedState,
  readFocus,
  topLevel,
} from './tree.js';
import { X, askWindowManager, getNumbers, getText, sendProtocol, speaks, type Connection } from './wire/index.js';

const ICONIC = 3;
const STACK_MODE = 0x40;
const POSITION_AND_SIZE = 0xf;
const NORTH_WEST_GRAVITY = 1;
const REVERT_TO_POINTER_ROOT = 1;
/** Window managers obey a pager where they would ignore an application. */
const FROM_PAGER = 2;
const CATCH_UP_GRACE_MS = 30;

function processName(pid: number | null): string {
  try {
    return pid === null ? '' : path.basename(readlinkSync(`/proc/${pid}/exe`));
  } catch {
    return '';
  }
}

export function createX11Windows(x: Connection): WindowsPort {
  function alive<T>(hwnd: Hwnd, answer: T | null): T {
    if (answer === null) throw windowGone(hwnd);
    return answer;
  }

  const root = (hwnd: Hwnd): Hwnd => alive(hwnd, topLevel(x, hwnd));
  const isManaged = (hwnd: Hwnd): boolean => managedState(x, hwnd) !== 0 && hasWindowManager(x);
  const descendants = (hwnd: Hwnd): Hwnd[] =>
    family(x, hwnd)?.children.flatMap((child) => [child, ...descendants(child)]) ?? [];

  /** A process id means nothing unless the window says that it runs on this machine. */
  function pidOf(top: Hwnd): number | null {
    return getText(x, top, 'WM_CLIENT_MACHINE') === hostname() ? claimedPid(x, top) : null;
  }

  /** How far the outer edges lie outside the client area. */
  function margins(hwnd: Hwnd): Record<'left' | 'right' | 'top' | 'bottom', number> {
    const { borderPx } = geometry(x, hwnd);
    const extents = getNumbers(x, hwnd, '_NET_FRAME_EXTENTS');
    const [left = borderPx, right = borderPx, top = borderPx, bottom = borderPx] = extents;
    return { left, right, top, bottom };
  }

  function state(hwnd: Hwnd): 'shown' | 'minimized' | 'hidden' {
    if (alive(hwnd, attributes(x, hwnd)).viewable) return 'shown';
    return managedState(x, hwnd) === ICONIC ? 'minimized' : 'hidden';
  }

  return {
    root,
    state,
    foreground: () => readFocus(x),
    exists: (hwnd) => attributes(x, hwnd) !== null,
    children: (hwnd) => alive(hwnd, attributes(x, hwnd)) && descendants(hwnd),

    list() {
      // A window manager lists a new window before it shows it.
      const appeared = (hwnd: Hwnd): boolean => (unlessGone(() => state(hwnd)) ?? 'hidden') !== 'hidden';
      if (hasWindowManager(x)) return getNumbers(x, x.root, '_NET_CLIENT_LIST_STACKING').reverse().filter(appeared);
      const children = family(x, x.root)!.children.reverse();
      return children.filter((hwnd) => appeared(hwnd) && !attributes(x, hwnd)?.inputOnly);
    },

    frame(hwnd) {
      const { origin, width, height } = geometry(x, hwnd);
      return { origin, width, height, scale: 1, mirrored: false };
    },

    info(hwnd) {
      const { origin, width, height } = geometry(x, hwnd);
      const { left, right, top, bottom } = margins(hwnd);
      const outer = { width: left + width + right, height: top + height + bottom };
      const pid = pidOf(root(hwnd));
      return {
        hwnd,
        title: getText(x, hwnd, '_NET_WM_NAME') ?? getText(x, hwnd, 'WM_NAME') ?? '',
        // WM_CLASS holds the instance name, then the class.
        className: getText(x, hwnd, 'WM_CLASS')?.split('\0')[1] ?? '',
        pid,
        processName: processName(pid),
        bounds: rectAt({ x: origin.x - left, y: origin.y - top }, outer),
        clientSize: { width, height },
        minimized: state(hwnd) === 'minimized',
      };
    },

    coverAt(hwnd, point) {
      const chain: Hwnd[] = [];
      for (let current = x.root; current !== hwnd; chain.push(current)) {
        const child = x.call(X.TranslateCoordinates, [x.root, current, point.x, point.y])?.readUInt32LE(8);
        if (!child) {
          // Within the target's own top-level window, the innermost one is in the way.
          if (chain.includes(root(hwnd))) return current;
          return chain.find((window) => managedState(x, window) !== 0) ?? chain[0] ?? x.root;
        }
        current = child;
      }
      return null;
    },

    activate(top) {
      const { popup } = alive(top, attributes(x, top));
      if (isManaged(top)) {
        askWindowManager(x, top, '_NET_ACTIVE_WINDOW', [FROM_PAGER]);
        return true;
      }
      if (state(top) === 'minimized') x.tell(X.MapWindow, [top]);
      x.tell(X.Restack, [top, STACK_MODE, 0]);
      // A menu closes when it is given the focus.
      if (!popup) x.tell(X.SetInputFocus, [REVERT_TO_POINTER_ROOT, top, 0]);
      x.sync();
      return !popup;
    },

    catchUp(top) {
      pingWindowManager(x);
      ping(x, top, { graceMs: CATCH_UP_GRACE_MS });
    },

    setBounds(hwnd, bounds) {
      const { left, right, top, bottom } = margins(hwnd);
      const size = [Math.max(1, widthOf(bounds) - left - right), Math.max(1, heightOf(bounds) - top - bottom)];
      if (isManaged(hwnd)) {
        const maximized = ['VERT', 'HORZ'].map((way) => x.atom(`_NET_WM_STATE_MAXIMIZED_${way}`));
        askWindowManager(x, hwnd, '_NET_WM_STATE', [0, ...maximized, FROM_PAGER]);
        const flags = NORTH_WEST_GRAVITY | (POSITION_AND_SIZE << 8) | (FROM_PAGER << 12);
        askWindowManager(x, hwnd, '_NET_MOVERESIZE_WINDOW', [flags, bounds.left, bounds.top, ...size]);
      } else {
        const { origin } = geometry(x, alive(hwnd, family(x, hwnd)).parent);
        x.tell(X.MoveResize, [hwnd, POSITION_AND_SIZE, bounds.left - origin.x, bounds.top - origin.y, ...size]);
        x.sync();
      }
    },

    close(top) {
      if (!speaks(x, top, 'WM_DELETE_WINDOW')) {
        throw new MousewrightError('UNSUPPORTED', `Window ${formatHwnd(top)} takes no request to close. Use kill.`);
      }
      sendProtocol(x, top, 'WM_DELETE_WINDOW');
    },

    kill(top) {
      const pid = pidOf(top);
      if (pid !== null) process.kill(pid, 'SIGKILL');
      else x.tell(X.KillClient, [top]);
      x.sync();
    },
  };
}
