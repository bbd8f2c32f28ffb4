import type { Hwnd, Point } from '../../../contract.js';
import { contains, formatRect } from '../../../geometry.js';
import { physically } from '../dpi.js';
import { readRect, styleOf, user32 } from '../libs/index.js';
import { integrityLevel, pidOf } from '../processes.js';

const DESKTOP_READOBJECTS = 0x0001;
const WS_DISABLED = 0x08000000;

function lockedDesktop(): string | null {
  // The secure desktop refuses to be opened by an ordinary process.
  const desktop = user32.OpenInputDesktop(0, 0, DESKTOP_READOBJECTS);
  if (!desktop) return 'the desktop is locked, disconnected or showing a UAC prompt. Unlock it';
  user32.CloseDesktop(desktop);
  return null;
}

function confinedCursor(at: Point): string | null {
  const values = new Int32Array(4);
  if (!physically(() => user32.GetClipCursor(values)) || contains(readRect(values), at)) return null;
  return `another program confines the cursor to ${formatRect(readRect(values))}. Make it let go`;
}

/** Finds what would make Windows drop or misplace input without any error. */
export function createObstacleCheck(): (root: Hwnd, at: Point | null) => string | null {
  const ownLevel = integrityLevel(process.pid);
  let known = { root: 0, pid: 0, elevated: false };

  function refusingWindow(root: Hwnd): string | null {
    if (styleOf(root) & WS_DISABLED) return 'the window is disabled, usually by a dialog of its own. Close that first';
    // A window keeps its process, and a process its level.
    if (known.root !== root) {
      const pid = pidOf(root);
      const level = pid ? integrityLevel(pid) : 0;
      // A token that we may not even read belongs to another user or to the system.
      known = { root, pid, elevated: ownLevel !== null && (level === null ? ownLevel < 0x3000 : level > ownLevel) };
    }
    return known.elevated
      ? `the window's process (${known.pid}) is elevated and this one is not. Run both at the same level`
      : null;
  }

  return (root, at) => lockedDesktop() ?? (root ? refusingWindow(root) : null) ?? (at ? confinedCursor(at) : null);
}
