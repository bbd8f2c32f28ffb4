import { MousewrightError } from '../../errors.js';
import { openAccessibilityBus } from '../atspi/connect.js';
import { AtspiElements } from '../atspi/elements.js';
import { systemClock } from '../clock.js';
import { createLinuxProcesses } from '../linux/launching.js';
import type { Address, Desktop } from '../ports/index.js';
import { createX11Clipboard } from './clipboard/clipboard.js';
import { listDevices } from './input/devices.js';
import { createX11Input } from './input/input.js';
import { watchInput } from './input/record.js';
import { createX11Locks } from './locks.js';
import { createX11Screen } from './screen.js';
import { SharedImages } from './shared-memory.js';
import { createX11Sync } from './sync.js';
import { windowManagerName } from './windows/tree.js';
import { createX11Windows } from './windows/windows.js';
import { Connection, getText } from './wire/index.js';
import { isRootless, limitToXWindows } from './xwayland.js';

/** With `seesNativeWindows`, the caller is a compositor's desktop, and does its own checks for what X cannot see. */
export function openX11Desktop(
  display: string,
  {
    seesNativeWindows = false,
    environment,
  }: { seesNativeWindows?: boolean; environment?: Address['environment'] } = {},
): Desktop {
  const x = new Connection(display);
  if (x.extension('XTEST') === null) {
    x.close();
    throw new MousewrightError(
      'NO_DESKTOP',
      `X display ${JSON.stringify(display)} lacks the XTEST extension. Enable it in the server.`,
    );
  }

  const shared = new SharedImages(x);
  const screen = createX11Screen(x, shared);
  const windows = createX11Windows(x);
  const input = createX11Input({ x, windows, screen });
  const elements = new AtspiElements(windows, () => openAccessibilityBus(getText(x, x.root, 'AT_SPI_BUS')));
  const desktop: Desktop = {
    name: 'x11',
    address: { name: 'x11', display, environment },
    // Without WAYLAND_DISPLAY, a program makes X windows, which this desktop can see.
    processes: createLinuxProcesses({
      DISPLAY: display,
      WAYLAND_DISPLAY: undefined,
      GDK_BACKEND: 'x11',
      QT_QPA_PLATFORM: 'xcb',
      ...environment,
    }),
    clock: systemClock,
    input,
    screen,
    windows,
    elements,
    sync: createX11Sync(x),
    clipboard: createX11Clipboard(x),
    lock: createX11Locks(x),
    listener: { canBlock: false, devices: () => listDevices(x), watch: (handler) => watchInput(x, handler) },
    notes: [],
    describe() {
      const name = windowManagerName(x);
      return name ? `with the window manager ${name}` : 'with no window manager that tells its name';
    },
    close() {
      elements.close();
      input.close();
      shared.close();
      x.close();
    },
  };
  return !seesNativeWindows && isRootless(x) ? limitToXWindows(x, desktop) : desktop;
}
