import koffi from 'koffi';

type Library = Record<string, (...args: unknown[]) => number>;

function load(name: string, prototypes: readonly string[]): Library | null {
  try {
    const library = koffi.load(name);
    return Object.fromEntries(prototypes.map((text) => [/xkb_(\w+)\(/.exec(text)![1], library.func(text)]));
  } catch {
    return null;
  }
}

const common = load('libxkbcommon.so.0', [
  'uint32_t xkb_keysym_to_utf32(uint32_t keysym)',
  'uintptr_t xkb_context_new(int flags)',
  'void xkb_context_unref(uintptr_t context)',
  'uintptr_t xkb_keymap_new_from_string(uintptr_t context, const char *text, int format, int flags)',
  'void xkb_keymap_unref(uintptr_t keymap)',
  'uint32_t xkb_keymap_num_layouts(uintptr_t keymap)',
  'uintptr_t xkb_state_new(uintptr_t keymap)',
  'void xkb_state_unref(uintptr_t state)',
  'int xkb_state_update_mask(uintptr_t state, uint32_t mods, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t layout)',
  'uint32_t xkb_state_key_get_one_sym(uintptr_t state, uint32_t keycode)',
]);

/** Handles cross as whole numbers. */
const forX11 = load('libxkbcommon-x11.so.0', [
  'int xkb_x11_setup_xkb_extension(void *x, uint16_t major, uint16_t minor, int flags, void *, void *, void *, void *)',
  'int32_t xkb_x11_get_core_keyboard_device_id(void *x)',
  'uintptr_t xkb_x11_keymap_new_from_device(uintptr_t context, void *x, int32_t device, int flags)',
]);

const NO_INCLUDES_OR_ENVIRONMENT = 3;

/** A keysym's code point, or 0 if it is no character. Without the library, only Latin-1 and Unicode keysyms have one. */
export function codePointOf(keysym: number): number {
  if (common) return common.keysym_to_utf32!(keysym);
  if (keysym >= 0x01000000 && keysym <= 0x0110ffff) return keysym - 0x01000000;
  return keysym <= 0xff ? keysym : 0;
}

/** For each layout of a keymap and each of `modifierSets`, the keysym of every keycode. Null without the library. */
function readSymbols(compile: (context: number) => number, modifierSets: readonly number[]): number[][][] | null {
  const xkb = common;
  if (!xkb) return null;
  const context = xkb.context_new!(NO_INCLUDES_OR_ENVIRONMENT);
  const keymap = compile(context);
  xkb.context_unref!(context);
  if (!keymap) return null;
  const state = xkb.state_new!(keymap);
  const symbols = Array.from({ length: xkb.keymap_num_layouts!(keymap) }, (_, layout) =>
    modifierSets.map((mods) => {
      xkb.state_update_mask!(state, mods, 0, 0, 0, 0, layout);
      return Array.from({ length: 256 }, (_, keycode) => xkb.state_key_get_one_sym!(state, keycode));
    }),
  );
  xkb.state_unref!(state);
  xkb.keymap_unref!(keymap);
  return symbols;
}

/** Of an X server's keymap. */
export function readXkbSymbols(connection: bigint, modifierSets: readonly number[]): number[][][] | null {
  if (!forX11?.x11_setup_xkb_extension!(connection, 1, 0, 0, null, null, null, null)) return null;
  const device = forX11.x11_get_core_keyboard_device_id!(connection);
  return readSymbols((context) => forX11.x11_keymap_new_from_device!(context, connection, device, 0), modifierSets);
}

/** Of a keymap's text. */
export function parseXkbSymbols(text: string, modifierSets: readonly number[]): number[][][] | null {
  return readSymbols((context) => common!.keymap_new_from_string!(context, text, 1, 0), modifierSets);
}
