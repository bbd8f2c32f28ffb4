import { isDeepStrictEqual } from 'node:util';
import { ISO_LEVEL3_SHIFT, KEYSYMS, codeOfKeysym, isKeypadDigit } from '../../linux/keysyms.js';
import { codePointOf, readXkbSymbols } from '../../linux/libxkbcommon.js';
import { VK } from '../../virtual-keys.js';
import type { Connection } from '../wire/index.js';
import type { Keymap } from './keymap.js';

/** The bits of X's modifier state, as every common keymap assigns them. */
export const MOD = { Shift: 0x1, CapsLock: 0x2, NumLock: 0x10, Level5: 0x20, AltGr: 0x80 };

/** The modifiers that choose a key's level. */
const LEVEL_BITS = [MOD.Shift, MOD.AltGr, MOD.Level5, MOD.NumLock, MOD.CapsLock];
/** Every set of those, the simplest first. The first eight are free of locks. */
const MODIFIER_SETS = Array.from({ length: 1 << LEVEL_BITS.length }, (_, i) =>
  LEVEL_BITS.reduce((mods, bit, j) => (i & (1 << j) ? mods | bit : mods), 0),
);
const TYPING_SETS = 8;

/** The US keyboard's rows, each with its first keycode. */
const US_ROWS: [number, string][] = [
  [10, '1234567890-='],
  [24, 'qwertyuiop[]'],
  [38, "asdfghjkl;'`"],
  [51, '\\zxcvbnm,./'],
];
const US_KEYSYMS = new Map(US_ROWS.flatMap(([first, row]) => [...row].map((key, i) => [first + i, key.charCodeAt(0)])));

/** How to get a symbol: a key, the layout to lock, and the modifiers to have on. Without `group`, any layout will do. */
export interface KeyPlace {
  readonly keycode: number;
  readonly group?: number;
  readonly mods: number;
}

const isKeypad = (keysym: number): boolean => keysym >= 0xff80 && keysym <= 0xffbd;

/** Without libxkbcommon-x11: the first layout, with Shift and the locks, from the core keymap. */
function coreSymbols(keymap: Keymap): number[][][] {
  function symbol(keycode: number, mods: number): number {
    const [plain = 0, shifted = 0] = keymap.get(keycode) ?? [];
    const letter = String.fromCodePoint(codePointOf(plain)).toUpperCase().codePointAt(0) === codePointOf(shifted);
    const locked = mods & (isKeypad(shifted) ? MOD.NumLock : letter ? MOD.CapsLock : 0);
    return Boolean(mods & MOD.Shift) === Boolean(locked) ? plain : shifted || plain;
  }
  return [MODIFIER_SETS.map((mods) => Array.from({ length: 256 }, (_, keycode) => symbol(keycode, mods)))];
}

/** The keysym of each key, in every layout of the keymap and on every level. */
export class Layout {
  /** For each layout, the place of each character that it has. */
  private readonly characters: Map<number, KeyPlace>[];

  /** `symbols` goes by layout, then modifier set, then keycode. */
  constructor(private readonly symbols: number[][][]) {
    this.characters = symbols.map((sets, group) => {
      const places = new Map<number, KeyPlace>();
      // The main block of keys has the lowest keycodes.
      for (let keycode = 0; keycode < 256; keycode++) {
        sets.slice(0, TYPING_SETS).forEach((keysyms, i) => {
          const codePoint = isKeypad(keysyms[keycode]!) ? 0 : codePointOf(keysyms[keycode]!);
          if (codePoint && !places.has(codePoint)) places.set(codePoint, { keycode, group, mods: MODIFIER_SETS[i]! });
        });
      }
      return places;
    });
  }

  keysymAt(keycode: number, group: number, mods: number): number {
    const set = LEVEL_BITS.reduce((index, bit, j) => (mods & bit ? index | (1 << j) : index), 0);
    return this.symbols[group % this.symbols.length]![set]![keycode]!;
  }

  /** In the layout `current` if it has the character, or else in any. */
  findCharacter(codePoint: number, current: number): KeyPlace | undefined {
    return this.inOrder(current)
      .map((group) => this.characters[group]!.get(codePoint))
      .find(Boolean);
  }

  /** The key with this virtual-key code. */
  findKey(code: number, current: number): KeyPlace | undefined {
    const wanted = [KEYSYMS.get(code), ...(code === VK.RightAlt ? [ISO_LEVEL3_SHIFT] : [])];
    // Digits name their keys even where they lie on the second level, as on a French keyboard or the keypad.
    const levels = isKeypadDigit(code) ? [0, MOD.NumLock] : code >= 0x30 && code <= 0x39 ? [0, MOD.Shift] : [0];
    for (const group of this.inOrder(current)) {
      for (const keysym of wanted) {
        for (const mods of levels) {
          const keycode = this.symbols[group]![MODIFIER_SETS.indexOf(mods)]!.indexOf(keysym!);
          if (keycode >= 0) return { keycode, group, mods: mods & MOD.NumLock };
        }
      }
    }
    return undefined;
  }

  /** A key's virtual-key code, or 0. Keys are named after a Latin layout: one of the keymap's, or else the US one. */
  codeOf(keycode: number, current: number): number {
    const latin = this.inOrder(current).find((group) => this.characters[group]!.has('a'.charCodeAt(0)));
    const at = (mods: number): number => this.keysymAt(keycode, latin ?? current, mods);
    if (latin === undefined && US_KEYSYMS.has(keycode)) return codeOfKeysym(US_KEYSYMS.get(keycode)!)!;
    const digit = [at(MOD.Shift), at(MOD.NumLock)].find(
      (keysym) => (isKeypad(keysym) && keysym !== at(0)) || (keysym >= 0x30 && keysym <= 0x39),
    );
    return codeOfKeysym(digit ?? 0) ?? codeOfKeysym(at(0)) ?? 0;
  }

  private inOrder(current: number): number[] {
    return this.symbols.map((_, i) => (current + i) % this.symbols.length);
  }
}

const latest = new WeakMap<Connection, { keymap: Keymap; layout: Layout }>();

/** The layout that goes with the core keymap just read. It takes some ms to read, so it is kept while that stays the same. */
export function readLayout(x: Connection, keymap: Keymap): Layout {
  if (!isDeepStrictEqual(latest.get(x)?.keymap, keymap)) {
    const symbols = x.lend((handle) => readXkbSymbols(handle, MODIFIER_SETS)) ?? coreSymbols(keymap);
    latest.set(x, { keymap: new Map(keymap), layout: new Layout(symbols) });
  }
  return latest.get(x)!.layout;
}
