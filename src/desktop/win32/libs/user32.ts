import koffi from 'koffi';
import { POINTER_BYTES, bind, bindIfPresent, readText } from './ffi.js';

export const user32 = bind('user32.dll', {
  AdjustWindowRect: 'i:pui',
  CallNextHookEx: 'h:hihp',
  ChildWindowFromPointEx: 'h:hPu',
  ClientToScreen: 'i:hp',
  CloseClipboard: 'i:',
  CloseDesktop: 'i:h',
  CreateWindowExW: 'h:ussuiiiihhhh',
  DefWindowProcW: 'h:huhh',
  DestroyMenu: 'i:h',
  DestroyWindow: 'i:h',
  DispatchMessageW: 'h:p',
  DrawTextW: 'i:hsipu',
  EmptyClipboard: 'i:',
  EnumChildWindows: 'i:hEh',
  EnumDisplayMonitors: 'i:hpph',
  EnumWindows: 'i:Eh',
  FindWindowExW: 'h:hhss',
  GetAncestor: 'h:hu',
  GetAsyncKeyState: 'w:i',
  GetAwarenessFromDpiAwarenessContext: 'i:h',
  GetClassLongW: 'u:hi',
  GetClassNameW: 'i:hpi',
  GetClientRect: 'i:hp',
  GetClipCursor: 'i:p',
  GetClipboardData: 'h:u',
  GetClipboardSequenceNumber: 'u:',
  GetComboBoxInfo: 'i:hp',
  GetCursorPos: 'i:p',
  GetDC: 'h:h',
  GetDoubleClickTime: 'u:',
  GetDpiForWindow: 'u:h',
  GetDesktopWindow: 'h:',
  GetForegroundWindow: 'h:',
  GetGUIThreadInfo: 'i:up',
  GetKeyState: 'w:i',
  GetKeyboardLayout: 'h:u',
  GetMenu: 'h:h',
  GetMenuItemCount: 'i:h',
  GetMenuItemRect: 'i:hhup',
  GetMenuState: 'u:huu',
  GetMenuStringW: 'i:hupiu',
  GetMonitorInfoW: 'i:hp',
  GetRawInputData: 'i:huppu',
  GetRawInputDeviceInfoW: 'i:hupp',
  GetRawInputDeviceList: 'i:ppu',
  GetRegisteredRawInputDevices: 'i:ppu',
  GetSubMenu: 'h:hi',
  GetSysColor: 'u:i',
  GetSystemMetrics: 'i:i',
  GetUpdateRect: 'i:hpi',
  GetWindow: 'h:hu',
  GetWindowDC: 'h:h',
  GetWindowDpiAwarenessContext: 'h:h',
  GetWindowLongW: 'u:hi',
  GetWindowRect: 'i:hp',
  GetWindowTextW: 'i:hpi',
  GetWindowThreadProcessId: 'u:hp',
  InvalidateRect: 'i:hpi',
  IsChild: 'i:hh',
  IsHungAppWindow: 'i:h',
  IsIconic: 'i:h',
  IsWindow: 'i:h',
  IsWindowVisible: 'i:h',
  LoadCursorW: 'h:hh',
  LoadMenuW: 'h:hh',
  MapVirtualKeyExW: 'u:uuh',
  MapWindowPoints: 'i:hhpu',
  MonitorFromWindow: 'h:hu',
  MsgWaitForMultipleObjects: 'u:upiuu',
  OpenClipboard: 'i:h',
  OpenInputDesktop: 'h:uiu',
  PeekMessageW: 'i:phuuu',
  PostMessageW: 'i:huhh',
  PrintWindow: 'i:hhu',
  RealGetWindowClassW: 'u:hpu',
  RegisterClassW: 'w:p',
  RegisterClipboardFormatW: 'u:s',
  RegisterRawInputDevices: 'i:puu',
  ReleaseCapture: 'i:',
  ReleaseDC: 'i:hh',
  SendInput: 'u:upi',
  SendMessageTimeoutW: 'h:huhhuup',
  SetCapture: 'h:h',
  SetClipboardData: 'h:uh',
  SetCursorPos: 'i:ii',
  SetForegroundWindow: 'i:h',
  SetThreadDpiAwarenessContext: 'h:h',
  SetWindowPos: 'i:hhiiiiu',
  SetWindowsHookExW: 'h:iphu',
  ShowWindow: 'i:hi',
  ShowWindowAsync: 'i:hi',
  SystemParametersInfoW: 'i:uupu',
  ToUnicodeEx: 'i:uuppiuh',
  TrackMouseEvent: 'i:p',
  UnhookWindowsHookEx: 'i:h',
  WindowFromPoint: 'h:P',
});

/** Not documented, and so bound only if it is there. */
export const undocumented = bindIfPresent('user32.dll', { HungWindowFromGhostWindow: 'h:h' });

export const WM = {
  NULL: 0x0000,
  DESTROY: 0x0002,
  GETTEXT: 0x000d,
  GETTEXTLENGTH: 0x000e,
  PAINT: 0x000f,
  CLOSE: 0x0010,
  INPUT: 0x00ff,
  KEYDOWN: 0x0100,
  KEYUP: 0x0101,
  CHAR: 0x0102,
  SYSKEYDOWN: 0x0104,
  SYSKEYUP: 0x0105,
  MOUSEMOVE: 0x0200,
  MOUSEWHEEL: 0x020a,
  MOUSEHWHEEL: 0x020e,
} as const;

/** The button-down message of each `MouseButton`. Button-up is one more, and double click two more. */
export const BUTTON_MESSAGES: readonly number[] = [0x0201, 0x0207, 0x0204, 0x020b, 0x020b];

export const WHEEL_DELTA = 120;

export const WS_CHILD = 0x40000000;
const GWL_STYLE = -16;
const GWL_EXSTYLE = -20;
export const styleOf = (hwnd: number): number => user32.GetWindowLongW(hwnd, GWL_STYLE);
export const extendedStyleOf = (hwnd: number): number => user32.GetWindowLongW(hwnd, GWL_EXSTYLE);

export const classNameOf = (hwnd: number): string =>
  readText((buffer, capacity) => user32.GetClassNameW(hwnd, buffer, capacity));

export const threadOf = (hwnd: number): number => user32.GetWindowThreadProcessId(hwnd, null);

const GUI_INMENUMODE = 0x4;

/** The windows that have the keyboard and the mouse in a window's thread. */
export function inputStateOf(hwnd: number): { focus: number; capture: number; inMenu: boolean } {
  const info = Buffer.alloc(24 + 6 * POINTER_BYTES);
  info.writeUInt32LE(info.length);
  user32.GetGUIThreadInfo(threadOf(hwnd), info);
  const handle = (index: number): number => info.readUInt32LE(8 + index * POINTER_BYTES);
  return { focus: handle(1), capture: handle(2), inMenu: (info.readUInt32LE(4) & GUI_INMENUMODE) !== 0 };
}

const QS_ALLINPUT = 0x04ff;
export const PM_REMOVE = 1;
/** Room for a `MSG`. */
export const MSG_BYTES = POINTER_BYTES * 8;
const message = Buffer.alloc(MSG_BYTES);

/** Waits up to `waitMs` for this thread's messages, and handles them all. */
export function pumpMessages(waitMs: number, onRawInput?: (handle: number) => void): void {
  user32.MsgWaitForMultipleObjects(0, null, 0, waitMs, QS_ALLINPUT);
  while (user32.PeekMessageW(message, 0, 0, 0, PM_REMOVE)) {
    if (message.readUInt32LE(POINTER_BYTES) === WM.INPUT)
      onRawInput?.(koffi.decode(message, 3 * POINTER_BYTES, 'intptr_t'));
    user32.DispatchMessageW(message);
  }
}
