// Windows that report what they receive. This shares no code with the product.
import koffi from 'koffi';
import { bind, declare } from './bind-win32.js';
import { print, serve } from './serve.js';

const user = bind('user32.dll', [
  'int AdjustWindowRectEx(void*, uint, int, uint)',
  'intptr BeginPaint(intptr, void*)',
  'int ClipCursor(void*)',
  'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
  'intptr DefWindowProcW(intptr, uint, intptr, intptr)',
  'int DestroyWindow(intptr)',
  'intptr DispatchMessageW(void*)',
  'int EnableWindow(intptr, int)',
  'int EndPaint(intptr, void*)',
  'int FillRect(intptr, void*, intptr)',
  'int16 GetAsyncKeyState(int)',
  'int GetClientRect(intptr, void*)',
  'int GetCursorPos(void*)',
  'intptr GetDC(intptr)',
  'intptr GetForegroundWindow()',
  'int16 GetKeyState(int)',
  'intptr GetMessageExtraInfo()',
  'int GetSystemMetrics(int)',
  'int GetWindowRect(intptr, void*)',
  'int GetWindowTextW(intptr, void*, int)',
  'int InvalidateRect(intptr, void*, int)',
  'void keybd_event(uint8, uint8, uint, uintptr)',
  'int MapWindowPoints(intptr, intptr, void*, uint)',
  'void mouse_event(uint, int, int, int, uintptr)',
  'uint MsgWaitForMultipleObjects(uint, void*, int, uint, uint)',
  'int PeekMessageW(void*, intptr, uint, uint, uint)',
  'uint16 RegisterClassW(void*)',
  'int ReleaseCapture()',
  'int ReleaseDC(intptr, intptr)',
  'intptr SendMessageW(intptr, uint, intptr, intptr)',
  'intptr SetCapture(intptr)',
  'int SetCursorPos(int, int)',
  'intptr SetFocus(intptr)',
  'int SetForegroundWindow(intptr)',
  'intptr SetThreadDpiAwarenessContext(intptr)',
  'int SetWindowPos(intptr, intptr, int, int, int, int, uint)',
  'int ShowWindow(intptr, int)',
  'int TranslateMessage(void*)',
  'int UpdateWindow(intptr)',
]);
const gdi = bind('gdi32.dll', ['intptr CreateSolidBrush(uint)', 'int DeleteObject(intptr)']);

/** With this, each window tells UI Automation of the buttons that are painted on it. */
const provider =
  process.env.MOUSEWRIGHT_TEST_PROVIDER &&
  bind(process.env.MOUSEWRIGHT_TEST_PROVIDER, [
    'intptr answerGetObject(intptr, intptr, intptr)',
    'void putButton(intptr, str16, int, int, int, int, int)',
  ]);

const PER_MONITOR = -3;
const UNAWARE = -1;
user.SetThreadDpiAwarenessContext(PER_MONITOR);

const BUTTONS = new Map([
  [0x201, 0],
  [0x207, 1],
  [0x204, 2],
  [0x20b, 3],
]);
const BUTTON_KEYS = [1, 4, 2, 5, 6];
const windows = new Map();
const low = (value) => (value << 16) >> 16;

function draw(dc, fills) {
  for (const { rect, color } of fills) {
    const brush = gdi.CreateSolidBrush(((color & 0xff) << 16) | (color & 0xff00) | (color >> 16));
    user.FillRect(dc, Int32Array.of(rect.left, rect.top, rect.right + 1, rect.bottom + 1), brush);
    gdi.DeleteObject(brush);
  }
}

function paint(hwnd) {
  const info = Buffer.alloc(80);
  draw(user.BeginPaint(hwnd, info), windows.get(hwnd)?.fills ?? []);
  user.EndPaint(hwnd, info);
  return 0;
}

function procedure(hwnd, message, wideW, wideL) {
  const [wParam, lParam] = [wideW, wideL].map((value) => Number(BigInt.asIntN(32, BigInt(value))));
  const report = (event) => {
    print({ hwnd, ...event, message, wParam, lParam, tag: user.GetMessageExtraInfo() });
    return 0;
  };
  const at = { x: low(lParam), y: lParam >> 16 };
  const state = windows.get(hwnd);
  for (const [first, index] of BUTTONS) {
    if (message < first || message > first + 2) continue;
    const type = message === first + 1 ? 'up' : 'down';
    if (type === 'up') user.ReleaseCapture();
    else if (state.captures) user.SetCapture(hwnd);
    // Like a program that is busy before it activates itself.
    if (type === 'down' && state.slowMs) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, state.slowMs);
      user.SetForegroundWindow(hwnd);
    }
    return report({
      type,
      button: index === 3 ? 2 + (wParam >> 16) : index,
      double: message === first + 2,
      shift: (wParam & 4) !== 0,
      ...at,
    });
  }
  if (message === 0x200) return report({ type: 'move', ...at });
  if (message === 0x20a) return report({ type: 'wheel', notches: { x: 0, y: -(wParam >> 16) / 120 } });
  if (message === 0x20e) return report({ type: 'wheel', notches: { x: (wParam >> 16) / 120, y: 0 } });
  if ([0x100, 0x101, 0x104, 0x105].includes(message)) {
    const extended = (lParam >> 24) & 1;
    const sides = {
      0x10: ((lParam >> 16) & 0xff) === 0x36 ? 0xa1 : 0xa0,
      0x11: 0xa2 + extended,
      0x12: 0xa4 + extended,
      0x0d: 0x0d + 0x100 * extended,
    };
    return report({ type: message & 1 ? 'keyup' : 'keydown', code: sides[wParam] ?? wParam });
  }
  if (message === 0x102 && state.readMs) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, state.readMs);
  // WM_COMMAND with BN_CLICKED.
  if (message === 0x111 && wParam >> 16 === 0) return report({ type: 'command' });
  // TTM_POP, which a tooltip hides at.
  if (message === 0x41c) return user.ShowWindow(hwnd, 0);
  if (message === 0x102) return report({ type: 'text', text: wParam === 13 ? '\n' : String.fromCharCode(wParam) });
  if (message >= 0x8000 && message < 0xc000) return report({ type: 'message' });
  if (message === 0x7 && state?.edit) user.SetFocus(state.edit);
  if (message === 0x10 && state.stubborn) return 0;
  if (message === 0xf) return paint(hwnd);
  // WM_GETOBJECT, for UI Automation.
  if (message === 0x3d && lParam === -25 && provider) return provider.answerGetObject(hwnd, wideW, wideL);
  return user.DefWindowProcW(hwnd, message, wideW, wideL);
}

const WNDPROC = koffi.pointer(koffi.proto('__stdcall', null, 'intptr', ['intptr', 'uint', 'intptr', 'intptr']));
const WNDCLASS = koffi.struct({
  style: 'uint',
  procedure: WNDPROC,
  extra: 'int',
  windowExtra: 'int',
  instance: 'intptr',
  icon: 'intptr',
  cursor: 'intptr',
  brush: 'intptr',
  menu: 'str16',
  name: 'str16',
});
const CS_DBLCLKS = 8;
const registerClass = declare('user32.dll', 'uint16', 'RegisterClassW', [koffi.pointer(WNDCLASS)]);
const common = {
  style: CS_DBLCLKS,
  procedure: koffi.register(procedure, WNDPROC),
  brush: gdi.CreateSolidBrush(0xffffff),
};
const registered = (name) => (registerClass({ ...common, name }), name);

const message = Buffer.alloc(64);
function pump(waitMs) {
  // A program that is DPI-unaware handles all its messages so.
  user.SetThreadDpiAwarenessContext([...windows.values()].some((state) => state.dpiUnaware) ? UNAWARE : PER_MONITOR);
  user.MsgWaitForMultipleObjects(0, null, 0, waitMs, 0x4ff);
  while (user.PeekMessageW(message, 0, 0, 0, 1)) {
    user.TranslateMessage(message);
    user.DispatchMessageW(message);
  }
  user.SetThreadDpiAwarenessContext(PER_MONITOR);
}

function clientRect(hwnd) {
  const rect = new Int32Array(4);
  user.GetClientRect(hwnd, rect);
  user.MapWindowPoints(hwnd, 0, rect, 2);
  return { x: rect[0], y: rect[1], width: rect[2] - rect[0], height: rect[3] - rect[1] };
}

function focus(hwnd) {
  // Windows gives the foreground to the process that made the last input event.
  user.mouse_event(0, 0, 0, 0, 0);
  user.SetForegroundWindow(hwnd);
}

const commands = {
  open({
    title,
    x,
    y,
    width,
    height,
    parent = 0,
    owner = 0,
    className = 'Witness',
    topmost,
    mirrored,
    dpiUnaware,
    edit,
    button,
    borderless,
    captures = true,
    ...traits
  }) {
    const style = parent ? 0x40000000 : borderless ? 0x80000000 : 0x02cf0000;
    const extended = (topmost ? 0x8 : 0) | (mirrored ? 0x400000 : 0);
    const rect = Int32Array.of(x, y, x + width, y + height);
    user.SetThreadDpiAwarenessContext(dpiUnaware ? UNAWARE : PER_MONITOR);
    user.AdjustWindowRectEx(rect, style, 0, extended);
    const hwnd = user.CreateWindowExW(
      extended,
      registered(className),
      title,
      style,
      rect[0],
      rect[1],
      rect[2] - rect[0],
      rect[3] - rect[1],
      parent || owner,
      0,
      0,
      0,
    );
    const state = { fills: [], captures, dpiUnaware, ...traits };
    windows.set(hwnd, state);
    if (button) user.CreateWindowExW(0, 'BUTTON', 'Fire', 0x50000000, 10, 10, 120, 40, hwnd, 0, 0, 0);
    if (edit) {
      // A child that is visible, has many lines, and scrolls both ways.
      state.edit = user.CreateWindowExW(0, 'EDIT', '', 0x500000c4, 0, 0, width, height, hwnd, 0, 0, 0);
      user.SendMessageW(state.edit, 0xc5, 0, 0);
    }
    user.SetThreadDpiAwarenessContext(PER_MONITOR);
    // The first call in a process takes its argument from the way that it was started.
    for (let i = 0; i < 2; i++) user.ShowWindow(hwnd, 8);
    if (!parent) focus(hwnd);
    user.UpdateWindow(hwnd);
    return hwnd;
  },
  clientRect,
  moveTo(hwnd, { x, y }) {
    const outer = new Int32Array(4);
    user.GetWindowRect(hwnd, outer);
    const now = clientRect(hwnd);
    user.SetWindowPos(hwnd, 0, outer[0] + x - now.x, outer[1] + y - now.y, 0, 0, 0x15);
  },
  paint(hwnd, fills) {
    windows.get(hwnd).fills.push(...fills);
    for (const { rect, button } of fills.filter((fill) => provider && 'button' in fill))
      provider.putButton(
        hwnd,
        button?.name ?? null,
        rect.left,
        rect.top,
        rect.right + 1,
        rect.bottom + 1,
        +!button?.enabled,
      );
    const dc = user.GetDC(hwnd);
    draw(dc, fills);
    user.ReleaseDC(hwnd, dc);
    pump(0);
  },
  edit(hwnd) {
    const { edit } = windows.get(hwnd);
    const text = Buffer.alloc(1 << 17);
    const selection = user.SendMessageW(edit, 0xb0, 0, 0);
    return {
      text: text.toString('utf16le', 0, 2 * user.GetWindowTextW(edit, text, text.length / 2)),
      selection: [selection & 0xffff, selection >> 16],
    };
  },
  focus,
  minimize: (hwnd) => user.ShowWindow(hwnd, 6),
  hide: (hwnd) => user.ShowWindow(hwnd, 0),
  close: (hwnd) => user.DestroyWindow(hwnd),
  capture: (hwnd) => (hwnd ? user.SetCapture(hwnd) : user.ReleaseCapture()),
  /** Answers, then handles no message for that long. */
  hang: (ms) => void process.nextTick(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms)),
  enable: (hwnd, enabled) => user.EnableWindow(hwnd, +enabled),
  clipCursor: (rect) => user.ClipCursor(rect && Int32Array.from(rect)),
  isToggled: (code) => (user.GetKeyState(code) & 1) === 1,
  state() {
    const cursor = new Int32Array(2);
    user.GetCursorPos(cursor);
    const isDown = (code) => user.GetAsyncKeyState(code) < 0;
    const keys = Array.from({ length: 0xf7 }, (_, i) => i + 8).filter((code) => code < 0x10 || code > 0x12);
    return {
      cursor: { x: cursor[0], y: cursor[1] },
      foreground: user.GetForegroundWindow(),
      buttonsDown: [0, 1, 2, 3, 4].filter((button) => isDown(BUTTON_KEYS[button])),
      keysDown: keys.filter(isDown),
    };
  },
  leftEdge: () => user.GetSystemMetrics(76),
  moveMouse: ({ x, y }) => user.SetCursorPos(x, y),
  key: (code, down) => user.keybd_event(code, 0, down ? 0 : 2, 0),
  button: (button, down) =>
    user.mouse_event([0x2, 0x20, 0x8, 0x80, 0x80][button] << (down ? 0 : 1), 0, 0, Math.max(0, button - 2), 0),
  sync() {},
};

await serve(commands, pump);
