import koffi from 'koffi';
import type { Hwnd } from '../../../contract.js';
import { silent } from '../../ports/index.js';
import { POINTER_BYTES, user32, WM } from '../libs/index.js';

const SMTO_NORMAL = 0;

/** Sends a message, and gives its answer: 0 from a window that is gone. */
export function askWindow(
  hwnd: Hwnd,
  limitMs: number,
  message: number,
  wParam: number = 0,
  data: Buffer | number = 0,
): number {
  const result = Buffer.alloc(8);
  const lParam = typeof data === 'number' ? data : koffi.address(data);
  const answered = user32.SendMessageTimeoutW(hwnd, message, wParam, lParam, SMTO_NORMAL, Math.ceil(limitMs), result);
  // An answer is a number of 32 bits, or a pointer.
  const isPointer =
    ![0, -1].includes(result.readInt32LE(4)) ||
    (POINTER_BYTES === 8 && result.readInt32LE(4) === 0 && result.readInt32LE(0) < -1);
  if (answered || !user32.IsWindow(hwnd)) return isPointer ? Number(result.readBigInt64LE()) : result.readInt32LE();
  throw silent(limitMs);
}

/** `GetWindowText` does not read another program's controls. */
export function askText(hwnd: Hwnd, limitMs: number): string {
  const capacity = Math.max(0, askWindow(hwnd, limitMs, WM.GETTEXTLENGTH)) + 1;
  const buffer = Buffer.allocUnsafeSlow(2 * capacity).fill(0);
  return buffer.toString('utf16le', 0, 2 * askWindow(hwnd, limitMs, WM.GETTEXT, capacity, buffer));
}

/** A label as it is shown: without the mark of its access key, and without a menu item's shortcut. */
export const plainLabel = (label: string): string => label.split(/[\t\b]/)[0]!.replace(/&(.?)/g, '$1');
