// What Wine does not show of waiting, line ends and covered browsers is tested where the product calls Windows.
import { MouseButton } from 'mousewright';
import t from 'tap';
import { systemClock } from '../../dist/src/desktop/clock.js';
import { onThisThread } from '../support/boundary.js';
import { PLUGINS, openDesk, rect } from '../support/desk.js';
import { replace } from '../support/replace.js';
import { OK, placeAt, sprite } from '../support/sprites.js';

t.test("waiting for a program never sleeps on the system's clock, which ticks at 15.6 ms", async (t) => {
  const desk = await openDesk(t);
  const [host, window, other] = [await desk.host({}, onThisThread), await desk.window(), await desk.window({ x: 550 })];
  let sleeps = 0;
  replace(t, systemClock, 'sleepUntil', (real, timeMs) => (sleeps++, real(timeMs)));
  await host.keyboard.type('x'.repeat(40), { window: window.hwnd });
  await host.MouseClick(window.hwnd, rect(5, 5), MouseButton.Left, 1, other.hwnd, desk.at(20, 20));
  t.strictSame([await window.typed(40), sleeps], ['x'.repeat(40), 0]);
});

t.test('pasted lines are lines in a classic edit control, and read back as they were written', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window({ edit: true })];
  await host.MouseClick(window.hwnd, rect(50, 50), MouseButton.Left, 1);
  for (const text of ['a\nb\r\nc\n', 'd\n']) {
    await host.clipboard.write(text);
    await host.keyboard.press('Ctrl+V', { window: window.hwnd });
    t.equal(await host.clipboard.read(), text);
  }
  t.equal((await window.edit()).text, 'a\r\nb\r\nc\r\nd\r\n');
  await host.sequence().press('Ctrl+Shift+Home').press('Ctrl+C').run({ window: window.hwnd });
  t.equal(await host.clipboard.read(), 'a\r\nb\r\nc\r\nd\r\n', "another program's text is as it put it there");
});

t.test('no locator goes by the picture of a wholly covered browser', async (t) => {
  const desk = await openDesk(t);
  const host = await desk.host();
  const [browser, plain] = [await desk.window({ className: 'Chrome_WidgetWin_1' }), await desk.window({ x: 520 })];
  for (const window of [browser, plain]) await window.paint(sprite(50, 50));
  const find = ({ hwnd }, options) => host.locate(hwnd, OK).waitFor({ timeoutMs: 300, ...options });
  const cover = await desk.window({ title: 'Cover', x: 80, y: 80, width: 900, height: 400, topmost: true });
  t.strictSame((await find(plain)).rect, placeAt(50, 50), 'other programs paint when asked');
  for (const state of ['shown', 'gone'])
    await t.rejects(find(browser, { state }), { code: 'TARGET_COVERED', message: /"Cover"/ });
  await t.rejects(host.locate(browser.hwnd, OK).all(), { code: 'TARGET_COVERED' });
  await cover.moveTo(desk.at(300, 80));
  t.strictSame(
    (await find(browser, { timeoutMs: 5000 })).rect,
    placeAt(50, 50),
    'and so does a browser of which a part shows',
  );
});

for (const options of PLUGINS) {
  t.test(`${options.plugin}: a button of the system's own fires although focus and cursor are put back`, async (t) => {
    const desk = await openDesk(t);
    const [host, window, other] = [
      await desk.host(options),
      await desk.window({ button: true }),
      await desk.window({ x: 550 }),
    ];
    for (let i = 0; i < 20; i++)
      await host.MouseClick(window.hwnd, rect(20, 20, 100, 40), MouseButton.Left, 1, other.hwnd, desk.at(20, 20));
    t.equal((await window.take('command', 20)).filter(({ type }) => type === 'command').length, 20);
  });
}
