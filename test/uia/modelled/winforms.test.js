// Whole actions against a modelled DataGridView.
import t from 'tap';
import { start } from '../model/program.js';
import { appOf } from '../model/whole-window.js';
import { WINFORMS, winFormsForm } from '../model/winforms.js';

const open = (t, options) => start(t, WINFORMS, winFormsForm(options));

for (const cellType of ['Edit', 'DataItem'])
  t.test(`fill changes the named cell and no other, where cells are ${cellType}`, async (t) => {
    const { locate, program } = await open(t, { cellType, rowCount: 4 });
    await locate({ name: /^Price Row 1/ }).fill('9.99');
    await locate({ role: 'table' }).cell({ row: 'Item 0', column: 'Name' }).fill('Kiwi');
    await locate({ role: 'table' }).cell({ row: 3, column: 1 }).fill('');
    t.strictSame(program.orders.flat(), ['Kiwi', '0.50', 'Item 1', '9.99', 'Item 2', '', 'Item 3', '']);
  });

t.test('an editor that is open already is filled, and keeps its cell', async (t) => {
  const { locate, program } = await open(t, { rowCount: 3 });
  await locate({ role: 'cell', name: 'Item 1' }).press('F2');
  await locate({ name: 'Editing Control' }).fill('Lime');
  await locate({ name: 'Editing Control' }).press('Enter');
  t.strictSame(program.orders.flat(), ['Item 0', '0.50', 'Lime', '1.50', 'Item 2', '']);
});

t.test('a cell that opens no editor gets no text', async (t) => {
  const { locate, program, desktop } = await open(t, { rowCount: 3 });
  program.main.children[1].children[2].children[1].onKey = () => {};
  await t.rejects(locate({ role: 'cell', name: 'Item 1' }).fill('Lime'), { code: 'NO_EFFECT', message: /F2/ });
  t.notOk(desktop.events.some(({ type }) => type === 'text'));
});

t.test('a row that has no height is scrolled to', async (t) => {
  const { locate, program } = await open(t);
  await locate({ name: /^Price Row 25/ }).click();
  t.strictSame([program.focus.row, program.focus.column], [25, 1]);
});

t.test('rows, headers, a tab page and a menu', async (t) => {
  const { locate, desktop, host, hwnd, log } = await open(t);
  t.equal(await locate({ role: 'row' }).count(), 30);
  t.strictSame(await locate({ role: 'columnheader' }).allTexts(), ['Name', 'Price']);
  t.equal(await locate({ role: 'table' }).cell({ row: 'Item 20', column: 'Price' }).text(), '20.50');
  t.equal(await locate({ role: 'tabpanel' }).text(), 'General');
  await (await appOf({ desktop, host, hwnd })).chooseMenuItem(['File', 'Print']);
  t.strictSame(log, ['Print']);
});

t.test('a grid that takes over 5 s in one call is searched without its far cells', async (t) => {
  const { locate, program, desktop } = await open(t, { rowCount: 300 });
  program.elementMs = 5;
  await locate({ name: /^Price Row 3,/ }).click();
  t.strictSame([program.focus.row, program.focus.column], [3, 1]);
  t.ok(desktop.now < 300 * 4 * program.elementMs, 'in less virtual time than one whole reading');
});
