import type { Hwnd } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { heightOf, rectAt, widthOf } from '../../../geometry.js';
import { processName } from '../../linux/processes.js';
import { formatHwnd, unlessGone, windowGone, type WindowsPort, type WindowState } from '../../ports/index.js';
import {
  askWindowManager,
  getNumbers,
  getProperty,
  getText,
  hasAtom,
  sendProtocol,
  speaks,
  X,
  type Connection,
} from '../wire/index.js';
import { clientList, otherWorkspace, stateOf, topLevels } from './listing.js';
import { pidOf, provenPid, sameProgram } from './owners.js';
import { ping, pingWindowManager } from './ping.js';
import { dropFrameAt, isDragIcon, isMenu, isTooltip, modalOver, popupsOf } from './popups.js';
import {
  attributes,
  descendants,
  family,
  geometry,
  hasWindowManager,
  managedState,
  readFocus,
  topLevel,
} from './tree.js';

const STACK_MODE = 0x40;
const ABOVE = 0;
const BELOW = 1;
const POSITION_AND_SIZE = 0xf;
const NORTH_WEST_GRAVITY = 1;
const REVERT_TO_POINTER_ROOT = 1;
/** Window managers obey a pager where they would ignore an application. */
const FROM_PAGER = 2;
const REMOVE_STATE = 0;
const CATCH_UP_GRACE_MS = 30;

/** Each pair of states in which a window manager decides the size. */
const SIZED_STATES = [
  ['MAXIMIZED_VERT', 'MAXIMIZED_HORZ'],
  ['FULLSCREEN', 'SHADED'],
].map((pair) => pair.map((name) => `_NET_WM_STATE_${name}`));

export function createX11Windows(x: Connection): WindowsPort {
  function alive<T>(hwnd: Hwnd, answer: T | null): T {
    if (answer === null) throw windowGone(hwnd);
    return answer;
  }

  const root = (hwnd: Hwnd): Hwnd => alive(hwnd, topLevel(x, hwnd));
  const isManaged = (hwnd: Hwnd): boolean => clientList(x)?.includes(hwnd) ?? false;

  /** How far the outer edges lie outside the client area. */
  function margins(hwnd: Hwnd): Record<'left' | 'right' | 'top' | 'bottom', number> {
    const { borderPx } = geometry(x, hwnd);
    const extents = getNumbers(x, hwnd, '_NET_FRAME_EXTENTS');
    const [left = borderPx, right = borderPx, top = borderPx, bottom = borderPx] = extents;
    return { left, right, top, bottom };
  }

  function catchUp(top: Hwnd): void {
    pingWindowManager(x);
    ping(x, top, { graceMs: CATCH_UP_GRACE_MS });
  }

  const state = (hwnd: Hwnd): WindowState => stateOf(x, hwnd);
  const isEnabled = (hwnd: Hwnd): boolean => modalOver(x, root(hwnd)) === null;

  return {
    root,
    state,
    foreground: () => readFocus(x),
    exists: (hwnd) => attributes(x, hwnd) !== null,
    children: (hwnd) => alive(hwnd, attributes(x, hwnd)) && descendants(x, hwnd),

    isEnabled,
    list: () => topLevels(x).filter((hwnd) => (unlessGone(() => state(hwnd)) ?? 'hidden') !== 'hidden'),
    popups: (top) => popupsOf(x, top),
    isMenu: (top) => isMenu(x, top),
    hasManager: () => hasWindowManager(x),
    isSplash: (top) => hasAtom(x, top, '_NET_WM_WINDOW_TYPE', '_NET_WM_WINDOW_TYPE_SPLASH'),
    shadowOf(hwnd) {
      const [left = 0, right = 0, top = 0, bottom = 0] = getNumbers(x, hwnd, '_GTK_FRAME_EXTENTS');
      return { left, top, right, bottom };
    },
    bypassesManager: (top) => attributes(x, top)?.popup === true,

    dismissTip(cover, top) {
      if (!isTooltip(x, cover) || !sameProgram(x, cover, top)) return false;
      // The program hides its tooltip at the press, and raises the tooltip when next showing it.
      x.tell(X.Configure, [cover, STACK_MODE, BELOW]);
      return true;
    },

    frame(hwnd) {
      const { origin, width, height } = geometry(x, hwnd);
      return { origin, width, height, scale: 1, mirrored: false };
    },

    ownerOf: (hwnd) => pidOf(x, root(hwnd)),

    info(hwnd) {
      const { origin, width, height } = geometry(x, hwnd);
      const { left, right, top, bottom } = margins(hwnd);
      const outer = { width: left + width + right, height: top + height + bottom };
      const [pid, now] = [pidOf(x, root(hwnd)), state(hwnd)];
      return {
        hwnd,
        title: getText(x, hwnd, '_NET_WM_NAME') ?? getText(x, hwnd, 'WM_NAME') ?? '',
        // WM_CLASS holds the instance name, then the class.
        className: getText(x, hwnd, 'WM_CLASS')?.split('\0')[1] ?? '',
        pid,
        processName: processName(pid),
        bounds: rectAt({ x: origin.x - left, y: origin.y - top }, outer),
        clientSize: { width, height },
        minimized: now === 'minimized',
        visible: now === 'shown',
        enabled: isEnabled(hwnd),
      };
    },

    coverAt(hwnd, point, input) {
      const chain: Hwnd[] = [];
      for (let current = x.root; current !== hwnd; chain.push(current)) {
        let child = x.call(X.TranslateCoordinates, [x.root, current, point.x, point.y])?.readUInt32LE(8);
        if (child && input === 'drop' && current === x.root && isDragIcon(x, child)) child = dropFrameAt(x, point);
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
        // Asked only for the focus, some managers would fetch the window from its workspace, and others ignore it.
        const workspace = state(top) === 'shown' ? null : otherWorkspace(x, top);
        if (workspace !== null) askWindowManager(x, x.root, '_NET_CURRENT_DESKTOP', [workspace]);
        askWindowManager(x, top, '_NET_ACTIVE_WINDOW', [FROM_PAGER]);
        return true;
      }
      if (state(top) === 'minimized') x.tell(X.MapWindow, [top]);
      x.tell(X.Configure, [top, STACK_MODE, ABOVE]);
      // A manager without EWMH does these two in its own time, and only a window on show can have the focus.
      if (!popup) pingWindowManager(x);
      // A menu closes when it is given the focus.
      if (!popup) x.tell(X.SetInputFocus, [REVERT_TO_POINTER_ROOT, top, 0]);
      x.sync();
      return !popup;
    },

    catchUp,

    whyFixed(hwnd) {
      if (!pingWindowManager(x)) return 'has a window manager that is not responding';
      if (hasAtom(x, hwnd, '_NET_WM_STATE', ...SIZED_STATES.flat())) return 'stays maximised, shaded or full screen';
      const tiled = isManaged(hwnd) && getProperty(x, x.root, 'I3_PID') && !getProperty(x, hwnd, 'I3_FLOATING_WINDOW');
      return tiled ? 'is tiled by the window manager. Let it float' : null;
    },

    setBounds(hwnd, bounds) {
      const managed = isManaged(hwnd);
      for (const pair of managed ? SIZED_STATES : []) {
        if (!hasAtom(x, hwnd, '_NET_WM_STATE', ...pair)) continue;
        askWindowManager(x, hwnd, '_NET_WM_STATE', [REMOVE_STATE, ...pair.map((name) => x.atom(name)), FROM_PAGER]);
        // The frame changes with the state, and so may a program's own.
        catchUp(hwnd);
        pingWindowManager(x);
      }
      const { left, right, top, bottom } = margins(hwnd);
      const size = [Math.max(1, widthOf(bounds) - left - right), Math.max(1, heightOf(bounds) - top - bottom)];
      if (managed && hasAtom(x, x.root, '_NET_SUPPORTED', '_NET_MOVERESIZE_WINDOW')) {
        const flags = NORTH_WEST_GRAVITY | (POSITION_AND_SIZE << 8) | (FROM_PAGER << 12);
        askWindowManager(x, hwnd, '_NET_MOVERESIZE_WINDOW', [flags, bounds.left, bounds.top, ...size]);
      } else {
        const { origin } = geometry(x, root(hwnd) === hwnd ? x.root : alive(hwnd, family(x, hwnd)).parent);
        x.tell(X.MoveResize, [hwnd, POSITION_AND_SIZE, bounds.left - origin.x, bounds.top - origin.y, ...size]);
      }
      pingWindowManager(x);
    },

    close(top) {
      if (!speaks(x, top, 'WM_DELETE_WINDOW')) {
        throw new MousewrightError('UNSUPPORTED', `Window ${formatHwnd(top)} takes no request to close. Use kill.`);
      }
      sendProtocol(x, top, 'WM_DELETE_WINDOW');
    },

    kill(top) {
      const pid = provenPid(x, top);
      if (pid !== null) process.kill(pid, 'SIGKILL');
      else x.tell(X.KillClient, [top]);
      x.sync();
    },
  };
}
