import koffi from 'koffi';
import type { MouseButton } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { heightOf, widthOf } from '../../geometry.js';
import type { Surface, SurfaceOptions } from '../ports/index.js';
import { physically } from './dpi.js';
import {
  BUTTON_MESSAGES,
  POINTER_BYTES,
  WM,
  bitmapHeader,
  callbackType,
  gdi32,
  kernel32,
  pumpMessages,
  readRect,
  user32,
} from './libs/index.js';

const CLASS_NAME = 'MousewrightPractice';
const IDC_ARROW = 32512;
const SW_SHOW = 5;
const TME_LEAVE = 0x2;
const WM_MOUSELEAVE = 0x02a3;
const WM_COMMAND = 0x0111;
const STYLE = 0x02ca0000; // a caption, a system menu and a minimise box; no painting over children
const BUTTON_STYLE = 0x50000000; // a visible child

function registerClass(procedure: bigint): void {
  const name = Buffer.from(`${CLASS_NAME}\0`, 'utf16le');
  const windowClass = Buffer.alloc(8 + 8 * POINTER_BYTES);
  // The WNDCLASSW fields from hInstance on are all pointers.
  const field = (index: number): number => 8 + (2 + index) * POINTER_BYTES;
  koffi.encode(windowClass, POINTER_BYTES, 'void *', procedure);
  koffi.encode(windowClass, field(0), 'intptr_t', kernel32.GetModuleHandleW(null));
  koffi.encode(windowClass, field(2), 'intptr_t', user32.LoadCursorW(0, IDC_ARROW));
  koffi.encode(windowClass, field(5), 'void *', koffi.address(name));
  user32.RegisterClassW(windowClass);
}

/** Asks for one `WM_MOUSELEAVE`. A `TRACKMOUSEEVENT` holds its size, the flags, the window and a time. */
function trackLeaving(hwnd: number): void {
  const request = Buffer.alloc(8 + 2 * POINTER_BYTES);
  request.writeUInt32LE(request.length);
  request.writeUInt32LE(TME_LEAVE, 4);
  koffi.encode(request, 8, 'intptr_t', hwnd);
  user32.TrackMouseEvent(request);
}

export function openWin32Surface(options: SurfaceOptions): Surface {
  const { title, width, height, onEvent, onLeave, onKey, button: named } = options;
  let open = true;
  let shown: Uint8Array | null = null;

  function paint(hwnd: number): void {
    if (!shown) return;
    const dc = user32.GetDC(hwnd);
    gdi32.SetDIBitsToDevice(dc, 0, 0, width, height, 0, 0, 0, height, shown, bitmapHeader(width, height), 0);
    user32.ReleaseDC(hwnd, dc);
  }

  function procedure(hwnd: number, message: number, wParam: number, lParam: number | bigint): number {
    const packed = Number(BigInt.asIntN(32, BigInt(lParam)));
    const at = { x: (packed << 16) >> 16, y: packed >> 16 };
    const button = BUTTON_MESSAGES.slice(0, 3).findIndex((down) => message === down || message === down + 1);
    if (button >= 0) {
      const down = message === BUTTON_MESSAGES[button];
      if (down) user32.SetCapture(hwnd);
      else user32.ReleaseCapture();
      onEvent({ type: down ? 'down' : 'up', button: button as MouseButton, ...at });
      return 0;
    }
    if (message === WM.MOUSEMOVE) onEvent({ type: 'move', ...at });
    if (message === WM.MOUSEMOVE && onLeave) trackLeaving(hwnd);
    if (message === WM_MOUSELEAVE) onLeave?.();
    if (message === WM.KEYDOWN) onKey?.(wParam);
    if (message === WM_COMMAND) named?.onClick();
    if (message === WM.DESTROY) open = false;
    const result = user32.DefWindowProcW(hwnd, message, wParam, lParam);
    if (message === WM.PAINT) paint(hwnd);
    return result;
  }

  registerClass(koffi.register(procedure, callbackType('h:huhh')));
  const hwnd = physically(() => {
    const edges = Int32Array.of(0, 0, width, height);
    user32.AdjustWindowRect(edges, STYLE, 0);
    const outer = readRect(edges);
    const place = [120, 100, widthOf(outer), heightOf(outer)];
    return user32.CreateWindowExW(0, CLASS_NAME, title, STYLE, ...place, 0, 0, kernel32.GetModuleHandleW(null), 0);
  });
  if (!hwnd)
    throw new MousewrightError('NO_DESKTOP', 'Windows would not open the practice window. Run in a desktop session.');
  if (named) {
    const place = [named.rect.left, named.rect.top, widthOf(named.rect), heightOf(named.rect)];
    physically(() => user32.CreateWindowExW(0, 'Button', named.name, BUTTON_STYLE, ...place, hwnd, 0, 0, 0));
  }
  // The first call takes its argument from the way that the process was started.
  user32.ShowWindow(hwnd, SW_SHOW);
  user32.ShowWindow(hwnd, SW_SHOW);

  return {
    hwnd: hwnd >>> 0,
    present(pixels) {
      shown = pixels;
      physically(() => paint(hwnd));
    },
    pump() {
      pumpMessages(5);
      return open;
    },
  };
}
