import { VK } from '../../virtual-keys.js';
import { X, readIds, type Connection } from '../wire/index.js';
import { ISO_LEVEL3_SHIFT, KEYSYMS, isKeypadDigit } from './keysyms.js';

/** The keysyms of each keycode: plain and shifted in the first layout, the same in the second, then with AltGr. */
export type Keymap = Map<number, number[]>;

type KeyPlace = { keycode: number; shifted: boolean };

export function readKeymap(x: Connection): Keymap {
  const count = x.maxKeycode - x.minKeycode + 1;
  const reply = x.call(X.GetKeyboardMapping, [x.minKeycode, count])!;
  const keysyms = readIds(reply.subarray(32));
  const width = reply[1]!;
  return new Map(
    Array.from({ length: count }, (_, i) => [x.minKeycode + i, keysyms.slice(i * width, (i + 1) * width)]),
  );
}

/** The lowest keycode that has `keysym` on one of its first `levels` levels. The main block of keys comes first. */
export function findKeysym(keymap: Keymap, keysym: number, levels: 1 | 2): KeyPlace | null {
  for (const [keycode, keysyms] of keymap) {
    if (keysyms[0] === keysym) return { keycode, shifted: false };
    if (levels === 2 && keysyms[1] === keysym) return { keycode, shifted: true };
  }
  return null;
}

/** The keycode of a virtual key, if the layout has that key. */
export function findKey(keymap: Keymap, code: number): number | undefined {
  const keysym = KEYSYMS.get(code);
  if (keysym === undefined) return undefined;
  // Digits name their keys even where they lie on the second level, as on a French keyboard or the keypad.
  const digit = (code >= 0x30 && code <= 0x39) || isKeypadDigit(code);
  const found = findKeysym(keymap, keysym, digit ? 2 : 1);
  return (found ?? (code === VK.RightAlt ? findKeysym(keymap, ISO_LEVEL3_SHIFT, 1) : null))?.keycode;
}

export function readKeysDown(x: Connection): (keycode: number) => boolean {
  const bits = x.call(X.QueryKeymap)!.subarray(8);
  return (keycode) => (bits[keycode >> 3]! & (1 << (keycode & 7))) !== 0;
}
