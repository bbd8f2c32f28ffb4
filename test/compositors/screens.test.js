import { MouseButton } from 'mousewright';
import t from 'tap';
import { must, until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { COMPOSITOR, startPortalLab } from '../support/portal.js';

const { lab, windows, showWindows, open, take, typed } = await startPortalLab(t, {
  monitors: ['1920x1200', '1920x1200'],
  layouts: ['us', 'de'],
});

t.test('clicks are exact on two monitors, whose scales change while the host is open', async (t) => {
  const host = await open(t);
  for (const scales of [
    [1, 1.5],
    [2, 1],
    [1.5, 2],
  ]) {
    const edge = 1920 / scales[0];
    const monitors = scales.map((scale, i) => rect(i * edge, 0, i * edge + 1920 / scale - 1, 1200 / scale - 1));
    await lab.arrange(scales.map((scale, i) => [scale, i * edge]));
    await until('the layout', () => {
      const seen = host.screen.monitors().map((monitor) => monitor.rect);
      return JSON.stringify(seen) === JSON.stringify(monitors);
    }).catch(() =>
      t.strictSame(
        host.screen.monitors().map((monitor) => monitor.rect),
        monitors,
      ),
    );
    await showWindows();
    for (const [monitor, { left, right, bottom }] of monitors.entries()) {
      // A new window takes input some time after it has drawn, and a blind desktop cannot know when.
      let step = 0;
      await until('the window to see the pointer', async () => {
        await host.mouse.moveTo({ x: left + 200 + (step++ % 2), y: 10 });
        return (await take(0, 'move')).some(({ number, y }) => number === windows[monitor] && y === 10);
      });
      const points = [
        [0, 0],
        [right - left, bottom],
        ...Array.from({ length: 12 }, (_, i) => [21 + i * 37, 40 + i * 31]),
      ];
      for (const [x, y] of points) await host.mouse.click(MouseButton.Left, { at: { x: left + x, y } });
      const releases = await take(points.length, 'up');
      t.strictSame(
        releases.map(({ number, x, y, exact }) => [windows.indexOf(number), x, y, ...exact.map(Math.round)]),
        points.map((point) => [monitor, ...point, ...point]),
        `monitor ${monitor} at ${scales[monitor]}`,
      );
    }
  }
});

t.test('text follows the active keyboard layout', async (t) => {
  const host = await open(t);
  await host.keyboard.type('zy@;');
  t.equal(await typed(4), 'zy@;');
  await t.rejects(host.keyboard.type('ü'), { code: 'UNSUPPORTED', pressed: false });

  if (COMPOSITOR === 'gnome') await lab.setLayouts(['de']);
  else
    await must('dbus-send', [
      '--print-reply',
      '--dest=org.kde.keyboard',
      '/Layouts',
      'org.kde.KeyboardLayouts.setLayout',
      'uint32:1',
    ]);
  await until('the layout', () =>
    host.keyboard.type('ü').then(
      () => true,
      () => false,
    ),
  );
  await host.keyboard.type('zy@;ß€');
  t.equal(await typed(7), 'üzy@;ß€');
  await (await open(t)).keyboard.type('zy@ü');
  t.equal(await typed(4), 'zy@ü', 'also in a host that opens later');

  if (COMPOSITOR !== 'gnome') return;
  // GNOME does not tell which of several layouts is active.
  await lab.setLayouts(['de', 'us']);
  await until('the second layout', () =>
    host.keyboard.type('z').then(
      () => false,
      () => true,
    ),
  );
  await take(0, 'text');
  const later = await open(t);
  for (const round of ['the first layout', 'the second']) {
    await t.rejects(host.keyboard.type('z'), { code: 'UNSUPPORTED', pressed: false });
    await later.keyboard.type('zy;');
    t.equal(await typed(3), 'zy;', round);
    await later.keyboard.press('Meta+Space');
    await until('the switch', async () => {
      await later.keyboard.press('Minus');
      return (await take(0, 'text')).at(-1)?.text === (round === 'the second' ? 'ß' : '-');
    });
    // The text of the last of those keys may still be on its way.
    await later.keyboard.type('.');
    await until('the mark', async () => (await take(0, 'text')).at(-1)?.text === '.');
  }
});
