import koffi from 'koffi';

/** Without the library, only the keysyms that need no table: Latin-1 and Unicode. */
function withoutTables(keysym: number): number {
  if (keysym >= 0x01000000 && keysym <= 0x0110ffff) return keysym - 0x01000000;
  return keysym <= 0xff ? keysym : 0;
}

/** A function from a keysym to its code point, or to 0 if it is no character. */
export function loadKeysymConverter(): (keysym: number) => number {
  try {
    return koffi.load('libxkbcommon.so.0').func('uint32_t xkb_keysym_to_utf32(uint32_t keysym)');
  } catch {
    return withoutTables;
  }
}
