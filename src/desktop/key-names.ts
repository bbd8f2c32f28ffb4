import { MousewrightError } from '../errors.js';
import { invalid, nearestNames, show } from '../validate.js';
import { VK } from './virtual-keys.js';

/** A key's name in any case, or its virtual-key code as a number or as `'0x41'`. */
export type Key = string | number;

/** Keys pressed together, in order: `'Ctrl+Shift+T'`, `['Ctrl', 0x54]`, or one key. */
export type KeyCombo = Key | readonly Key[];

const run = (code: number, count: number, names: (i: number) => string): [number, string][] =>
  Array.from({ length: count }, (_, i) => [code + i, names(i)]);

const sided = (code: number, names: string[]): [number, string][] => [
  [code, names.flatMap((name) => [`Left${name}`, `L${name}`, `${name}Left`]).join(' ')],
  [code + 1, names.flatMap((name) => [`Right${name}`, `R${name}`, `${name}Right`]).join(' ')],
];

/** Each code's name, then its aliases. */
const TABLE: [number, string][] = [
  ...run(0x41, 26, (i) => String.fromCharCode(0x41 + i)),
  ...run(0x30, 10, (i) => `${i} Digit${i}`),
  ...run(VK.F1, 24, (i) => `F${i + 1}`),
  ...run(VK.Numpad0, 10, (i) => `Numpad${i} Num${i}`),
  [VK.Shift, 'Shift'],
  [VK.Ctrl, 'Ctrl Control'],
  [VK.Alt, 'Alt Option'],
  [VK.Meta, 'Meta Win Windows Super Cmd Command'],
  ...sided(VK.LeftShift, ['Shift']),
  ...sided(VK.LeftCtrl, ['Ctrl', 'Control']),
  ...sided(VK.LeftAlt, ['Alt']),
  ...sided(VK.LeftMeta, ['Meta', 'Win', 'Super']),
  [VK.RightAlt, 'AltGr'],
  [VK.Backspace, 'Backspace'],
  [VK.Tab, 'Tab'],
  [VK.Enter, 'Enter Return'],
  [VK.CapsLock, 'CapsLock Caps'],
  [VK.Escape, 'Escape Esc'],
  [VK.Space, 'Space Spacebar'],
  [0x13, 'Pause Break'],
  [0x21, 'PageUp PgUp'],
  [0x22, 'PageDown PgDn PgDown'],
  [0x23, 'End'],
  [0x24, 'Home'],
  [0x25, 'Left ArrowLeft LeftArrow'],
  [0x26, 'Up ArrowUp UpArrow'],
  [0x27, 'Right ArrowRight RightArrow'],
  [0x28, 'Down ArrowDown DownArrow'],
  [0x2c, 'PrintScreen PrtSc PrntScrn'],
  [0x2d, 'Insert Ins'],
  [0x2e, 'Delete Del'],
  [0x5d, 'Menu ContextMenu Apps'],
  [0x90, 'NumLock'],
  [0x91, 'ScrollLock'],
  [0x0c, 'NumpadClear Clear'],
  [0x6a, 'NumpadMultiply Num*'],
  [0x6b, 'NumpadAdd Num+ NumpadPlus'],
  [0x6c, 'NumpadSeparator Num,'],
  [0x6d, 'NumpadSubtract Num- NumpadMinus'],
  [VK.NumpadDecimal, 'NumpadDecimal Num.'],
  [0x6f, 'NumpadDivide Num/'],
  [0x92, 'NumpadEqual Num='],
  [VK.NumpadEnter, 'NumpadEnter NumEnter'],
  [0xa6, 'BrowserBack'],
  [0xa7, 'BrowserForward'],
  [0xa8, 'BrowserRefresh'],
  [0xac, 'BrowserHome'],
  [0xad, 'VolumeMute Mute'],
  [0xae, 'VolumeDown'],
  [0xaf, 'VolumeUp'],
  [0xb0, 'MediaNext NextTrack'],
  [0xb1, 'MediaPrevious PrevTrack'],
  [0xb2, 'MediaStop'],
  [0xb3, 'MediaPlayPause PlayPause'],
  [0xba, 'Semicolon ;'],
  [0xbb, 'Equal = Plus +'],
  [0xbc, 'Comma ,'],
  [0xbd, 'Minus -'],
  [0xbe, 'Period .'],
  [0xbf, 'Slash /'],
  [0xc0, 'Backquote ` Grave'],
  [0xdb, 'BracketLeft [ LeftBracket'],
  [0xdc, 'Backslash \\'],
  [0xdd, 'BracketRight ] RightBracket'],
  [0xde, "Quote '"],
  [0x01, 'MouseLeft'],
  [0x02, 'MouseRight'],
  [0x04, 'MouseMiddle'],
  [0x05, 'MouseBack'],
  [0x06, 'MouseForward'],
];

const ALIASES = new Map(TABLE.flatMap(([code, names]) => names.split(' ').map((name) => [name, code] as const)));
const CODES = new Map([...ALIASES].map(([name, code]) => [name.toLowerCase(), code]));
const NAMES = new Map([...ALIASES].reverse().map(([name, code]) => [code, name]));

/** The virtual-key code of a key. */
export function keyCode(key: Key): number {
  if (typeof key === 'string' && !/^0x[\da-f]+$/i.test(key.trim())) {
    const code = key === ' ' ? VK.Space : CODES.get(key.toLowerCase().replace(/[\s_]/g, ''));
    if (code !== undefined) return code;
    const advice =
      [...key].length === 1
        ? 'Send characters with type.'
        : `Did you mean ${show(nearestNames(key, ALIASES.keys(), 1)[0])}?`;
    throw new MousewrightError('INVALID_ARGUMENT', `There is no key named ${show(key)}. ${advice}`);
  }
  const code = typeof key === 'string' ? Number(key) : key;
  if (Number.isInteger(code) && ((code >= 1 && code <= 0xfe) || NAMES.has(code))) return code;
  throw invalid('The key', key, "a key's name, or a virtual-key code from 0x01 to 0xFE");
}

/** The name of a key, or `'0x..'` for a code that has none. `keyCode` takes either. */
export function keyName(key: Key): string {
  const code = keyCode(key);
  return NAMES.get(code) ?? `0x${code.toString(16).toUpperCase().padStart(2, '0')}`;
}

export function parseCombo(combo: KeyCombo): number[] {
  // A plus sign that ends a name is part of it, as in `Ctrl++` and `Num+`.
  const keys = typeof combo === 'string' ? combo.split(/\+(?=[^+]|\+$)/) : [combo].flat();
  if (keys.length === 0) throw invalid('The combination', combo, 'one key or more');
  return [...new Set(keys.map(keyCode))];
}
