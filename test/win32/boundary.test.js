// What Wine cannot show is tested where the product calls Windows: each test replaces one of those calls.
import koffi from 'koffi';
import { MouseButton } from 'mousewright';
import t from 'tap';
import { advapi32 } from '../../dist/src/desktop/win32/libs/advapi32.js';
import { user32 } from '../../dist/src/desktop/win32/libs/user32.js';
import { onThisThread } from '../support/boundary.js';
import { openDesk, rect, underWine } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { replace } from '../support/replace.js';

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
  if (underWine) t.equal(host.screen.bounds().left, -1280);
});
