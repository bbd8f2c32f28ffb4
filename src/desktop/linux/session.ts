import fs from 'node:fs';
import path from 'node:path';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The socket of this session's Wayland compositor, if it has one. */
export function waylandSocket(env: Environment = process.env): string | null {
  const { WAYLAND_DISPLAY: name, XDG_RUNTIME_DIR: folder } = env;
  return name && (folder || path.isAbsolute(name)) ? path.resolve(folder ?? '', name) : null;
}

/** A value as a D-Bus address holds it: each byte but the plainest is written as % and two hex digits. */
const escapeAddressValue = (value: string): string =>
  value.replace(/[^\w/.-]+/g, (special) => Buffer.from(special).toString('hex').replace(/../g, '%$&'));

export function sessionBusAddress(env: Environment = process.env): string | null {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder } = env;
  return address || (folder && fs.existsSync(`${folder}/bus`) ? `unix:path=${escapeAddressValue(folder)}/bus` : null);
}
