import { hostname } from 'node:os';
import type { MouseButton, Rect } from '../../contract.js';
import { orNull } from '../../errors.js';
import { contains, rectAt } from '../../geometry.js';
import { provideButton } from '../atspi/button-provider.js';
import { openAccessibilityBus } from '../atspi/connect.js';
import { codeOfKeysym } from '../linux/keysyms.js';
import type { Surface, SurfaceOptions } from '../ports/index.js';
import { readKeymap } from './keyboard/keymap.js';
import {
  CW_EVENT_MASK,
  Connection,
  EVENT,
  INPUT_OUTPUT,
  MASK,
  MAX_REQUEST_BYTES,
  X,
  X_BUTTONS,
  Z_PIXMAP,
  askWindowManager,
  getText,
  setProperty,
} from './wire/index.js';

const EVENTS =
  MASK.KeyPress |
  MASK.ButtonPress |
  MASK.ButtonRelease |
  MASK.LeaveWindow |
  MASK.PointerMotion |
  MASK.Exposure |
  MASK.StructureNotify;
/** The other modes of a crossing are those of a grab, during which the pointer stays. */
const NORMAL_MODE = 0;

export function openX11Surface(display: string, options: SurfaceOptions): Surface {
  const { title, width, height, onEvent, onLeave, onKey, button: named } = options;
  const x = new Connection(display);
  const hwnd = x.newId();
  const graphics = x.newId();
  let state: 'opening' | 'open' | 'closed' = 'opening';
  let shown: Uint8Array | null = null;
  const keycodes: number[] = [];

  function paint(): void {
    if (!shown || x.depth !== 24) return;
    const rowBytes = width * 4;
    const rowsAtOnce = Math.floor((MAX_REQUEST_BYTES - 32) / rowBytes);
    for (let y = 0; y < height; y += rowsAtOnce) {
      const rows = Math.min(rowsAtOnce, height - y);
      const part = shown.subarray(y * rowBytes, (y + rows) * rowBytes);
      x.tell(X.PutImage, [Z_PIXMAP, hwnd, graphics, width, rows, 0, y, 0, x.depth], part);
    }
    x.flush();
  }

  x.listeners.add((type, event) => {
    const at = { x: event.readInt16LE(24), y: event.readInt16LE(26) };
    const button = X_BUTTONS.indexOf(event[1]!);
    if (type === EVENT.MotionNotify) onEvent({ type: 'move', ...at });
    if ((type === EVENT.ButtonPress || type === EVENT.ButtonRelease) && button >= 0) {
      onEvent({ type: type === EVENT.ButtonPress ? 'down' : 'up', button: button as MouseButton, ...at });
    }
    if (type === EVENT.ButtonRelease && named && contains(named.rect, at)) named.onClick();
    if (type === EVENT.KeyPress && onKey) keycodes.push(event[1]!);
    if (type === EVENT.LeaveNotify && event[30] === NORMAL_MODE) onLeave?.();
    if (type === EVENT.Expose) paint();
    if (type === EVENT.ClientMessage && event.readUInt32LE(12) === ping)
      askWindowManager(x, x.root, 'WM_PROTOCOLS', [ping, event.readUInt32LE(16), hwnd]);
    if (type === EVENT.MapNotify) state = 'open';
    if (type === EVENT.DestroyNotify || (type === EVENT.ClientMessage && event.readUInt32LE(12) === deleteWindow))
      state = 'closed';
  });

  const [deleteWindow, ping] = [x.atom('WM_DELETE_WINDOW'), x.atom('_NET_WM_PING')];
  x.tell(X.CreateWindow, [0, hwnd, x.root, 120, 100, width, height, 0, INPUT_OUTPUT, 0, CW_EVENT_MASK, EVENTS]);
  x.tell(X.CreateGC, [graphics, hwnd, 0]);
  setProperty(x, hwnd, 'WM_NAME', 'STRING', title);
  setProperty(x, hwnd, 'WM_CLASS', 'STRING', 'mousewright\0MousewrightPractice\0');
  setProperty(x, hwnd, 'WM_CLIENT_MACHINE', 'STRING', hostname());
  setProperty(x, hwnd, '_NET_WM_PID', 'CARDINAL', [process.pid]);
  setProperty(x, hwnd, 'WM_PROTOCOLS', 'ATOM', [deleteWindow, ping]);
  // WM_SIZE_HINTS with equal least and greatest sizes: a tiling window manager then lets the window float.
  const hints = [0x30, 0, 0, 0, 0, width, height, width, height, ...Array<number>(9).fill(0)];
  setProperty(x, hwnd, 'WM_NORMAL_HINTS', 'WM_SIZE_HINTS', hints);
  x.tell(X.MapWindow, [hwnd]);
  while (state === 'opening') x.readEvents(5);

  function area(): Rect {
    const reply = x.call(X.TranslateCoordinates, [hwnd, x.root, 0, 0]);
    return rectAt({ x: reply?.readInt16LE(12) ?? 0, y: reply?.readInt16LE(14) ?? 0 }, { width, height });
  }
  // Without a bus the window works all the same, and a search for the name tells what is missing.
  const bus = named && orNull(() => openAccessibilityBus(getText(x, x.root, 'AT_SPI_BUS')));
  if (bus) orNull(() => provideButton(bus, { title, area, button: named }));

  return {
    hwnd,
    present(pixels) {
      shown = pixels;
      paint();
    },
    pump() {
      x.readEvents(5);
      bus?.poll();
      for (const keycode of keycodes.splice(0)) onKey?.(codeOfKeysym(readKeymap(x).get(keycode)?.[0] ?? 0) ?? 0);
      return state !== 'closed';
    },
  };
}
