import { setTimeout as delay } from 'node:timers/promises';
import { MouseButton, NO_CURSOR_RESTORE, parseTableMap } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS, desktopName, inside, openDesk, rect, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const { Left, Middle, Right } = MouseButton;
const brief = ({ type, button, x, y }) => [type, button, x, y];

for (const options of PLUGINS) {
  t.test(`${options.plugin}: one-pixel regions are hit, in the corners too, on each monitor`, async (t) => {
    const desk = await openDesk(t);
    const host = await desk.host(options);
    for (const x of desk.hasLeftMonitor ? [100, -777] : [100]) {
      const window = await desk.window({ x });
      const points = [
        [0, 0],
        [399, 0],
        [0, 299],
        [399, 299],
        ...Array.from({ length: 8 }, (_, i) => [17 + i * 47, 11 + i * 37]),
      ];
      for (const [x, y] of points)
        t.equal(await host.MouseClick(window.hwnd, rect(x, y), Left, 1, null, NO_CURSOR_RESTORE), 1);
      t.strictSame(
        (await window.clicks(points.length)).map(brief),
        points.flatMap((point) => [
          ['down', Left, ...point],
          ['up', Left, ...point],
        ]),
      );
    }
  });

  t.test(`${options.plugin}: three buttons, and double and triple clicks`, async (t) => {
    const desk = await openDesk(t);
    const [host, window] = [await desk.host(options), await desk.window()];
    for (const button of [Left, Middle, Right]) {
      await host.MouseClick(window.hwnd, rect(50, 60), button, 1);
      t.strictSame((await window.clicks()).map(brief), [
        ['down', button, 50, 60],
        ['up', button, 50, 60],
      ]);
    }
    for (const clicks of [2, 3]) {
      const region = rect(clicks * 100, 100, clicks * 100 + 50, 150);
      await host.MouseClick(window.hwnd, region, Left, clicks);
      const presses = (await window.clicks(clicks)).filter(({ type }) => type === 'down');
      t.strictSame(
        presses.map(({ double }) => double),
        [false, true, false].slice(0, clicks),
      );
      t.ok(presses.every((press) => inside(region, press) && press.x === presses[0].x && press.y === presses[0].y));
      if (desktopName === 'win32') t.equal(presses[1].message, 0x203, 'WM_LBUTTONDBLCLK');
    }
  });

  t.test(`${options.plugin}: drags have exact ends and keep to their line`, async (t) => {
    const desk = await openDesk(t);
    const [host, window] = [await desk.host(options), await desk.window()];
    for (const [region, y] of [
      [rect(20, 50, 380, 50), 50],
      [rect(350, 100, 30, 131), 115],
      [rect(300, 200, 450, 200), 200],
    ]) {
      t.equal(await host.MouseClickDrag(window.hwnd, region), 1);
      const events = await window.take('up');
      const held = events.slice(
        events.findIndex(({ type }) => type === 'down'),
        events.findIndex(({ type }) => type === 'up') + 1,
      );
      t.strictSame([held[0], held.at(-1)].map(brief), [
        ['down', Left, region.left, y],
        ['up', Left, region.right, y],
      ]);
      // A real window that is slow gets its moves merged.
      t.ok(held.length - 2 >= (desk.simulated ? 10 : 1), `a slider can follow ${held.length - 2} moves`);
      const line = rect(Math.min(region.left, region.right), y, Math.max(region.left, region.right), y);
      t.strictSame(
        held.filter((event) => !inside(line, event)),
        [],
      );
    }
  });

  t.test(`${options.plugin}: focus and cursor are restored, and stay so`, async (t) => {
    const desk = await openDesk(t);
    const [host, window] = [await desk.host(options), await desk.window()];
    const other = await desk.window({ title: 'Other', x: 300, y: 200 });
    for (const cursor of [desk.at(800, 40), ...(desk.hasLeftMonitor ? [desk.at(-1, 300)] : [])]) {
      for (const act of [
        (...rest) => host.MouseClick(window.hwnd, rect(350, 250), Left, 1, ...rest),
        (...rest) => host.MouseClickDrag(window.hwnd, rect(250, 200, 390, 200), ...rest),
      ]) {
        await act(other.hwnd, cursor);
        exactly(t, await desk.state(), { cursor, foreground: other.hwnd });
        t.equal((await window.clicks()).length, 2, 'the window was raised from under the other');
        // Nothing can be waited for here: the claim is that nothing more happens.
        await delay(desk.simulated ? 0 : 150);
        exactly(t, await desk.state(), { cursor, foreground: other.hwnd });
      }
    }
    await host.MouseClick(window.hwnd, rect(10, 20), Left, 1, 0, NO_CURSOR_RESTORE);
    await window.clicks();
    exactly(
      t,
      await desk.state(),
      { cursor: desk.at(110, 120), foreground: window.hwnd },
      'and not when none is asked for',
    );
  });

  t.test(`${options.plugin}: the same seed and start give the same presses`, async (t) => {
    const desk = await openDesk(t);
    const window = await desk.window();
    async function presses(seed) {
      const host = await desk.host({ ...options, seed });
      await host.mouse.moveTo(desk.at(700, 500), { instant: true });
      for (let i = 0; i < 4; i++) await host.MouseClick(window.hwnd, rect(i * 100, 0, i * 100 + 99, 299), Left, 1);
      return { seed: host.seed, points: (await window.clicks(4)).map(xy) };
    }
    const first = await presses(undefined);
    t.strictSame(await presses(first.seed), first);
    t.strictNotSame((await presses('another')).points, first.points);
  });
}

t.test('the host restores for a plugin that does not', async (t) => {
  const desk = await openDesk(t);
  const plugin = ({ play, toScreen }) => ({
    MouseClick(hwnd, { left, top }, button) {
      play([
        { type: 'move', ...toScreen(hwnd, { x: left, y: top }) },
        { type: 'down', button },
        { type: 'up', button, t: 5 },
      ]);
      return 1;
    },
    MouseClickDrag: () => 0,
  });
  const [host, window, other] = [await desk.host({ plugin }), await desk.window(), await desk.window({ x: 550 })];
  await host.MouseClick(BigInt(window.hwnd), rect(7, 8), Left, 1, BigInt(other.hwnd), desk.at(30, 40));
  t.strictSame((await window.clicks()).map(xy), [
    { x: 7, y: 8 },
    { x: 7, y: 8 },
  ]);
  exactly(t, await desk.state(), { cursor: desk.at(30, 40), foreground: other.hwnd });
});

t.test('calls made at once run in order, across two hosts without mixing', async (t) => {
  const desk = await openDesk(t);
  const [first, second, window] = [await desk.host(), await desk.host(PLUGINS[1]), await desk.window()];
  const columns = Array.from({ length: 8 }, (_, i) => 10 + i * 20);
  await Promise.all(
    columns.flatMap((x) => [
      first.MouseClickDrag(window.hwnd, rect(x, 10, x + 5, 10)),
      second.MouseClick(window.hwnd, rect(x, 90), Left, 1),
    ]),
  );
  const events = await window.clicks(16);
  t.ok(events.every((event, i) => event.type === (i % 2 ? 'up' : 'down') && event.y === events[i - (i % 2)].y));
  for (const y of [10, 90])
    t.strictSame(
      events.filter((event) => event.y === y && event.type === 'down').map(({ x }) => x),
      columns,
    );
});

t.test('bad input presses nothing', async (t) => {
  const desk = await openDesk(t);
  const [host, { hwnd }, closed] = [await desk.host(), await desk.window(), await desk.window({ x: 600 })];
  await closed.close();
  const good = rect(1, 1, 9, 9);
  for (const [code, message, args] of [
    ['INVALID_ARGUMENT', /rect.left is NaN/, [hwnd, rect(NaN, 1, 9, 9), Left, 1]],
    ['INVALID_ARGUMENT', /rect.bottom is 9.5/, [hwnd, rect(1, 1, 9, 9.5), Left, 1]],
    ['INVALID_ARGUMENT', /in order/, [hwnd, rect(9, 1, 1, 9), Left, 1]],
    ['INVALID_ARGUMENT', /rect is undefined/, [hwnd, undefined, Left, 1]],
    ['INVALID_ARGUMENT', /rect is \[Function/, [hwnd, () => good, Left, 1]],
    ['INVALID_ARGUMENT', /button is 3/, [hwnd, good, 3, 1]],
    ['INVALID_ARGUMENT', /button is 'left'/, [hwnd, good, 'left', 1]],
    ['INVALID_ARGUMENT', /clicks is 0/, [hwnd, good, Left, 0]],
    ['INVALID_ARGUMENT', /clicks is 51/, [hwnd, good, Left, 51]],
    ['INVALID_ARGUMENT', /hwnd is 0/, [0, good, Left, 1]],
    ['INVALID_ARGUMENT', /restoreCursor.y is 0.5/, [hwnd, good, Left, 1, null, { x: 1, y: 0.5 }]],
    ['INVALID_ARGUMENT', /signal is 5/, [hwnd, good, Left, 1, null, undefined, { signal: 5 }]],
    ['WINDOW_GONE', /does not exist/, [closed.hwnd, good, Left, 1]],
    ['WINDOW_GONE', /does not exist/, [hwnd, good, Left, 1, closed.hwnd]],
    ['OUTSIDE_WINDOW', /400×300/, [hwnd, rect(400, 0, 500, 10), Left, 1]],
    ['OFF_SCREEN', /restoreCursor/, [hwnd, good, Left, 1, null, { x: 20_000, y: 0 }]],
  ]) {
    await t.rejects(host.MouseClick(...args), { name: 'MousewrightError', code, message, pressed: false });
  }
  await t.rejects(host.MouseClickDrag(hwnd, rect(-1, 5, 50, 5)), { code: 'OUTSIDE_WINDOW' });
  await t.rejects(host.MouseClickDrag(hwnd, rect(5, 5, 20_000, 5)), { code: 'OFF_SCREEN' });
  await desk.assertNothingPressed();
});

t.test('a rect partly outside the client area is clipped', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  await host.MouseClick(window.hwnd, rect(-500, -500, 0, 0), Left, 1);
  await host.MouseClick(window.hwnd, rect(399, 299, 2000, 2000), Left, 1);
  t.strictSame(
    (await window.clicks(2)).map(({ x, y }) => `${x},${y}`),
    ['0,0', '0,0', '399,299', '399,299'],
  );
});

t.test('regions by name', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const map = parseTableMap('.osdb2\nz$targetsize 200 100\nr$i3button 50 20 50 20 0 0 N\nr$slider 90 60 10 60 0 0 N');
  await t.rejects(host.table(window.hwnd, map).click('i3button'), {
    code: 'SIZE_MISMATCH',
    message: /400×300.*200×100/,
  });
  await t.rejects(host.table(window.hwnd, map).click('i3buton'), {
    code: 'INVALID_ARGUMENT',
    message: /nearest names are 'i3button'/,
  });
  await t.rejects(host.table(window.hwnd, map).click('slider'), { code: 'INVALID_ARGUMENT', message: /Region slider/ });

  await host.table(window.hwnd, map, { sizeMismatch: 'scale' }).click('i3button');
  t.ok(inside(rect(100, 60, 101, 62), await window.click()));
  await host.table(window.hwnd, map, { sizeMismatch: 'ignore' }).click('i3button', { button: Right });
  exactly(t, await window.click(), { button: Right, x: 50, y: 20 });

  await host.windows.setClientSize(window.hwnd, map.sizes.get('targetsize'));
  await until('the new size', async () => (await window.clientRect()).width === 200);
  await host.table(window.hwnd, map).drag('slider');
  t.strictSame((await window.clicks()).map(xy), [
    { x: 90, y: 60 },
    { x: 10, y: 60 },
  ]);
});
