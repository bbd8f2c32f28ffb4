import { VK } from '../virtual-keys.js';

const run = (code: number, keysym: number, count: number): [number, number][] =>
  Array.from({ length: count }, (_, i) => [code + i, keysym + i]);

/** The keysym of each virtual-key code that X11 has a key for. */
export const KEYSYMS: ReadonlyMap<number, number> = new Map([
  ...run(0x30, 0x30, 10), // digits
  ...run(0x41, 0x61, 26), // letters
  ...run(VK.Numpad0, 0xffb0, 10),
  ...run(VK.F1, 0xffbe, 24),
  ...run(0x25, 0xff51, 4), // arrows
  ...run(0x21, 0xff55, 3), // Page Up, Page Down, End
  ...run(0x6a, 0xffaa, 6), // keypad * + separator - . /
  ...run(VK.LeftShift, 0xffe1, 4), // Shift and Ctrl
  ...run(VK.LeftAlt, 0xffe9, 2),
  ...run(VK.LeftMeta, 0xffeb, 2),
  ...run(VK.Backspace, 0xff08, 2), // and Tab
  ...run(0xa6, 0x1008ff26, 2), // browser back and forward
  [0x0c, 0xff0b], // Clear
  [VK.Enter, 0xff0d],
  [VK.NumpadEnter, 0xff8d],
  [0x13, 0xff13], // Pause
  [VK.CapsLock, 0xffe5],
  [VK.Escape, 0xff1b],
  [VK.Space, 0x20],
  [0x24, 0xff50], // Home
  [0x2c, 0xff61], // Print Screen
  [0x2d, 0xff63], // Insert
  [0x2e, 0xffff], // Delete
  [0x5d, 0xff67], // Menu
  [0x90, 0xff7f], // Num Lock
  [0x91, 0xff14], // Scroll Lock
  [0x92, 0xffbd], // keypad =
  [0xa8, 0x1008ff73], // browser refresh
  [0xac, 0x1008ff18], // browser home
  [0xad, 0x1008ff12], // mute
  [0xae, 0x1008ff11], // volume down
  [0xaf, 0x1008ff13], // volume up
  [0xb0, 0x1008ff17], // next track
  [0xb1, 0x1008ff16], // previous track
  [0xb2, 0x1008ff15], // stop
  [0xb3, 0x1008ff14], // play
  ...[...';=,-./`'].map((character, i): [number, number] => [0xba + i, character.charCodeAt(0)]),
  ...[..."[\\]'"].map((character, i): [number, number] => [0xdb + i, character.charCodeAt(0)]),
]);

/** AltGr, which takes the place of the right Alt key on many layouts. */
export const ISO_LEVEL3_SHIFT = 0xfe03;

const CODES = new Map([...KEYSYMS].map(([code, keysym]) => [keysym, code])).set(ISO_LEVEL3_SHIFT, VK.RightAlt);

export const codeOfKeysym = (keysym: number): number | undefined => CODES.get(keysym);

export const isKeypadDigit = (code: number): boolean =>
  (code >= VK.Numpad0 && code <= VK.Numpad0 + 9) || code === VK.NumpadDecimal;

/** Latin-1 keysyms are their code points; the rest of Unicode lies at an offset. */
export const keysymOfCharacter = (codePoint: number): number =>
  codePoint <= 0xff ? codePoint : 0x01000000 + codePoint;
