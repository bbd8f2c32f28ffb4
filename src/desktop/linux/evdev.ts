// The kernel's numbers for keys and buttons, which Wayland, the portal and uinput all use.
import { MousewrightError, type Refusal } from '../../errors.js';
import { keyName } from '../key-names.js';
import { VK } from '../virtual-keys.js';
import { KEYSYMS } from './keysyms.js';

/** By `MouseButton`. */
export const EVDEV_BUTTONS: readonly number[] = [0x110, 0x112, 0x111, 0x113, 0x114];

/** XKB's keycodes are the kernel's plus this. */
export const XKB_OFFSET = 8;

/** The rows of a US keyboard: the first key's number, and the characters without and with Shift. */
const US_ROWS: readonly [number, string, string][] = [
  [2, '1234567890-=', '!@#$%^&*()_+'],
  [16, 'qwertyuiop[]', 'QWERTYUIOP{}'],
  [30, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [43, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
];

/** The code points of each key that has two. */
export const US_KEYS: ReadonlyMap<number, readonly [number, number]> = new Map(
  US_ROWS.flatMap(([first, plain, shifted]) =>
    [...plain].map((_, i) => [first + i, [plain.charCodeAt(i), shifted.charCodeAt(i)]] as const),
  ),
);

const SPACE = 57;

/** Where each printable ASCII character lies on a US keyboard. */
export const US_CHARACTERS: ReadonlyMap<number, { key: number; shifted: boolean }> = new Map([
  [0x20, { key: SPACE, shifted: false }],
  ...[...US_KEYS].flatMap(([key, pair]) => pair.map((codePoint, i) => [codePoint, { key, shifted: i > 0 }] as const)),
]);

const from = (code: number, keys: readonly number[]): [number, number][] => keys.map((key, i) => [code + i, key]);

/** The key of each virtual-key code, on a US keyboard. */
export const EVDEV_KEYS: ReadonlyMap<number, number> = new Map([
  ...[...KEYSYMS].flatMap(([code, keysym]): [number, number][] => {
    const place = US_CHARACTERS.get(keysym);
    return place ? [[code, place.key]] : [];
  }),
  ...from(VK.Backspace, [14, 15]), // and Tab
  ...from(0x0c, [355, 28]), // Clear, Enter
  ...from(0x13, [119, 58]), // Pause, Caps Lock
  ...from(VK.Escape, [1]),
  ...from(0x21, [104, 109, 107, 102, 105, 103, 106, 108]), // Page Up, Page Down, End, Home, arrows
  ...from(0x2c, [99, 110, 111]), // Print Screen, Insert, Delete
  ...from(VK.LeftMeta, [125, 126, 127]), // and Menu
  ...from(VK.Numpad0, [82, 79, 80, 81, 75, 76, 77, 71, 72, 73, 55, 78, 121, 74, 83, 98]),
  ...from(VK.F1, [59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 87, 88]),
  ...from(
    VK.F1 + 12,
    Array.from({ length: 12 }, (_, i) => 183 + i),
  ),
  ...from(VK.NumLock, [69, 70, 117]), // and Scroll Lock, keypad =
  ...from(VK.LeftShift, [42, 54, 29, 97, 56, 100]),
  ...from(0xa6, [158, 159, 173]), // browser back, forward, refresh
  ...from(0xac, [172, 113, 114, 115, 163, 165, 166, 164]), // browser home, sound, tracks
  ...from(VK.NumpadEnter, [96]),
]);

export const noSuchKey = (code: number): Refusal =>
  new MousewrightError('UNSUPPORTED', `This desktop has no key ${keyName(code)}.`);
