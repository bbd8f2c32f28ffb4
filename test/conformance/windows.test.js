import fs from 'node:fs';
import path from 'node:path';
import { MouseButton, encodePng } from 'mousewright';
import { PNG } from 'pngjs';
import t from 'tap';
import { until } from '../lab/tools.js';
import { desktopName, keepsOnTop, native, onLinux, openDesk, rect, WITH_CAPTURES } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const handles = (windows) => windows.map(({ hwnd }) => hwnd);

t.test('finding windows', async (t) => {
  const desk = await openDesk(t);
  const host = await desk.host();
  const [exact, longer] = [
    await desk.window({ title: 'Täble 한' }),
    await desk.window({ title: 'Täble 한 2', x: 300 }),
  ];
  const child = native ? exact : await desk.window({ parent: exact.hwnd, x: 5, y: 5, width: 20, height: 30 });
  await until('the list', () => host.windows.find({ title: 'Täble' }).length === 2);

  t.strictSame(handles(host.windows.find({ title: 'täBLE' })), [longer.hwnd, exact.hwnd], 'front first');
  t.strictSame(handles(host.windows.find({ title: 'Täble 한' })), [exact.hwnd, longer.hwnd], 'an exact title first');
  t.strictSame(handles(host.windows.find({ title: /^Tä/g })), [longer.hwnd, exact.hwnd]);
  t.strictSame(handles(host.windows.find({ title: /2$/, className: 'witness' })), [longer.hwnd]);
  t.strictSame(host.windows.find({ title: 'Täble', className: 'Wit' }), []);
  const { pid, processName } = host.windows.get(longer.hwnd);
  if (!desk.simulated)
    t.strictSame(
      [pid, processName.replace('.exe', '')],
      [desk.witness.pid, native ? path.basename(fs.realpathSync('/usr/bin/python3')) : 'node'],
    );
  t.ok(handles(host.windows.find({ pid, processName: processName.replace('.exe', '') })).includes(longer.hwnd));
  t.strictSame(host.windows.find({ pid: process.pid, title: 'Täble' }), []);
  t.throws(() => host.windows.find({ name: 'Täble' }), { code: 'INVALID_ARGUMENT' });

  t.equal(handles(host.windows.list()).includes(child.hwnd), native);
  exactly(
    t,
    host.windows.children(exact.hwnd),
    native ? [] : [{ hwnd: child.hwnd, clientSize: { width: 20, height: 30 } }],
  );
  t.equal(host.windows.foreground().hwnd, longer.hwnd);
  await host.windows.focus(child.hwnd);
  t.equal((await desk.state()).foreground, exact.hwnd);
});

t.test('waiting for a window', async (t) => {
  const desk = await openDesk(t);
  const host = await desk.host();
  await t.rejects(host.windows.waitFor({ title: 'Latecomer' }, { timeoutMs: 50 }), {
    code: 'TIMEOUT',
    message: /Latecomer/,
  });
  await t.rejects(host.windows.waitFor({ title: 'Latecomer' }, { signal: AbortSignal.abort() }), { code: 'ABORTED' });
  const waiting = host.windows.waitFor({ title: 'Latecomer' });
  t.equal((await desk.window({ title: 'Latecomer' })).hwnd, (await waiting).hwnd);
});

t.test('bounds and client size', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const { bounds } = host.windows.get(window.hwnd);
  await host.windows.setBounds(
    window.hwnd,
    rect(bounds.left + 30, bounds.top + 40, bounds.right + 80, bounds.bottom + 20),
  );
  t.strictSame(await window.clientRect(), { ...desk.at(130, 140), width: 450, height: 280 });
  await host.windows.setClientSize(window.hwnd, { width: 574, height: 335 });
  t.strictSame(await window.clientRect(), { ...desk.at(130, 140), width: 574, height: 335 });
  await t.rejects(host.windows.setClientSize(window.hwnd, { width: 0, height: 5 }), { code: 'INVALID_ARGUMENT' });
  t.strictSame(host.screen.monitors().find(({ primary }) => primary).rect.left, desk.at(0, 0).x);
  if (native) return;

  const child = await desk.window({ parent: window.hwnd, x: 5, y: 5, width: 20, height: 30 });
  const { x, y } = desk.at(200, 210);
  await host.windows.setBounds(child.hwnd, rect(x, y, x + 49, y + 59));
  t.strictSame(await child.clientRect(), { x, y, width: 50, height: 60 });
});

t.test('closing and killing', async (t) => {
  const desk = await openDesk(t);
  const [host, polite, stubborn] = [
    await desk.host(),
    await desk.window(),
    await desk.window({ x: 550, stubborn: true }),
  ];
  t.equal(host.windows.isOpen(polite.hwnd), true);
  await host.windows.close(polite.hwnd);
  await until('the window to go', () => !host.windows.isOpen(polite.hwnd));
  t.throws(() => host.windows.get(polite.hwnd), { code: 'WINDOW_GONE' });
  await t.rejects(host.windows.focus(polite.hwnd), { code: 'WINDOW_GONE' });
  await t.rejects(host.screen.capture({ window: polite.hwnd }), { code: 'WINDOW_GONE' });

  if (!desk.simulated) await t.rejects(host.windows.close(stubborn.hwnd, { timeoutMs: 100 }), { code: 'TIMEOUT' });
  await host.windows.kill(stubborn.hwnd);
  await desk.witness.ended;
  await until('the window to go', () => !host.windows.isOpen(stubborn.hwnd));
});

t.test("a pixel's colour is read at the point that was clicked", WITH_CAPTURES, async (t) => {
  for (const options of [{}, { x: -600 }, ...(onLinux ? [] : [{ mirrored: true }])]) {
    await t.test(JSON.stringify(options), async (t) => {
      const desk = await openDesk(t);
      const [host, witness] = [
        await desk.host(),
        await desk.window(desk.hasLeftMonitor ? options : { ...options, x: 100 }),
      ];
      const window = witness.hwnd;
      await witness.fill(rect(123, 45), 0x1060c0);
      await host.MouseClick(window, rect(123, 45), MouseButton.Left, 1);
      const press = await witness.click();
      const { cursor } = await desk.state();
      // An output with no hardware has the pointer drawn into its picture.
      if (desktopName === 'sway') await host.mouse.moveTo(desk.at(700, 700));
      await until('the paint', async () => (await host.screen.pixel(press, { window })) === 0x1060c0);
      t.equal(await host.screen.pixel({ x: press.x + 1, y: press.y }, { window }), 0xffffff);
      if (!options.mirrored) t.equal(await host.screen.pixel(cursor), 0x1060c0, 'and on the screen');
    });
  }
});

t.test('captures in four formats, and as PNG', WITH_CAPTURES, async (t) => {
  const desk = await openDesk(t);
  const [host, witness] = [await desk.host(), await desk.window()];
  const window = witness.hwnd;
  await witness.fill(rect(10, 20), 0xff0000);
  await witness.fill(rect(11, 21), 0x00ff40);
  await until('the paint', async () => (await host.screen.pixel({ x: 11, y: 21 }, { window })) === 0x00ff40);
  const grab = (options) => host.screen.capture({ window, rect: rect(10, 20, 11, 21), ...options });
  const white = [255, 255, 255, 255];
  const rgba = [255, 0, 0, 255, ...white, ...white, 0, 255, 64, 255];
  t.strictSame([...(await grab()).data], rgba);
  t.strictSame([...(await grab({ format: 'bgra' })).data], [0, 0, 255, 255, ...white, ...white, 64, 255, 0, 255]);
  t.strictSame([...(await grab({ format: 'gray' })).data], [76, 255, 255, 157]);
  t.strictSame([...(await grab({ format: 'mono' })).data], [0, 255, 255, 255]);
  t.strictSame([...(await grab({ format: 'mono', threshold: 200 })).data], [0, 255, 255, 0]);
  const decoded = async (format) => [...PNG.sync.read(Buffer.from(encodePng(await grab({ format })))).data];
  t.strictSame(
    [await decoded('rgba'), await decoded('bgra'), (await decoded('gray')).slice(0, 4)],
    [rgba, rgba, [76, 76, 76, 255]],
  );

  exactly(
    t,
    await host.screen
      .capture({ window, format: 'gray' })
      .then(({ width, height, data }) => [width, height, data[20 * 400 + 10]]),
    [400, 300, 76],
  );
  const { left, top, right, bottom } = host.screen.bounds();
  const whole = await host.screen.capture({ format: 'gray' });
  t.strictSame([whole.width, whole.height], [right - left + 1, bottom - top + 1]);
  t.equal(whole.data[(120 - top) * whole.width + desk.at(110, 0).x - left], 76);
  await t.rejects(grab({ rect: rect(390, 0, 400, 5) }), { code: 'OUTSIDE_WINDOW' });
  await t.rejects(host.screen.pixel({ x: 20_000, y: 0 }), { code: 'OFF_SCREEN' });

  if (!onLinux) {
    const cover = await desk.window({ x: 90, y: 90, topmost: true });
    await cover.fill(rect(0, 0, 399, 299), 0x000080);
    await until('the cover', async () => (await host.screen.pixel(desk.at(110, 120))) === 0x000080);
    t.strictSame([...(await grab()).data], rgba, 'a covered window');
  }
  if (!host.capabilities.renderText)
    await t.rejects(host.screen.renderText('a', { font: 'a.ttf', sizePx: 9 }), { code: 'UNSUPPORTED' });
});

t.test('popups, coordinates and state', async (t) => {
  const desk = await openDesk(t);
  const [host, window, stranger] = [await desk.host(), await desk.window(), await desk.window({ x: 700 })];
  const dialog = await desk.window({ owner: window.hwnd, x: 200, y: 200, width: 200, height: 150 });
  const inner = await desk.window({ owner: dialog.hwnd, x: 250, y: 250, width: 150, height: 60 });
  t.strictSame(handles(host.windows.popups(window.hwnd)), [inner.hwnd, dialog.hwnd]);
  // sway does not tell which of a program's windows a native dialog is for.
  t.strictSame(
    handles(host.windows.popups(stranger.hwnd)),
    native && desktopName === 'sway' ? [inner.hwnd, dialog.hwnd] : [],
  );
  t.strictSame(host.windows.toScreen(window.hwnd, { x: 7, y: 8 }), desk.at(107, 108));
  t.strictSame(host.windows.toClient(window.hwnd, desk.at(90, 108)), { x: -10, y: 8 });
  t.throws(() => host.windows.toScreen(window.hwnd, { x: 1 }), { code: 'INVALID_ARGUMENT' });
  exactly(t, host.windows.get(window.hwnd), { visible: true, enabled: true });
  if (!desk.hasWindowManager) return;
  if (keepsOnTop)
    await t.rejects(host.MouseClick(window.hwnd, rect(110, 120), MouseButton.Left, 1), {
      code: 'TARGET_COVERED',
      message: /is a popup of that window/,
    });
  await stranger.minimize();
  exactly(t, host.windows.get(stranger.hwnd), { visible: false, minimized: true });
});
