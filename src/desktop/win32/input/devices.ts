import type { ListedDevice } from '../../ports/index.js';
import { POINTER_BYTES, bind, bindIfPresent, kernel32, user32 } from '../libs/index.js';

const hid = bindIfPresent('hid.dll', { HidD_GetProductString: 'i:hpu' });
const files = bind('kernel32.dll', { CreateFileW: 'h:suupuuh' });

const KINDS: readonly ListedDevice['kind'][] = ['mouse', 'keyboard'];
const RIDI_DEVICENAME = 0x20000007;
const [SHARE_ALL, OPEN_EXISTING] = [3, 3];
const NAME_UNITS = 1024;

const textIn = (buffer: Buffer): string => buffer.toString('utf16le').split('\0')[0]!;

/** The product's name, where the device tells one, and else its path. */
export function nameOfDevice(handle: number): string {
  const [path, product] = [Buffer.alloc(2 * NAME_UNITS), Buffer.alloc(256)];
  user32.GetRawInputDeviceInfoW(handle, RIDI_DEVICENAME, path, Uint32Array.of(NAME_UNITS));
  // Windows keeps keyboards and mice to itself, and opens them only for no access.
  const file = files.CreateFileW(textIn(path), 0, SHARE_ALL, null, OPEN_EXISTING, 0, 0);
  if (file !== -1) {
    hid.HidD_GetProductString?.(file, product, product.length - 2);
    kernel32.CloseHandle(file);
  }
  return textIn(product) || textIn(path);
}

export function listDevices(): ListedDevice[] {
  const entryBytes = 2 * POINTER_BYTES;
  const count = new Uint32Array(1);
  user32.GetRawInputDeviceList(null, count, entryBytes);
  // A device may be plugged in between the two calls.
  const list = Buffer.alloc((count[0]! += 8) * entryBytes);
  const length = Math.max(0, user32.GetRawInputDeviceList(list, count, entryBytes));
  return Array.from({ length }).flatMap((_, i) => {
    const [id, kind] = [list.readUInt32LE(i * entryBytes), KINDS[list.readUInt32LE(i * entryBytes + POINTER_BYTES)]];
    return kind ? { id, name: nameOfDevice(id), kind } : [];
  });
}
