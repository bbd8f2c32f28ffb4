import fs from 'node:fs';
import { MousewrightError } from '../../errors.js';
import { waylandSocket } from '../linux/session.js';
import type { Backend } from '../ports/index.js';
import { x11 } from '../x11/backend.js';
import type { SwayAddress } from './address.js';

/** sway notes its own pid in the lock file of its XWayland. */
function isXwaylandOfSway(display: string): boolean {
  try {
    const pid = parseInt(fs.readFileSync(`/tmp/.X${/^:(\d+)/.exec(display)![1]}-lock`, 'latin1'));
    return fs.readFileSync(`/proc/${pid}/comm`, 'latin1').includes('sway');
  } catch {
    return false;
  }
}

export const sway: Backend<SwayAddress> = {
  detect({ backend, display }) {
    const { SWAYSOCK: ipcSocket, DISPLAY } = process.env;
    const socket = waylandSocket();
    const ownDisplay = DISPLAY && isXwaylandOfSway(DISPLAY) ? DISPLAY : undefined;
    // Another X server, as under xvfb-run or ssh, is where the user wants the input.
    if (!backend && (display !== undefined || (DISPLAY && !ownDisplay))) return null;
    if (ipcSocket && socket && (backend || fs.existsSync(ipcSocket)))
      return { name: 'sway', ipcSocket, waylandSocket: socket, display: display ?? ownDisplay };
    if (!backend) return null;
    throw new MousewrightError('NO_DESKTOP', 'This is no sway session: SWAYSOCK and WAYLAND_DISPLAY are not both set.');
  },
  open: async (address) => (await import('./index.js')).openSwayDesktop(address),
  async openSurface({ display }, options) {
    if (!display) throw new MousewrightError('UNSUPPORTED', 'The practice window needs XWayland. Enable it in sway.');
    return x11.openSurface!({ name: 'x11', display }, options);
  },
};
