import { MouseButton } from 'mousewright';
import t from 'tap';
import { must, until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { engineWaits } from '../support/engine.js';
import { exactly } from '../support/exactly.js';
import { openToolkit } from '../support/toolkit.js';

const named = (hwnd) => new RegExp(`window 0x${hwnd.toString(16)}`);

/** Rests the pointer on a button, and gives a point of the next one that its tooltip covers. */
async function showTooltip({ host, hwnd, rectOf }) {
  const [tip, below] = [await rectOf('Tip'), await rectOf('Below')];
  await host.windows.focus(hwnd);
  for (const x of [100, 101]) await host.mouse.moveTo({ x, y: tip.bottom }, { window: hwnd });
  return until('the tooltip over the next button', async () => {
    for (const y of [below.top, below.bottom]) {
      const point = host.windows.toScreen(hwnd, { x: 125, y });
      for (const [, id, ...box] of (await must('xwininfo', ['-root', '-children'])).matchAll(
        /(0x\w+).* (\d+)x(\d+)\+(\d+)\+(\d+) /g,
      )) {
        const [width, height, left, top] = box.map(Number);
        if (point.x < left || point.x >= left + width || point.y < top || point.y >= top + height || width > 300)
          continue;
        if (host.windows.get(Number(id)).visible) return { x: 125, y };
      }
    }
  });
}

for (const toolkit of ['gtk', 'qt']) {
  t.test(`${toolkit}: a modal dialog blocks its program's windows, and can be worked`, async (t) => {
    const { program, host, hwnd, click, clicked, closed } = await openToolkit(t, toolkit);
    await program.call('openSibling');
    const sibling = (await host.windows.waitFor({ title: 'Sibling' })).hwnd;
    await host.windows.setBounds(sibling, { left: 1400, top: 100, right: 1699, bottom: 299 });
    await click('Ask');
    const blocked = { code: 'INPUT_BLOCKED', message: /dialog.*"Question"/, pressed: false };
    await t.rejects(click('Plain'), blocked, 'also straight after the click that opens it');
    await t.rejects(click('Other', sibling), blocked);
    await t.rejects(host.keyboard.type('lost', { window: hwnd }), blocked);
    exactly(t, host.windows.get(hwnd), { enabled: false, visible: true });
    const popups = host.windows.popups(hwnd);
    exactly(t, popups, [{ title: 'Question', enabled: true }]);
    await click('Done', popups[0].hwnd);
    await closed();
    await click('Plain');
    await click('Other', sibling);
    t.strictSame([await clicked(4), await program.call('text')], [['Ask', 'Done', 'Plain', 'Other'], '']);
  });

  t.test(`${toolkit}: nothing slips in between a click and the dialog that it opens`, async (t) => {
    const { host, hwnd, rectOf, click, clicked, closed } = await openToolkit(t, toolkit);
    const plain = await rectOf('Plain');
    const acts = [
      () => host.MouseClick(hwnd, plain, MouseButton.Left, 1),
      () => host.keyboard.type('lost', { window: hwnd }),
    ];
    for (const act of [...acts, ...acts]) {
      await click('Ask');
      await t.rejects(act(), { code: 'INPUT_BLOCKED', message: /"Question"/, pressed: false });
      await click('Done', (await host.windows.waitFor({ title: 'Question' })).hwnd);
      await closed();
      t.strictSame(await clicked(2), ['Ask', 'Done']);
    }
  });

  t.test(`${toolkit}: a list that opens under the press stays open after the release`, async (t) => {
    const { program, host, hwnd, rectOf } = await openToolkit(t, toolkit);
    const { left, top } = await rectOf('Combo');
    await host.mouse.moveTo({ x: left + 100, y: top + 8 }, { window: hwnd });
    await host.mouse.down(MouseButton.Left, { window: hwnd });
    const list = await until('the list', () => host.windows.popups(hwnd)[0]?.hwnd);
    await host.mouse.up(MouseButton.Left);
    await program.call('sync');
    exactly(t, host.windows.popups(hwnd), [{ hwnd: list }]);
  });

  t.test(`${toolkit}: an open menu or list takes no press meant for the window`, async (t) => {
    const { host, hwnd, click, open, clicked, closed } = await openToolkit(t, toolkit);
    for (const widget of ['Edit', 'Combo']) {
      const menu = await open(widget);
      await t.rejects(click('Plain'), { code: 'INPUT_BLOCKED', message: named(menu), pressed: false });
      const at = host.windows.toClient(hwnd, host.windows.toScreen(menu, { x: 30, y: 20 }));
      await t.rejects(host.mouse.click(MouseButton.Left, { window: hwnd, at }), {
        code: 'TARGET_COVERED',
        message: /is a popup of that window/,
      });
      await host.keyboard.press('Escape', { window: hwnd });
      await closed();
    }
    await click('Plain');
    t.strictSame(await clicked(1), ['Plain']);
  });

  for (const options of [...PLUGINS.slice(0, 1), { plugin: 'human', pluginOptions: { curvature: 0.3, speed: 1.5 } }]) {
    t.test(`${toolkit}, ${options.plugin}: the far items of a menu and of a submenu`, async (t) => {
      const { click, open, clicked, closed } = await openToolkit(t, toolkit, options);
      await click('Entry 13', await open('More', await open('File')));
      await closed();
      await click('A rather long command 0', await open('File'));
      t.strictSame(await clicked(2), ['Entry 13', 'A rather long command 0']);
    });
  }

  t.test(`${toolkit}: a click beneath the window's own tooltip`, async (t) => {
    const { host, hwnd, rectOf, clicked } = await openToolkit(t, toolkit);
    const at = await showTooltip({ host, hwnd, rectOf });
    t.strictSame(host.windows.popups(hwnd), []);
    await host.mouse.click(MouseButton.Left, { window: hwnd, at });
    t.strictSame(await clicked(1), ['Below']);
  });

  t.test(`${toolkit}: waits see beneath the window's own tooltip`, async (t) => {
    const { host, hwnd, rectOf } = await openToolkit(t, toolkit);
    const rect = await rectOf('Below');
    await host.mouse.moveTo({ x: 1900, y: 1070 });
    await host.windows.focus(hwnd);
    await showTooltip({ host, hwnd, rectOf });
    t.strictSame(await host.locate(hwnd, { rect }).waitUntilStill(), { hwnd, rect });
    await host.mouse.moveTo({ x: 1900, y: 1070 });
    await showTooltip({ host, hwnd, rectOf });
    t.equal(await host.locate(hwnd, { rect, color: 0xff00ff }).waitFor({ state: 'gone' }), null);
  });
}

const signal = (name) => process.kill(Number(process.env.MOUSEWRIGHT_TEST_MANAGER_PID), name);
const textOf = (program, length) =>
  until('the text', () => program.call('text').then((text) => text.length >= length && text));

t.test('keys need no window manager, but wait for a slow one to take up a dialog', async (t) => {
  const { program, host, hwnd, click } = await openToolkit(t, 'qt');
  await click('Field');
  await host.windows.focus(hwnd);
  signal('SIGSTOP');
  try {
    await host.keyboard.type('kept', { window: hwnd });
    t.equal(await textOf(program, 4), 'kept');
    await program.call('openDialog');
    const typing = t.rejects(host.keyboard.type('lost', { window: hwnd }), { code: 'INPUT_BLOCKED', pressed: false });
    await engineWaits(host);
    signal('SIGCONT');
    await typing;
  } finally {
    signal('SIGCONT');
  }
});

t.test('keys reach their window when a slow manager is about to focus a new one', async (t) => {
  const { program, host, hwnd, click, clicked } = await openToolkit(t, 'qt');
  await click('Field');
  await host.windows.focus(hwnd);
  signal('SIGSTOP');
  try {
    await program.call('openSibling');
    await Promise.all([host.keyboard.type('a b', { window: hwnd }), engineWaits(host).then(() => signal('SIGCONT'))]);
  } finally {
    signal('SIGCONT');
  }
  t.strictSame([await textOf(program, 3), await clicked(0)], ['a b', []]);
});

t.test("qt: a dialog that is modal to one window leaves the program's others alone", async (t) => {
  const { program, host, click, clicked } = await openToolkit(t, 'qt');
  await program.call('openSibling');
  const sibling = (await host.windows.waitFor({ title: 'Sibling' })).hwnd;
  await program.call('openSheet');
  await host.windows.waitFor({ title: 'Question' });
  await host.windows.setBounds(sibling, { left: 1400, top: 100, right: 1699, bottom: 299 });
  await click('Other', sibling);
  await t.rejects(click('Plain'), { code: 'INPUT_BLOCKED' });
  t.strictSame(await clicked(1), ['Other']);
});
