import path from 'node:path';
import type { Hwnd } from '../../contract.js';
import { POINTER_BYTES, advapi32, kernel32, readText, user32 } from './libs/index.js';

const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const TOKEN_QUERY = 0x0008;
const TOKEN_INTEGRITY_LEVEL = 25;

/** Zero for a window that does not exist. */
export function pidOf(hwnd: Hwnd): number {
  const pid = new Uint32Array(1);
  user32.GetWindowThreadProcessId(hwnd, pid);
  return pid[0]!;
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

export function processName(pid: number): string {
  const file = withProcess(pid, (handle) =>
    readText((buffer, capacity) => {
      const length = Uint32Array.of(capacity);
      return kernel32.QueryFullProcessImageNameW(handle, 0, buffer, length) ? length[0]! : 0;
    }),
  );
  return path.win32.basename(file ?? '');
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
