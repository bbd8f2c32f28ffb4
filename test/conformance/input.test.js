import { MouseButton, decodeCommands, keyCode } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS, desktopName, native, onCompositor, onLinux, openDesk, underWine, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { HARD_TEXT } from '../support/texts.js';

const keys = (events) =>
  events.filter(({ type }) => type.startsWith('key')).map(({ type, code }) => (type === 'keydown' ? code : -code));
const chord = (...names) => [...names.map(keyCode), ...names.map((name) => -keyCode(name)).reverse()];

async function setUp(t, options) {
  const desk = await openDesk(t);
  const [host, witness] = [await desk.host(options), await desk.window()];
  return { desk, host, witness, window: witness.hwnd };
}

for (const options of PLUGINS) {
  t.test(`${options.plugin}: moves and drags, on the screen and in a window`, async (t) => {
    const { desk, host, witness, window } = await setUp(t, options);
    async function arrives(x, y) {
      if (!underWine)
        return until(`a move to ${x}, ${y}`, () => witness.events('move').some((at) => at.x === x && at.y === y));
      // Wine can merge a move into the one that a window is just reading, so a press has to show the place.
      await host.mouse.click(MouseButton.Left);
      t.strictSame(xy(await witness.click()), { x, y });
    }
    await host.mouse.moveTo(desk.at(450, 350));
    await arrives(350, 250);
    await host.mouse.moveBy({ x: -20, y: 5 });
    await arrives(330, 255);
    t.strictSame(host.mouse.position(), desk.at(430, 355));
    await host.mouse.moveTo({ x: 7, y: 9 }, { window, instant: true });
    await arrives(7, 9);
    t.strictSame(host.mouse.position({ window }), { x: 7, y: 9 });

    await host.mouse.drag({ x: 20, y: 30 }, { x: 300, y: 200 }, { window, button: MouseButton.Right });
    const events = await witness.take('up');
    const down = events.findIndex(({ type }) => type === 'down');
    const up = events.findIndex(({ type }) => type === 'up');
    exactly(
      t,
      [events[down], events[up]],
      [
        { button: 2, x: 20, y: 30 },
        { button: 2, x: 300, y: 200 },
      ],
    );
    t.ok(up - down > (desk.simulated ? 10 : 1), 'with moves between');
    await t.rejects(host.mouse.moveTo({ x: 20_000, y: 0 }), { code: 'OFF_SCREEN' });
    await t.rejects(host.mouse.click(0, { window, at: { x: 400, y: 0 } }), { code: 'OUTSIDE_WINDOW' });
  });
}

t.test('five buttons, clicked and held', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  for (const button of Object.values(MouseButton)) {
    await host.mouse.click(button, { window, at: { x: 40, y: 50 } });
    exactly(t, await witness.clicks(), [
      { type: 'down', button, x: 40, y: 50 },
      { type: 'up', button },
    ]);
    await host.mouse.down(button, { at: desk.at(200, 200) });
    exactly(t, await witness.next('down'), { type: 'down', button, x: 100, y: 100 });
    t.equal(host.mouse.isDown(button), true);
    await (button % 2 ? host.mouse.up(button) : host.mouse.releaseAll());
    exactly(t, await witness.clicks(), [{ type: 'up', button }]);
    t.equal(host.mouse.isDown(button), false);
  }
  await host.mouse.down();
  await t.rejects(host.mouse.click(), { code: 'INVALID_ARGUMENT', message: /down already/ });
  await witness.clicks();
  await desk.assertNothingDown();
});

t.test('a notch scrolls by 120, in the right direction', async (t) => {
  const { host, witness, window } = await setUp(t);
  for (const notches of [
    { x: 0, y: 1 },
    { x: 0, y: -1 },
    { x: 1, y: 0 },
    { x: -1, y: 0 },
  ]) {
    await host.mouse.scroll(notches, { window, at: { x: 50, y: 50 } });
    const wheel = (await witness.take('wheel')).filter(({ type }) => type === 'wheel');
    t.strictSame(
      wheel.map((event) => event.notches),
      [notches],
    );
    if (desktopName === 'win32') t.equal(wheel[0].wParam >> 16, 120 * (notches.x - notches.y));
  }
});

t.test('any text arrives exactly, in the window that it is aimed at', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  const other = await desk.window({ title: 'Other', x: 550 });
  await host.keyboard.type(`${HARD_TEXT}\tAb\r\n`, { window });
  t.equal(await witness.typed(HARD_TEXT.length + 4), `${HARD_TEXT}\tAb\n`);
  t.strictSame(
    keys(witness.events()).filter((code) => code === 9 || code === 13),
    [9, 13],
    'tab and newline as keys',
  );
  t.strictSame(other.events('keydown', 'text'), []);
  await desk.assertNothingDown();
});

t.test('10,000 characters lose none', async (t) => {
  const { host, witness, window } = await setUp(t);
  const text = Array.from({ length: 10_000 }, (_, i) => String.fromCharCode(32 + ((i * 7) % 95))).join('');
  await host.keyboard.type(text, { window });
  t.ok((await witness.typed(text.length)) === text);
});

t.test('combinations, sides, aliases and codes', async (t) => {
  const { host, witness, window } = await setUp(t);
  for (const [combo, expected] of [
    ['Ctrl+Shift+T', chord('LeftCtrl', 'LeftShift', 'T')],
    ['rctrl+RightShift+pgup', chord('RightCtrl', 'RightShift', 'PageUp')],
    ['num+', chord('NumpadAdd')],
    ['NumEnter', chord('NumpadEnter')],
    ['Numpad5', chord('Numpad5')],
    ['ESC', chord('Escape')],
    [['shift', 0x41], chord('LeftShift', 'A')],
    ['F24', chord('F24')],
    ['VolumeUp', chord('VolumeUp')],
  ]) {
    await host.keyboard.press(combo, { window });
    t.strictSame(keys(await witness.take('keyup', expected.length / 2)), expected, String(combo));
  }
  await t.rejects(host.keyboard.press('Ctrl+Entr'), { code: 'INVALID_ARGUMENT', message: /Did you mean 'Enter'/ });
  await t.rejects(host.keyboard.type('a\0b'), { code: 'INVALID_ARGUMENT', message: /U\+0000 at index 1/ });
  await t.rejects(host.keyboard.type('a', { windows: window }), { code: 'INVALID_ARGUMENT', message: /'windows'/ });
  await t.rejects(host.keyboard.type('a', { window: undefined }), { code: 'INVALID_ARGUMENT' });
  await host.keyboard.press('Z');
  t.strictSame(keys(await witness.take('keyup')), chord('Z'), 'bad input pressed nothing');
});

t.test('held keys stay held until they are released, or the host closes', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  await host.keyboard.down('Shift+RightCtrl', { window });
  t.strictSame(host.keyboard.modifiers(), ['Ctrl', 'Shift']);
  t.strictSame(['Ctrl', 'LeftCtrl', 'RightCtrl'].map(host.keyboard.isDown), [true, false, true]);
  await host.keyboard.up('RightCtrl');
  await host.keyboard.press('Shift+B');
  t.equal(await witness.typed(1), 'B');
  t.strictSame((await desk.state()).keysDown, [keyCode('LeftShift')]);
  await host.keyboard.releaseAll();
  await desk.assertNothingDown();
  await host.keyboard.down('Ctrl');
  await host.close();
  await desk.assertNothingDown();
});

t.test('typing stops when the focus is lost, and never goes on into the other window', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  const other = await desk.window({ title: 'Thief', x: 550 });
  const typing = () => host.keyboard.type('x'.repeat(50), { window, delayMs: 300 });
  await t.rejects(
    desk.during(typing, () => witness.events('keyup', 'text').length > 0, other.focus),
    { code: 'FOCUS_REFUSED', message: /Thief/, pressed: true },
  );
  await host.keyboard.type('!', { window: other.hwnd });
  t.equal(await other.typed(1), '!');
});

t.test('an abort in mid-text leaves no key down', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  const controller = new AbortController();
  await host.keyboard.down('F7', { window });
  const typing = () => host.keyboard.type('Aß한'.repeat(500), { window, delayMs: [2, 8], signal: controller.signal });
  await t.rejects(
    desk.during(
      typing,
      () => witness.text().length > 5,
      () => controller.abort(),
    ),
    { code: 'ABORTED' },
  );
  await desk.assertNothingDown();
  t.ok(witness.text().length < 1500 && 'Aß한'.repeat(500).startsWith(witness.text()));
});

t.test('a sequence is one action', async (t) => {
  const { host, witness, window } = await setUp(t);
  const actions = [];
  host.on('action', ({ action }) => actions.push(action));
  const sequence = host
    .sequence()
    .click(0, { at: { x: 11, y: 12 } })
    .wait(30)
    .type('hi')
    .keyDown('Shift')
    .press('A')
    .keyUp('Shift')
    .scroll({ y: 1 });
  await sequence.run({ window });
  const events = (await witness.take('wheel')).filter(({ type }) => ['down', 'text', 'wheel'].includes(type));
  t.strictSame(
    events.map((event) => event.text ?? event.notches ?? xy(event)),
    [{ x: 11, y: 12 }, 'h', 'i', 'A', { x: 0, y: 1 }],
  );
  t.strictSame(actions, ['sequence']);
});

t.test('a command script', async (t) => {
  const { desk, host, witness } = await setUp(t);
  const progress = [];
  await host.run(
    [
      { type: 'MouseMoveAbs', ...desk.at(242, 136) },
      ...decodeCommands(Buffer.from('04ffd60040' + '0901' + '000014' + '0330' + '110004f09fa4aa', 'hex')),
      { type: 'MouseDown', button: 'Middle' },
      { type: 'MouseUp', button: 'Middle' },
      { type: 'KeyDown', key: 'Shift' },
      { type: 'KeyClick', key: 'Q' },
      { type: 'KeyUp', key: 'Shift' },
      { type: 'AsciiString', text: 'a?' },
      { type: 'AsciiChar', char: '\n' },
      { type: 'AsciiCharDown', char: 'Z' },
      { type: 'AsciiCharUp', char: 'Z' },
      { type: 'UnicodeChar', char: 'é' },
      { type: 'UnicodeCharDown', char: '𝑎' },
      { type: 'UnicodeCharUp', char: '𝑎' },
      { type: 'MouseScroll', x: 0, y: 70 },
      { type: 'MouseScroll', x: 0, y: 70 },
    ],
    { onProgress: (...counts) => progress.push(counts) },
  );
  t.equal(await witness.typed(11), 'k🤪Qa?\nZé𝑎');
  const events = (await witness.take('wheel')).filter(({ type }) => type === 'down' || type === 'wheel');
  exactly(t, events, [
    { button: MouseButton.Right, x: 100, y: 100 },
    { button: MouseButton.Middle },
    { notches: { x: 0, y: 1 } },
  ]);
  t.strictSame(progress.at(-1), [20, 20]);

  await t.rejects(
    host.run([
      { type: 'KeyClick', key: 'A' },
      { type: 'Delay', ms: 70_000 },
    ]),
    { code: 'INVALID_ARGUMENT', message: /commands\[1\].ms/ },
  );
  await host.run([
    { type: 'KeyDown', key: 'ControlOrMeta' },
    { type: 'AsciiChar', char: 'c' },
    { type: 'KeyUp', key: 'ControlOrMeta' },
  ]);
  t.strictSame(keys(await witness.take('keyup', 2)), chord('LeftCtrl', 'C'));
  await desk.assertNothingDown();
});

t.test('background input', async (t) => {
  const { desk, host, window } = await setUp(t);
  t.equal(host.capabilities.backgroundInput, !onLinux);
  if (onLinux) return t.throws(() => host.background(window), { code: 'UNSUPPORTED' });

  const child = await desk.window({ parent: window, x: 10, y: 10, width: 200, height: 200, captures: false });
  await desk.window({ title: 'Cover', x: 90, y: 90 });
  const before = await desk.state();
  const { mouse, keyboard, postMessage } = host.background(child.hwnd);
  await mouse.click(MouseButton.Left, { at: { x: 33, y: 44 }, clicks: 2 });
  exactly(t, await child.clicks(2), [
    { x: 33, y: 44, double: false },
    { type: 'up' },
    { type: 'down', double: true },
    { type: 'up' },
  ]);
  await keyboard.type(`${HARD_TEXT}\n.`);
  t.equal(await child.typed(HARD_TEXT.length + 2), `${HARD_TEXT}\n.`);
  await postMessage(0x8001, 5, -7);
  const { message, wParam, lParam } = await child.next('message');
  t.strictSame([message, wParam, lParam].map(Number), [0x8001, 5, -7]);

  await keyboard.down('F7');
  await mouse.down(MouseButton.Right);
  t.strictSame([keyboard.isDown('F7'), host.keyboard.isDown('F7'), mouse.position()], [true, false, { x: 33, y: 44 }]);
  t.strictSame(await desk.state(), before, 'cursor, focus and keys are untouched');
  await host.close();
  t.strictSame(
    (await child.take('keyup')).map(({ type }) => type),
    ['keydown', 'down', 'up', 'keyup'],
  );
});

for (const modifier of native ? [] : ['LeftShift', 'LeftAlt', 'LeftCtrl']) {
  t.test(`a hotkey types its text while the person still holds ${modifier}`, async (t) => {
    const { desk, host, witness, window } = await setUp(t);
    const [code, trigger] = [modifier, 'PageUp'].map(keyCode);
    const runs = [];
    await host.hotkey(`${modifier}+PageUp`, () => runs.push(host.keyboard.type('hello 12\n', { window })));
    await desk.outsider.key(code, true);
    for (const count of [1, 2]) {
      await desk.outsider.tap(trigger);
      await (await until('the hotkey', () => runs.length === count && runs)).at(-1);
    }
    t.equal(await witness.typed(18), 'hello 12\n'.repeat(2));
    await host.mouse.click(MouseButton.Left, { window, at: { x: 5, y: 6 } });
    const press = await witness.click();
    t.strictSame([press.x, press.y, press.shift ?? false], [5, 6, false]);
    t.strictSame((await desk.state()).keysDown, [code], 'the person still holds it');
    await desk.outsider.key(code, false);
    await desk.assertNothingDown();
  });
}

t.test('a held key repeats, or does not, as asked', async (t) => {
  const { desk, host, witness, window } = await setUp(t);
  if (onCompositor) {
    await t.rejects(host.keyboard.press('B', { window, repeat: false }), { code: 'UNSUPPORTED', pressed: false });
    await host.keyboard.press('A', { window, holdMs: 900 });
    return t.match(await witness.typed(2), /^aa+$/, 'the program repeats it');
  }
  await host.keyboard.press('A', { window, holdMs: 800, repeat: false });
  await host.keyboard.press('B', { window, holdMs: 700, repeat: true });
  await host.keyboard.press('C', { window });
  t.equal(await witness.typed(10), `a${'b'.repeat(8)}c`);
  await host.keyboard.press('A', { window, holdMs: 800 });
  t.equal((await witness.typed(11)).length > 11, onLinux, "and by default as the system's own keys do");
  await desk.assertNothingDown();
});
