import { MousewrightError } from '../../errors.js';
import { systemClock } from '../clock.js';
import type { Desktop } from '../desktop.js';
import { createGrabFinder } from './grabs.js';
import { createX11Input } from './input.js';
import { createX11Locks } from './locks.js';
import { watchInput } from './record.js';
import { createX11Screen } from './screen.js';
import { WarpLease } from './warp-lease.js';
import { createX11Windows } from './windows.js';
import { Connection } from './wire/connection.js';

const WAYLAND_NOTE =
  'This is a Wayland session: only XWayland windows can be reached, and a native Wayland window above one cannot be seen.';

export function openX11Desktop(display: string): Desktop {
  const x = new Connection(display);
  if (x.extension('XTEST') === null) {
    x.close();
    throw new MousewrightError(
      'NO_DESKTOP',
      `X display ${JSON.stringify(display)} lacks the XTEST extension. Enable it in the server.`,
    );
  }
  const wayland = x.extension('XWAYLAND') !== null || (process.env.WAYLAND_DISPLAY && display === process.env.DISPLAY);
  const screen = createX11Screen(x);
  const grabber = createGrabFinder(x, screen.monitorRects);
  const lease = new WarpLease(display);
  return {
    name: 'x11',
    address: { name: 'x11', display },
    clock: systemClock,
    input: createX11Input(x, grabber),
    screen,
    windows: { ...createX11Windows(x), grabber },
    locks: createX11Locks(x, lease),
    canBlockInput: false,
    notes: wayland ? [WAYLAND_NOTE] : [],
    watch: (handler) => watchInput(x, handler),
    close() {
      lease.close();
      x.close();
    },
  };
}
