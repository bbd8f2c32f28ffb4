import koffi from 'koffi';
import type { Hwnd, Point } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { contains, formatRect } from '../../../geometry.js';
import {
  behindDialog,
  describeWindow,
  inputBlocked,
  menuIsOpen,
  type InputPort,
  type Target,
} from '../../ports/index.js';
import { physically } from '../dpi.js';
import { inputStateOf, readRect, styleOf, user32, wtsapi32 } from '../libs/index.js';
import { isMenu, ownerOf, popupsOf } from '../windows/popups.js';
import { integrityLevel, pidOf } from '../windows/processes.js';
import { findDisabled, win32Windows } from '../windows/windows.js';

const DESKTOP_READOBJECTS = 0x0001;
const WTS = { CURRENT_SESSION: -1, SESSION_INFO_EX: 25, ACTIVE: 0, LOCKED: 0 };
const HIGH_INTEGRITY = 0x3000;
const WS_CAPTION = 0x00c00000;

function lockedDesktop(): Refusal | null {
  // The secure desktop refuses to be opened by an ordinary process.
  const desktop = user32.OpenInputDesktop(0, 0, DESKTOP_READOBJECTS);
  if (!desktop) return inputBlocked('the desktop is locked, or showing a UAC prompt. Unlock it');
  user32.CloseDesktop(desktop);
  return null;
}

/** The input desktop still opens in a disconnected session, and behind the lock screen's picture. */
function absentSession(): Refusal | null {
  const slot = new BigUint64Array(1);
  if (!wtsapi32.WTSQuerySessionInformationW(0, WTS.CURRENT_SESSION, WTS.SESSION_INFO_EX, slot, new Uint32Array(1)))
    return null;
  // A WTSINFOEXW: its level, padding, then the session's id, state and flags.
  const [, , , state, flags] = koffi.decode(slot[0], 'int32', 5) as Int32Array;
  wtsapi32.WTSFreeMemory(slot[0]);
  if (state !== WTS.ACTIVE)
    return inputBlocked('the session is disconnected. Connect to it, and keep the connection open');
  return flags === WTS.LOCKED ? inputBlocked('the session is locked. Unlock it') : null;
}

function confinedCursor(at: Point): Refusal | null {
  const values = new Int32Array(4);
  if (!physically(() => user32.GetClipCursor(values)) || contains(readRect(values), at)) return null;
  return inputBlocked(`another program confines the cursor to ${formatRect(readRect(values))}. Make it let go`);
}

function disabledWindow({ hwnd, root }: Target): Refusal | null {
  const disabled = findDisabled(hwnd);
  if (disabled === null) return null;
  const dialog = disabled === root ? popupsOf(root).find((popup) => !isMenu(popup)) : undefined;
  if (dialog) return behindDialog(describeWindow(win32Windows, dialog));
  return inputBlocked(`${describeWindow(win32Windows, disabled)} is disabled. Wait until its program enables it`);
}

/** A window that holds the mouse capture gets its thread's presses wherever they are, and so does an open menu. */
export function capturedMouse({ hwnd, root }: Target, at: Point): Refusal | null {
  const { capture, inMenu } = inputStateOf(root);
  if (!capture && !inMenu) return null;
  // Menus and lists pass presses on to each other. What covers the point is the plainer reason.
  const isPopup = isMenu(root) || (ownerOf(root) !== 0 && (styleOf(root) & WS_CAPTION) !== WS_CAPTION);
  if (isPopup || win32Windows.coverAt(hwnd, at) !== null) return null;
  const menu = popupsOf(root).find((popup) => isMenu(popup) || popup === capture);
  if (menu) return menuIsOpen(describeWindow(win32Windows, menu));
  if (inMenu) return inputBlocked('its menu bar has the mouse and the keyboard. Press Escape');
  if (capture === hwnd || capture === physically(() => user32.WindowFromPoint(at)) >>> 0) return null;
  return inputBlocked(`${describeWindow(win32Windows, capture)} holds the mouse capture, and would take the press`);
}

/** Finds what would make Windows drop or misplace input without any error. */
export function createObstacleCheck(): InputPort['refusal'] {
  const ownLevel = integrityLevel(process.pid);
  // A window keeps its process, and a process its level.
  let cleared: Hwnd[] = [];

  function elevated(root: Hwnd, role: string): Refusal | null {
    if (!root || ownLevel === null || cleared.includes(root)) return null;
    const pid = pidOf(root);
    const level = pid ? integrityLevel(pid) : 0;
    // A token that we may not even read belongs to another user or to the system.
    if (level === null ? ownLevel >= HIGH_INTEGRITY : level <= ownLevel)
      return ((cleared = [root, ...cleared.slice(0, 1)]), null);
    const name = describeWindow(win32Windows, root);
    return inputBlocked(`the process of ${role}${name} is elevated and this one is not. Run both at the same level`);
  }

  return (target, at) => {
    const foreground = user32.GetForegroundWindow() >>> 0;
    const keysGoTo = target ?? (!at && foreground ? { hwnd: foreground, root: foreground } : null);
    return (
      lockedDesktop() ??
      absentSession() ??
      (target && elevated(target.root, '')) ??
      elevated(foreground, 'the foreground ') ??
      (keysGoTo && disabledWindow(keysGoTo)) ??
      (target && at && (confinedCursor(at) ?? capturedMouse(target, at)))
    );
  };
}
