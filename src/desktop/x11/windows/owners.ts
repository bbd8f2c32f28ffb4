import { hostname } from 'node:os';
import type { Hwnd } from '../../../contract.js';
import { X, getNumbers, getProperty, getText, type Connection } from '../wire/index.js';

const LOCAL_CLIENT_PID = 2;

/** The process id that a window names. It may be of another machine, or of a sandbox's own numbering. */
export const claimedPid = (x: Connection, window: Hwnd): number | null =>
  getNumbers(x, window, '_NET_WM_PID')[0] || null;

/** The process at the other end of the connection that made `id`, as the server's kernel tells it. */
function connectedPid(x: Connection, id: number): number | null {
  const reply = x.extension('X-Resource') === null ? null : x.call(X.ResQueryClientIds, [1, id, LOCAL_CLIENT_PID]);
  return reply && reply.length >= 48 ? reply.readUInt32LE(44) : null;
}

/** The process that owns a window, where that is certain. */
export function provenPid(x: Connection, top: Hwnd): number | null {
  // A window that comes through ssh is connected by the ssh process, which is not its program.
  const machine = getText(x, top, 'WM_CLIENT_MACHINE');
  if (machine !== null && machine !== hostname()) return null;
  // The server's numbers are ours only if it has ours right.
  return connectedPid(x, x.idBase) === process.pid ? connectedPid(x, top) : null;
}

/** The same, or else what a window of this machine claims: good enough to show, but not to kill. */
export function pidOf(x: Connection, top: Hwnd): number | null {
  return provenPid(x, top) ?? (getText(x, top, 'WM_CLIENT_MACHINE') === hostname() ? claimedPid(x, top) : null);
}

/** Qt gives this property to all its windows, and other toolkits only to those that they embed. */
export const isOfQt = (x: Connection, window: Hwnd): boolean => getProperty(x, window, '_XEMBED_INFO') !== null;

export function sameProgram(x: Connection, a: Hwnd, b: Hwnd): boolean {
  if (x.clientOf(a) === x.clientOf(b)) return true;
  const [pid, otherPid] = [a, b].map((window) => connectedPid(x, window) ?? claimedPid(x, window));
  return pid !== null && pid === otherPid;
}
