import { X, readIds, type Connection } from '../wire/index.js';

export const CORE_KEYBOARD = 0x100;

/** The core protocol's view of the keymap. The keysyms of each keycode: plain and shifted in the first layout, the same in the second, then with AltGr. */
export type Keymap = Map<number, number[]>;

export function readKeymap(x: Connection): Keymap {
  const count = x.maxKeycode - x.minKeycode + 1;
  const reply = x.call(X.GetKeyboardMapping, [x.minKeycode, count])!;
  const keysyms = readIds(reply.subarray(32));
  const width = reply[1]!;
  return new Map(
    Array.from({ length: count }, (_, i) => [x.minKeycode + i, keysyms.slice(i * width, (i + 1) * width)]),
  );
}

export function readKeysDown(x: Connection): (keycode: number) => boolean {
  const bits = x.call(X.QueryKeymap)!.subarray(8);
  return (keycode) => (bits[keycode >> 3]! & (1 << (keycode & 7))) !== 0;
}
