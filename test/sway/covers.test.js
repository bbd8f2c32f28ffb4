import { MouseButton } from 'mousewright';
import t from 'tap';
import { swaymsg } from '../lab/sway.js';
import { until } from '../lab/tools.js';
import { rect, xy } from '../support/desk.js';
import { setUp } from '../support/sway-desk.js';

const { Left } = MouseButton;

for (const [shell, otherShell] of [
  ['xwayland', 'native'],
  ['native', 'xwayland'],
]) {
  t.test(`a window of ${shell} under one of ${otherShell}, under a panel, and under an overlay`, async (t) => {
    const { witnesses, open, host: openOn } = await setUp(t);
    const host = await openOn();
    const window = await open(shell, { x: 1400, y: 100 });
    const cover = await open(otherShell, { x: 1450, y: 150 });
    const click = (x, y) => host.MouseClick(window.hwnd, rect(x, y), Left, 1);
    await click(100, 100);
    await swaymsg(`[title="${shell}"] floating disable`);
    const under = host.windows.toClient(window.hwnd, { x: 1500, y: 200 });
    await t.rejects(click(under.x, under.y), {
      code: 'TARGET_COVERED',
      message: new RegExp(`"${otherShell}" covers`),
      pressed: false,
    });
    t.strictSame(await cover.presses(0), []);
    await cover.call('close');

    for (const [layer, fullscreen, covers] of [
      ['TOP', 'disable', true],
      ['OVERLAY', 'disable', true],
      ['BOTTOM', 'disable', false],
      ['TOP', 'enable', false],
      ['OVERLAY', 'enable', true],
    ]) {
      await swaymsg(`[title="${shell}"] fullscreen ${fullscreen}`);
      const panel = await witnesses.native.call('openLayer', layer, 1, [100, 100, 200, 40]);
      const clickAt = (x, y) =>
        host.mouse.click(Left, { window: window.hwnd, at: host.windows.toClient(window.hwnd, { x, y }) });
      const before = (await window.presses(0)).length;
      if (covers)
        await t.rejects(clickAt(1380, 139), { code: 'TARGET_COVERED', message: /panel/, pressed: false }, layer);
      else await clickAt(1380, 139);
      await clickAt(1380, 140);
      t.equal((await window.presses(before + 2 - covers)).length, before + 2 - covers);
      await witnesses.native.call('close', panel);
    }
    t.strictSame(
      witnesses.native.log.filter(({ type, hwnd }) => type === 'down' && hwnd < 0),
      [],
      'no layer got a press',
    );
  });

  t.test(`${shell}: another workspace, the focus, and a shortcut of sway's`, async (t) => {
    const { witnesses, open, host: openOn } = await setUp(t);
    const host = await openOn();
    const [window, other] = [await open(shell, { x: 1400, y: 100 }), await open(otherShell, { x: 1800, y: 100 })];
    await host.mouse.moveTo({ x: 10, y: 10 }, { window: window.hwnd });
    await other.call('focus');
    await witnesses.native.call('moveMouse', { x: 1450, y: 160 });
    t.strictSame(host.mouse.position(), { x: 1450, y: 160 });
    await host.keyboard.type('é');
    await until('the key', () => other.events('text').length > 0);
    t.strictSame(window.events('text'), [], 'finding the pointer does not give the focus to the window under it');

    await host.windows.focus(window.hwnd);
    await swaymsg('bindsym Mod4+9 workspace 9');
    await host.keyboard.press('Meta+9');
    await until('the other workspace', () => !host.windows.get(window.hwnd).visible);
    await host.MouseClick(window.hwnd, rect(30, 40), Left, 1);
    t.strictSame((await window.presses(1)).map(xy), [{ x: 30, y: 40 }]);
  });

  t.test(`${shell}: more characters than a keymap holds`, async (t) => {
    const { open, host } = await setUp(t);
    const window = await open(shell, { x: 1400, y: 100 });
    const text = Array.from({ length: 300 }, (_, i) => String.fromCodePoint(i % 5 ? 0x4e00 + i : 65 + (i % 58))).join(
      '',
    );
    await (await host()).keyboard.type(text, { window: window.hwnd });
    await until('the text', () => window.events('text').length >= 300).catch(() => {});
    t.equal(
      window
        .events('text')
        .map(({ text }) => text)
        .join(''),
      text,
    );
  });
}
