// Each test starts X servers of its own.
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { startProgram } from '../support/programs.js';
import { startWitness } from '../support/witness.js';
import { setUp } from '../support/x11-desk.js';

t.test('one process drives two displays', async (t) => {
  const desks = [await setUp(t), await setUp(t, { plugin: 'human' })];
  await Promise.all(desks.map(({ host, hwnd }, i) => host.MouseClick(hwnd, rect(10 + i, 20), 0, 1)));
  for (const [i, { wait }] of desks.entries()) exactly(t, await wait('down'), [{ x: 10 + i, y: 20 }]);
});

for (const without of [undefined, 'MIT-SHM']) {
  t.test(`captures of growing size are exact ${without ? 'without' : 'with'} shared memory`, async (t) => {
    const { host, hwnd, witness } = await setUp(t, {}, {}, { without });
    await witness.call('paint', hwnd, [{ rect: rect(390, 290, 399, 299), color: 0x1060c0 }]);
    t.equal(await host.screen.pixel({ x: 395, y: 295 }, { window: hwnd }), 0x1060c0);
    const { data } = await host.screen.capture({ window: hwnd });
    t.strictSame([...data.subarray(0, 4), ...data.subarray(-4)], [255, 255, 255, 255, 0x10, 0x60, 0xc0, 255]);
  });
}

t.test('with swapped buttons, Left is the primary one', async (t) => {
  const { host, hwnd, wait, tool } = await setUp(t);
  await tool('xmodmap', '-e', 'pointer = 3 2 1');
  const heard = [];
  await host.listen(({ type, down, button }) => type === 'button' && down && heard.push(button));
  for (const button of [MouseButton.Left, MouseButton.Right]) await host.MouseClick(hwnd, rect(10, 20), button, 1);
  t.strictSame(
    (await wait('down', 2)).map(({ button }) => button),
    [0, 2],
  );
  await host.mouse.down();
  t.strictSame([host.mouse.isDown(MouseButton.Left), host.mouse.isDown(MouseButton.Right)], [true, false]);
  await until('the listener', () => heard.length === 3);
  t.strictSame(heard, [0, 2, 0]);
});

t.test('monitors that change between actions', async (t) => {
  const { host, hwnd, wait, tool } = await setUp(t);
  await host.MouseClick(hwnd, rect(10, 20), 0, 1);
  await tool('xrandr', '--delmonitor', 'LEFT');
  await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), { code: 'OFF_SCREEN' });
  await tool('xrandr', '--setmonitor', 'SMALL', '111/30x800/200+0+0', 'none');
  await host.MouseClick(hwnd, rect(10, 30, 300, 30), 0, 1);
  t.strictSame(
    (await wait('down', 2)).map(({ x, y }) => [x, y]),
    [
      [10, 20],
      [10, 30],
    ],
  );
});

t.test('a server that goes away gives NO_DESKTOP', async (t) => {
  const { server, host, hwnd, wait } = await setUp(t, { plugin: 'human', pluginOptions: { speed: 0.5 } });
  const lost = new Promise((resolve) => host.on('handlerError', resolve));
  await host.listen(() => {});
  const drag = t.rejects(host.MouseClickDrag(hwnd, rect(10, 20, 390, 20)), { code: 'NO_DESKTOP' });
  await wait('down');
  await server.stop();
  await drag;
  exactly(t, await lost, { code: 'NO_DESKTOP' });
  await t.rejects(host.keyboard.type('a'), { code: 'NO_DESKTOP' });
  await t.rejects(host.mouse.moveTo({ x: 5, y: 5 }, { instant: true }), { code: 'NO_DESKTOP' });
  t.throws(() => host.windows.list(), { code: 'NO_DESKTOP' });
  await t.rejects(openHost({ display: server.display }), { code: 'NO_DESKTOP', message: /Cannot open X display/ });
});

t.test('what is missing is named', async (t) => {
  const { server } = await setUp(t);
  async function output(setup, env) {
    const source = `${setup}
      const { openHost } = await import('mousewright');
      console.log(await openHost().then((host) => host.capabilities.notes[0], (error) => error.code + error.message));`;
    const program = startProgram(t, source, { env: { ...server.env, ...env } });
    await program.ended;
    return until('its output', () => program.output);
  }
  const withoutXcb = `const koffi = (await import('koffi')).default; const { load } = koffi; koffi.load = (name) => load(name?.replace('xcb', 'absent') ?? null);`;
  t.match(await output(withoutXcb), /NO_DESKTOP.*libxcb1/);
  t.equal(await output('', { WAYLAND_DISPLAY: 'wayland-9' }), 'undefined\n', 'a server of its own is no XWayland');
  t.match(
    await output('', { WAYLAND_DISPLAY: 'wayland-9', DISPLAY: '' }),
    /NO_DESKTOP.*Enable XWayland.*'portal'.*'uinput'/,
  );
  t.match(
    await output(`Object.defineProperty(process, 'platform', { value: 'darwin' });`),
    /NO_DESKTOP.*macOS is not supported/,
  );
});

t.test('with two screens, the pointer comes over to the target', async (t) => {
  const { server, host, hwnd, wait, tool } = await setUp(t, {}, {}, { twoScreens: true });
  const bystander = startWitness('x11', { ...server.env, DISPLAY: `${server.display}.1` });
  t.teardown(bystander.stop);
  const other = await bystander.call('popUp', { x: 0, y: 0, width: 900, height: 900 });
  await tool('xdotool', 'mousemove', '--screen', '1', '500', '500');
  t.match(await tool('xdotool', 'getmouselocation'), /screen:1/);
  await host.MouseClick(hwnd, rect(10, 20), 0, 1);
  exactly(t, await wait('down'), [{ hwnd, x: 10, y: 20 }]);
  await t.rejects(host.MouseClick(other, rect(10, 20), 0, 1), { code: 'WINDOW_GONE', message: /another screen/ });
});

t.test('kill ends the owner, whatever process a window names', async (t) => {
  const innocent = startProgram(t, 'process.stdin.once("data", () => console.log("alive"))');
  const { host, hwnd, witness } = await setUp(t, {}, { pid: innocent.child.pid });
  t.equal(host.windows.get(hwnd).pid, witness.pid);
  await host.windows.kill(hwnd);
  await witness.ended;
  innocent.child.stdin.write('now');
  t.equal(await until('its answer', () => innocent.output), 'alive\n');
});

t.test('a manager without EWMH: windows are listed, raised and typed into', async (t) => {
  const { host, hwnd, witness, wait } = await setUp(t, {}, {}, { windowManager: 'twm' });
  const front = await witness.call('open', { title: 'Front', x: 120, y: 120, width: 400, height: 300 });
  exactly(t, host.windows.list(), [{ hwnd: front }, { hwnd, title: 'Witness' }]);
  await host.MouseClick(hwnd, rect(200, 200), 0, 1);
  await host.keyboard.type('z', { window: hwnd });
  exactly(t, [await wait('down'), await wait('text')], [[{ hwnd, x: 200, y: 200 }], [{ hwnd, text: 'z' }]]);
});

t.test('a program that stays silent gets INPUT_BLOCKED', async (t) => {
  const { host, hwnd, witness, received } = await setUp(t);
  await witness.call('holdPings');
  await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), {
    code: 'INPUT_BLOCKED',
    message: /has not answered/,
    pressed: false,
  });
  await witness.call('sync');
  t.strictSame(received('down'), []);
});
