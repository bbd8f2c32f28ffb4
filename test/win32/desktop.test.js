import path from 'node:path';
import { MouseButton, keyCode } from 'mousewright';
import t from 'tap';
import { root, until } from '../lab/tools.js';
import { openDesk, rect, underWine } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { HARD_TEXT } from '../support/texts.js';

const [CAPS_LOCK, NUM_LOCK] = ['CapsLock', 'NumLock'].map(keyCode);

t.test("under Wine, a Qt window gets text as its layout's keys", { skip: !underWine }, async (t) => {
  const desk = await openDesk(t);
  const [host, witness] = [await desk.host(), await desk.window({ className: 'Qt683QWindowIcon' })];
  await host.keyboard.type('aB!é', { window: witness.hwnd });
  t.equal(await witness.typed(4), 'aB!é');
  const codes = witness.events('keydown').map(({ code }) => code);
  t.strictSame(codes.slice(0, 5), ['A', 'LeftShift', 'B', 'LeftShift', '1'].map(keyCode));
  await desk.assertNothingDown();
});

t.test('a real edit control', async (t) => {
  const desk = await openDesk(t);
  const [host, witness] = [await desk.host(), await desk.window({ edit: true })];
  const window = witness.hwnd;
  const holds = (text) =>
    until(`the text ${text.slice(0, 40)}`, async () => (await witness.edit()).text === text, 60_000).then(() =>
      t.pass('the text arrived'),
    );
  for (const lock of [CAPS_LOCK, NUM_LOCK])
    if (!(await desk.witness.call('isToggled', lock))) await desk.outsider.tap(lock);

  await host.keyboard.type(`${HARD_TEXT}\nAb`, { window });
  await holds(`${HARD_TEXT}\r\nAb`);
  await host.sequence().press('Home').press('Shift+Right').run({ window });
  await until('the selection', async () => (await witness.edit()).selection.reduce((from, to) => to - from) === 1);
  t.equal(await desk.witness.call('isToggled', NUM_LOCK), true, 'Shift+Right selects one character with NumLock on');
  for (const lock of [CAPS_LOCK, NUM_LOCK]) await desk.outsider.tap(lock);

  await desk.window({ title: 'In front' });
  const [edit] = host.windows.children(window);
  const { keyboard } = host.background(edit.hwnd);
  await keyboard.press('End');
  await keyboard.type('!\n한');
  await holds(`${HARD_TEXT}\r\nAb!\r\n한`);

  const long = `${'0123456789'.repeat(10).slice(1)}\n`.repeat(100);
  await host.keyboard.type(long, { window });
  await holds(`${HARD_TEXT}\r\nAb!\r\n한${long.replaceAll('\n', '\r\n')}`);
});

t.test('posted messages have the right parameters', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window({ captures: false })];
  const input = host.background(window.hwnd);
  const posted = async (type, count) =>
    (await window.take(type, count))
      .filter((event) => event.type !== 'move')
      .map(({ message, wParam, lParam }) => [message, wParam >>> 0, lParam >>> 0]);

  await input.keyboard.press('Delete');
  t.strictSame(await posted('keyup'), [
    [0x100, 0x2e, 0x01530001],
    [0x101, 0x2e, 0xc1530001],
  ]);
  await input.keyboard.press('Alt+F7');
  t.strictSame(await posted('keyup', 2), [
    [0x104, 0x12, 0x20380001],
    [0x104, 0x76, 0x20410001],
    [0x105, 0x76, 0xe0410001],
    [0x105, 0x12, 0xc0380001],
  ]);
  await input
    .sequence()
    .keyDown('Ctrl')
    .click(MouseButton.Forward, { at: { x: 3, y: 4 } })
    .scroll({ y: 1 })
    .run();
  t.strictSame((await posted('wheel')).slice(1), [
    [0x20b, 0x20048, 0x40003],
    [0x20c, 0x20008, 0x40003],
    [0x20a, 0xff880008, (104 << 16) | 103],
  ]);
});

t.test('injected events carry the tag', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  await host.MouseClick(window.hwnd, rect(5, 5), 0, 1);
  t.strictSame(
    (await window.clicks()).map(({ tag }) => tag),
    [0x4d000000 | process.pid, 0x4d000000 | process.pid],
  );
});

t.test('a disabled window, and a confined cursor', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  await desk.witness.call('clipCursor', [100, 100, 150, 150]);
  await t.rejects(host.MouseClick(window.hwnd, rect(200, 200), 0, 1), {
    code: 'INPUT_BLOCKED',
    message: /confines the cursor/,
  });
  await desk.witness.call('clipCursor', null);
  await window.enable(false);
  await t.rejects(host.MouseClick(window.hwnd, rect(200, 200), 0, 1), { code: 'INPUT_BLOCKED', message: /disabled/ });
  await desk.assertNothingPressed();
});

t.test('a target that activates late does not undo the restored focus', async (t) => {
  const desk = await openDesk(t);
  const [host, slow, other] = [await desk.host(), await desk.window({ slowMs: 300 }), await desk.window({ x: 550 })];
  await host.MouseClick(slow.hwnd, rect(5, 5), 0, 1, other.hwnd);
  await slow.clicks();
  t.equal((await desk.state()).foreground, other.hwnd);
});

t.test('text is rendered from a font file', async (t) => {
  const host = await (await openDesk(t)).host();
  const [mono, sans] = underWine
    ? ['DejaVuSansMono', 'DejaVuSans'].map((name) => `Z:/usr/share/fonts/truetype/dejavu/${name}.ttf`)
    : ['consola', 'arial'].map((name) => `${process.env.WINDIR}/Fonts/${name}.ttf`);
  const render = (text, options) => host.screen.renderText(text, { font: mono, sizePx: 32, ...options });
  t.equal((await render('iiii')).width, (await render('WWWW')).width);
  t.ok(
    (await render('iiii', { font: sans })).width * 2 < (await render('WWWW', { font: sans })).width,
    'each file gives its own face',
  );
  t.ok((await render('&x')).width > (await render('x')).width, 'an ampersand is text');
  const { data } = await render('H', { color: 0xff0000, background: 0x0000ff, antialias: false });
  t.strictSame([...new Set(new Uint32Array(data.buffer))], [0xffff0000, 0xff0000ff], 'red on blue');
  t.strictSame([...new Set((await render('H', { format: 'mono' })).data)], [0, 255]);
  await t.rejects(render('a', { font: path.join(root, 'package.json') }), { code: 'BAD_FILE', message: /not a .ttf/ });
  await t.rejects(render('a', { font: 'missing.ttf' }), { code: 'BAD_FILE', message: /no such file/ });
});

t.test('typing resolves when a slow program has read it all', async (t) => {
  const desk = await openDesk(t);
  const [host, slow, other] = [await desk.host(), await desk.window({ readMs: 15 }), await desk.window({ x: 550 })];
  const text = 'abcdefghijklmnopqrstuvwxyz'.repeat(2);
  for (const options of [{ window: slow.hwnd }, {}]) {
    await host.windows.focus(slow.hwnd);
    await host.keyboard.type(text, options);
    await host.mouse.click(MouseButton.Left, { at: desk.at(600, 150) });
    await other.click();
  }
  await desk.witness.call('sync');
  t.strictSame([slow.text(), other.text()], [text + text, '']);
});

t.test('a busy program is waited for, and a hung one refused', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const click = (x) => host.MouseClick(window.hwnd, rect(x, 5), MouseButton.Left, 1);
  await desk.witness.call('hang', 7500);
  await t.rejects(click(1), { code: 'INPUT_BLOCKED', message: /has not answered/, pressed: false });
  await click(50);
  exactly(t, await window.click(), { x: 50 });
  await desk.witness.call('hang', 5500);
  await t.rejects(host.windows.setClientSize(window.hwnd, { width: 500, height: 300 }), {
    code: 'SIZE_MISMATCH',
    message: /not responding/,
  });
});

t.test('a window that holds the mouse capture, a disabled control and a tooltip', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const control = await desk.window({ title: 'Greedy', parent: window.hwnd, x: 200, y: 200, width: 50, height: 50 });
  await desk.witness.call('capture', control.hwnd);
  await t.rejects(host.MouseClick(window.hwnd, rect(5, 5), 0, 1), {
    code: 'INPUT_BLOCKED',
    message: /"Greedy" holds the mouse capture/,
    pressed: false,
  });
  await desk.witness.call('capture', 0);
  await control.enable(false);
  await t.rejects(host.MouseClick(control.hwnd, rect(5, 5), 0, 1), {
    code: 'INPUT_BLOCKED',
    message: /"Greedy" is disabled/,
  });
  t.equal(host.windows.get(control.hwnd).enabled, false);
  const tip = await desk.window({
    className: 'tooltips_class32',
    owner: window.hwnd,
    borderless: true,
    topmost: true,
    width: 80,
    height: 30,
  });
  t.strictSame(host.windows.popups(window.hwnd), []);
  await host.MouseClick(window.hwnd, rect(5, 5), 0, 1);
  exactly(t, [await window.click(), control.events('down'), tip.events('down')], [{ x: 5, y: 5 }, [], []]);
});
