// Runs under Wine at 150%. Wine delivers nothing beyond a stretched window's unscaled rect, so that one is near (0, 0).
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS, openDesk, rect, xy } from '../support/desk.js';
import { dll } from '../support/dlls.js';
import { exactly } from '../support/exactly.js';

for (const dpiUnaware of [false, true]) {
  t.test(`a DPI-${dpiUnaware ? 'unaware' : 'aware'} window`, async (t) => {
    const desk = await openDesk(t);
    const witness = await desk.window({ x: 21, y: 41, width: 600, height: 500, dpiUnaware });
    const window = witness.hwnd;
    const points = [
      [0, 0],
      [100, 50],
      [1, 1],
      [2, 3],
      [101, 51],
      [333, 222],
    ].map(([x, y]) => ({ x, y }));

    for (const options of [...PLUGINS, { plugin: dll('warp') }]) {
      const host = await desk.host(options);
      for (const { x, y } of points) await host.MouseClick(window, rect(x, y), 0, 1);
      t.strictSame(
        (await witness.clicks(points.length)).map(xy),
        points.flatMap((point) => [point, point]),
        options.plugin,
      );
      await host.MouseClickDrag(window, rect(201, 33, 10, 33));
      t.strictSame((await witness.clicks()).map(xy), [
        { x: 201, y: 33 },
        { x: 10, y: 33 },
      ]);
    }

    const host = await desk.host();
    t.strictSame(
      host.screen.monitors().map(({ scale }) => scale),
      [1.5, 1.5],
    );
    t.strictSame(host.windows.get(window).clientSize, { width: 600, height: 500 });
    await witness.fill(rect(100, 50), 0x1060c0);
    await host.MouseClick(window, rect(100, 50), 0, 1);
    const press = await witness.click();
    t.strictSame(host.mouse.position({ window }), { x: 100, y: 50 });
    t.strictSame(
      host.mouse.position(),
      dpiUnaware ? { x: 182, y: 137 } : { x: 121, y: 91 },
      'screen points are physical',
    );
    await until(
      'the colour at the point that was clicked',
      async () => (await host.screen.pixel(press, { window })) === 0x1060c0,
    );
    t.equal(await host.screen.pixel({ x: 101, y: 50 }, { window }), 0xffffff);

    await host.background(window).mouse.click(0, { at: { x: 100, y: 50 } });
    exactly(t, await witness.click(), { x: 100, y: 50 }, 'posted input too');
    await host.windows.setClientSize(window, { width: 401, height: 302 });
    t.strictSame(host.windows.get(window).clientSize, { width: 401, height: 302 });
  });
}
