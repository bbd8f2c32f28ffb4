// Controls that have a part, or lie under something, that their toolkit does not tell of.
import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, openToolkit, pluginsFor } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };
const VERSIONS_OF_QT = process.env.MOUSEWRIGHT_TEST_ALL === '1' ? ['5', '6'] : ['5'];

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

for (const [i, version] of VERSIONS_OF_QT.entries())
  for (const options of pluginsFor(i, PLUGINS))
    t.test(`qt ${version}, ${options.plugin}`, async (t) => {
      const opened = await open(t, 'qt', version, options);
      const { host, program, locate, clicked } = opened;
      await assertTabsSwitch(t, opened);
      await locate('Extras').check();
      await locate('Page').fill('7');
      await locate('Far').click();
      t.strictSame(await clicked(3), ['group True', 'page 7', 'Far']);

      await locate('Editor').focus();
      await expect(locate('Encoding')).not.toBeFocused();
      await t.rejects(locate('Encoding').press('Space'), { code: 'UNSUPPORTED', pressed: false });

      await program.call('showLonely');
      const { hwnd } = await host.windows.waitFor({ title: 'Lonely', pid: program.pid });
      const lonely = host.locate(hwnd, { role: 'spinbutton' });
      await lonely.waitFor();
      await t.rejects(lonely.fill('42', SOON), { code: 'NO_EFFECT', message: /still 0/ });
    });

for (const [i, version] of ['3', '4'].entries())
  for (const options of pluginsFor(2 * i, PLUGINS))
    t.test(`gtk ${version}, ${options.plugin}`, async (t) => {
      const opened = await open(t, 'gtk', version, options);
      const { host, hwnd, program, locate, clicked } = opened;
      if (version === '3') await expect(locate('Kiwi', 'row')).toHaveCount(1);
      await assertTabsSwitch(t, opened);
      await t.rejects(locate('Faded').click(SOON), { pressed: false });
      await locate('Far').click();
      t.strictSame(await clicked(1), ['Far'], 'no slider has moved');
      if (version === '4') return;

      t.equal(await locate('Kiwi', 'row').count(), 0, 'a row of a tab in the background');
      await locate('Twice').click({ clicks: 2 });
      await clicked(0);
      t.equal(await program.call('stamps'), 2, 'each press of a double click has a time of its own');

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
