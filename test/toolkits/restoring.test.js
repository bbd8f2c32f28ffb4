import { MouseButton } from 'mousewright';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { mousewright } from '../support/programs.js';
import { openToolkit } from '../support/toolkit.js';

const TIMES = 20;

t.test('a drag from the place of the last press selects by characters, and is no double click', async (t) => {
  const { host, hwnd, rectOf, click } = await openToolkit(t, 'gtk');
  await click('Field');
  await host.keyboard.type('mmmmmmmmmmmm mmmmmmmmmmmm', { window: hwnd });
  const { left, top, bottom } = await rectOf('Field');
  const [from, to] = [60, 220].map((x) => ({ x: left + x, y: (top + bottom) >> 1 }));
  const selections = [];
  for (const clicksFirst of [false, false, true]) {
    await host.keyboard.press('End', { window: hwnd });
    if (clicksFirst) await host.mouse.click(MouseButton.Left, { window: hwnd, at: from });
    await host.mouse.drag(from, to, { window: hwnd });
    await host.keyboard.press('Ctrl+C', { window: hwnd });
    selections.push(await host.clipboard.read());
  }
  t.match(selections[0], /^m{1,11} m{1,11}$/);
  t.strictSame(selections, Array(3).fill(selections[0]));
});

for (const toolkit of ['gtk', 'qt']) {
  for (const options of PLUGINS) {
    t.test(`${toolkit}, ${options.plugin}: a button fires although focus and cursor are put back`, async (t) => {
      const { program, host, hwnd, rectOf, clicked } = await openToolkit(t, toolkit, options);
      await program.call('openSibling');
      const sibling = (await host.windows.waitFor({ title: 'Sibling' })).hwnd;
      await host.windows.setBounds(sibling, { left: 20, top: 40, right: 259, bottom: 199 });
      const { bounds } = host.windows.get(hwnd);
      const [width, height] = [bounds.right - bounds.left, bounds.bottom - bounds.top];
      await host.windows.setBounds(hwnd, { left: 320, top: 100, right: 320 + width, bottom: 100 + height });
      const [rect, cursor] = [await rectOf('Plain'), { x: 900, y: 20 }];
      for (let i = 0; i < TIMES; i++) await host.MouseClick(hwnd, rect, MouseButton.Left, 1, sibling, cursor);
      t.strictSame(await clicked(TIMES), Array(TIMES).fill('Plain'));
      t.strictSame([host.windows.foreground().hwnd, host.mouse.position()], [sibling, cursor]);
      if (options.plugin !== 'reference') return;

      const at = { x: rect.left + 5, y: rect.top + 5 };
      for (let i = 0; i < 5; i++)
        await host.sequence().click(MouseButton.Left, { at }).moveTo({ x: -30, y: -30 }).run({ window: hwnd });
      t.equal((await clicked(5)).length, 5, 'and although a sequence moves on');
      const { left, top, right, bottom } = rect;
      const { code } = await mousewright(['click', '--hwnd', hwnd, '--rect', [left, top, right, bottom], '--restore']);
      t.strictSame([code, await clicked(1)], [0, ['Plain']], 'and with --restore');
    });
  }
}
