import fs from 'node:fs';
import path from 'node:path';

/** The socket of this session's Wayland compositor, if it has one. */
export function waylandSocket(): string | null {
  const { WAYLAND_DISPLAY: name, XDG_RUNTIME_DIR: folder } = process.env;
  return name && (folder || path.isAbsolute(name)) ? path.resolve(folder ?? '', name) : null;
}

/** A value as a D-Bus address holds it: each byte but the plainest is written as % and two hex digits. */
const escapeAddressValue = (value: string): string =>
  value.replace(/[^\w/.-]+/g, (special) => Buffer.from(special).toString('hex').replace(/../g, '%$&'));

export function sessionBusAddress(): string | null {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder } = process.env;
  return address || (folder && fs.existsSync(`${folder}/bus`) ? `unix:path=${escapeAddressValue(folder)}/bus` : null);
}
