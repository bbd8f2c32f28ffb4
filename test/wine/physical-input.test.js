// What the X server gets from xdotool reaches Wine as a device's input, without the injected flag.
import { execFileSync } from 'node:child_process';
import t from 'tap';
import { until } from '../lab/tools.js';
import { openDesk, rect } from '../support/desk.js';
import { dll } from '../support/dlls.js';
import { exactly } from '../support/exactly.js';

const xdotool = (...args) =>
  execFileSync('start.exe', ['/unix', process.env.MOUSEWRIGHT_TEST_XDOTOOL, ...args], { stdio: 'ignore' });

async function setUp(t, options) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(options), await desk.window()];
  await host.MouseClick(window.hwnd, rect(50, 50), 0, 1);
  await window.clicks();
  const events = [];
  await host.listen((event) => events.push(event));
  /** Presses keys or buttons one after another, and waits until the hook has seen them go up. */
  async function hands(command, ...names) {
    const releases = () => events.filter(({ down, injected }) => down === false && !injected).length;
    const before = releases();
    xdotool(...names.flatMap((name) => [command, name]));
    await until('the releases', () => releases() >= before + names.length);
  }
  return { desk, host, window, events, hands };
}

t.test('a block keeps the chosen input from the window, for the length of its callback', async (t) => {
  const { host, window, events, hands } = await setUp(t);
  const result = await host.blockInput({ keys: ['B', 'MouseRight'] }, async () => {
    await hands('key', 'a', 'b', 'c');
    await hands('click', '3', '1');
    await host.keyboard.press('B');
    return 'done';
  });
  await hands('key', 'b');
  t.equal(result, 'done');
  t.equal(await window.typed(4), 'acbb');
  t.strictSame(
    (await window.clicks()).map(({ button }) => button),
    [0, 0],
  );
  exactly(
    t,
    events.find(({ key }) => key === 'A'),
    { injected: false, own: false, character: 'a' },
  );
});

t.test('the panic key gets through a block, and ends it', async (t) => {
  const { host, window, hands } = await setUp(t, { panicKey: 'P' });
  const blocked = host.blockInput({ keyboard: true, mouse: true }, async () => {
    await hands('key', 'a', 'p', 'c');
    await new Promise(() => {});
  });
  await t.rejects(blocked, { code: 'ABORTED', message: /panic/ });
  t.equal(await window.typed(2), 'pc');
});

t.test('the time limit holds, and hooks answer, while the caller is busy', async (t) => {
  const { host, window } = await setUp(t);
  const blocked = host.blockInput({ keyboard: true, timeoutMs: 50 }, () => {
    for (const end = Date.now() + 60; Date.now() < end;);
    xdotool('key', 'z', 'keydown', 'F2');
    // Only a hook that answers from another thread lets the key go down while this one spins.
    for (const end = Date.now() + 10_000; !host.keyboard.isDown('F2') && Date.now() < end;);
    t.equal(host.keyboard.isDown('F2'), true);
    xdotool('keyup', 'F2');
    return new Promise(() => {});
  });
  await t.rejects(blocked, { code: 'TIMEOUT' });
  t.equal(await window.typed(1), 'z');
  await until('F2 to go up', () => !host.keyboard.isDown('F2'));
});

t.test("a person's click gets through while a DLL is being held to the contract", async (t) => {
  const { desk, window, hands } = await setUp(t);
  const host = await desk.host({ plugin: dll('faulty') });
  const call = host.MouseClick(window.hwnd, rect(5, 5), 0, 4);
  await until('the call', async () => (await desk.state()).cursor.x === 777);
  xdotool('mousemove', `${200 - Number(process.env.MOUSEWRIGHT_TEST_LEFT_EDGE)}`, '300');
  await until('the hand', async () => (await desk.state()).cursor.x === 200);
  // Wine 10 lets a release overtake its press if that is still on its way through two hooks. No hand is as quick.
  xdotool('mousedown', '3');
  await until('the press', () => window.events('down').length > 0);
  await hands('mouseup', '3');
  exactly(t, await window.click(), { button: 2, x: 100, y: 200 });
  await desk.outsider.key(0x78, true);
  t.equal(await call, 1);
  await desk.outsider.key(0x78, false);
});

t.test('Raw Input tells the device, to two hosts of one process', async (t) => {
  const { desk, host, events, hands } = await setUp(t);
  // Wine adds its devices some time after it has started.
  await until('the devices', () => host.devices().length >= 2);
  const [keyboard, mouse] = ['keyboard', 'mouse'].map((wanted) => host.devices().find(({ kind }) => kind === wanted));
  const fired = [];
  const other = await desk.host();
  for (const device of [keyboard, mouse]) await other.hotkey('B', () => fired.push(device.kind), { device });
  await host.keyboard.press('A');
  await hands('key', 'Shift_L', 'b');
  await hands('click', '3');
  t.strictSame(
    events.filter(({ down }) => down).map(({ device }) => device),
    [null, ...[keyboard, keyboard, mouse].map(({ id, name }) => ({ id, name }))],
  );
  t.strictSame(await until('the hotkey', () => fired.length > 0 && fired), ['keyboard']);
});
