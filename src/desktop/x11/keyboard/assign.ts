// Every change of the keymap makes all programs reload it, so several keys are changed in one request where that is safe.
import { listDevices } from '../input/devices.js';
import { X, type Connection } from '../wire/index.js';
import { CORE_KEYBOARD, readKeymap } from './keymap.js';

/** XKB's bit for the keys' symbols, among the parts of a keymap. */
const KEY_SYMS = 0x2;
const REPLY_HEADER_BYTES = 40;
/** A key's record has the type of each of four layouts, its number of layouts, its width and its number of keysyms. Those follow. */
const KEY_HEADER_BYTES = 8;
const REQUEST_HEADER_BYTES = 36;
const TWO_LEVEL_TYPE = 1;

/** Function keys and vendors' keys can have actions, which only the core request sets up. */
const mayHaveAction = (keysym: number): boolean => (keysym >= 0xfe00 && keysym <= 0xffff) || keysym >= 0x10000000;

/** XKB's record of each key in a range. */
function readKeys(x: Connection, device: number, first: number, count: number): Buffer[] | null {
  const reply = x.call(X.XkbGetKeySyms, [device, KEY_SYMS, first, count]);
  if (!reply) return null;
  const keys: Buffer[] = [];
  for (let at = REPLY_HEADER_BYTES; keys.length < count; at += keys.at(-1)!.length)
    keys.push(reply.subarray(at, at + KEY_HEADER_BYTES + 4 * reply.readUInt16LE(at + 6)));
  return keys;
}

function keyWith(keysym: number): Buffer {
  if (keysym === 0) return Buffer.alloc(KEY_HEADER_BYTES);
  const [layouts, width] = [1, 2];
  const header = Uint8Array.of(TWO_LEVEL_TYPE, 0, 0, 0, layouts, width, layouts * width, 0);
  return Buffer.concat([header, new Uint8Array(Uint32Array.of(keysym, keysym).buffer)]);
}

/** One request covers a range of keys on every keyboard. So it writes the keys in between back, and needs all keyboards to agree on them. */
function assignTogether(x: Connection, keysyms: ReadonlyMap<number, number>): void {
  const first = Math.min(...keysyms.keys());
  const count = Math.max(...keysyms.keys()) - first + 1;
  const keys = readKeys(x, CORE_KEYBOARD, first, count);
  const keyboards = listDevices(x).filter(({ kind }) => kind === 'keyboard');
  if (!keys || keyboards.length === 0) return;
  const agrees = ({ id }: { id: number }): boolean =>
    !!readKeys(x, id, first, count)?.every((key, i) => keysyms.has(first + i) || key.equals(keys[i]!));
  if (!keyboards.every(agrees)) return;
  const records = Buffer.concat(
    keys.map((key, i) => (keysyms.has(first + i) ? keyWith(keysyms.get(first + i)!) : key)),
  );
  const total = (records.length - count * KEY_HEADER_BYTES) / 4;
  x.tell(X.XkbSetKeySyms, [CORE_KEYBOARD, KEY_SYMS, x.minKeycode, x.maxKeycode, first, count, total], records);
}

/** Gives each keycode its keysym, or none for 0. Both levels get it, so that neither Shift nor X's rules for case change it. */
export function assignKeysyms(x: Connection, keysyms: ReadonlyMap<number, number>): void {
  x.exclusively(() => {
    const triesTogether = keysyms.size > 1 && ![...keysyms.values()].some(mayHaveAction);
    if (triesTogether) assignTogether(x, keysyms);
    const keymap = triesTogether ? readKeymap(x) : null;
    for (const [keycode, keysym] of keysyms) {
      const [plain, shifted] = keymap?.get(keycode) ?? [];
      if (plain !== keysym || shifted !== keysym) x.tell(X.ChangeKeyboardMapping, [1, keycode, 2, keysym, keysym]);
    }
  });
}

/** The keycodes and keysyms that a recorded request of XKB assigns in that way. */
export function readAssignments(request: Buffer): [keycode: number, keysym: number][] {
  if (request.length < REQUEST_HEADER_BYTES || request.readUInt16LE(6) !== KEY_SYMS) return [];
  const assigned: [number, number][] = [];
  for (let i = 0, at = REQUEST_HEADER_BYTES; i < request[15]! && at + KEY_HEADER_BYTES <= request.length; i++) {
    const key = request.subarray(at, (at += KEY_HEADER_BYTES + 4 * request.readUInt16LE(at + 6)));
    const keysym = key.length > KEY_HEADER_BYTES ? key.readUInt32LE(KEY_HEADER_BYTES) : 0;
    if (key.equals(keyWith(keysym))) assigned.push([request[14]! + i, keysym]);
  }
  return assigned;
}
