// What Wine cannot show is tested where the product calls Windows: each test replaces one of those calls.
import koffi from 'koffi';
import { MouseButton, keyCode } from 'mousewright';
import t from 'tap';
import {
  advapi32,
  dwmapi,
  gdi32,
  kernel32,
  pumpMessages,
  undocumented,
  user32,
  wtsapi32,
} from '../../dist/src/desktop/win32/libs/index.js';
import { watchInput } from '../../dist/src/desktop/win32/input/hooks.js';
import { LowLevelHook } from '../../dist/src/desktop/win32/input/low-level-hook.js';
import { until } from '../lab/tools.js';
import { onThisThread } from '../support/boundary.js';
import { openDesk, rect, underWine } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { replace } from '../support/replace.js';
import { startWitness } from '../support/witness.js';

const mouseInputs = (count, bytes, size) =>
  Array.from({ length: count }, (_, i) => ({
    x: bytes.readInt32LE(i * size + 8),
    flags: bytes.readUInt32LE(i * size + 20),
  }));

async function setUp(t) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({}, onThisThread), await desk.window()];
  return {
    desk,
    host,
    window,
    click: (button = MouseButton.Left) => host.MouseClick(window.hwnd, rect(10, 10), button, 1),
  };
}

t.test('with swapped buttons, Left is the physical right button', async (t) => {
  const { window, click } = await setUp(t);
  replace(t, user32, 'GetSystemMetrics', (real, metric) => (metric === 23 ? 1 : real(metric)));
  for (const button of [MouseButton.Left, MouseButton.Middle, MouseButton.Right]) await click(button);
  t.strictSame(
    (await window.clicks(3)).map(({ button }) => button),
    [2, 2, 1, 1, 0, 0],
    'nothing swaps them back here',
  );
});

t.test('a screen that changes size between actions', async (t) => {
  const { click } = await setUp(t);
  const columns = [];
  const undo = replace(t, user32, 'SendInput', (real, count, bytes, size) => {
    columns.push(mouseInputs(count, bytes, size)[0].x);
    return count;
  });
  let monitor;
  const MONITORENUMPROC = koffi.proto('__stdcall', null, 'int', ['intptr', 'intptr', 'void *', 'intptr']);
  replace(t, user32, 'EnumDisplayMonitors', (real, dc, clip, callback) =>
    koffi.call(callback, MONITORENUMPROC, 1, 0, monitor, 0),
  );
  for (const [left, width] of [
    [-1280, 3200],
    [0, 1024],
    [-3840, 7680],
  ]) {
    monitor = Int32Array.of(left, 0, left + width, 768);
    await click();
    t.equal(Math.floor((columns.at(-1) * width) / 65536) + left, 110);
  }
  undo();
});

t.test('an elevated target', async (t) => {
  const { desk, host, window, click } = await setUp(t);
  const undo = replace(t, advapi32, 'GetTokenInformation', (real, token, kind, label, ...rest) => {
    const result = real(token, kind, label, ...rest);
    t.strictSame(
      [...label.subarray(16, 24)],
      [1, 1, 0, 0, 0, 0, 0, 16],
      'a mandatory label SID is where the product reads it',
    );
    label.writeUInt32LE(label.readUInt32LE(24) + 0x1000, 24);
    return result;
  });
  await t.rejects(click(), { code: 'INPUT_BLOCKED', message: /elevated/, pressed: false });
  await t.rejects(host.keyboard.press('A'), { code: 'INPUT_BLOCKED', message: /elevated/ });
  undo();
  t.strictSame(window.events('keydown'), []);
  await desk.assertNothingPressed();
});

t.test('a locked desktop', async (t) => {
  const { desk, click } = await setUp(t);
  const undo = replace(t, user32, 'OpenInputDesktop', () => 0);
  await t.rejects(click(), { code: 'INPUT_BLOCKED', message: /locked/, pressed: false });
  undo();
  await desk.assertNothingPressed();
});

t.test('a host with motion opens on a locked desktop, and works once it is unlocked', async (t) => {
  const { desk, window } = await setUp(t);
  const undo = replace(t, user32, 'GetCursorPos', () => 0);
  const host = await desk.host({ plugin: 'human', pluginOptions: { speed: 10 } }, onThisThread);
  await t.rejects(host.mouse.moveTo(desk.at(300, 300)), { code: 'INPUT_BLOCKED', message: /locked/ });
  undo();
  await host.MouseClick(window.hwnd, rect(10, 10), MouseButton.Left, 1);
  exactly(t, await window.click(), { type: 'down', x: 10, y: 10 });
});

t.test('a short SendInput count', async (t) => {
  const { desk, window, click } = await setUp(t);
  let allowance = 2;
  const undo = replace(t, user32, 'SendInput', (real, count, ...rest) => {
    const taken = Math.min(count, allowance);
    allowance -= taken;
    return taken && real(taken, ...rest);
  });
  await t.rejects(click(), { code: 'INPUT_BLOCKED', message: /took 2 of 3/, pressed: true });
  undo();
  await click();
  t.strictSame(
    (await window.clicks(2)).map(({ type }) => type),
    ['down', 'up', 'down', 'up'],
    'the refused release is made up for',
  );
  await desk.assertNothingDown();
});

if (underWine)
  t.test("the X server's late echo of a move is not taken for the cursor's place", async (t) => {
    const { desk, host, window } = await setUp(t);
    const [earlier, latest] = [desk.at(150, 150), desk.at(200, 200)];
    let echoes = 0;
    replace(t, user32, 'GetCursorPos', (real, point) =>
      echoes-- > 0 ? (point.set([earlier.x, earlier.y]), 1) : real(point),
    );
    for (const point of [earlier, latest]) await host.mouse.moveTo(point);
    echoes = 1;
    t.strictSame(host.mouse.position(), latest);
    echoes = 1;
    await host.mouse.moveBy({ x: 5, y: 0 });
    await host.mouse.click(MouseButton.Left);
    exactly(t, await window.click(), { x: 105, y: 100 });
  });

t.test('a refused foreground stops typing, but not a click', async (t) => {
  const { desk, host, window, click } = await setUp(t);
  const other = await desk.window({ title: 'Keeps the focus', x: 550 });
  replace(t, user32, 'SetForegroundWindow', () => 0);
  await t.rejects(host.keyboard.press('A', { window: window.hwnd }), {
    code: 'FOCUS_REFUSED',
    message: /Keeps the focus/,
  });
  await click();
  exactly(t, await window.click(), { x: 10, y: 10 });
  t.strictSame(other.events('keydown'), []);

  const warnings = new Promise((resolve) => host.on('action', (event) => resolve(event.warnings)));
  t.equal(await host.MouseClick(window.hwnd, rect(50, 50), 0, 1, other.hwnd), 1);
  exactly(t, await warnings, [/focus could not go back/]);
});

t.test("the thread's DPI context is put back", async (t) => {
  const { host, window, click } = await setUp(t);
  const before = user32.SetThreadDpiAwarenessContext(-2);
  await click();
  await host.screen.capture({ window: window.hwnd });
  t.equal(user32.GetAwarenessFromDpiAwarenessContext(user32.SetThreadDpiAwarenessContext(before)), 1);
  if (underWine) t.equal(host.screen.bounds().left, Number(process.env.MOUSEWRIGHT_TEST_LEFT_EDGE));
});

t.test('an elevated window in the foreground', async (t) => {
  const { desk, host, window, click } = await setUp(t);
  const other = startWitness('win32');
  t.teardown(other.stop);
  await other.call('open', { title: 'Elevated', x: 550, y: 100, width: 200, height: 200 });
  let asked;
  replace(t, kernel32, 'OpenProcess', (real, access, inherit, pid) => real(access, inherit, (asked = pid)));
  replace(t, advapi32, 'GetTokenInformation', (real, token, kind, label, ...rest) => {
    const result = real(token, kind, label, ...rest);
    if (asked === other.pid) label.writeUInt32LE(0x4000, 24);
    return result;
  });
  const undo = replace(t, user32, 'SetForegroundWindow', () => 0);
  const blocked = { code: 'INPUT_BLOCKED', message: /foreground window .*"Elevated" is elevated/, pressed: false };
  await t.rejects(click(), blocked);
  await t.rejects(host.mouse.click(MouseButton.Left, { at: desk.at(110, 110) }), blocked);
  await t.rejects(host.mouse.moveTo(desk.at(110, 110)), blocked);
  undo();
  await click();
  exactly(t, await window.click(), { x: 10, y: 10 }, 'once the target is in front, the click goes through');
});

t.test('a session that is locked or disconnected, though its desktop opens', async (t) => {
  const { window, click } = await setUp(t);
  const info = Buffer.alloc(256);
  let freed = 0;
  replace(
    t,
    wtsapi32,
    'WTSQuerySessionInformationW',
    (real, server, session, kind, slot) => ((slot[0] = koffi.address(info)), 1),
  );
  replace(t, wtsapi32, 'WTSFreeMemory', () => freed++);
  const set = (state, flags) => [state, flags].forEach((value, i) => info.writeInt32LE(value, 12 + 4 * i));
  for (const [state, flags, message] of [
    [0, 0, /session is locked/],
    [4, 1, /disconnected/],
  ]) {
    set(state, flags);
    await t.rejects(click(), { code: 'INPUT_BLOCKED', message, pressed: false });
  }
  set(0, 1);
  await click();
  exactly(t, [await window.click(), freed], [{ x: 10, y: 10 }, 3]);
});

t.test("a Store app's frame and a hung window's ghost stand for their programs", async (t) => {
  const { desk, host, window } = await setUp(t);
  const frames = startWitness('win32');
  t.teardown(frames.stop);
  const open = (className) =>
    frames.call('open', { title: className, className, x: 550, y: 100, width: 200, height: 200 });
  const [frame, ghost] = [await open('ApplicationFrameWindow'), await open('Ghost')];
  exactly(t, [frame, ghost].map(host.windows.get), [{ pid: null }, { pid: null }], 'never the process that draws them');
  await t.rejects(host.windows.kill(frame), { code: 'UNSUPPORTED' });

  replace(t, user32, 'FindWindowExW', (real, parent, after, name) =>
    parent === frame && name === 'Windows.UI.Core.CoreWindow' ? window.hwnd : 0,
  );
  replace(t, undocumented, 'HungWindowFromGhostWindow', () => window.hwnd);
  exactly(t, host.windows.find({ pid: desk.witness.pid }), [{ hwnd: ghost }, { hwnd: frame }, { hwnd: window.hwnd }]);
  const killing = host.windows.kill(frame);
  await desk.witness.ended;
  await frames.call('close', frame);
  await killing;
  t.equal(await frames.call('sync'), null, "the frame's process lives");
});

t.test('a cloaked window is not shown', async (t) => {
  const { host, window, click } = await setUp(t);
  let cloak = 1;
  replace(
    t,
    dwmapi,
    'DwmGetWindowAttribute',
    (real, hwnd, attribute, value) => ((value[0] = hwnd === window.hwnd ? cloak : 0), 0),
  );
  const listed = () => host.windows.list().filter(({ hwnd }) => hwnd === window.hwnd);
  await t.rejects(click(), { code: 'WINDOW_GONE', message: /hidden/ });
  t.strictSame(listed(), []);
  cloak = 2;
  exactly(t, listed(), [{ visible: false, minimized: false }], 'on another virtual desktop');
  replace(t, user32, 'SetForegroundWindow', (real, hwnd) => ((cloak = 0), real(hwnd)));
  await click();
  exactly(t, await window.click(), { x: 10, y: 10 });
});

t.test("scan codes come from the target's layout", async (t) => {
  const { host, window } = await setUp(t);
  replace(t, user32, 'GetKeyboardLayout', (real, thread) =>
    thread === user32.GetWindowThreadProcessId(window.hwnd, null) ? 0x407 : real(thread),
  );
  replace(t, user32, 'MapVirtualKeyExW', (real, key, how, layout) => (layout === 0x407 ? 0x15 : 0x2c));
  for (const { keyboard } of [host, host.background(window.hwnd)]) {
    await keyboard.press('Z');
    t.equal(((await window.take('keyup')).find(({ type }) => type === 'keydown').lParam >> 16) & 0xff, 0x15);
  }
});

t.test('PrintWindow is not asked of a busy window, nor believed when it fails', async (t) => {
  const { desk, host, window } = await setUp(t);
  await window.fill(rect(0, 0, 399, 299), 0x123456);
  const pixel = () => host.screen.pixel({ x: 5, y: 5 }, { window: window.hwnd });
  await until('the paint', async () => (await pixel()) === 0x123456);
  let [calls, result] = [0, 1];
  replace(t, user32, 'PrintWindow', (real, hwnd, dc) => {
    gdi32.ExtTextOutW(dc, 0, 0, 2, Int32Array.of(0, 0, 400, 300), '', 0, null);
    return (calls++, result);
  });
  t.equal(await pixel(), 0xffffff);
  result = 0;
  t.equal(await pixel(), 0x123456);
  await desk.witness.call('hang', 1500);
  t.strictSame([await pixel(), calls], [0x123456, 2]);
});

t.test('the hooks', async (t) => {
  const { desk } = await setUp(t);
  const hooks = [];
  replace(t, user32, 'SetWindowsHookExW', (real, kind, callback, ...rest) => {
    hooks.push({ kind, callback, handle: real(kind, callback, ...rest) });
    return hooks.at(-1).handle;
  });
  const keys = [];
  const watch = watchInput(
    ({ event }) => (event.type === 'key' && keys.push(event.down ? event.code : -event.code), false),
  );
  t.teardown(watch.stop);
  const pumpUntil = (what, done) => until(what, () => (watch.pump(5), done()));
  const HOOKPROC = koffi.proto('__stdcall', null, 'intptr', ['int', 'intptr', 'void *']);
  const keyDown = (code, scanCode) =>
    koffi.call(hooks[0].callback, HOOKPROC, 0, 0x100, Uint32Array.of(code, scanCode, 0, 0, 0, 0));
  const [CTRL, ALT_GR, F6] = ['LeftCtrl', 'AltGr', 'F6'].map(keyCode);

  keyDown(CTRL, 0x21d);
  keyDown(ALT_GR, 0x38);
  t.strictSame(keys, [ALT_GR], 'leave out the false Ctrl before AltGr');
  await pumpUntil('the release', () => keys.length > 1);
  t.strictSame(keys.splice(0), [ALT_GR, -ALT_GR], 'report a release that only the key state shows');

  const before = hooks.length;
  for (const { handle } of hooks) user32.UnhookWindowsHookEx(handle);
  await pumpUntil('new hooks', () => hooks.length >= before + 2);
  await Promise.all([desk.outsider.tap(F6), pumpUntil('the key', () => keys.length >= 2)]);
  t.strictSame(keys.splice(0), [F6, -F6], 'come back after Windows has removed them');

  const other = new LowLevelHook(hooks[0].kind, () => (watch.pump(0), false));
  other.renewIfDue();
  t.teardown(() => (other.remove(), other.free()));
  const [count, dueMs] = [hooks.length, performance.now() + 2100];
  await until('the next renewal to be due', () => performance.now() > dueMs);
  await Promise.all([desk.outsider.tap(F6), until('the release', () => (pumpMessages(5), keys.includes(-F6)))]);
  t.strictSame([keys, hooks.length], [[F6, -F6], count + 2], 'hear a key once, if renewed while another hook has it');
});
