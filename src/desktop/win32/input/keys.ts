import type { Hwnd } from '../../../contract.js';
import { VK } from '../../virtual-keys.js';
import { threadOf, user32 } from '../libs/index.js';

// Keys whose scan code starts with E0. Without the flag, Windows takes an arrow for its keypad twin.
const EXTENDED = new Set<number>([
  ...[0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x28], // Page Up to Down
  ...[0x03, 0x2c, 0x2d, 0x2e, 0x5d, 0x5f, 0x6f, 0x90], // Break, Print Screen, Insert, Delete, Menu, Sleep, keypad /, Num Lock
  ...Array.from({ length: 18 }, (_, i) => 0xa6 + i), // browser, volume, media and launch keys
  ...[VK.LeftMeta, VK.RightMeta, VK.RightCtrl, VK.RightAlt, VK.NumpadEnter],
]);

const MAPVK_VK_TO_VSC = 0;

/** Each thread has a keyboard layout of its own. */
export const layoutOf = (hwnd: Hwnd): number => user32.GetKeyboardLayout(threadOf(hwnd));

/** A key as Windows describes it to a window with that layout. */
export function describeKey(code: number, layout: number): { virtualKey: number; scanCode: number; extended: boolean } {
  const virtualKey = code & 0xff;
  return {
    virtualKey,
    scanCode: user32.MapVirtualKeyExW(virtualKey, MAPVK_VK_TO_VSC, layout) & 0xff,
    extended: EXTENDED.has(code),
  };
}

export function utf16Units(codePoint: number): number[] {
  if (codePoint <= 0xffff) return [codePoint];
  const pair = String.fromCodePoint(codePoint);
  return [pair.charCodeAt(0), pair.charCodeAt(1)];
}
