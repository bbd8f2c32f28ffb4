// Controls that have a part, or lie under something, that their toolkit does not tell of.
import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };

async function open(t, toolkit, version, options) {
  const opened = await openToolkit(t, `parts-${toolkit}`, {
    title: 'Parts',
    args: [version],
    env: ACCESSIBLE,
    ...options,
  });
  return { ...opened, locate: (name, role) => opened.host.locate(opened.hwnd, { name, role }) };
}

async function assertTabsSwitch(t, { locate, clicked }) {
  const order = [1, 0, 1, 0, 1, 0, 1];
  for (const i of order) await locate(undefined, 'tab').nth(i).click();
  t.strictSame(
    await clicked(order.length),
    order.map((i) => `tab ${i}`),
    'no close button is pressed',
  );
}

for (const version of ['5', '6'])
  for (const options of PLUGINS)
    t.test(`qt ${version}, ${options.plugin}`, async (t) => {
      const opened = await open(t, 'qt', version, options);
      const { host, program, locate, clicked } = opened;
      await t.test('tabs with close buttons', (t) => assertTabsSwitch(t, opened));

      await t.test("a group's box, a spin button and a button out of view", async (t) => {
        await locate('Extras').check();
        await locate('Page').fill('7');
        await locate('Far').click();
        t.strictSame(await clicked(3), ['group True', 'page 7', 'Far']);
      });

      await t.test('an editor that keeps the focus', async (t) => {
        await locate('Editor').focus();
        await expect(locate('Encoding')).not.toBeFocused();
        await t.rejects(locate('Encoding').press('Space'), { code: 'UNSUPPORTED', pressed: false });
      });

      await t.test('a spin button alone in its window', async (t) => {
        await program.call('showLonely');
        const { hwnd } = await host.windows.waitFor({ title: 'Lonely', pid: program.pid });
        const lonely = host.locate(hwnd, { role: 'spinbutton' });
        await lonely.waitFor();
        await t.rejects(lonely.fill('42', SOON), { code: 'NO_EFFECT', message: /still 0/ });
      });
    });

for (const version of ['3', '4'])
  for (const options of PLUGINS)
    t.test(`gtk ${version}, ${options.plugin}`, async (t) => {
      const opened = await open(t, 'gtk', version, options);
      const { host, hwnd, program, locate, clicked } = opened;
      if (version === '3') await expect(locate('Kiwi', 'row')).toHaveCount(1);
      await t.test('tabs with close buttons', (t) => assertTabsSwitch(t, opened));

      await t.test('a faded button, and one beyond sliders', async (t) => {
        const code = version === '3' ? 'NOT_FOUND' : 'TARGET_COVERED';
        await t.rejects(locate('Faded').click(SOON), { code, pressed: false });
        await locate('Far').click();
        t.strictSame(await clicked(1), ['Far'], 'no slider has moved');
      });

      if (version === '4') return;

      t.equal(await locate('Kiwi', 'row').count(), 0, 'a row of a tab in the background');

      await t.test('a double click', async (t) => {
        await locate('Twice').click({ clicks: 2 });
        await clicked(0);
        t.equal(await program.call('stamps'), 2, 'each press of a double click has a time of its own');
      });

      await t.test('options at the ends of a long list', async (t) => {
        await locate('Number').click();
        await locate('No. 0', 'option').waitFor();
        const inView = (await locate(/^No/, 'option').all()).length;
        await host.keyboard.press('Escape', { window: hwnd });
        await opened.closed();
        // These are the last in view, and the one beneath the arrow.
        for (const name of [`No. ${inView - 1}`, 'No. 0', `No. ${inView}`]) {
          await locate('Number').selectOption(name);
          t.strictSame(await clicked(1), [name]);
        }
      });
    });
