import fs from 'node:fs';
import { EVDEV_KEYS, US_CHARACTERS, XKB_OFFSET } from '../linux/evdev.js';
import { closeDescriptor } from '../linux/files.js';
import { KEYSYMS } from '../linux/keysyms.js';
import { codePointOf, parseXkbSymbols } from '../linux/libxkbcommon.js';
import { waylandSocket } from '../linux/session.js';
import { Wayland } from '../linux/wayland.js';

const WL_SEAT = { getKeyboard: 1, onCapabilities: 0, hasKeyboard: 2 };
const WL_KEYBOARD = { onKeymap: 0 };
/** Plain, with Shift and with AltGr: the levels that the compositor reaches by itself. */
const LEVELS = [0, 1, 128];

/** The keysym of each keycode, for each layout and level. Null if the compositor does not tell. */
function readSymbols(socket: string): number[][][] | null {
  const wayland = new Wayland(socket);
  try {
    let capabilities = 0;
    let text = '';
    const seat = wayland.global(
      'wl_seat',
      1,
      (opcode, read) => opcode === WL_SEAT.onCapabilities && (capabilities = read.int()),
    );
    wayland.sync();
    if (!(capabilities & WL_SEAT.hasKeyboard)) return null;
    wayland.make(seat, WL_SEAT.getKeyboard, [], (opcode, read) => {
      if (opcode !== WL_KEYBOARD.onKeymap) return;
      const [, descriptor, bytes] = [read.int(), read.descriptor(), Buffer.alloc(read.int())];
      text = bytes.toString('utf8', 0, fs.readSync(descriptor, bytes, 0, bytes.length, 0)).replace(/\0+$/, '');
      closeDescriptor(descriptor);
    });
    wayland.sync();
    return text ? parseXkbSymbols(text, LEVELS) : null;
  } finally {
    wayland.close();
  }
}

export interface Layout {
  /** The compositor drops a keysym that its present layout lacks, and does not tell which that is. So all have to have it. */
  keysymOf(codePoint: number): number | undefined;
  /** The kernel's number of the key for a virtual-key code. */
  keyOf(code: number): number | undefined;
}

/** What can be typed now. Where the keymap is unknown, that is ASCII. */
export function readLayout(): Layout {
  const socket = waylandSocket();
  const layouts = (socket && readSymbols(socket)) || [[[...US_CHARACTERS.keys()]]];
  const [first, ...others] = layouts.map((levels) => new Set(levels.flat()));
  const isKeypad = (keysym: number): boolean => keysym >= 0xff00 && keysym <= 0xffff;
  const shared = [...first!].filter((keysym) => !isKeypad(keysym) && others.every((other) => other.has(keysym)));
  const keysyms = new Map(shared.map((keysym) => [codePointOf(keysym), keysym]));
  return {
    keysymOf: (codePoint) => keysyms.get(codePoint),
    keyOf(code) {
      // A letter goes by its label. Every other key has its place.
      const isLetter = code >= 0x41 && code <= 0x5a && layouts[0]!.length > 1;
      const keycode = isLetter ? layouts[0]![0]!.indexOf(KEYSYMS.get(code)!) : -1;
      return keycode > 0 ? keycode - XKB_OFFSET : EVDEV_KEYS.get(code);
    },
  };
}
