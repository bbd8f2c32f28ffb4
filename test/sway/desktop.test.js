import { MouseButton } from 'mousewright';
import t from 'tap';
import { inDebian13 } from '../lab/debian13.js';
import { restoreOutputs, swaymsg } from '../lab/sway.js';
import { until } from '../lab/tools.js';
import { startXvfb } from '../lab/xvfb.js';
import { PLUGINS, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewrightJson, startProgram, tempFolder } from '../support/programs.js';
import { setUp } from '../support/sway-desk.js';

const { Left } = MouseButton;

async function arrange(t, left, right) {
  const set = (first, second) => swaymsg(`output HEADLESS-2 ${first} position 0 0, output HEADLESS-1 ${second}`);
  await set(left, right);
  t.teardown(() => set('scale 1 transform normal', 'scale 1 position 1280 0'));
}

const POINTS = [[0, 0], [299, 199], ...Array.from({ length: 6 }, (_, i) => [21 + i * 37, 10 + i * 31])];

for (const [leftScale, rightScale] of [
  [1, 1.5],
  [2, 1],
  [1.5, 2],
]) {
  t.test(`one-pixel regions and colours, on outputs at scales ${leftScale} and ${rightScale}`, async (t) => {
    const edge = Math.floor(1280 / leftScale);
    await arrange(t, `scale ${leftScale}`, `scale ${rightScale} position ${edge} 0`);
    const { open, host: openOn } = await setUp(t);
    const hosts = [await openOn(PLUGINS[0]), await openOn(PLUGINS[1])];
    const [host] = hosts;
    t.strictSame(host.screen.monitors(), [
      { rect: rect(1280, 0, 2311, 779), scale: rightScale, primary: true },
      { rect: rect(0, 0, 1279, 599), scale: leftScale, primary: false },
    ]);
    for (const shell of ['native', 'xwayland']) {
      for (const [corner, physical, scale] of [
        [0, 0, leftScale],
        [edge, 1280, rightScale],
      ]) {
        const window = await open(shell, { x: corner + 51, y: 71 });
        await window.call('paint', [{ rect: rect(100, 40, 103, 43), color: 0x1060c0 }]);
        for (const [i, point] of POINTS.entries()) await hosts[i % 2].MouseClick(window.hwnd, rect(...point), Left, 1);
        const presses = await window.presses(POINTS.length);
        t.strictSame(
          presses.map(({ x, y }) => [x, y]),
          POINTS,
          `${shell} at ${scale}`,
        );
        if (shell === 'native')
          t.strictSame(
            presses.map(({ exact }) => exact.map(Math.round)),
            POINTS,
            'also if rounded',
          );
        const [x, y] = POINTS.at(-1);
        const onScreen = { x: physical + Math.ceil((51 + x) * scale), y: Math.ceil((71 + y) * scale) };
        t.strictSame(host.mouse.position(), onScreen, 'the screen counts physical pixels');
        const inside = { x: 101, y: 41 };
        await host.locate(window.hwnd, { rect: rect(101, 41, 102, 42), color: 0x1060c0, tolerance: 0 }).waitFor();
        await until(
          'the screen',
          async () => (await host.screen.pixel(host.windows.toScreen(window.hwnd, inside))) === 0x1060c0,
        );
        t.equal(await host.screen.pixel({ x: 98, y: 41 }, { window: window.hwnd }), 0xffffff);
        await window.call('close');
      }
    }
    for (const shell of ['native', 'xwayland']) {
      const astride = await open(shell, { x: edge - 100, y: 100 });
      await t.rejects(host.MouseClick(astride.hwnd, rect(20, 20), Left, 1), {
        code: 'OFF_SCREEN',
        message: /another scale/,
      });
    }
  });
}

t.test('a window that sway has centred, between two pixels', async (t) => {
  const { open, host: openOn } = await setUp(t);
  const host = await openOn();
  for (const shell of ['native', 'xwayland']) {
    const window = await open(shell, { x: 0, y: 0, width: 301, height: 201, centred: true });
    for (const point of POINTS) await host.MouseClick(window.hwnd, rect(...point), Left, 1);
    t.strictSame(
      (await window.presses(POINTS.length)).map(({ x, y }) => [x, y]),
      POINTS,
      shell,
    );
  }
});

t.test('turned outputs', async (t) => {
  const { open, host: openOn } = await setUp(t);
  const host = await openOn();
  await arrange(t, 'scale 1', 'scale 1 position 1280 0');
  for (const transform of ['90', '180', '270', 'flipped', 'flipped-90', 'flipped-180', 'flipped-270']) {
    await swaymsg(`output HEADLESS-2 transform ${transform}`);
    const window = await open('native', { x: 60, y: 90 });
    await window.call('paint', [{ rect: rect(200, 30, 204, 31), color: 0x1060c0 }]);
    await host.locate(window.hwnd, { rect: rect(200, 30, 204, 31), color: 0x1060c0, tolerance: 0 }).waitFor();
    await host.MouseClick(window.hwnd, rect(7, 9), Left, 1);
    t.strictSame((await window.presses(1)).map(xy), [{ x: 7, y: 9 }], transform);
    await window.call('close');
  }
});

t.test("a point of an X window that is not on XWayland's screen is refused", async (t) => {
  const { open, host: openOn } = await setUp(t);
  const host = await openOn();
  t.teardown(restoreOutputs);
  for (const [where, outputs, x, unseen, seen] of [
    ['the last columns', 'output HEADLESS-1 resolution 1020x780', 2000, 296, 295],
    ['left of 0, 0', 'output HEADLESS-2 position -1280 0, output HEADLESS-1 position 0 0', -100, 99, 100],
  ]) {
    // Debian 13's XWayland no longer rounds its screen's width.
    if (where === 'the last columns' && inDebian13) continue;
    await swaymsg(outputs);
    const window = await open('xwayland', { x, y: 100 });
    const click = (column) => host.MouseClick(window.hwnd, rect(column, 50), Left, 1);
    await t.rejects(click(unseen), { code: 'INPUT_BLOCKED', message: /XWayland does not see/, pressed: false }, where);
    await click(seen);
    t.strictSame((await window.presses(1)).map(xy), [{ x: seen, y: 50 }], 'and the pixel beside it is pressed');
    await window.call('close');
  }
});

t.test('1,000 clicks from 50 short-lived processes all land, on a seat that has no other device', async (t) => {
  const { open } = await setUp(t);
  const windows = [await open('native', { x: 1400, y: 100 }), await open('xwayland', { x: 1800, y: 100 })];
  const ENDS = Array.from({ length: 20 }, (_, y) => y);
  async function runOne(x) {
    const program = startProgram(
      t,
      `import { openHost } from 'mousewright';
       const host = await openHost();
       for (let y = 0; y < 20; y++) await host.MouseClick(${windows[x % 2].hwnd}, { left: ${x}, top: y, right: ${x}, bottom: y }, 0, 1);
       process.exit();`,
    );
    t.strictSame([await program.ended, program.output], [[0, null], '']);
  }
  for (let x = 0; x < 20; x++) await runOne(x);
  // The rest overlap, so that one's device comes as another's goes.
  for (let x = 20; x < 50; x += 2) await Promise.all([runOne(x), runOne(x + 1)]);
  for (const [i, window] of windows.entries()) {
    const expected = Array.from({ length: 25 }, (_, k) => ENDS.map((y) => ({ x: 2 * k + i, y }))).flat();
    t.strictSame((await window.presses(500)).map(xy), expected);
  }
});

t.test('the first key of a short-lived process lands, and a native window cannot be recorded', async (t) => {
  const { open } = await setUp(t);
  const window = await open('native', { x: 1400, y: 100 });
  for (const text of 'aé1Ж') exactly(t, await mousewrightJson(['type', text, '--hwnd', window.hwnd]), { exitCode: 0 });
  await window.presses(0);
  t.strictSame(
    window.events('text').map(({ text }) => text),
    [...'aé1Ж'],
  );
  const recording = await mousewrightJson(['record', '--out', 'bot.ts', '--hwnd', window.hwnd], { cwd: tempFolder(t) });
  exactly(t, recording, { error: { code: 'UNSUPPORTED', message: /XWayland/ } });
});

t.test('which desktop is chosen', async (t) => {
  const other = await startXvfb({ oneMonitor: true });
  t.teardown(other.stop);
  const chosen = async (args, env) =>
    (await mousewrightJson(['doctor', ...args], { env: { ...process.env, ...env } })).desktop;
  t.equal(await chosen([]), 'sway');
  t.equal(await chosen([], { DISPLAY: '' }), 'sway');
  t.equal(await chosen(['--display', process.env.DISPLAY]), 'x11');
  t.equal(await chosen(['--backend', 'x11']), 'x11');
  t.equal(await chosen([], { DISPLAY: other.display }), 'x11', 'as under xvfb-run');
  t.equal(await chosen(['--backend', 'sway'], { DISPLAY: other.display }), 'sway');
});
