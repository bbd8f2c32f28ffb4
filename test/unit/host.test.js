import { getEventListeners } from 'node:events';
import { keyCode, keyName, openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { openWrappedHost } from '../../dist/src/host/open.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { simulate } from '../support/simulation.js';

const moveThenClick =
  (moves) =>
  ({ play }) => ({
    MouseClick: () => play([...moves, { type: 'down', button: 0 }, { type: 'up', button: 0, t: 200 }]).then(() => 1),
    MouseClickDrag: () => 0,
  });

t.test('there is no silent fallback, and no option is ignored', async (t) => {
  if (process.platform === 'linux')
    await t.rejects(openHost({ display: '' }), { code: 'NO_DESKTOP', message: /DISPLAY is not set/ });
  for (const options of [
    { plugn: 'human' },
    { desktop: {} },
    { seed: NaN },
    { timeoutMs: 0 },
    { panicKey: 'Nope' },
    { pluginOptions: 3 },
    null,
  ]) {
    await t.rejects(openHost(options), { code: 'INVALID_ARGUMENT' });
  }
});

t.test('the queue has a limit, and one signal can abort it all', async (t) => {
  const { host, hwnd, presses } = await simulate();
  const controller = new AbortController();
  const click = () => host.MouseClick(hwnd, rect(1, 1), 0, 1, null, undefined, { signal: controller.signal });
  const waiting = Array.from({ length: 10_000 }, click);
  const refused = click();
  controller.abort('enough');
  const results = await Promise.allSettled([refused, ...waiting]);
  exactly(t, results.shift().reason, { code: 'QUEUE_FULL', message: /10000 actions/ });
  t.ok(results.every(({ reason }) => reason.code === 'ABORTED' && reason.cause === 'enough'));
  t.strictSame([presses(), getEventListeners(controller.signal, 'abort')], [[], []]);
});

t.test('arguments are copied when the call is made', async (t) => {
  const { host, hwnd, presses } = await simulate();
  const area = rect(1, 1);
  const click = host.MouseClick(hwnd, area, 0, 1);
  area.left = area.right = 50;
  await click;
  exactly(t, presses(), [{ x: 1 }]);
});

t.test('a loop of clicks lets the event loop run', async (t) => {
  const { host, hwnd } = await simulate();
  const signal = AbortSignal.timeout(1);
  const forever = async () => {
    for (let i = 0; i < 1e6; i++) await host.MouseClick(hwnd, rect(1, 1), 0, 1, null, undefined, { signal });
  };
  await t.rejects(forever, { code: 'ABORTED' });
});

t.test('after a stall, late moves are dropped, never presses', async (t) => {
  const moves = Array.from({ length: 10 }, (_, i) => ({ type: 'move', x: 101 + i, y: 101, t: i * 10 }));
  const { host, hwnd, desktop, window } = await simulate({ plugin: moveThenClick(moves) });
  desktop.after(25, () => desktop.advance(500));
  await host.MouseClick(hwnd, rect(10, 1), 0, 1);
  t.strictSame(
    window.events.map(({ type, x }) => `${type} ${x}`),
    ['move 1', 'move 2', 'move 3', 'move 10', 'down 10', 'up 10'],
  );
});

t.test('deadlines are absolute, but a stall does not eat a pause', async (t) => {
  const { host, desktop, window } = await simulate();
  desktop.after(95, () => desktop.advance(12));
  desktop.after(250, () => desktop.advance(1000));
  await host.keyboard.type('abcde', { delayMs: 100 });
  t.strictSame(
    window.events.map(({ t }) => t),
    [0, 107, 200, 1250, 1350],
  );
});

t.test('an abort and a hand are noticed within 50 ms of virtual time, even in a long wait', async (t) => {
  const moves = [
    { type: 'move', x: 101, y: 101 },
    { type: 'move', x: 110, y: 101, t: 190 },
  ];
  for (const code of ['ABORTED', 'INTERRUPTED']) {
    const { host, hwnd, desktop } = await simulate({ plugin: moveThenClick(moves) });
    const controller = new AbortController();
    desktop.after(20, () => (code === 'ABORTED' ? controller.abort() : desktop.person.moveTo({ x: 105, y: 101 })));
    await t.rejects(host.MouseClick(hwnd, rect(10, 1), 0, 1, null, undefined, { signal: controller.signal }), { code });
    t.ok(desktop.now <= 70);
  }
});

t.test('a plugin that plays for ever times out, and its signal says so', async (t) => {
  let signal;
  const plugin = (context) => ({
    async MouseClick() {
      ({ signal } = context);
      for (;;) await context.play([{ type: 'move', x: 5, y: 5, t: 1000 }]);
    },
    MouseClickDrag: () => 0,
  });
  const { host, hwnd } = await simulate({ plugin });
  await t.rejects(host.MouseClick(hwnd, rect(1, 1), 0, 1), { code: 'TIMEOUT' });
  exactly(t, signal.reason, { code: 'TIMEOUT' });
});

t.test('a held modifier survives aiming again', async (t) => {
  const { host, hwnd, desktop, window } = await simulate({ plugin: 'human' });
  await host.keyboard.down('Shift');
  desktop.after(100, () => window.moveTo({ x: 300, y: 300 }));
  await host.MouseClick(hwnd, rect(1, 1), 0, 1);
  t.strictSame(desktop.keysDown, [keyCode('LeftShift')]);
});

t.test('aiming again does not repeat a relative move', async (t) => {
  const { desktop, window, hwnd, host, presses } = await simulate({ window: { x: 100, y: 100 } });
  await host.mouse.moveTo({ x: 20, y: 20 }, { window: hwnd });
  desktop.after(50, () => window.moveTo({ x: 103, y: 100 }));
  await host.sequence().moveBy({ x: 30, y: 0 }).wait(100).click().run({ window: hwnd });
  exactly(t, presses(), [{ x: 50, y: 20 }]);
});

t.test('keys take the focus back once, if it goes before the first of them', async (t) => {
  const { desktop, window, hwnd, host } = await simulate();
  const thief = desktop.addWindow({ x: 900 });
  const typing = host.sequence().wait(100).type('a');
  desktop.after(50, () => thief.focus());
  await typing.run({ window: hwnd });
  for (const ms of [50, 150]) desktop.after(ms, () => thief.focus());
  await t.rejects(typing.run({ window: hwnd }), { code: 'FOCUS_REFUSED', pressed: false });
  t.strictSame([window.text, thief.text], ['a', '']);
});

t.test("a plugin's path has to end where it was asked to", async (t) => {
  const { host } = await simulate({
    plugin: () => ({ MouseClick: () => 0, MouseClickDrag: () => 0, planPath: (from) => [{ ...from, t: 0 }] }),
  });
  await t.rejects(host.mouse.moveTo({ x: 1, y: 1 }), { code: 'PLUGIN_FAILED', message: /planPath/ });
});

t.test('a listener that throws harms nothing', async (t) => {
  const { host, hwnd } = await simulate();
  const errors = [];
  host.on('handlerError', (error) => errors.push(error)).on('action', () => Promise.reject('boom'));
  t.equal(await host.MouseClick(hwnd, rect(1, 1), 0, 1), 1);
  await host.close();
  t.strictSame(errors, ['boom']);
  await t.rejects(host.keyboard.press('A'), { code: 'HOST_CLOSED' });
  t.throws(() => host.windows.list(), { code: 'HOST_CLOSED' });
});

t.test('a key that was down when a block began can still go up', async (t) => {
  const { host, desktop } = await simulate();
  const [A, B] = ['A', 'B'].map(keyCode);
  desktop.person.keyDown(A);
  await host.blockInput({ keyboard: true, mouse: true }, () => {
    desktop.person.keyDown(A);
    desktop.person.keyDown(B);
    desktop.person.keyUp(A);
    desktop.person.moveTo({ x: 1, y: 1 });
  });
  t.strictSame([desktop.keysDown, desktop.cursor], [[], { x: 959, y: 539 }]);
  await t.rejects(
    host.blockInput({}, () => {}),
    { code: 'INVALID_ARGUMENT' },
  );
  await t.rejects(
    host.blockInput({ mouse: true, timeoutMs: 1e6 }, () => {}),
    { code: 'INVALID_ARGUMENT' },
  );
});

t.test('key names', async (t) => {
  t.strictSame(
    ['esc', 'RETURN', 'pgup', 'page_down', 'num+', 'f24', 'ralt', 'lwin', '0x41', '7', 7, '/', ' '].map(keyCode),
    [27, 13, 33, 34, 107, 135, 165, 91, 65, 55, 7, 191, 32],
  );
  t.strictSame(['win', 'super', 0x0d, 0x07, 'altgr'].map(keyName), ['Meta', 'Meta', 'Enter', '0x07', 'RightAlt']);
  const codes = Array.from({ length: 0xfe }, (_, i) => i + 1);
  t.strictSame(codes.map(keyName).map(keyCode), codes);
  for (const key of [0, 255, 1.5, '', 'constructor', 'é', null])
    t.throws(() => keyCode(key), { code: 'INVALID_ARGUMENT' });

  const { host, window } = await simulate();
  for (const combo of ['Ctrl++', 'Ctrl + num+', 'num++A']) await host.keyboard.press(combo);
  t.strictSame(
    window.events.filter(({ type }) => type === 'keydown').map(({ code }) => keyName(code)),
    ['LeftCtrl', 'Equal', 'LeftCtrl', 'NumpadAdd', 'NumpadAdd', 'A'],
  );
  for (const combo of ['Ctrl+', [], 'MouseLeft'])
    await t.rejects(host.keyboard.press(combo), { code: 'INVALID_ARGUMENT' });
});

t.test('a desktop needs only input, a screen and a lock', async (t) => {
  const desktop = createSimulatedDesktop();
  const window = desktop.addWindow();
  const bare = ({ name, address, notes, clock, input, screen, lock, close }) => ({
    name,
    address,
    notes,
    clock,
    input,
    screen,
    lock,
    close,
  });
  const host = await openWrappedHost({ desktop }, { desktop: bare });
  exactly(t, host.capabilities, { backgroundInput: false, blockInput: false, renderText: false, nativePlugins: false });
  await host
    .sequence()
    .click(0, { at: { x: 105, y: 106 } })
    .type('a')
    .run();
  exactly(t, window.events, [{ type: 'move' }, { type: 'down', x: 5, y: 6 }, { type: 'up' }, { text: 'a' }]);
  for (const call of [
    () => host.MouseClick(window.hwnd, rect(1, 1), 0, 1),
    () => host.keyboard.type('a', { window: window.hwnd }),
    () => host.windows.waitFor({ title: 'a' }),
    () => host.listen(() => {}),
    async () => host.windows.list(),
    async () => host.background(window.hwnd),
  ])
    await t.rejects(call(), { code: 'UNSUPPORTED' });
});
