// While the desktop keeps an action waiting, this thread runs on: each test acts during the wait, and ends it only afterwards.
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { engineWaits } from '../support/engine.js';
import { exactly } from '../support/exactly.js';
import { setUp, shareServer } from '../support/x11-desk.js';

await shareServer(t);

const input = ({ log }) => log.filter(({ type }) => type !== 'ping').map(({ type, text }) => text ?? type);

/** Starts `act`, and aborts it once `waiting` has resolved. */
async function abortDuring(t, act, waiting, expected) {
  const controller = new AbortController();
  const rejected = t.rejects(act(controller.signal), { code: 'ABORTED', ...expected });
  await waiting();
  controller.abort();
  await rejected;
}

t.test('a key that the layout lacks, into a window that answers no ping', async (t) => {
  const { host, hwnd, witness, wait, tool } = await setUp(t);
  const keymap = await tool('xmodmap', '-pke');
  await witness.call('holdPings');
  await abortDuring(
    t,
    (signal) => host.keyboard.press('F24', { window: hwnd, signal }),
    () => wait('ping'),
    { pressed: false },
  );
  await witness.call('answerPings');
  await host.keyboard.type('z', { window: hwnd });
  await wait('keyup');
  t.strictSame(input(witness), ['keydown', 'z', 'keyup']);
  t.equal(await tool('xmodmap', '-pke'), keymap);
});

t.test('a window that stops answering once it has the key', async (t) => {
  const { host, hwnd, witness, wait, tool } = await setUp(t);
  const keymap = await tool('xmodmap', '-pke');
  await abortDuring(
    t,
    (signal) => host.keyboard.type('한글', { window: hwnd, delayMs: 60_000, signal }),
    () => wait('keyup').then(() => witness.call('holdPings')),
    { pressed: true },
  );
  t.not(await tool('xmodmap', '-pke'), keymap, 'the rejection does not wait for the keycode to be given back');
  await abortDuring(
    t,
    (signal) => host.keyboard.type('x', { signal }),
    () => engineWaits(host),
    { pressed: false },
  );
  await witness.call('answerPings');
  await host.close();
  t.equal(await tool('xmodmap', '-pke'), keymap);
  t.strictSame(input(witness), ['keydown', '한', 'keyup']);
});

for (const plugin of ['reference', 'human']) {
  t.test(`${plugin}: another client's grab of the server`, async (t) => {
    const { host, hwnd, witness, wait } = await setUp(t, { plugin });
    await witness.call('grabServer');
    for (const act of [
      (signal) => host.MouseClick(hwnd, rect(10, 20), MouseButton.Left, 1, hwnd, { x: 150, y: 150 }, { signal }),
      (signal) => host.mouse.moveTo({ x: 150, y: 150 }, { signal }),
      (signal) => host.keyboard.type('a', { signal }),
      (signal) => host.windows.focus(hwnd, { signal }),
      (signal) => host.windows.waitFor({ title: 'Witness' }, { signal }),
    ])
      await abortDuring(t, act, () => engineWaits(host), { pressed: false });
    await witness.call('ungrabServer');
    await host.keyboard.type('z', { window: hwnd });
    await wait('keyup');
    t.strictSame(input(witness), ['keydown', 'z', 'keyup']);
  });
}

t.test('a grab in mid-drag: only the release follows the rejection', async (t) => {
  const { host, hwnd, witness, wait } = await setUp(t, { plugin: 'human', pluginOptions: { speed: 0.5 } });
  await host.mouse.moveTo({ x: 110, y: 120 }, { instant: true });
  await abortDuring(
    t,
    (signal) => host.MouseClickDrag(hwnd, rect(10, 20, 390, 20), null, { x: 150, y: 350 }, { signal }),
    () =>
      wait('down')
        .then(() => witness.call('grabServer'))
        .then(() => engineWaits(host)),
    { pressed: true },
  );
  const { x } = witness.log.splice(0).at(-1);
  await witness.call('ungrabServer');
  await wait('up');
  await host.close();
  await witness.call('sync');
  exactly(
    t,
    witness.log.filter((event) => event.type !== 'move' || event.x !== x),
    [{ type: 'up', x, y: 20 }],
  );
});

t.test('a capture does not wait for an action, and a closing host ends one that waits', async (t) => {
  const { host, hwnd, witness, wait } = await setUp(t);
  await witness.call('paint', hwnd, [{ rect: rect(5, 5), color: 0x123456 }]);
  const held = t.rejects(host.mouse.click(MouseButton.Left, { window: hwnd, at: { x: 9, y: 9 }, holdMs: 600_000 }), {
    code: 'ABORTED',
  });
  await wait('down');
  await until('the pixel', async () => (await host.screen.pixel({ x: 5, y: 5 }, { window: hwnd })) === 0x123456);
  await witness.call('grabServer');
  const capturing = t.rejects(host.screen.capture(), { code: 'HOST_CLOSED' });
  const closing = host.close();
  await Promise.all([held, capturing]);
  await witness.call('ungrabServer');
  await closing;
  exactly(t, await wait('up'), [{ x: 9, y: 9 }]);
});

for (const plugin of ['reference', 'human']) {
  t.test(`${plugin}: a server that stops gives TIMEOUT, and no late press`, async (t) => {
    const { host, hwnd, witness, wait } = await setUp(t, { plugin });
    const target = host.locate(hwnd, { rect: rect(10, 20) });
    await witness.call('grabServer');
    for (const call of [target.click, target.click, target.waitFor])
      await t.rejects(call({ timeoutMs: 100 }), { code: 'TIMEOUT', pressed: false });
    await witness.call('ungrabServer');
    await host.MouseClick(hwnd, rect(30, 40), MouseButton.Left, 1);
    exactly(t, await wait('down'), [{ x: 30, y: 40 }]);
  });
}

t.test("a program or another host that outlasts a click's time limit gets no late press", async (t) => {
  const { host, hwnd, witness, wait, server } = await setUp(t);
  const click = () => host.locate(hwnd, { rect: rect(10, 20) }).click({ timeoutMs: 1000 });
  await witness.call('holdPings');
  await t.rejects(click(), { code: 'INPUT_BLOCKED', pressed: false });
  await witness.call('answerPings');
  const other = await openHost({ display: server.display });
  const holding = t.rejects(other.keyboard.press('a', { holdMs: 600_000, repeat: false }), { code: 'ABORTED' });
  await wait('keydown');
  await t.rejects(click(), { code: 'TIMEOUT', message: /Another host/, pressed: false });
  await other.close();
  await holding;
  await host.MouseClick(hwnd, rect(30, 40), MouseButton.Left, 1);
  exactly(t, await wait('down'), [{ x: 30, y: 40 }]);
});
