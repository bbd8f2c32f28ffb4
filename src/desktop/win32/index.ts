import type { Desktop } from '../ports/index.js';
import { win32Clipboard } from './clipboard.js';
import { preciseClock } from './clock.js';
import { createWin32Elements } from './elements/elements.js';
import { capture } from './graphics/capture.js';
import { renderText } from './graphics/text.js';
import { win32Background } from './input/background.js';
import { cursor } from './input/cursor.js';
import { listDevices } from './input/devices.js';
import { watchInput } from './input/hooks.js';
import { createWin32Input } from './input/input.js';
import { win32Processes } from './launching.js';
import { createWin32Locks } from './locks.js';
import { listMonitors, monitorRects } from './monitors.js';
import { win32Sync } from './sync.js';
import { Reader } from './uia/reader.js';
import { win32Windows } from './windows/windows.js';
import { wineVersion } from './wine/detect.js';

export function openWin32Desktop(): Desktop {
  const lock = createWin32Locks();
  const reader = new Reader();
  return {
    name: 'win32',
    address: { name: 'win32' },
    clock: preciseClock,
    lock,
    input: createWin32Input(),
    sync: win32Sync,
    screen: { monitors: listMonitors, monitorRects, cursor, capture },
    windows: win32Windows,
    elements: createWin32Elements(reader),
    processes: win32Processes,
    clipboard: win32Clipboard,
    background: win32Background,
    text: { render: renderText },
    listener: { canBlock: true, devices: listDevices, watch: watchInput },
    dlls: { thread: new URL('./dlls/dll-thread.js', import.meta.url) },
    notes: [],
    describe() {
      const version = wineVersion();
      return version && `under Wine ${version}`;
    },
    close: () => (reader.close(), lock.close()),
  };
}
