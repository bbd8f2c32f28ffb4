import t from 'tap';
import { until } from '../lab/tools.js';
import { startProgram } from '../support/programs.js';
import { setUp } from '../support/x11-desk.js';

t.test('more symbols than spare keycodes, into a window that answers no ping', async (t) => {
  const { host, hwnd, wait, tool } = await setUp(t, {}, { pings: false });
  const before = await tool('xmodmap', '-pke');
  const text = Array.from({ length: 60 }, (_, i) => String.fromCodePoint(0x4e00 + i)).join('');
  await host.keyboard.type(text, { window: hwnd });
  t.equal((await wait('text', 60)).map((event) => event.text).join(''), text);
  t.equal(await tool('xmodmap', '-pke'), before);
});

t.test('several borrowed symbols change the keymap as often as one, and leave no trace', async (t) => {
  const { host, hwnd, witness, wait, tool, server } = await setUp(t);
  await host.keyboard.press('Shift');
  await tool('setxkbmap', 'us,ru');
  const dump = () => tool('xkbcomp', '-w', '0', server.env.DISPLAY, '-');
  const before = await dump();
  async function countChanges(text) {
    const earlier = await witness.call('keymapChanges');
    await host.keyboard.type(text, { window: hwnd });
    await host.keyboard.type('.', { window: hwnd });
    return (await witness.call('keymapChanges')) - earlier;
  }
  const several = await countChanges('Åå東京한');
  t.equal(await dump(), before);
  t.ok(several > 0);
  t.equal(several, await countChanges('é'));
  t.equal((await wait('text', 8)).map((event) => event.text).join(''), 'Åå東京한.é.');
});

t.test('borrowing leaves a keyboard that has another layout as it was', async (t) => {
  const { host, hwnd, wait, tool, server } = await setUp(t);
  const XVFB_KEYBOARD = '7';
  const dump = () => tool('xkbcomp', '-w', '0', '-i', XVFB_KEYBOARD, server.env.DISPLAY, '-');
  await host.keyboard.press('Shift');
  await tool('setxkbmap', '-device', XVFB_KEYBOARD, 'ru');
  const before = await dump();
  t.match(before, /Cyrillic_a/);
  await host.keyboard.type('Å東京', { window: hwnd });
  t.equal((await wait('text', 3)).map((event) => event.text).join(''), 'Å東京');
  t.equal(await dump(), before);
});

for (const [name, everyMs] of [
  ['keeps its keymap on a slower connection', 80],
  ['has a connection that it never reads', null],
]) {
  t.test(`borrowed symbols reach a program that ${name}`, async (t) => {
    const { host, hwnd, witness, wait } = await setUp(t);
    await witness.call('useSideConnection', everyMs);
    const text = Array.from({ length: 40 }, (_, i) => String.fromCodePoint(0x4e00 + (i % 25))).join('');
    await host.keyboard.type(`${text}z`, { window: hwnd });
    const typed = async () => (await wait('text')).map((event) => event.text).join('');
    await until('the last character', async () => (await typed()).endsWith('z'));
    t.equal(await typed(), `${text}z`);
  });
}

t.test('a process that exits in mid-text puts the keymap back', async (t) => {
  const { server, wait, tool } = await setUp(t);
  const before = await tool('xmodmap', '-pke');
  const source = `
    import { openHost } from 'mousewright';
    process.stdin.once('data', () => process.exit());
    await (await openHost()).keyboard.type('한글'.repeat(99), { delayMs: 100 });`;
  const program = startProgram(t, source, { env: server.env });
  await wait('text');
  t.not(await tool('xmodmap', '-pke'), before);
  program.child.stdin.write('now');
  await program.ended;
  t.equal(await tool('xmodmap', '-pke'), before);
});

const [K_KEY, CTRL_KEY] = [45, 37];

for (const layouts of ['ru,us', 'us,ru', 'ru', 'gr,ru,de']) {
  t.test(`under ${layouts}, hotkeys and the panic key fire`, async (t) => {
    const { host, witness, tool } = await setUp(t, { panicKey: 'Ctrl+K' });
    const fired = [];
    host.on('panic', () => fired.push('panic'));
    await host.hotkey('Ctrl+K', () => fired.push('hotkey'));
    // The server gives the layout to the injecting device only once that has spoken.
    await host.keyboard.press('Shift');
    await tool('setxkbmap', layouts);
    for (const [keycode, down] of [
      [CTRL_KEY, true],
      [K_KEY, true],
      [K_KEY, false],
      [CTRL_KEY, false],
    ])
      await witness.call('keycode', keycode, down);
    await until('both', () => fired.length >= 2);
    t.strictSame(fired, ['panic', 'hotkey']);
  });
}

for (const [layouts, text] of [
  ['ru,us', 'Привет, World! №1'],
  ['de', 'Größe: @€{µ}'],
  ['us,gr,ru,de', 'aβвä€'],
]) {
  t.test(`what ${layouts} has is typed without a change of the keymap`, async (t) => {
    const { host, hwnd, witness, wait, tool } = await setUp(t);
    await host.keyboard.press('Shift');
    await tool('setxkbmap', layouts);
    await host.keyboard.press('CapsLock');
    let heard = '';
    await host.listen((event) => (heard += (event.down && event.character) || ''));
    const before = await witness.call('keymapChanges');
    await host.keyboard.type(text, { window: hwnd });
    t.equal((await wait('text', text.length)).map((event) => event.text).join(''), text);
    t.equal(await witness.call('keymapChanges'), before);
    t.equal(await until('the listener', () => heard.length >= text.length && heard), text);
  });
}

t.test('without libxkbcommon-x11, text arrives all the same', async (t) => {
  const { server, wait } = await setUp(t);
  const source = `
    const koffi = (await import('koffi')).default;
    const { load } = koffi;
    koffi.load = (name) => load(name?.replace('xkbcommon', 'absent') ?? null);
    const { onThisThread } = await import('./test/support/boundary.js');
    await (await onThisThread({})).keyboard.type('Ab1!ж');`;
  await startProgram(t, source, { env: server.env }).ended;
  t.equal((await wait('text', 5)).map((event) => event.text).join(''), 'Ab1!ж');
});
