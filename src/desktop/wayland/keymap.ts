import { EVDEV_KEYS, US_KEYS, XKB_OFFSET } from '../linux/evdev.js';
import { ISO_LEVEL3_SHIFT, KEYSYMS, keysymOfCharacter } from '../linux/keysyms.js';
import { VK } from '../virtual-keys.js';

/** XKB's modifier bits. */
export const MOD = { Shift: 1, Lock: 2, Control: 4, Mod1: 8, Mod2: 16, Mod4: 64, Mod5: 128 } as const;

/** The kernel has no key with this number, and keymaps use it for the third level. */
export const THIRD_LEVEL_KEY = 84;

const keysOf = (...codes: number[]): number[] => codes.map((code) => EVDEV_KEYS.get(code)!);

export const KEYS_OF_MODIFIER: Readonly<Record<keyof typeof MOD, readonly number[]>> = {
  Shift: keysOf(VK.LeftShift, VK.RightShift),
  Lock: keysOf(VK.CapsLock),
  Control: keysOf(VK.LeftCtrl, VK.RightCtrl),
  Mod1: keysOf(VK.LeftAlt, VK.RightAlt),
  Mod2: keysOf(VK.NumLock),
  Mod4: keysOf(VK.LeftMeta, VK.RightMeta),
  Mod5: [THIRD_LEVEL_KEY],
};

const MODIFIER_KEYS = new Set(Object.values(KEYS_OF_MODIFIER).flat());
const ISO_LEFT_TAB = 0xfe20;

/**
 * A US keyboard, with the characters of `lent` on its keys' third level. Chromium drops the keys that no keyboard has,
 * so spare keycodes would not do. `steady` keys do not repeat.
 */
export function writeKeymap(lent: ReadonlyMap<number, number>, steady: ReadonlySet<number>): string {
  const symbols = new Map<number, readonly number[]>([[THIRD_LEVEL_KEY, [ISO_LEVEL3_SHIFT]]]);
  for (const [code, key] of EVDEV_KEYS) symbols.set(key, US_KEYS.get(key) ?? [KEYSYMS.get(code)!]);
  symbols.set(EVDEV_KEYS.get(VK.Tab)!, [KEYSYMS.get(VK.Tab)!, ISO_LEFT_TAB]);
  for (const [codePoint, key] of lent)
    symbols.set(key, [...US_KEYS.get(key)!, ...Array(2).fill(keysymOfCharacter(codePoint))]);

  function describe([key, keysyms]: [number, readonly number[]]): string {
    const type = keysyms.length > 2 ? 'type = "FOUR_LEVEL", ' : '';
    const repeat = MODIFIER_KEYS.has(key) || steady.has(key) ? 'no' : 'yes';
    const list = keysyms.map((keysym) => `0x${keysym.toString(16).padStart(4, '0')}`);
    return `key <K${key}> { ${type}repeat = ${repeat}, [ ${list.join(', ')} ] };`;
  }
  const modifiers = Object.entries(KEYS_OF_MODIFIER).map(
    ([name, keys]) => `modifier_map ${name} { ${keys.map((key) => `<K${key}>`).join(', ')} };`,
  );
  return `xkb_keymap {
    xkb_keycodes { minimum = ${XKB_OFFSET}; ${[...symbols.keys()].map((key) => `<K${key}> = ${key + XKB_OFFSET};`).join(' ')} };
    xkb_types { include "complete" };
    xkb_compatibility { include "complete" };
    xkb_symbols { name[Group1] = "Mousewright"; ${[...[...symbols].map(describe), ...modifiers].join('\n')} };
  };\0`;
}
