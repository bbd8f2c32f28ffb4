import { MouseButton } from 'mousewright';
import t from 'tap';
import { PLUGINS, inside, keepsOnTop, openDesk, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { erased, pictureOf, placeAt, sprite } from '../support/sprites.js';

/** The buttons are located by picture, or by name where the witness has a UI Automation provider. */
const byName = process.env.MOUSEWRIGHT_TEST_PROVIDER !== undefined;
const [OK, BIN] = ['ok', 'bin'].map((shape) => (byName ? { name: shape } : { picture: pictureOf({ shape }) }));

const NOW = { timeoutMs: 0 };
/** Slow enough for a test to change the window on the way. */
const SLOW = { plugin: 'human', pluginOptions: { speed: 0.7 } };
const ON_TOP = {
  skip: !keepsOnTop && 'nothing keeps a window on top here',
};

async function open(t, options, fills = sprite(200, 150)) {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(options), await desk.window()];
  await window.paint(fills);
  return { desk, host, window, ok: host.locate(window.hwnd, OK), bin: host.locate(window.hwnd, BIN) };
}

const landsIn = (t, place, press) => t.ok(inside(place, press), `(${press.x}, ${press.y}) is in the target`);

for (const options of PLUGINS) {
  t.test(`${options.plugin}: a click waits for its target, and leaves the desktop free meanwhile`, async (t) => {
    const { desk, window, ok } = await open(t, options, sprite(200, 150, { style: 'greyed' }));
    const other = await desk.host();
    const clicking = ok.click({ button: MouseButton.Right, timeoutMs: 60_000 });
    await other.MouseClick(window.hwnd, rect(5, 6), MouseButton.Left, 1);
    await window.paint(sprite(200, 150));
    t.equal(await clicking, 1);
    const [first, , second] = await window.clicks(2);
    exactly(t, [first, second], [{ x: 5, y: 6 }, { button: MouseButton.Right }]);
    landsIn(t, placeAt(200, 150), second);
  });

  t.test(`${options.plugin}: a drag to another window`, async (t) => {
    const { desk, host, window, ok } = await open(t, options);
    const other = await desk.window({ x: 550 });
    await other.paint(sprite(30, 40, { shape: 'bin' }));
    t.equal(await ok.dragTo(host.locate(other.hwnd, BIN)), 1);
    const [down, up] = await window.clicks();
    landsIn(t, placeAt(200, 150), down);
    landsIn(t, placeAt(450 + 30, 40), up);
  });
}

t.test('none, and several', async (t) => {
  const { desk, host, window, ok } = await open(t, {}, sprite(200, 150, { style: 'greyed' }));
  await host.locate(window.hwnd, { rect: rect(201, 151), color: 0xd8d8d8, tolerance: 0 }).waitFor();
  const refusal = byName
    ? { code: 'INPUT_BLOCKED', message: /'ok' is disabled/ }
    : { code: 'NOT_FOUND', message: /closest place is \(200, 150\).*of the pixels differ, by up to 152/ };
  await t.rejects(ok.click(NOW), { ...refusal, pressed: false });
  if (byName) await window.paint(erased(200, 150));
  t.strictSame(await ok.all(), []);
  await window.paint([...sprite(300, 20), ...sprite(10, 90)]);
  await host.locate(window.hwnd, { ...OK, nth: 1 }).waitFor();
  await t.rejects(ok.click(NOW), { code: 'AMBIGUOUS', message: /\(300, 20\).*\(10, 90\)/, pressed: false });
  t.strictSame(
    await ok.all(),
    [placeAt(300, 20), placeAt(10, 90)].map((rect) => ({ hwnd: window.hwnd, rect })),
  );
  await desk.assertNothingPressed();
  await host.locate(window.hwnd, { ...OK, nth: 1 }).click();
  landsIn(t, placeAt(10, 90), await window.click());
  await host.locate(window.hwnd, { ...OK, within: rect(200, 0, 399, 100) }).click();
  landsIn(t, placeAt(300, 20), await window.click());
});

t.test('a covered window is raised; one that stays covered gets no press', async (t) => {
  const { desk, window, ok } = await open(t);
  const cover = await desk.window({ title: 'Cover', x: 250, y: 200 });
  await ok.click();
  landsIn(t, placeAt(200, 150), await window.click());
  t.strictSame(cover.events('down'), []);
  if (!keepsOnTop) return;
  const above = await desk.window({ title: 'Above', x: 250, y: 200, topmost: true });
  await t.rejects(ok.click({ timeoutMs: 1500 }), { code: 'TARGET_COVERED', message: /Above/, pressed: false });
  await above.close();
  await ok.click();
  await window.click();
});

t.test('a target in a popup', async (t) => {
  const { desk, window, ok } = await open(t, {}, []);
  const popup = await desk.window({ x: 600, width: 200, height: 100, owner: window.hwnd });
  await popup.paint(sprite(50, 30));
  t.strictSame(await ok.waitFor(), { hwnd: popup.hwnd, rect: placeAt(50, 30) });
  await ok.click();
  landsIn(t, placeAt(50, 30), await popup.click());
});

t.test('a target that moves while the pointer is on its way is aimed at again', async (t) => {
  const { desk, window, ok } = await open(t, SLOW, sprite(340, 260));
  const change = () => window.paint([...erased(340, 260), ...sprite(30, 260)]);
  await window.take('up', 0);
  await desk.during(ok.click, () => window.events('move').length > 0, change);
  landsIn(t, placeAt(30, 260), await window.click());
});

t.test('a drop whose destination is lost goes back to its start', async (t) => {
  const { desk, window, ok, bin } = await open(t, SLOW, [...sprite(10, 20), ...sprite(350, 260, { shape: 'bin' })]);
  const dragging = desk.during(
    () => ok.dragTo(bin),
    () => window.events('down').length > 0,
    () => window.paint(erased(350, 260)),
  );
  await t.rejects(dragging, { code: 'NOT_FOUND', pressed: true });
  const [down, up] = await window.clicks();
  t.strictSame(xy(up), xy(down));
  await desk.assertNothingDown();
});

t.test('a drag to a destination that stays covered does not start', ON_TOP, async (t) => {
  const { desk, ok, bin } = await open(t, {}, [...sprite(10, 20), ...sprite(350, 260, { shape: 'bin' })]);
  await desk.window({ title: 'Above', x: 400, y: 300, topmost: true });
  await t.rejects(ok.dragTo(bin, { timeoutMs: 1500 }), { code: 'TARGET_COVERED', pressed: false });
  await desk.assertNothingPressed();
});

t.test('hovering, and waiting for a colour, for stillness and for a target to go', async (t) => {
  const { desk, host, window, ok } = await open(t);
  const lamp = { rect: rect(380, 5, 385, 9) };
  const lit = host.locate(window.hwnd, { ...lamp, color: 0x128456 });
  await t.rejects(lit.waitFor(NOW), { code: 'NOT_FOUND', message: /#ffffff/ });
  await window.fill(lamp.rect, 0x128456);
  t.strictSame(await lit.waitFor(), { hwnd: window.hwnd, ...lamp });
  t.strictSame(await host.locate(window.hwnd, lamp).waitUntilStill({ forMs: 50 }), { hwnd: window.hwnd, ...lamp });
  await ok.hover();
  landsIn(t, placeAt(200, 150), host.windows.toClient(window.hwnd, (await desk.state()).cursor));
  await t.rejects(ok.waitFor({ state: 'gone', timeoutMs: 50 }), { code: 'TIMEOUT' });
  await window.paint(erased(200, 150));
  t.equal(await ok.waitFor({ state: 'gone' }), null);
  await desk.assertNothingPressed();
});
