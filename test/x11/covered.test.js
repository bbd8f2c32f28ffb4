import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { OK, placeAt, sprite } from '../support/sprites.js';
import { startWitness } from '../support/witness.js';
import { setUp } from '../support/x11-desk.js';

const WHOLE = rect(0, 0, 399, 299);
const LAMP = { rect: rect(10, 10, 19, 19), color: 0x128456 };

/** Covers the witness's window wholly with a window of another program, which is all of the lamp's colour. */
async function cover(t, { server, host }) {
  const other = startWitness('x11', server.env);
  t.teardown(other.stop);
  const hwnd = await other.call('open', { title: 'Cover', x: 50, y: 50, width: 500, height: 400 });
  await other.call('paint', hwnd, [{ rect: rect(0, 0, 499, 399), color: LAMP.color }]);
  await until('the cover', async () => (await host.screen.pixel({ x: 115, y: 115 })) === LAMP.color);
  return hwnd;
}

for (const options of [{}, { windowManager: 'openbox' }]) {
  t.test(`a covered window is seen and not raised, with ${options.windowManager ?? 'no manager'}`, async (t) => {
    const desk = await setUp(t, {}, {}, options);
    const { host, hwnd, witness, wait } = desk;
    await witness.call('paint', hwnd, sprite(200, 150));
    const front = await cover(t, desk);
    const [lamp, ok] = [LAMP, OK].map((query) => host.locate(hwnd, query));
    t.strictSame(await lamp.all(), [], "the cover's pixels are not taken for the window's");
    t.strictSame(await ok.waitFor({ timeoutMs: 0 }), { hwnd, rect: placeAt(200, 150) });
    await witness.call('paint', hwnd, [LAMP]);
    t.strictSame(await lamp.waitFor(), { hwnd, rect: LAMP.rect });
    t.strictSame([host.windows.list()[0].hwnd, await host.screen.pixel({ x: 150, y: 150 })], [front, LAMP.color]);
    await ok.click();
    exactly(t, await wait('down'), [{ hwnd }]);
  });
}

t.test('a covered window that does not answer is not seen until it has painted', async (t) => {
  const desk = await setUp(t);
  const { host, hwnd, witness } = desk;
  await witness.call('paint', hwnd, [LAMP]);
  await cover(t, desk);
  await witness.call('holdPings');
  const lamp = host.locate(hwnd, LAMP);
  await t.rejects(lamp.waitFor({ state: 'gone', timeoutMs: 0 }), { code: 'TARGET_COVERED', message: /"Cover"/ });
  await witness.call('answerPings');
  t.strictSame(await lamp.waitFor(), { hwnd, rect: LAMP.rect });
});

for (const [name, options, expected] of [
  ['a compositor', { compositor: true }, [0x123456, 0x123456]],
  ['no compositor', {}, [0x123456, 0x123456]],
  ['no Composite extension', { without: 'Composite' }, [/^TARGET_COVERED.*"Cover"/, /^OFF_SCREEN/]],
]) {
  t.test(`a hidden part of a window is never captured as black, with ${name}`, async (t) => {
    const { host, hwnd, witness } = await setUp(t, {}, {}, options);
    const pixel = (x, y) =>
      host.screen.pixel({ x, y }, { window: hwnd }).catch((error) => `${error.code}: ${error.message}`);
    await witness.call('paint', hwnd, [{ rect: WHOLE, color: 0x123456 }]);
    await witness.call('open', { title: 'Cover', x: 300, y: 300, width: 50, height: 50 });
    await witness.call('moveTo', hwnd, { x: -50, y: 100 });
    await until('the paint', async () => (await pixel(50, 0)) === 0x123456);
    if (options.compositor) await until('the compositor', async () => (await pixel(49, 0)) === 0x123456);
    exactly(t, [await pixel(350, 200), await pixel(49, 0), await pixel(349, 200)], [...expected, 0x123456]);
  });
}
