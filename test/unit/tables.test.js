// What a bot on several tables relies on.
import { openHost, parseTableMap } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS, inside, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { simulate } from '../support/simulation.js';
import { OK, placeAt, sprite } from '../support/sprites.js';

const HUMAN = { plugin: 'human' };
const GREEN = 0x128456;
const mapOf = (regions, sizes) => parseTableMap(Buffer.from(JSON.stringify({ version: 2, regions, sizes })));
const paint = (window, fills) => fills.forEach(({ rect, color }) => window.fill(rect, color));

/** Calls `draw` whenever the pointer comes onto a client rect of the window, or leaves it. */
function onHover(desktop, host, window, area, draw) {
  let was;
  (function poll() {
    const over = inside(area, host.windows.toClient(window.hwnd, desktop.cursor));
    if (over !== was) draw((was = over));
    desktop.after(2, poll);
  })();
}

for (const options of [PLUGINS[0], HUMAN]) {
  t.test(`${options.plugin}: four tables whose buttons light up are all pressed`, async (t) => {
    const desktop = createSimulatedDesktop();
    const host = await openHost({ desktop, seed: 'tables', ...options });
    const windows = [0, 1, 2, 3].map((i) => desktop.addWindow({ x: 100 + 90 * i, y: 100 + 60 * i }));
    for (const window of windows)
      onHover(desktop, host, window, placeAt(200, 150), (over) =>
        over ? window.fill(placeAt(200, 150), 0xff8000) : paint(window, sprite(200, 150)),
      );
    await Promise.all(windows.map(({ hwnd }) => host.locate(hwnd, OK).click()));
    exactly(
      t,
      desktop.events
        .filter(({ type }) => type === 'down')
        .map((press) => [press.hwnd, inside(placeAt(200, 150), press)]),
      windows.map(({ hwnd }) => [hwnd, true]),
    );
  });

  t.test(`${options.plugin}: a colour on a larger button that lights up`, async (t) => {
    const { desktop, window, host, hwnd, presses } = await simulate(options);
    const [button, spot] = [rect(100, 100, 299, 199), rect(198, 148, 201, 151)];
    onHover(desktop, host, window, button, (over) => window.fill(button, over ? 0x70f0c0 : GREEN));
    const table = host.table(hwnd, mapOf({ call: { rect: spot, color: '#128456' } }));
    await table.click('call');
    await table.click('call', { position: { x: 3, y: 0 } });
    await host.mouse.moveTo({ x: 900, y: 900 });
    await table.locate('call').hover();
    t.strictSame([presses().length, inside(spot, presses()[0]), xy(presses()[1])], [2, true, { x: 201, y: 148 }]);
  });
}

t.test('a button that the pointer already lights up is not gone', async (t) => {
  const { desktop, window, host, hwnd, presses } = await simulate();
  const button = rect(100, 100, 299, 139);
  onHover(desktop, host, window, button, (over) => window.fill(button, over ? 0x70f0c0 : GREEN));
  const negative = sprite(200, 200).map((fill) => ({ ...fill, color: 0xffffff - fill.color }));
  onHover(desktop, host, window, placeAt(200, 200), (over) => paint(window, over ? negative : sprite(200, 200)));
  for (const [query, at] of [
    [
      { rect: rect(110, 110, 119, 119), color: GREEN },
      { x: 280, y: 130 },
    ],
    [OK, { x: 210, y: 210 }],
  ]) {
    const hover = () => host.mouse.moveTo(at, { window: hwnd }).then(() => desktop.advance(10));
    await hover();
    await t.rejects(host.locate(hwnd, query).waitFor({ state: 'gone', timeoutMs: 1000 }), { code: 'TIMEOUT' });
    await hover();
    await host.locate(hwnd, query).click();
  }
  t.equal(presses().length, 2);
});

for (const [name, off] of [
  ['dark', 0x202020],
  ['only dim', 0x0a6440],
]) {
  t.test(`a lamp that goes ${name} at any moment of the move is not pressed`, async (t) => {
    const lamp = { rect: rect(100, 100, 179, 139), color: GREEN };
    const outcomes = new Set();
    for (let afterMs = 20; afterMs < 1400; afterMs += 20) {
      const { desktop, window, host, hwnd, presses } = await simulate(HUMAN);
      let isOn = true;
      onHover(desktop, host, window, lamp.rect, (over) => isOn && window.fill(lamp.rect, over ? 0x70f0c0 : GREEN));
      desktop.after(afterMs, () => ((isOn = false), window.fill(lamp.rect, off)));
      const outcome = await host
        .locate(hwnd, lamp)
        .click({ timeoutMs: 2000 })
        .catch(({ code }) => code);
      outcomes.add(`${outcome} ${presses().map(({ t }) => (t <= afterMs ? 'in time' : 'late'))}`);
    }
    t.strictSame([...outcomes], ['NOT_FOUND ', '1 in time']);
  });
}

t.test('waitForAny takes turns, raises nothing, and outlives a closed table', async (t) => {
  const { desktop, window, host } = await simulate();
  const windows = [window, desktop.addWindow(), desktop.addWindow()];
  const lamp = { rect: rect(5, 5), color: GREEN };
  const lamps = () => windows.map(({ hwnd }) => host.locate(hwnd, lamp));
  const next = async () => (await host.waitForAny(lamps())).index;
  await t.rejects(host.waitForAny(lamps(), { timeoutMs: 100 }), { code: 'NOT_FOUND', message: /None of the 3/ });
  desktop.after(500, () => windows[1].fill(lamp.rect, GREEN));
  t.strictSame(await host.waitForAny(lamps()), { index: 1, match: { hwnd: windows[1].hwnd, rect: lamp.rect } });
  for (const each of windows) each.fill(lamp.rect, GREEN);
  t.strictSame([await next(), await next(), await next(), await next()], [0, 2, 1, 0]);
  t.strictSame([desktop.foreground, desktop.events], [windows[2].hwnd, []]);
  windows[2].close();
  t.strictSame([await next(), await next()], [1, 0]);
  await t.rejects(host.waitForAny(lamps().slice(2), { timeoutMs: 3_600_000 }), { code: 'WINDOW_GONE' });
  await t.rejects(host.waitForAny(lamps(), { signal: AbortSignal.abort() }), { code: 'ABORTED' });
  const stranger = (await simulate()).host.locate(window.hwnd, lamp);
  for (const bad of [[], undefined, [lamp], [stranger]])
    await t.rejects(host.waitForAny(bad), { code: 'INVALID_ARGUMENT' });
});

t.test('a part of a slider, a point of a region and a text, also in a scaled table', async (t) => {
  const field = { role: 'textbox', name: 'Amount', text: 'old', rect: rect(0, 200, 99, 219) };
  const { desktop, window, host, hwnd, presses } = await simulate({ window: { elements: [field] } });
  window.fill(rect(0, 0, 399, 99), GREEN);
  const slider = [10, 20, 109, 29];
  const regions = {
    slider,
    lit: { rect: slider, color: '#128456' },
    box: [0, 100, 49, 109],
    named: { name: 'Amount' },
  };
  const table = host.table(hwnd, mapOf(regions, { targetsize: [200, 150] }), { sizeMismatch: 'scale' });
  for (const name of ['slider', 'lit']) {
    desktop.clearEvents();
    await table.drag(name, { from: 0.75, to: 0.25 });
    await table.drag(name, { to: 0.5 });
    await table.click(name, { position: { x: 99, y: 0 } });
    const ends = desktop.events.filter(({ type }) => type === 'down' || type === 'up');
    t.strictSame(
      ends.map(({ x }) => x >> 1),
      [84, 35, 10, 60, 109, 109],
      name,
    );
    t.strictSame(
      ends.map(({ y }) => y >> 1),
      [24, 24, 24, 24, 20, 20],
    );
  }
  for (const [name, text] of [
    ['box', '12'],
    ['named', '3.5'],
    ['box', ''],
  ]) {
    await table.type(name, text);
    t.equal(field.text, text);
  }
  desktop.clearEvents();
  for (const call of [
    () => table.drag('slider', { from: 1.5 }),
    () => table.drag('slider', { to: '1' }),
    () => table.click('slider', { position: { x: 100, y: 0 } }),
    () => table.type('box', 12),
    () => table.type('box', '\0'),
    () => table.type('none', 'a'),
  ])
    await t.rejects(call, { code: 'INVALID_ARGUMENT' });
  t.strictSame(presses(), []);
});
