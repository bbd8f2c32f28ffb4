import t from 'tap';
import { until } from '../lab/tools.js';
import { openDesk, rect } from '../support/desk.js';

t.test('a hidden part of a window is never captured as black', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  const pixel = (x, y) =>
    host.screen.pixel({ x, y }, { window: window.hwnd }).then(
      (color) => color.toString(16),
      (error) => error.code,
    );
  await window.fill(rect(0, 0, 399, 299), 0x123456);
  await window.moveTo({ x: 100, y: 900 });
  const cover = await desk.window({ x: 300, y: 950, width: 150, height: 50, borderless: true });
  await cover.fill(rect(0, 0, 149, 49), 0xff0000);
  await until(
    'the paint',
    async () => (await pixel(5, 5)) === '123456' && (await host.screen.pixel({ x: 310, y: 960 })) === 0xff0000,
  );
  t.match(await pixel(210, 60), /^(123456|TARGET_COVERED)$/);
  t.match(await pixel(5, 250), /^(123456|OFF_SCREEN)$/);
});
