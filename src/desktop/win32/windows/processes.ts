import path from 'node:path';
import type { Hwnd } from '../../../contract.js';
import { POINTER_BYTES, advapi32, classNameOf, kernel32, readText, undocumented, user32 } from '../libs/index.js';

const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const TOKEN_QUERY = 0x0008;
const TOKEN_INTEGRITY_LEVEL = 25;

/** Zero for a window that does not exist. */
export function pidOf(hwnd: Hwnd): number {
  const pid = new Uint32Array(1);
  user32.GetWindowThreadProcessId(hwnd, pid);
  return pid[0]!;
}

/** The process whose window this is to its user. Null if that cannot be told. */
export function programOf(hwnd: Hwnd): number | null {
  switch (classNameOf(hwnd)) {
    // ApplicationFrameHost draws the frames of Store apps. An app's own window is a child, unless it is minimised.
    case 'ApplicationFrameWindow':
      return pidOf(user32.FindWindowExW(hwnd, 0, 'Windows.UI.Core.CoreWindow', null)) || null;
    // The window manager shows a stand-in for a window that hangs.
    case 'Ghost':
      return pidOf(undocumented.HungWindowFromGhostWindow?.(hwnd) ?? 0) || null;
    default:
      return pidOf(hwnd) || null;
  }
}

function withHandle<T>(handle: number, use: (handle: number) => T): T | null {
  if (!handle) return null;
  try {
    return use(handle);
  } finally {
    kernel32.CloseHandle(handle);
  }
}

function withProcess<T>(pid: number, use: (handle: number) => T): T | null {
  return withHandle(kernel32.OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, pid), use);
}

export const processName = (pid: number): string => path.win32.basename(programFile(pid));

/** Empty if Windows will not say. */
export function programFile(pid: number): string {
  const file = withProcess(pid, (handle) =>
    readText((buffer, capacity) => {
      const length = Uint32Array.of(capacity);
      return kernel32.QueryFullProcessImageNameW(handle, 0, buffer, length) ? length[0]! : 0;
    }),
  );
  return file ?? '';
}

/** 0x2000 for an ordinary process, 0x3000 for an elevated one; null if Windows will not say. */
export function integrityLevel(pid: number): number | null {
  return withProcess(pid, (handle) => {
    const token = Buffer.alloc(POINTER_BYTES);
    advapi32.OpenProcessToken(handle, TOKEN_QUERY, token);
    return withHandle(token.readInt32LE(), (tokenHandle) => {
      const label = Buffer.alloc(128);
      if (!advapi32.GetTokenInformation(tokenHandle, TOKEN_INTEGRITY_LEVEL, label, label.length, new Uint32Array(1)))
        return null;
      // The SID follows the TOKEN_MANDATORY_LABEL that points to it. The level is its only subauthority.
      return label.readUInt32LE(2 * POINTER_BYTES + 8);
    });
  });
}
