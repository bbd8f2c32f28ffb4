import { MouseButton, keyCode } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { desktopName, openDesk, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const [A, F6, F7, F8, CTRL, SHIFT, PAUSE] = ['A', 'F6', 'F7', 'F8', 'LeftCtrl', 'LeftShift', 'Pause'].map(keyCode);

async function setUp(t, options) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(options), await desk.window()];
  const events = [];
  await host.listen((event) => events.push(event));
  /** Resolves once every handler has seen all input so far. */
  async function heard() {
    const marks = () => events.filter(({ key, down }) => key === 'Insert' && !down).length;
    const before = marks();
    await host.keyboard.press('Insert');
    await until('the mark', () => marks() > before);
  }
  return { desk, host, window, events, heard };
}

t.test('events say what happened, and who did it', async (t) => {
  const { desk, host, window, events, heard } = await setUp(t);
  await desk.outsider.tap(SHIFT, A);
  await host.keyboard.type('한🤪');
  await host.mouse.click(MouseButton.Forward, { at: desk.at(150, 160) });
  await host.mouse.scroll({ y: -1 });
  await heard();
  const outside = { injected: !desk.simulated, own: false };
  const own = { injected: true, own: true };
  exactly(
    t,
    events.filter(({ type, down }) => down || type === 'wheel'),
    [
      { type: 'key', key: 'LeftShift', character: null, modifiers: ['Shift'], ...outside },
      { type: 'key', key: 'A', code: A, character: 'A', modifiers: ['Shift'], ...outside },
      { key: null, character: '한', modifiers: { length: 0 }, ...own },
      { character: '🤪', ...own },
      { type: 'button', button: MouseButton.Forward, ...desk.at(150, 160), ...own },
      { type: 'wheel', notches: { x: 0, y: -1 }, ...own },
      { key: 'Insert' },
    ],
  );
  exactly(
    t,
    events.find(({ key, down }) => key === 'A' && !down),
    outside,
  );
  exactly(
    t,
    events.findLast(({ type }) => type === 'move'),
    desk.at(150, 160),
  );
  const { device } = events.find(({ key }) => key === 'A');
  // Input that is injected on Windows has no device, and XWayland tells none apart.
  const listed = host.devices().find(({ id }) => id === device?.id);
  t.strictSame(listed, ['win32', 'sway'].includes(desktopName) ? undefined : { ...device, kind: 'keyboard' });
  t.equal(await window.typed(4), 'A한🤪', 'listening takes nothing from the window');

  await desk.outsider.key(F7, true);
  t.equal(host.keyboard.isDown('F7'), true);
  await desk.outsider.key(F7, false);
  t.equal(host.keyboard.isDown('F7'), false);
});

t.test('a hotkey is fired from outside the process, and not by our own input', async (t) => {
  const { desk, host, heard } = await setUp(t);
  const fired = [];
  const hotkey = await host.hotkey('ctrl+f8', () => fired.push('plain'));
  await host.hotkey('Ctrl+F8', () => fired.push('own too'), { includeOwn: true });
  await host.hotkey('MouseBack', () => fired.push('button'));
  const after = async (act) => {
    await act();
    await heard();
    return fired.splice(0);
  };
  t.strictSame(await after(() => host.keyboard.press('Ctrl+F8')), ['own too']);
  t.strictSame(await after(() => desk.outsider.tap(CTRL, F8)), ['plain', 'own too']);
  t.strictSame(await after(() => desk.outsider.tap(F8)), []);
  t.strictSame(await after(() => desk.outsider.tap(CTRL, SHIFT, F8)), []);
  t.strictSame(await after(() => Promise.all([desk.outsider.button(3, true), desk.outsider.button(3, false)])), [
    'button',
  ]);

  hotkey.rebind('F6');
  t.equal(hotkey.combo, 'F6');
  t.strictSame(await after(() => desk.outsider.tap(CTRL, F8)), ['own too']);
  t.strictSame(await after(() => desk.outsider.tap(F6)), ['plain']);
  hotkey.enabled = false;
  t.strictSame(await after(() => desk.outsider.tap(F6)), []);
  hotkey.enabled = true;
  await hotkey.remove();
  t.strictSame(await after(() => desk.outsider.tap(F6)), []);
});

t.test('repeat while held, and toggle', async (t) => {
  const { desk, host, heard } = await setUp(t);
  const calls = { repeat: 0, toggle: 0 };
  const repeat = await host.hotkey('F6', () => calls.repeat++, { mode: 'repeat', intervalMs: 1 });
  const toggle = await host.hotkey('F7', () => calls.toggle++, { mode: 'toggle', intervalMs: 1 });
  await desk.outsider.key(F6, true);
  await desk.outsider.tap(F7);
  await until('repetitions', () => calls.repeat > 3 && calls.toggle > 3);
  await desk.outsider.key(F6, false);
  await heard();
  t.strictSame([repeat.running, toggle.running], [false, true]);
  const { repeat: repeats, toggle: toggles } = calls;
  await until('more of the toggle', () => calls.toggle > toggles + 3);
  t.equal(calls.repeat, repeats);
  await desk.outsider.tap(F7);
  await until('the toggle to end', () => !toggle.running);
  await desk.outsider.tap(F7);
  await until('the toggle to start again', () => toggle.running);
  toggle.stop();
  t.equal(toggle.running, false);
});

t.test('a throwing handler does not end the listening, and close does', async (t) => {
  const { desk, host, events, heard } = await setUp(t);
  const errors = [];
  host.on('handlerError', ({ message }) => errors.push(message));
  await host.hotkey('F6', () => {
    throw new Error('boom');
  });
  await desk.outsider.tap(F6);
  await desk.outsider.tap(F6);
  await heard();
  await until('both errors', () => errors.length === 2);
  t.strictSame(errors, ['boom', 'boom']);

  await host.close();
  const count = events.length;
  let seen = false;
  await (await desk.host()).hotkey('F6', () => (seen = true));
  await desk.outsider.tap(F6);
  await until('the other host to hear it', () => seen);
  t.equal(events.length, count);
  await t.rejects(
    host.listen(() => {}),
    { code: 'HOST_CLOSED' },
  );
});

t.test('the panic key aborts all actions', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: 'human', panicKey: 'Pause' }), await desk.window()];
  let panics = 0;
  host.on('panic', () => panics++);
  await host.keyboard.press('Pause');
  let queued;
  function start() {
    const drag = host.MouseClickDrag(window.hwnd, rect(20, 30, 390, 30));
    queued = t.rejects(host.keyboard.type('never'), { code: 'ABORTED', message: /panic/ });
    return drag;
  }
  await t.rejects(
    desk.during(
      start,
      () => window.events('down').length > 0,
      () => desk.outsider.tap(PAUSE),
    ),
    { code: 'ABORTED', message: /panic/ },
  );
  await queued;
  await window.clicks();
  t.equal(panics, 1, 'our own press of it did nothing');
  await desk.assertNothingDown();
  await host.keyboard.type('again');
  t.equal(await window.typed(5), 'again');
  if (!host.capabilities.blockInput)
    await t.rejects(
      host.blockInput({ keyboard: true }, () => {}),
      { code: 'UNSUPPORTED' },
    );
});
