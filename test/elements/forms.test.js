import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { openOrders } from '../support/orders.js';
import { TOOLKITS, pluginsFor } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };

/** The applications' tasks fill forms in the others. */
const CHIEF_TOOLKITS = ['gtk 4', 'chromium'];
const toolkits = TOOLKITS.filter((each) => process.env.MOUSEWRIGHT_TEST_ALL === '1' || CHIEF_TOOLKITS.includes(each));

if (TOOLKITS.includes('gtk 3'))
  t.test('gtk 3: a long list shows the buttons beyond many hidden ones', async (t) => {
    const { field } = await openOrders(t, 'gtk 3', {}, { ROW_COUNT: '300', HIDDEN_ROWS: '200' });
    await field('Line 0', 'button').waitFor();
    t.equal((await field(/^Line (0|1|200|201|299)$/, 'button').all()).length, 2, 'lines 0 and 201');
  });

if (TOOLKITS.includes('gtk 3') && process.env.MOUSEWRIGHT_TEST_ALL === '1')
  t.test("gtk 3: a button that lies beyond the range of X's coordinates", async (t) => {
    const { app, field, assertState } = await openOrders(t, 'gtk 3', {}, { ROW_COUNT: '1900' });
    const lines = app.locate({ role: 'button', name: /^Line/ });
    const isInView = async (i) => (await field(`Line ${i}`, 'button').all()).length === 1;
    t.strictSame([await isInView(0), await isInView(1850)], [true, false]);
    await field('Line 1850', 'button').click({ timeoutMs: 60_000 });
    await assertState({ fired: ['Line 1850'] });
    const rects = (await lines.all()).map(({ rect }) => rect);
    const { rect: pane } = await field('Lines').waitFor();
    t.ok(rects[0].top - pane.top < 8 && pane.bottom - rects.at(-1).bottom < 8, 'the buttons in view fill the pane');
  });

for (const [i, toolkit] of toolkits.entries()) {
  for (const options of pluginsFor(i, PLUGINS)) {
    t.test(`${toolkit}, ${options.plugin}`, async (t) => {
      const { app, field, assertState } = await openOrders(t, toolkit, options);

      await field('Customer').fill('Åsa');
      await field('Size').selectOption('Large');
      const row = app.locate({ role: 'row' }).filter({ hasText: 'Kiwi' });
      // Qt leaves a table's widgets out of its tree, so there the form deletes the row whose cell is clicked.
      await row.locate({ role: toolkit.startsWith('qt') ? 'cell' : 'button', name: 'Delete' }).click();
      await expect(row).toHaveCount(0);
      await assertState({ Customer: 'Åsa', Size: 'Large', fruits: ['Apple', 'Plum'] });

      const texts = { City: 'Lund', Notes: 'a\nb', PIN: 's3cret', Tag: 'Huge', Customer: '' };
      for (const [name, text] of Object.entries(texts)) await field(name).fill(text);
      await field('Count').fill('42');
      await field('Volume').fill('37');
      await t.rejects(field('Code').fill('abcdef', SOON), { code: 'NO_EFFECT', message: /holds 'abc'/, pressed: true });
      await t.rejects(field('City').fill('a\nb'), { code: 'INVALID_ARGUMENT', pressed: false });
      await t.rejects(field('PIN').text(), { message: /password/ });
      await assertState({ ...texts, Count: 42, Volume: 37 });

      for (const name of ['Gift', 'Gift', 'Rush', 'Pickup']) await field(name).check();
      await field('Rush').uncheck();
      await field('Country').selectOption('Country 70');
      // GTK 4's list has to be searched to both ends, which takes its time on a busy machine.
      const limit = toolkit === 'gtk 4' ? { timeoutMs: 90_000 } : SOON;
      await t.rejects(field('Size').selectOption('Tiny', limit), { code: 'NOT_FOUND' });
      await expect(field('Gift')).toBeChecked();
      await expect(field('Country')).toHaveText('Country 70');
      await assertState({ Gift: true, Rush: false, Pickup: true, Country: 'Country 70', Size: 'Large' });

      await field('Order').focus();
      await expect(field('Order')).toBeFocused();
      await assertState({ fired: [] });
      await field('Order').press('Space');
      if (toolkit === 'firefox') {
        // The offer to save the password lies over most of the pane, and the wheel has to keep clear of it.
        await expect(field('Not now', 'button')).toBeVisible();
        await field('Line 50').scrollIntoView();
        await field('Not now', 'button').click();
      }
      for (const name of ['Line 50', 'Line 2']) await field(name).click();
      await expect(app.locate({ role: 'button', name: /^Line/ })).toHaveCount(60);
      await assertState({ fired: ['Order', 'Line 50', 'Line 2'], Trap: 50 });
    });
  }
}
