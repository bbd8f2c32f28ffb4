import fc from 'fast-check';
import { MouseButton, encodePng, openHost } from 'mousewright';
import t from 'tap';
import path from 'node:path';
import { PLUGINS, inside, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { tempFolder } from '../support/programs.js';
import { SEEDED, simulate } from '../support/simulation.js';
import { BIN, OK, erased, pictureOf, placeAt, sprite } from '../support/sprites.js';

const paint = (window, fills) => fills.forEach(({ rect, color }) => window.fill(rect, color));

function every(desktop, ms, callback) {
  desktop.after(ms, () => callback() === false || every(desktop, ms, callback));
}

t.test('waiting passes virtual time, and ends at the limit or the signal', async (t) => {
  const { desktop, window, host, hwnd, presses } = await simulate();
  const ok = host.locate(hwnd, OK);
  await t.rejects(ok.click(), { code: 'NOT_FOUND' });
  t.ok(desktop.now >= 10_000 && desktop.now < 10_100, `${desktop.now} ms`);
  for (const call of [ok.click, ok.hover, ok.waitFor, ok.waitUntilStill, (options) => ok.dragTo(ok, options)]) {
    const controller = new AbortController();
    desktop.after(500, () => controller.abort());
    await t.rejects(call({ signal: controller.signal }), { code: 'ABORTED' });
  }
  const dueMs = desktop.now + 3000;
  desktop.after(3000, () => window.draw(OK.picture, { x: 7, y: 9 }));
  await ok.click({ clicks: 2 });
  exactly(t, presses(), [{ clickCount: 1 }, { clickCount: 2 }]);
  t.ok(presses()[0].t - dueMs < 60 && inside(placeAt(7, 9), presses()[0]));
  desktop.after(100, () => window.close());
  await t.rejects(host.locate(hwnd, BIN).click(), { code: 'WINDOW_GONE' });
  t.equal(await ok.waitFor({ state: 'gone' }), null);
});

t.test('a target that keeps moving is not pressed, and changing pixels are not still', async (t) => {
  const { desktop, window, host, hwnd, presses } = await simulate();
  let x = 0;
  every(desktop, 10, () => (paint(window, [...erased(x, 50), ...sprite(++x, 50)]), x < 300));
  await t.rejects(host.locate(hwnd, OK).click({ timeoutMs: 1000 }), { code: 'WINDOW_MOVED', message: /keeps moving/ });
  const row = host.locate(hwnd, { rect: rect(0, 50, 399, 73) });
  await t.rejects(row.waitUntilStill({ timeoutMs: 1000 }), { code: 'TIMEOUT' });
  await row.waitUntilStill({ forMs: 500 });
  t.ok(desktop.now >= 3500 && desktop.now < 3600, `${desktop.now} ms`);
  t.strictSame(presses(), []);
});

for (const options of PLUGINS) {
  t.test(`${options.plugin}: a button that lights up under the pointer, twice`, async (t) => {
    const { desktop, window, host, hwnd, presses } = await simulate(options);
    every(desktop, 1, () => {
      const over = inside(placeAt(300, 250), desktop.cursor);
      paint(window, sprite(200, 150, { style: over ? 'hovered' : 'plain' }));
    });
    const ok = host.locate(hwnd, OK);
    await ok.click();
    desktop.advance(5);
    t.strictSame(await ok.all(), [], 'it has changed');
    await t.rejects(ok.waitFor({ state: 'gone', timeoutMs: 1000 }), { code: 'TIMEOUT' });
    await ok.click();
    await ok.click();
    t.strictSame(
      presses().map((press) => inside(placeAt(200, 150), press)),
      [true, true, true],
    );
  });
}

t.test('another scale is pointed out', async (t) => {
  const { window, host, hwnd } = await simulate();
  const absent = (query) => host.locate(hwnd, query).waitFor({ timeoutMs: 0 });
  for (const scale of [1.25, 1.5, 2]) {
    window.fill(rect(0, 0, 399, 299), 0xffffff);
    window.draw(pictureOf({}, scale), { x: 101, y: 33 });
    await t.rejects(absent(OK), { code: 'NOT_FOUND', message: new RegExp(`the window shows it at ${scale * 100}%`) });
    await t.rejects(absent(BIN), { code: 'NOT_FOUND', message: /the tolerance is 16\.$/ });
  }
  await t.rejects(absent({ picture: pictureOf({}, 4) }), { code: 'NOT_FOUND', message: /it was taken at 200%/ });
});

t.test('a picture by its path; and bad input, before anything moves', async (t) => {
  const { desktop, window, host, hwnd } = await simulate();
  const folder = tempFolder(t, { 'ok.png': encodePng(OK.picture) });
  window.draw(OK.picture, { x: 1, y: 2 });
  t.strictSame(await host.locate(hwnd, { picture: path.join(folder, 'ok.png') }).all(), [
    { hwnd, rect: placeAt(1, 2) },
  ]);
  await t.rejects(host.locate(hwnd, { picture: path.join(folder, 'none.png') }).click(), { code: 'BAD_FILE' });
  for (const query of [
    undefined,
    {},
    { ...OK, rect: rect(1, 1) },
    { ...OK, color: 1 },
    { ...OK, nth: -1 },
    { ...OK, tolerance: 0.5 },
    { picture: 7 },
    { rect: rect(1, 1), color: '#fff' },
    { pictur: 'ok.png' },
  ])
    t.throws(() => host.locate(hwnd, query), { code: 'INVALID_ARGUMENT' });
  const ok = host.locate(hwnd, OK);
  for (const call of [
    () => ok.click({ timeoutMs: -1 }),
    () => ok.click({ clicks: 0.5 }),
    () => ok.click({ button: 'left' }),
    () => ok.dragTo(OK),
    () => ok.waitFor({ state: 'hidden' }),
    () => ok.waitUntilStill({ forMs: NaN }),
  ])
    await t.rejects(call, { code: 'INVALID_ARGUMENT' });
  t.strictSame([desktop.events, desktop.now], [[], 0]);
});

t.test('a drop goes back to its start if the destination is covered in mid-drag', async (t) => {
  const { desktop, window, host, hwnd, presses } = await simulate({ plugin: 'human' });
  paint(window, [...sprite(10, 20), ...sprite(350, 260, { shape: 'bin' })]);
  every(desktop, 1, () => presses().length === 0 || !desktop.addWindow({ x: 400, y: 300, topmost: true }));
  await t.rejects(host.locate(hwnd, OK).dragTo(host.locate(hwnd, BIN)), { pressed: true });
  const [{ x, y }] = presses();
  exactly(t, desktop.events.at(-1), { type: 'up', hwnd, x, y, button: MouseButton.Left });
});

const CLICKS = process.env.MOUSEWRIGHT_TEST_ALL === '1' ? 10_000 : 1000;

t.test(`${CLICKS} clicks on targets that move, vanish, grey out and double: no wrong press`, async (t) => {
  t.setTimeout(300_000);
  const { desktop, window, hwnd, host } = await simulate({ window: { width: 130, height: 60 } });
  const hosts = [host, await openHost({ desktop, seed: 'soak', plugin: 'human', pluginOptions: { speed: 10 } })];
  const spot = fc.tuple(fc.integer({ min: 0, max: 20 }), fc.integer({ min: 0, max: 36 }));
  const kind = fc.constantFrom('shown', 'shown', 'gone', 'greyed', 'double', 'other');
  const scene = fc.record({ kind, spot, side: fc.constantFrom(0, 65), afterMs: fc.integer({ min: 1, max: 250 }) });
  const scenes = fc.sample(scene, { ...SEEDED, numRuns: 5003 });
  const history = [];
  function show(i) {
    const { kind, spot, side, afterMs } = scenes[i % scenes.length];
    const [x, y] = [spot[0] + side, spot[1]];
    window.fill(rect(0, 0, 129, 59), 0xffffff);
    const look = { greyed: { style: 'greyed' }, other: { shape: 'bin' } }[kind];
    if (kind !== 'gone') paint(window, sprite(x, y, look));
    if (kind === 'double') paint(window, sprite(spot[0] + 65 - side, y));
    history.push({ kind, place: placeAt(x, y), from: desktop.events.length });
    desktop.after(afterMs, () => show(i + 1));
  }
  show(0);
  const outcomes = {};
  const wrong = [];
  for (let i = 0; i < CLICKS; i++) {
    const outcome = await hosts[Number(i % 5 === 0)]
      .locate(hwnd, OK)
      .click({ timeoutMs: 500 })
      .catch(({ code }) => code);
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    const { events } = desktop;
    const presses = [...events.keys()].filter((at) => events[at].type === 'down');
    const right = presses.filter((at) => {
      const { kind, place } = history.findLast(({ from }) => from <= at);
      return kind === 'shown' && events[at].hwnd === hwnd && inside(place, events[at]);
    });
    if (presses.length !== Number(outcome === 1) || right.length !== presses.length) wrong.push(i);
    desktop.clearEvents();
    history.splice(0, history.length - 1);
    history[0].from = 0;
  }
  t.strictSame(wrong, []);
  t.ok(
    outcomes[1] > CLICKS / 2 && outcomes.NOT_FOUND > CLICKS / 100 && outcomes.AMBIGUOUS > CLICKS / 200,
    JSON.stringify(outcomes),
  );
});
