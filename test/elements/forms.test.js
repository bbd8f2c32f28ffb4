import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { openOrders } from '../support/orders.js';
import { TOOLKITS } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };

if (TOOLKITS.includes('gtk 3'))
  t.test('gtk 3: a long list shows the buttons beyond many hidden ones', async (t) => {
    const { field } = await openOrders(t, 'gtk 3', {}, { ROW_COUNT: '300', HIDDEN_ROWS: '200' });
    await field('Line 0', 'button').waitFor();
    t.equal((await field(/^Line (0|1|200|201|299)$/, 'button').all()).length, 2, 'lines 0 and 201');
  });

if (TOOLKITS.includes('gtk 3'))
  t.test("gtk 3: a button that lies beyond the range of X's coordinates", async (t) => {
    const { app, field, assertState } = await openOrders(t, 'gtk 3', {}, { ROW_COUNT: '1900' });
    const lines = app.locate({ role: 'button', name: /^Line/ });
    const isInView = async (i) => (await field(`Line ${i}`, 'button').all()).length === 1;
    t.strictSame([await isInView(0), await isInView(1850)], [true, false]);
    await field('Line 1850', 'button').click({ timeoutMs: 60_000 });
    await assertState(t, { fired: ['Line 1850'] });
    const rects = (await lines.all()).map(({ rect }) => rect);
    const { rect: pane } = await field('Lines').waitFor();
    t.ok(rects[0].top - pane.top < 8 && pane.bottom - rects.at(-1).bottom < 8, 'the buttons in view fill the pane');
  });

for (const toolkit of TOOLKITS) {
  for (const options of PLUGINS) {
    t.test(`${toolkit}, ${options.plugin}`, async (t) => {
      const { app, field, assertState } = await openOrders(t, toolkit, options);

      await t.test("a field, a list and a row's button", async (t) => {
        await field('Customer').fill('Åsa');
        await field('Size').selectOption('Large');
        const row = app.locate({ role: 'row' }).filter({ hasText: 'Kiwi' });
        // Qt leaves a table's widgets out of its tree, so there the form deletes the row whose cell is clicked.
        await row.locate({ role: toolkit.startsWith('qt') ? 'cell' : 'button', name: 'Delete' }).click();
        await expect(row).toHaveCount(0);
        await assertState(t, { Customer: 'Åsa', Size: 'Large', fruits: ['Apple', 'Plum'] });
      });

      await t.test('texts and numbers', async (t) => {
        const texts = { City: 'Lund', Notes: 'a\nb', PIN: 's3cret', Tag: 'Huge', Customer: '' };
        for (const [name, text] of Object.entries(texts)) await field(name).fill(text);
        await field('Count').fill('42');
        await field('Volume').fill('37');
        await t.rejects(field('Code').fill('abcdef', SOON), {
          code: 'NO_EFFECT',
          message: /holds 'abc'/,
          pressed: true,
        });
        await t.rejects(field('City').fill('a\nb'), { code: 'INVALID_ARGUMENT', pressed: false });
        await t.rejects(field('PIN').text(), { code: 'INVALID_ARGUMENT', message: /password/ });
        await assertState(t, { ...texts, Count: 42, Volume: 37 });
      });

      await t.test('boxes and options', async (t) => {
        for (const name of ['Gift', 'Gift', 'Rush', 'Pickup']) await field(name).check();
        await field('Rush').uncheck();
        await field('Country').selectOption('Country 70');
        // GTK 4's list has to be searched to both ends, which takes its time on a busy machine.
        const limit = toolkit === 'gtk 4' ? { timeoutMs: 20_000 } : SOON;
        await t.rejects(field('Size').selectOption('Tiny', limit), { code: 'NOT_FOUND' });
        await expect(field('Gift')).toBeChecked();
        await expect(field('Country')).toHaveText('Country 70');
        await assertState(t, { Gift: true, Rush: false, Pickup: true, Country: 'Country 70', Size: 'Large' });
      });

      await t.test('the focus, a key and buttons out of view', async (t) => {
        await field('Order').focus();
        await expect(field('Order')).toBeFocused();
        await assertState(t, { fired: [] });
        await field('Order').press('Space');
        if (toolkit === 'firefox') {
          // The offer to save the password lies over most of the pane, and the wheel has to keep clear of it.
          await expect(field('Not now', 'button')).toBeVisible();
          await field('Line 50').scrollIntoView();
          await field('Not now', 'button').click();
        }
        for (const name of ['Line 50', 'Line 2']) await field(name).click();
        await expect(app.locate({ role: 'button', name: /^Line/ })).toHaveCount(60);
        await assertState(t, { fired: ['Order', 'Line 50', 'Line 2'], Trap: 50 });
      });
    });
  }
}
