/** Windows' virtual-key codes are the key codes on every desktop. These are the ones that code names. */
export const VK = {
  Backspace: 0x08,
  Tab: 0x09,
  Enter: 0x0d,
  Shift: 0x10,
  Ctrl: 0x11,
  Alt: 0x12,
  CapsLock: 0x14,
  Escape: 0x1b,
  Space: 0x20,
  LeftMeta: 0x5b,
  RightMeta: 0x5c,
  Numpad0: 0x60,
  NumpadDecimal: 0x6e,
  F1: 0x70,
  F10: 0x79,
  NumLock: 0x90,
  LeftShift: 0xa0,
  RightShift: 0xa1,
  LeftCtrl: 0xa2,
  RightCtrl: 0xa3,
  LeftAlt: 0xa4,
  RightAlt: 0xa5,
  /** Unassigned: programs see a key, and do nothing. */
  Inert: 0xe8,
  // Windows has no code for these two. They are Enter and LeftMeta plus 0x100.
  NumpadEnter: 0x10d,
  Meta: 0x15b,
} as const;

export type Modifier = 'Ctrl' | 'Shift' | 'Alt' | 'Meta';

/** Each modifier's left and right key. */
export const MODIFIER_KEYS: ReadonlyMap<Modifier, readonly [number, number]> = new Map([
  ['Ctrl', [VK.LeftCtrl, VK.RightCtrl]],
  ['Shift', [VK.LeftShift, VK.RightShift]],
  ['Alt', [VK.LeftAlt, VK.RightAlt]],
  ['Meta', [VK.LeftMeta, VK.RightMeta]],
]);

export const MODIFIER_CODES: readonly number[] = [...MODIFIER_KEYS.values()].flat();

/** The codes of the mouse buttons, by `MouseButton`. */
export const BUTTON_CODES: readonly number[] = [0x01, 0x04, 0x02, 0x05, 0x06];

const SIDES = new Map([...MODIFIER_KEYS].map(([name, sides]) => [VK[name] as number, sides]));

/** The keys that a code stands for, left first: two for `Shift`, one for `LeftShift` or `A`. */
export const sidesOf = (code: number): readonly number[] => SIDES.get(code) ?? [code];

export function modifiersDown(isDown: (code: number) => boolean): Modifier[] {
  return [...MODIFIER_KEYS].filter(([, sides]) => sides.some(isDown)).map(([name]) => name);
}

/** The character that a key gives on every layout that has it: letters, digits and white space. */
export function plainCharacter(code: number, upperCase: boolean): string | null {
  if (code === VK.Enter || code === VK.NumpadEnter) return '\n';
  if (code >= VK.Numpad0 && code <= VK.Numpad0 + 9) return String(code - VK.Numpad0);
  const character = String.fromCharCode(code);
  if (!/[A-Z0-9 \t]/.test(character)) return null;
  return upperCase ? character : character.toLowerCase();
}
