import type { Hwnd } from '../../contract.js';

/** X's ids have 29 bits, and the handles of native windows lie above those. */
export const FIRST_NATIVE = 0x40000000;

export const isNative = (hwnd: Hwnd): boolean => hwnd >= FIRST_NATIVE;
