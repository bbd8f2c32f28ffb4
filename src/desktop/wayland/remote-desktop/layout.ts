import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { EVDEV_KEYS, US_CHARACTERS, XKB_OFFSET } from '../../linux/evdev.js';
import { closeDescriptor } from '../../linux/files.js';
import { ISO_LEVEL3_SHIFT, KEYSYMS } from '../../linux/keysyms.js';
import { codePointOf, parseXkbSymbols } from '../../linux/libxkbcommon.js';
import { waylandSocket } from '../../linux/session.js';
import { Wayland } from '../wire.js';
import { VK } from '../../virtual-keys.js';

const WL_SEAT = { getKeyboard: 1, onCapabilities: 0, hasKeyboard: 2 };
const WL_KEYBOARD = { onKeymap: 0 };
const [SHIFT, ALT_GR] = [1, 128];
const LEVELS = [0, SHIFT, ALT_GR, SHIFT | ALT_GR];
/** The compositor reaches all levels but the last by itself. */
const LEVELS_OF_KEYSYMS = 3;

/** The keysym of each keycode, for each layout and level of the keymap in a file. Null without libxkbcommon. */
export function readKeymap(descriptor: number, length: number): number[][][] | null {
  const bytes = Buffer.alloc(length);
  const text = bytes.toString('utf8', 0, fs.readSync(descriptor, bytes, 0, length, 0)).replace(/\0+$/, '');
  return text ? parseXkbSymbols(text, LEVELS) : null;
}

/** The seat's keymap. Null if the compositor does not tell. */
function readSeatKeymap(): number[][][] | null {
  const socket = waylandSocket();
  if (!socket || !fs.existsSync(socket)) return null;
  const wayland = new Wayland(socket);
  try {
    let capabilities = 0;
    let symbols: number[][][] | null = null;
    const seat = wayland.global(
      'wl_seat',
      1,
      (opcode, read) => opcode === WL_SEAT.onCapabilities && (capabilities = read.int()),
    );
    wayland.sync();
    if (!(capabilities & WL_SEAT.hasKeyboard)) return null;
    wayland.make(seat, WL_SEAT.getKeyboard, [], (opcode, read) => {
      if (opcode !== WL_KEYBOARD.onKeymap) return;
      const [, descriptor, length] = [read.int(), read.descriptor(), read.int()];
      symbols = readKeymap(descriptor, length);
      closeDescriptor(descriptor);
    });
    wayland.sync();
    return symbols;
  } finally {
    wayland.close();
  }
}

export const countLayouts = (): number => readSeatKeymap()?.length ?? 0;

const isKeypad = (keysym: number): boolean => keysym >= 0xff00 && keysym <= 0xffff;

/** The kernel's number of the key for a virtual-key code. A letter goes by its label, and every other key has its place. */
function findKey(layouts: readonly number[][][], code: number): number | undefined {
  const isLetter = code >= 0x41 && code <= 0x5a;
  const keycode = isLetter
    ? layouts.map((levels) => levels[0]!.indexOf(KEYSYMS.get(code)!)).find((each) => each > 0)
    : undefined;
  return keycode === undefined ? EVDEV_KEYS.get(code) : keycode - XKB_OFFSET;
}

export interface Layout {
  /** The compositor drops a keysym that its present layout lacks, and does not tell which that is. So all have to have it. */
  keysymOf(codePoint: number): number | undefined;
  /** The kernel's number of the key for a virtual-key code. */
  keyOf(code: number): number | undefined;
}

/** The characters and keys that can be typed now. Where the keymap is unknown, they are ASCII's. */
export function readLayout(): Layout {
  const layouts = readSeatKeymap();
  const [first, ...others] = (layouts ?? [[[...US_CHARACTERS.keys()]]]).map(
    (levels) => new Set(levels.slice(0, LEVELS_OF_KEYSYMS).flat()),
  );
  const shared = [...first!].filter((keysym) => !isKeypad(keysym) && others.every((other) => other.has(keysym)));
  const keysyms = new Map(shared.map((keysym) => [codePointOf(keysym), keysym]));
  return {
    keysymOf: (codePoint) => keysyms.get(codePoint),
    keyOf: (code) => findKey(layouts?.slice(0, 1) ?? [], code),
  };
}

/** A character's key, and the keys to hold with it, by the kernel's numbers. */
interface Place {
  readonly key: number;
  readonly modifiers: readonly number[];
}

export interface Keys extends Pick<Layout, 'keyOf'> {
  placeOf(codePoint: number): Place | undefined;
}

const SHIFT_KEY = EVDEV_KEYS.get(VK.LeftShift)!;

function placesIn(levels: readonly number[][]): Map<number, Place> {
  const altGrKey = levels[0]!.lastIndexOf(ISO_LEVEL3_SHIFT) - XKB_OFFSET;
  const places = new Map<number, Place>();
  // The lowest keycodes come first, since the higher ones repeat some characters on keys that few keyboards have.
  for (const keycode of levels[0]!.keys()) {
    LEVELS.forEach((bits, level) => {
      const keysym = levels[level]![keycode]!;
      if (isKeypad(keysym) || places.has(codePointOf(keysym)) || (bits & ALT_GR && altGrKey < 0)) return;
      const modifiers = [...(bits & SHIFT ? [SHIFT_KEY] : []), ...(bits & ALT_GR ? [altGrKey] : [])];
      places.set(codePointOf(keysym), { key: keycode - XKB_OFFSET, modifiers });
    });
  }
  return places;
}

/** The keys of the layout with the index `active`. If that is null, a character has to be in the same place in all. */
export function keysOf(layouts: readonly number[][][] | null, active: number | null): Keys {
  const candidates = layouts?.filter((_, i) => active === null || i === active) ?? [];
  const [first, ...others] = candidates.map(placesIn);
  return {
    keyOf: (code) => findKey([...candidates, ...(layouts ?? [])], code),
    placeOf(codePoint) {
      const place = first?.get(codePoint);
      return others.every((other) => isDeepStrictEqual(other.get(codePoint), place)) ? place : undefined;
    },
  };
}
