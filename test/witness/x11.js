// Windows that report what they receive, through Xlib. This shares no code with the product.
import koffi from 'koffi';
import { CODES } from './keysyms.js';
import { print, serve } from './serve.js';

const bind = (library, prototypes) => {
  const handle = koffi.load(library);
  return Object.fromEntries(prototypes.map((text) => [/(\w+)\(/.exec(text)[1], handle.func(text)]));
};
const lib = {
  ...bind('libX11.so.6', [
    'void *XOpenDisplay(str)',
    'int XAllowEvents(void*, int, ulong)',
    'int XChangeProperty(void*, ulong, ulong, ulong, int, int, void*, int)',
    'int XChangeWindowAttributes(void*, ulong, ulong, void*)',
    'int XConnectionNumber(void*)',
    'ulong XCreateSimpleWindow(void*, ulong, int, int, uint, uint, uint, ulong, ulong)',
    'void *XDefaultGC(void*, int)',
    'ulong XDefaultRootWindow(void*)',
    'int XDestroyWindow(void*, ulong)',
    'int XFillRectangle(void*, ulong, void*, int, int, uint, uint)',
    'void *XGetKeyboardMapping(void*, uint8, int, void*)',
    'int XGetGeometry(void*, ulong, void*, void*, void*, void*, void*, void*, void*)',
    'int XGetInputFocus(void*, void*, void*)',
    'int XGrabButton(void*, uint, uint, ulong, int, uint, int, int, ulong, ulong)',
    'int XGrabKeyboard(void*, ulong, int, int, int, ulong)',
    'int XGrabPointer(void*, ulong, int, uint, int, int, ulong, ulong, ulong)',
    'int XGrabServer(void*)',
    'int XUngrabKeyboard(void*, ulong)',
    'int XUngrabPointer(void*, ulong)',
    'int XUngrabServer(void*)',
    'int XIconifyWindow(void*, ulong, int)',
    'ulong XInternAtom(void*, str, int)',
    'ulong XkbKeycodeToKeysym(void*, uint8, int, int)',
    'uint8 XKeysymToKeycode(void*, ulong)',
    'int XLookupString(void*, void*, int, void*, void*)',
    'int XMapWindow(void*, ulong)',
    'int XMoveWindow(void*, ulong, int, int)',
    'int XNextEvent(void*, void*)',
    'int XPending(void*)',
    'int XQueryKeymap(void*, void*)',
    'int XQueryPointer(void*, ulong, void*, void*, void*, void*, void*, void*, void*)',
    'int XRaiseWindow(void*, ulong)',
    'int XRefreshKeyboardMapping(void*)',
    'int XSelectInput(void*, ulong, long)',
    'int XSendEvent(void*, ulong, int, long, void*)',
    'void *XSetErrorHandler(void*)',
    'int XSetForeground(void*, void*, ulong)',
    'int XSetInputFocus(void*, ulong, int, ulong)',
    'int XSync(void*, int)',
    'int XTranslateCoordinates(void*, ulong, ulong, int, int, void*, void*, void*)',
    'int XWithdrawWindow(void*, ulong, int)',
    'void XSetWMProperties(void*, ulong, void*, void*, void*, int, void*, void*, void*)',
  ]),
  ...bind('libXi.so.6', ['void *XOpenDevice(void*, ulong)']),
  ...bind('libXtst.so.6', [
    'int XTestFakeDeviceKeyEvent(void*, void*, uint, int, void*, int, ulong)',
    'int XTestFakeButtonEvent(void*, uint, int, ulong)',
    'int XTestFakeKeyEvent(void*, uint, int, ulong)',
    'int XTestFakeMotionEvent(void*, int, int, int, ulong)',
  ]),
  ...bind('libxkbcommon.so.0', ['uint xkb_keysym_to_utf32(uint)']),
  ...bind('libc.so.6', ['int poll(void*, ulong, int)']),
};
const connect = (display = lib.XOpenDisplay(null)) =>
  new Proxy(lib, {
    get:
      (all, name) =>
      (...args) =>
        all[`X${name}`](display, ...args),
  });
const X = connect();
lib.XSetErrorHandler(koffi.register(() => 0, koffi.pointer(koffi.proto(null, 'int', ['void*', 'void*']))));

const root = X.DefaultRootWindow();
const atom = (name) => X.InternAtom(name, 0);
const hasWindowManager = process.env.MOUSEWRIGHT_TEST_MANAGER !== undefined;
const windows = new Map();
const BUTTONS = [1, 2, 3, 8, 9];
const WHEEL = { 4: { x: 0, y: -1 }, 5: { x: 0, y: 1 }, 6: { x: -1, y: 0 }, 7: { x: 1, y: 0 } };

const codeOf = (keycode) => CODES.get(X.kbKeycodeToKeysym(keycode, 0, 0)) ?? 0x1000 + keycode;

function setProperty(window, name, type, value) {
  const text = typeof value === 'string';
  const data = text ? Buffer.from(value) : BigInt64Array.from(value, BigInt);
  X.ChangeProperty(window, atom(name), atom(type), text ? 8 : 32, 0, data, data.length);
}

function paint(hwnd, fills = windows.get(hwnd)?.fills ?? []) {
  for (const { rect, color } of fills) {
    X.SetForeground(X.DefaultGC(0), color);
    X.FillRectangle(hwnd, X.DefaultGC(0), rect.left, rect.top, rect.right - rect.left + 1, rect.bottom - rect.top + 1);
  }
}

// Offsets are those of Xlib's XEvent where a long is 64 bits.
const event = Buffer.alloc(192);
let lastPress = {};
/** The first keysym of each keycode, as a second connection last read it. */
let sideKeymap = null;
let keymapChanges = 0;
let pressHoldMs = 0;
/** Pings that wait for `answerPings`. */
let heldPings = null;

function onButton(hwnd, down) {
  const [at, time, detail] = [
    { x: event.readInt32LE(64), y: event.readInt32LE(68) },
    event.readUInt32LE(56),
    event.readUInt32LE(84),
  ];
  if (hwnd === root) {
    lib.poll(null, 0, pressHoldMs);
    const REPLAY_POINTER = 2;
    return X.AllowEvents(REPLAY_POINTER, 0);
  }
  if (down && windows.get(hwnd)?.stamps) print({ hwnd, type: 'stamp', time });
  if (WHEEL[detail]) return down && print({ hwnd, type: 'wheel', notches: WHEEL[detail] });
  const place = `${hwnd} ${detail} ${at.x} ${at.y}`;
  const double = down && lastPress.place === place && time - lastPress.time <= 400 && !lastPress.double;
  if (down) lastPress = { place, time, double };
  const shift = (event.readUInt32LE(80) & 1) !== 0;
  print({ hwnd, type: down ? 'down' : 'up', button: BUTTONS.indexOf(detail), double, shift, ...at });
}

function onKey(hwnd, down) {
  print({ hwnd, type: down ? 'keydown' : 'keyup', code: codeOf(event.readUInt32LE(84)) });
  const keysym = new Uint32Array(2);
  if (sideKeymap) keysym[0] = sideKeymap[event.readUInt32LE(84)];
  else lib.XLookupString(event, null, 0, keysym, null);
  const codePoint = lib.xkb_keysym_to_utf32(keysym[0]);
  if (down && codePoint) print({ hwnd, type: 'text', text: codePoint === 13 ? '\n' : String.fromCodePoint(codePoint) });
}

function handle() {
  const [type, hwnd] = [event.readInt32LE(0), event.readUInt32LE(32)];
  if (type === 2 || type === 3) onKey(hwnd, type === 2);
  if (type === 4 || type === 5) onButton(hwnd, type === 4);
  if (type === 6) print({ hwnd, type: 'move', x: event.readInt32LE(64), y: event.readInt32LE(68) });
  if (type === 12) paint(hwnd);
  if ((type === 18 || type === 19) && windows.has(hwnd)) windows.get(hwnd).mapped = type === 19;
  if (type === 34) lib.XRefreshKeyboardMapping(event);
  if (type === 34) keymapChanges++;
  if (type === 33 && event.readUInt32LE(56) === atom('WM_DELETE_WINDOW') && !windows.get(hwnd).stubborn)
    X.DestroyWindow(hwnd);
  answerPing(X);
}

function answerPing(connection) {
  if (event.readInt32LE(0) !== 33 || event.readUInt32LE(56) !== atom('_NET_WM_PING')) return;
  if (heldPings) {
    heldPings.push(Buffer.from(event));
    return print({ type: 'ping' });
  }
  event.writeUInt32LE(root, 32);
  connection.SendEvent(root, 0, 0x180000, event);
}

/** Like Chromium, takes the keymap from a second connection with a hidden window. Reads it every `everyMs`, or never. */
function useSideConnection(everyMs) {
  const side = connect();
  const hidden = side.CreateSimpleWindow(root, 0, 0, 1, 1, 0, 0, 0);
  side.Sync(0);
  setProperty(hidden, '_NET_WM_PID', 'CARDINAL', [process.pid]);
  setProperty(hidden, 'WM_PROTOCOLS', 'ATOM', [atom('_NET_WM_PING')]);
  if (everyMs === null) return;
  const readKeymap = () => {
    const width = out();
    const keysyms = koffi.decode(side.GetKeyboardMapping(8, 248, width), 'ulong', 248 * width[0]);
    sideKeymap = Array.from({ length: 256 }, (_, keycode) => Number(keysyms[(keycode - 8) * width[0]] ?? 0));
  };
  readKeymap();
  setInterval(() => {
    while (side.Pending()) {
      side.NextEvent(event);
      readKeymap();
      answerPing(side);
    }
  }, everyMs);
}

function pump(waitMs) {
  if (waitMs === 0) X.Sync(0);
  if (!X.Pending()) lib.poll(Int32Array.of(X.ConnectionNumber(), 1), 1, waitMs);
  while (X.Pending()) {
    X.NextEvent(event);
    handle();
  }
}

function pumpUntil(done) {
  for (const deadline = Date.now() + 10_000; !done() && Date.now() < deadline;) pump(2);
}

const out = () => new Int32Array(2);

function clientRect(hwnd) {
  const [x, y, width, height] = [out(), out(), out(), out()];
  X.GetGeometry(hwnd, out(), out(), out(), width, height, out(), out());
  X.TranslateCoordinates(hwnd, root, 0, 0, x, y, out());
  return { x: x[0], y: y[0], width: width[0], height: height[0] };
}

function focused() {
  const window = out();
  X.GetInputFocus(window, out());
  return window[0];
}

function focus(hwnd) {
  X.RaiseWindow(hwnd);
  pumpUntil(() => X.SetInputFocus(hwnd, 1, 0) && focused() === hwnd);
}

const commands = {
  open({ title, x, y, width, height, parent, owner, topmost, pid = process.pid, pings = true, ...traits }) {
    const hwnd = X.CreateSimpleWindow(parent ?? root, x, y, width, height, 0, 0, 0xffffff);
    const state = { fills: [], mapped: false, ...traits };
    windows.set(hwnd, state);
    X.SelectInput(hwnd, (parent ? 0 : 0x3) | 0x4c | 0x8000 | 0x20000);
    // Sets WM_CLIENT_MACHINE.
    X.SetWMProperties(hwnd, null, null, null, 0, null, null, null);
    setProperty(hwnd, '_NET_WM_NAME', 'UTF8_STRING', title);
    setProperty(hwnd, 'WM_CLASS', 'STRING', 'witness\0Witness\0');
    setProperty(hwnd, '_NET_WM_PID', 'CARDINAL', [pid]);
    if (owner) setProperty(hwnd, 'WM_TRANSIENT_FOR', 'WINDOW', [owner]);
    setProperty(hwnd, 'WM_PROTOCOLS', 'ATOM', ['WM_DELETE_WINDOW', ...(pings ? ['_NET_WM_PING'] : [])].map(atom));
    // The user's own position, with static gravity: it is the client area's, not the frame's.
    setProperty(hwnd, 'WM_NORMAL_HINTS', 'WM_SIZE_HINTS', [0x201, ...Array(16).fill(0), 10]);
    if (topmost) setProperty(hwnd, '_NET_WM_STATE', 'ATOM', [atom('_NET_WM_STATE_ABOVE')]);
    X.MapWindow(hwnd);
    pumpUntil(() => state.mapped);
    if (!parent) focus(hwnd);
    if (!parent && process.env.MOUSEWRIGHT_TEST_MANAGER === 'i3') commands.moveTo(hwnd, { x, y });
    return hwnd;
  },
  /** A window that no window manager handles, as menus and screen lockers are. */
  popUp({ x, y, width, height, type }) {
    const hwnd = X.CreateSimpleWindow(root, x, y, width, height, 0, 0, 0);
    const attributes = new Int32Array(28);
    attributes[22] = 1;
    X.ChangeWindowAttributes(hwnd, 0x200, attributes);
    if (type) setProperty(hwnd, '_NET_WM_WINDOW_TYPE', 'ATOM', [atom(`_NET_WM_WINDOW_TYPE_${type}`)]);
    X.MapWindow(hwnd);
    return hwnd;
  },
  grab: (hwnd) => [X.GrabPointer(hwnd, 1, 0x4c, 1, 1, 0, 0, 0), X.GrabKeyboard(hwnd, 1, 1, 1, 0)],
  grabPointer: (hwnd, mask = 0x4c) => X.GrabPointer(hwnd ?? root, 0, mask, 1, 1, 0, 0, 0),
  grabKeyboard: (hwnd) => X.GrabKeyboard(hwnd ?? root, 0, 1, 1, 0),
  ungrab: () => void [X.UngrabPointer(0), X.UngrabKeyboard(0)],
  /** Like a slow window manager, freezes the pointer for `ms` at each press, then lets the press through. */
  holdPresses(ms) {
    pressHoldMs = ms;
    X.GrabButton(0, 0x8000, root, 0, 0x4, 0, 1, 0, 0);
  },
  grabServer: () => X.GrabServer(),
  ungrabServer: () => X.UngrabServer(),
  holdPings: () => void (heldPings = []),
  answerPings() {
    const pings = heldPings;
    heldPings = null;
    for (const ping of pings) {
      ping.copy(event);
      answerPing(X);
    }
  },
  clientRect,
  moveTo(hwnd, { x, y }) {
    X.MoveWindow(hwnd, x, y);
    pumpUntil(() => clientRect(hwnd).x === x && clientRect(hwnd).y === y);
  },
  paint(hwnd, fills) {
    windows.get(hwnd).fills.push(...fills);
    paint(hwnd, fills);
  },
  focus,
  minimize(hwnd) {
    X.IconifyWindow(hwnd, 0);
    pumpUntil(() => !windows.get(hwnd).mapped);
  },
  hide(hwnd) {
    X.WithdrawWindow(hwnd, 0);
    pumpUntil(() => !windows.get(hwnd).mapped);
  },
  close: (hwnd) => X.DestroyWindow(hwnd),
  state() {
    const [x, y, mask, keys] = [out(), out(), out(), Buffer.alloc(32)];
    X.QueryPointer(root, out(), out(), x, y, out(), out(), mask);
    X.QueryKeymap(keys);
    const keycodes = Array.from({ length: 256 }, (_, i) => i).filter((i) => keys[i >> 3] & (1 << (i & 7)));
    return {
      cursor: { x: x[0], y: y[0] },
      foreground: focused(),
      buttonsDown: [0, 1, 2].filter((button) => mask[0] & (0x100 << button)),
      keysDown: keycodes.map(codeOf),
    };
  },
  hasPointer() {
    const child = out();
    X.QueryPointer(root, out(), child, out(), out(), out(), out(), out());
    return child[0] !== 0;
  },
  isToggled(code) {
    const mask = out();
    X.QueryPointer(root, out(), out(), out(), out(), out(), out(), mask);
    return (mask[0] & { 0x14: 0x2, 0x90: 0x10 }[code]) !== 0;
  },
  useSideConnection,
  keymapChanges: () => keymapChanges,
  keycode: (keycode, down) => X.TestFakeKeyEvent(keycode, +down, 0),
  /** A key of the device itself, as if its driver had sent it. */
  deviceKey: (id, keycode, down) => X.TestFakeDeviceKeyEvent(X.OpenDevice(id), keycode, +down, null, 0, 0),
  hasWindowManager: () => hasWindowManager,
  moveMouse: ({ x, y }) => X.TestFakeMotionEvent(0, x, y, 0),
  key: (code, down) =>
    X.TestFakeKeyEvent(X.KeysymToKeycode([...CODES].find(([, known]) => known === code)[0]), +down, 0),
  button: (button, down) => X.TestFakeButtonEvent(BUTTONS[button], +down, 0),
  sync() {},
};

// An answer means that the server has carried the command out.
const synced = Object.entries(commands).map(([name, command]) => [
  name,
  (...args) => {
    const result = command(...args);
    X.Sync(0);
    return result;
  },
]);
await serve(Object.fromEntries(synced), pump);
