// Runs in 64-bit Node and, under Wine, in 32-bit Node too.
import { keyCode, openHost } from 'mousewright';
import { checkPlugin, createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { onlyWithAll } from '../support/all.js';
import { openDesk, rect, underWine, xy } from '../support/desk.js';
import { dll } from '../support/dlls.js';
import { exactly } from '../support/exactly.js';
import { startWitness } from '../support/witness.js';

for (const name of ['warp', 'later']) {
  t.test(`${name}.dll in ${process.arch} Node`, async (t) => {
    const desk = await openDesk(t);
    const [host, window, other] = [
      await desk.host({ plugin: dll(name) }),
      await desk.window({ x: desk.hasLeftMonitor ? -700 : 100 }),
      await desk.window({ x: 550 }),
    ];
    await host.MouseClick(window.hwnd, rect(399, 0), 2, 2, other.hwnd, { x: 30, y: 40 });
    exactly(t, await window.clicks(2), [{ button: 2, x: 399, y: 0 }, { type: 'up' }, { double: true }, { type: 'up' }]);
    exactly(t, await desk.state(), { foreground: other.hwnd, cursor: { x: 30, y: 40 } });
    await host.MouseClickDrag(window.hwnd, rect(300, 10, 20, 31));
    t.strictSame((await window.clicks()).map(xy), [
      { x: 300, y: 20 },
      { x: 20, y: 20 },
    ]);

    await desk.window({ title: 'Over a corner', x: 900, y: 350, topmost: true });
    await t.rejects(host.MouseClick(other.hwnd, rect(0, 0, 399, 299), 0, 1), {
      code: 'TARGET_COVERED',
      pressed: false,
    });
    await host.keyboard.type('ok', { window: window.hwnd });
    t.equal(await window.typed(2), 'ok');
    t.strictSame(other.events('down'), []);
  });
}

t.test('a faulty DLL', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: dll('faulty') }), await desk.window()];
  await t.rejects(host.MouseClick(window.hwnd, rect(5, 5), 1, 1), { code: 'PLUGIN_FAILED', message: /returned 0/ });
  await t.rejects(host.MouseClick(window.hwnd, rect(5, 5), 2, 1), {
    code: 'PLUGIN_FAILED',
    message: /left the button down/,
  });
  t.strictSame(
    (await window.clicks()).map(({ type }) => type),
    ['down', 'up'],
  );

  for (const [clicks, message] of [
    [1, /pressed at client point \(4, 5\), outside/],
    [5, /used button 2/],
    [6, /pressed 0 time/],
  ])
    await t.rejects(host.MouseClick(window.hwnd, rect(5, 5), 0, clicks), {
      code: 'PLUGIN_FAILED',
      message,
      pressed: false,
    });
  await t.rejects(host.MouseClick(window.hwnd, rect(5, 5), 0, 2), {
    code: 'PLUGIN_FAILED',
    message: /more than 2/,
    pressed: true,
  });
  exactly(t, await window.clicks(2), Array(4).fill({ button: 0, x: 5, y: 5 }), 'only what was right got through');
  await t.rejects(host.MouseClickDrag(window.hwnd, rect(50, 9, 200, 9)), {
    code: 'PLUGIN_FAILED',
    message: /released at/,
  });
  exactly(t, await window.clicks(), [{ x: 50 }, { x: 50 }], 'a wrong drop goes back to its start');
  await desk.assertNothingDown();
});

t.test('a DLL that posts its click is believed, with a warning', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: dll('posting') }), await desk.window()];
  const events = [];
  host.on('action', (event) => events.push(event));
  t.equal(await host.MouseClick(window.hwnd, rect(7, 9), 0, 1, null, desk.at(30, 40)), 1);
  exactly(t, await window.click(), { x: 7, y: 9 });
  exactly(t, events, [{ outcome: 'ok', warnings: [/could not be checked/] }]);
});

t.test('checks that outlast the hook let no press through unchecked', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: dll('faulty') }), await desk.window({ button: true })];
  const button = host.locate(window.hwnd, { name: 'Fire' });
  /** The check before the press asks the button's program, which is then busy for longer than any hook may take. */
  async function clickWhileBusy(meanwhile) {
    await desk.outsider.move({ x: 400, y: 350 });
    const outcome = button.click({ clicks: 4, timeoutMs: 5000 }).catch((error) => error);
    await until('the call', async () => (await desk.state()).cursor.x === 777);
    await meanwhile();
    await desk.witness.call('hang', 2500);
    await keyboard.key(keyCode('F9'), true);
    return outcome.finally(() => keyboard.key(keyCode('F9'), false));
  }
  const helper = startWitness('win32');
  t.teardown(helper.stop);
  const keyboard = { key: (...args) => helper.call('key', ...args) };
  await helper.call('sync');

  t.equal(await clickWhileBusy(() => {}), 1);
  t.equal(
    (await window.take('command', 4)).filter(({ type }) => type === 'command').length,
    4,
    'a sound click comes late',
  );
  let cover;
  const covering = async () => (cover = await desk.window({ title: 'Late', x: 90, y: 90, topmost: true }));
  exactly(t, await clickWhileBusy(covering), { code: 'TARGET_COVERED', pressed: false });
  await desk.witness.call('sync');
  t.strictSame(cover.events('down'), []);
});

t.test('a DLL that takes its time', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host({ plugin: dll('faulty') }), await desk.window()];
  /** Starts a call that presses only once F9 is down, and calls `meanwhile` before that. */
  async function slowClick(host, meanwhile, signal) {
    await desk.outsider.move({ x: 120, y: 130 });
    const outcome = host.MouseClick(window.hwnd, rect(5, 5), 0, 4, null, undefined, { signal }).catch((error) => error);
    await until('the call', async () => (await desk.state()).cursor.x === 777);
    await meanwhile(outcome);
    await desk.outsider.key(keyCode('F9'), true);
    return outcome;
  }
  const lift = () => desk.outsider.key(keyCode('F9'), false);
  /** Waits until the DLL has returned, when it takes another call. */
  const returned = (host) =>
    until('its return', () =>
      host.MouseClick(window.hwnd, rect(5, 5), 1, 1).catch(({ message }) => /returned 0/.test(message)),
    ).then(lift);

  t.equal(await slowClick(host, () => {}), 1, 'leaves the event loop running');
  await lift();
  await window.clicks(4);

  let cover;
  const covering = async () => (cover = await desk.window({ title: 'Late', x: 90, y: 90, topmost: true }));
  exactly(t, await slowClick(host, covering), { code: 'PLUGIN_FAILED', message: /"Late" covers/, pressed: false });
  await lift();
  await cover.close();

  const controller = new AbortController();
  exactly(t, await slowClick(host, (outcome) => (controller.abort(), outcome), controller.signal), {
    code: 'ABORTED',
    pressed: false,
  });
  await returned(host);

  const impatient = await desk.host({ plugin: dll('faulty'), timeoutMs: 5000 });
  const ownClick = (outcome) =>
    outcome.then(() => impatient.mouse.click(0, { window: window.hwnd, at: { x: 70, y: 80 } }));
  exactly(t, await slowClick(impatient, ownClick), { code: 'TIMEOUT', pressed: false });
  await returned(impatient);
  exactly(
    t,
    [await window.click(), cover.events('down')],
    [{ x: 70, y: 80 }, []],
    "of all that, only the host's own click arrived",
  );
  await desk.assertNothingDown();
});

t.test('a DLL that cannot be used', async (t) => {
  await t.rejects(openHost({ plugin: dll('incomplete') }), {
    code: 'PLUGIN_INVALID',
    message: /does not export MouseClickDrag/,
  });
  await t.rejects(openHost({ plugin: dll('warp'), desktop: createSimulatedDesktop() }), { code: 'UNSUPPORTED' });
  if (underWine) {
    const [other, message] =
      process.arch === 'x64'
        ? ['ia32', /32-bit DLL, and this Node is 64-bit. Run your program with 32-bit Node/]
        : ['x64', /64-bit DLL, and this Node is 32-bit/];
    await t.rejects(openHost({ plugin: dll('warp', other) }), { code: 'PLUGIN_INVALID', message });
  }
});

if (process.arch === 'x64') {
  t.test('the check runs a DLL against the practice window', onlyWithAll(), async (t) => {
    const statuses = async (name) =>
      Object.fromEntries(
        (await checkPlugin(dll(name))).cases.map(({ name, status, detail }) => (t.comment(detail), [name, status])),
      );
    t.strictSame(Object.values(await statuses('warp')), [...Array(7).fill('passed'), 'skipped']);
    exactly(t, await statuses('faulty'), { 'inside the rect': 'failed', button: 'failed', 'drag ends': 'failed' });
  });
}
