import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { openOrders } from '../support/orders.js';
import { TOOLKITS, pluginsFor } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };

/** The applications' tasks fill forms in the others. */
const CHIEF_TOOLKITS = ['gtk 4', 'qt 6', 'chromium'];
const toolkits = TOOLKITS.filter((each) => process.env.MOUSEWRIGHT_TEST_ALL === '1' || CHIEF_TOOLKITS.includes(each));

if (TOOLKITS.includes('gtk 3'))
  t.test("gtk 3: a button that lies beyond the range of X's coordinates", async (t) => {
    const { field, assertState } = await openOrders(t, 'gtk 3', {}, { ROW_COUNT: '1000' });
    await field('Line 990', 'button').click({ timeoutMs: 60_000 });
    await assertState({ fired: ['Line 990'] });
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
      await t.rejects(field('Size').selectOption('Tiny', SOON), { code: 'NOT_FOUND' });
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
