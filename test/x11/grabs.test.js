import t from 'tap';
import { run, until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { engineWaits } from '../support/engine.js';
import { exactly } from '../support/exactly.js';
import { startWitness } from '../support/witness.js';
import { setUp, shareServer } from '../support/x11-desk.js';

await shareServer(t);

const MENU = { x: 700, y: 100, width: 100, height: 200, type: 'POPUP_MENU' };

async function withOther(t, windowOptions) {
  const desk = await setUp(t, {}, windowOptions);
  const other = startWitness('x11', desk.server.env);
  t.teardown(other.stop);
  return { ...desk, other };
}

async function clickAndType(t, { host, hwnd, wait }) {
  await host.MouseClick(hwnd, rect(30, 40), 0, 1);
  await host.keyboard.type('z', { window: hwnd });
  exactly(t, await wait('down'), [{ hwnd, x: 30, y: 40 }]);
  exactly(t, await wait('text'), [{ hwnd, text: 'z' }]);
}

for (const [name, popUp] of [
  ['menu', MENU],
  ['screen locker on the other monitor', { x: 1280, y: 0, width: 1920, height: 1080 }],
]) {
  t.test(`another program's ${name} gets nothing`, async (t) => {
    const desk = await withOther(t);
    const { host, hwnd, other } = desk;
    const grabber = await other.call('popUp', popUp);
    t.strictSame(await other.call('grab', grabber), [0, 0]);
    const refusal = (device) => ({
      code: 'INPUT_BLOCKED',
      pressed: false,
      message: `grabbed the ${device}, for window 0x${grabber.toString(16)}`,
    });
    await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), refusal('pointer'));
    await t.rejects(host.keyboard.type('a', { window: hwnd }), refusal('keyboard'));

    await host.keyboard.type('b');
    await other.call('close', grabber);
    t.strictSame(
      other.log.filter(({ type }) => type === 'down' || type === 'text').map(({ text }) => text),
      ['b'],
      'only input with no window goes to it',
    );
    await clickAndType(t, desk);
  });
}

t.test('a menu that opens while a keycode is being borrowed gets nothing', async (t) => {
  const { host, hwnd, witness, other, wait, tool } = await withOther(t);
  const keymap = await tool('xmodmap', '-pke');
  await witness.call('holdPings');
  const refused = t.rejects(host.keyboard.type('한z', { window: hwnd }), {
    code: 'INPUT_BLOCKED',
    message: 'grabbed the keyboard',
  });
  await wait('ping');
  t.strictSame(await other.call('grab', await other.call('popUp', MENU)), [0, 0]);
  await witness.call('answerPings');
  await refused;
  await other.call('sync');
  t.strictSame(
    other.log.filter(({ type }) => type === 'keydown'),
    [],
  );
  t.equal(await tool('xmodmap', '-pke'), keymap);
});

// Openbox can swallow a click that is sent while it still holds the one before.
for (const [name, place] of [
  ['aimed at a window', (window) => ({ at: { x: 30, y: 40 }, window })],
  ['aimed at none', () => ({ at: { x: 130, y: 140 } })],
]) {
  t.test(`a second press waits until the first is let through, ${name}`, async (t) => {
    const { host, hwnd, other, wait } = await withOther(t, { stamps: true });
    await other.call('holdPresses', 60);
    await host.mouse.click(0, { ...place(hwnd), clicks: 2, holdMs: 1 });
    exactly(t, await wait('up', 2), Array(2).fill({ hwnd, x: 30, y: 40 }));
    const [first, second] = await wait('stamp', 2);
    t.ok(second.time - first.time >= 59, `it was sent ${second.time - first.time} ms later`);
  });
}

t.test("the target's own menu would take a press, but keys may work it", async (t) => {
  const { host, hwnd, witness, wait, received } = await setUp(t);
  const menu = await witness.call('popUp', { ...MENU, type: undefined });
  t.strictSame(await witness.call('grab', menu), [0, 0]);
  await t.rejects(host.MouseClick(hwnd, rect(30, 40), 0, 1), {
    code: 'INPUT_BLOCKED',
    message: `0x${menu.toString(16)}`,
    pressed: false,
  });
  await host.keyboard.type('z', { window: hwnd });
  exactly(t, [await wait('text'), received('down')], [[{ text: 'z' }], []]);
});

t.test('a press waits until someone else has let go of that button', async (t) => {
  const { host, hwnd, witness, wait } = await setUp(t);
  await witness.call('moveMouse', { x: 105, y: 105 });
  await witness.call('button', 0, true);
  const click = (signal) => host.MouseClick(hwnd, rect(30, 40), 0, 1, null, undefined, { signal });
  await t.rejects(click(AbortSignal.timeout(100)), { code: 'ABORTED', pressed: false });
  await Promise.all([click(), witness.call('button', 0, false)]);
  exactly(t, await wait('down', 2), [{ x: 5 }, { x: 30 }]);
});

t.test("the target's own grab beside another program's bar is no obstacle", async (t) => {
  const desk = await withOther(t);
  await desk.other.call('popUp', { x: 0, y: 0, width: 3200, height: 20 });
  t.strictSame(await desk.witness.call('grab', desk.hwnd), [0, 0]);
  await clickAndType(t, desk);
});

t.test("another program's menu that grabs nothing is no obstacle", async (t) => {
  const desk = await withOther(t);
  await desk.other.call('popUp', MENU);
  await clickAndType(t, desk);
});

const PROMPT = { title: 'Prompt', x: 700, y: 100, width: 200, height: 100 };
const blocked = (message) => ({ code: 'INPUT_BLOCKED', pressed: false, message });
const inputOf = async (witness) =>
  (await witness.call('sync'), witness.log).filter(({ type }) => type === 'down' || type === 'text');

t.test("another program's prompt that has both devices gets not even a key without a symbol", async (t) => {
  const desk = await withOther(t);
  const { host, hwnd, other } = desk;
  t.strictSame(await other.call('grab', await other.call('open', PROMPT)), [0, 0]);
  await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), blocked(/grabbed the pointer.*"Prompt".*node/));
  await t.rejects(host.mouse.scroll({ y: 1 }, { window: hwnd, at: { x: 5, y: 5 } }), blocked(/"Prompt"/));
  await t.rejects(host.keyboard.type('secret', { window: hwnd }), blocked(/grabbed the keyboard.*"Prompt"/));
  await other.call('ungrab');
  t.strictSame(
    other.log.filter(({ type }) => type !== 'move'),
    [],
  );
  await clickAndType(t, desk);
});

t.test("a grab of the keyboard alone, with no window, beside the target's own grab of the pointer", async (t) => {
  const { host, hwnd, witness, other, wait } = await withOther(t);
  t.strictSame([await witness.call('grabPointer', hwnd), await other.call('grabKeyboard', null)], [0, 0]);
  await t.rejects(host.keyboard.type('secret', { window: hwnd }), blocked(/grabbed the keyboard, for process \d+/));
  await host.MouseClick(hwnd, rect(30, 40), 0, 1);
  exactly(t, await wait('down'), [{ hwnd, x: 30, y: 40 }]);
  t.strictSame(await inputOf(other), []);
});

t.test('a grab of the pointer that takes no moves stops presses, and no keys', async (t) => {
  const { host, hwnd, other, wait } = await withOther(t);
  t.equal(await other.call('grabPointer', null, 0x4), 0);
  await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), blocked(/cannot be identified/));
  await host.keyboard.type('z', { window: hwnd });
  exactly(t, [await wait('text'), await inputOf(other)], [[{ hwnd, text: 'z' }], []]);
});

t.test("the target's own grab of the keyboard takes keys, unless it is for another of its windows", async (t) => {
  const desk = await setUp(t);
  const { host, hwnd, witness } = desk;
  t.equal(await witness.call('grabKeyboard', hwnd), 0);
  await clickAndType(t, desk);
  t.equal(await witness.call('grabKeyboard', await witness.call('open', PROMPT)), 0);
  await t.rejects(host.keyboard.type('secret', { window: hwnd }), blocked(/"Prompt"/));
  t.equal((await inputOf(witness)).length, 2);
});

t.test('a grab that passes is waited for', async (t) => {
  const { host, hwnd, other, wait } = await withOther(t);
  t.equal(await other.call('grabPointer', null), 0);
  const click = host.MouseClick(hwnd, rect(30, 40), 0, 1);
  await engineWaits(host);
  await other.call('ungrab');
  await click;
  exactly(t, await wait('down'), [{ hwnd, x: 30, y: 40 }]);
});

t.test('a grab that begins in the middle of a text stops it', async (t) => {
  const { host, hwnd, other, wait } = await withOther(t);
  const refused = t.rejects(host.keyboard.type('x'.repeat(500), { window: hwnd, delayMs: 20 }), {
    code: 'INPUT_BLOCKED',
    pressed: true,
  });
  await wait('text');
  t.equal(await other.call('grabKeyboard', await other.call('popUp', { x: 0, y: 0, width: 9, height: 9 })), 0);
  await refused;
  t.strictSame(await inputOf(other), []);
});

t.test("ssh's prompt gets nothing of the text", async (t) => {
  const { host, hwnd, server, received } = await setUp(t, {}, {}, { windowManager: 'openbox' });
  const asking = run('/usr/lib/openssh/gnome-ssh-askpass', [], { env: server.env });
  const prompt = await host.windows.waitFor({ processName: 'gnome-ssh-askpass' });
  const refusal = await until('the grab', () => host.keyboard.press('Shift', { window: hwnd }).catch((error) => error));
  exactly(t, { code: refusal.code, message: refusal.message }, { code: 'INPUT_BLOCKED', message: /gnome-ssh-askpass/ });
  await t.rejects(host.keyboard.type('secret', { window: hwnd }), { code: 'INPUT_BLOCKED', pressed: false });
  await host.keyboard.type('mine\n', { window: prompt.hwnd });
  t.strictSame([(await asking).stdout, received('text')], ['mine\n', []]);
});
