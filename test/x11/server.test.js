// Each test starts X servers of its own.
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { startProgram } from '../support/programs.js';
import { setUp } from '../support/x11-desk.js';

t.test('one process drives two displays', async (t) => {
  const desks = [await setUp(t), await setUp(t, { plugin: 'human' })];
  await Promise.all(desks.map(({ host, hwnd }, i) => host.MouseClick(hwnd, rect(10 + i, 20), 0, 1)));
  for (const [i, { wait }] of desks.entries()) exactly(t, await wait('down'), [{ x: 10 + i, y: 20 }]);
});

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
  t.match(await output('', { WAYLAND_DISPLAY: 'wayland-9' }), /only XWayland windows can be reached/);
  t.match(await output('', { WAYLAND_DISPLAY: 'wayland-9', DISPLAY: '' }), /NO_DESKTOP.*Only XWayland windows/);
  t.match(
    await output(`Object.defineProperty(process, 'platform', { value: 'darwin' });`),
    /NO_DESKTOP.*macOS is not supported/,
  );
});
