import { isUtf8 } from 'node:buffer';
import { decodeCompoundText } from '../../../formats/compound-text.js';
import type { Connection } from './connection.js';
import { EVENT, MASK, X, readIds } from './protocol.js';

const MAX_PROPERTY_WORDS = 0x10000;

/** A property's type and bytes; null if it, or the window, does not exist. */
export function getProperty(x: Connection, window: number, name: string): { type: number; bytes: Buffer } | null {
  const reply = x.call(X.GetProperty, [window, x.atom(name), 0, 0, MAX_PROPERTY_WORDS]);
  if (!reply || reply[1] === 0) return null;
  return { type: reply.readUInt32LE(8), bytes: reply.subarray(32, 32 + (reply.readUInt32LE(16) * reply[1]!) / 8) };
}

export function getNumbers(x: Connection, window: number, name: string): number[] {
  return readIds(getProperty(x, window, name)?.bytes ?? Buffer.alloc(0));
}

/** Whether a list of atoms has one of these. */
export function hasAtom(x: Connection, window: number, name: string, ...wanted: string[]): boolean {
  const atoms = getNumbers(x, window, name);
  return atoms.length > 0 && wanted.some((atom) => atoms.includes(x.atom(atom)));
}

export function getText(x: Connection, window: number, name: string): string | null {
  const property = getProperty(x, window, name);
  if (!property) return null;
  const { type, bytes } = property;
  if (type === x.atom('COMPOUND_TEXT')) return decodeCompoundText(bytes);
  // STRING is Latin-1 and C_STRING names no encoding, but many programs fill both with UTF-8.
  return bytes.toString(type === x.atom('UTF8_STRING') || isUtf8(bytes) ? 'utf8' : 'latin1');
}

type Value = string | readonly number[];

export function setProperty(x: Connection, window: number, name: string, type: string, value: Value): void {
  const bits = typeof value === 'string' ? 8 : 32;
  const bytes = typeof value === 'string' ? Buffer.from(value) : new Uint8Array(Uint32Array.from(value).buffer);
  x.tell(X.ChangeProperty, [window, x.atom(name), x.atom(type), bits, (bytes.length * 8) / bits], bytes);
}

/** `route` is the window that the message goes to, and the event mask of the clients that get it there. */
function sendMessage(x: Connection, route: number[], window: number, type: string, data: readonly number[]): void {
  const fiveWords = [...data, 0, 0, 0, 0, 0].slice(0, 5);
  x.tell(X.SendClientMessage, [...route, EVENT.ClientMessage, 32, window, x.atom(type), ...fiveWords]);
  x.flush();
}

/** Sends an EWMH request about `window`. */
export function askWindowManager(x: Connection, window: number, type: string, data: readonly number[]): void {
  sendMessage(x, [x.root, MASK.SubstructureNotify | MASK.SubstructureRedirect], window, type, data);
}

export const speaks = (x: Connection, window: number, protocol: string): boolean =>
  hasAtom(x, window, 'WM_PROTOCOLS', protocol);

export function sendProtocol(x: Connection, window: number, protocol: string, timestamp: number = 0): void {
  sendMessage(x, [window, 0], window, 'WM_PROTOCOLS', [x.atom(protocol), timestamp, window]);
}
