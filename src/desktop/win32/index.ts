import type { Point } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import type { Desktop } from '../ports/index.js';
import { win32Clipboard } from './clipboard.js';
import { createWin32Clock } from './clock.js';
import { physically } from './dpi.js';
import { win32Elements } from './elements/elements.js';
import { capture } from './graphics/capture.js';
import { renderText } from './graphics/text.js';
import { win32Background } from './input/background.js';
import { listDevices } from './input/devices.js';
import { withoutEcho } from './input/echo.js';
import { watchInput } from './input/hooks.js';
import { createWin32Input } from './input/input.js';
import { readPoint, user32 } from './libs/index.js';
import { createWin32Locks } from './locks.js';
import { listMonitors, monitorRects } from './monitors.js';
import { win32Windows } from './windows/windows.js';

function readCursor(): Point {
  const point = new Int32Array(2);
  if (physically(() => user32.GetCursorPos(point))) return readPoint(point);
  throw new MousewrightError('INPUT_BLOCKED', 'The cursor cannot be read: the desktop is probably locked. Unlock it.');
}

export function openWin32Desktop(): Desktop {
  const clock = createWin32Clock();
  const lock = createWin32Locks();
  return {
    name: 'win32',
    address: { name: 'win32' },
    clock,
    lock,
    input: createWin32Input(clock),
    screen: { monitors: listMonitors, monitorRects, cursor: (expected) => withoutEcho(readCursor, expected), capture },
    windows: win32Windows,
    elements: win32Elements,
    clipboard: win32Clipboard,
    background: win32Background,
    text: { render: renderText },
    listener: { canBlock: true, devices: listDevices, watch: watchInput },
    dlls: { thread: new URL('./dlls/dll-thread.js', import.meta.url) },
    notes: [],
    close() {
      clock.close();
      lock.close();
    },
  };
}
