// The keyboard layout of a headless compositor.

/** It counts from the desktop's runtime folder, which is also the compositor's folder for settings. */
export const LAYOUT_FILE = 'xkb/symbols/mousewright';

const LETTER_ROWS = { AE: 12, AD: 12, AC: 11, AB: 10 };
const LETTER_KEYS = Object.entries(LETTER_ROWS).flatMap(([row, count]) =>
  Array.from({ length: count }, (_, i) => `${row}${String(i + 1).padStart(2, '0')}`),
);
/** XKB's own rules give these keys no symbol, and a toolkit drops such a key. */
const MISSING_KEYS = [19, 24].map((n) => `  key <FK${n}> { [ F${n} ] };\n`).join('');
export const LENDABLE = 2 * LETTER_KEYS.length;

/** A US layout in XKB's form, with these characters on its third and fourth levels. */
export function layoutWith(codePoints: readonly number[]): string {
  const symbol = (i: number): string =>
    codePoints[i] === undefined ? 'NoSymbol' : `U${codePoints[i].toString(16).padStart(4, '0')}`;
  const keys = LETTER_KEYS.slice(0, Math.ceil(codePoints.length / 2)).map((name, i) => {
    const type = /^(AD(0.|10)|AC0.|AB0[1-7])$/.test(name) ? 'FOUR_LEVEL_SEMIALPHABETIC' : 'FOUR_LEVEL';
    return `  key <${name}> { type = "${type}", [ NoSymbol, NoSymbol, ${symbol(2 * i)}, ${symbol(2 * i + 1)} ] };\n`;
  });
  return `default xkb_symbols "basic" {\n  include "us(basic)"\n${MISSING_KEYS}${keys.join('')}};\n`;
}
