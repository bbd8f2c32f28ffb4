import koffi from 'koffi';
import type { Hwnd } from '../../../contract.js';
import { silent } from '../../ports/index.js';
import { WM, user32 } from '../libs/index.js';

const SMTO_NORMAL = 0;

/** Sends a message, and gives its answer: 0 from a window that is gone. */
export function askWindow(hwnd: Hwnd, limitMs: number, message: number, wParam: number = 0, buffer?: Buffer): number {
  const result = new Int32Array(2);
  const lParam = buffer ? koffi.address(buffer) : 0;
  const answered = user32.SendMessageTimeoutW(hwnd, message, wParam, lParam, SMTO_NORMAL, Math.ceil(limitMs), result);
  if (answered || !user32.IsWindow(hwnd)) return result[0]!;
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
