// Whole actions against a modelled WPF form.
import t from 'tap';
import { start } from '../model/program.js';
import { appOf } from '../model/whole-window.js';
import { WPF, wpfForm } from '../model/wpf.js';

const open = (t) => start(t, WPF, wpfForm);

t.test('selectOption reads the choice from the selection, and scrolls in the popup', async (t) => {
  const { locate, log, program } = await open(t);
  const size = locate({ name: 'Size' });
  t.equal(await size.text(), 'Tiny');
  for (const name of ['Large', 'Large', 'Immense']) await size.selectOption(name);
  await t.rejects(size.selectOption('Absent', { timeoutMs: 300 }), { code: 'NOT_FOUND', message: /nearest/ });
  t.strictSame([log, program.popups], [['chose Large', 'chose Immense'], []]);
});

t.test('a line break is filled in, and never sends the form', async (t) => {
  const { locate, log } = await open(t);
  await locate({ name: 'Notes' }).fill('one\ntwo');
  t.equal(await locate({ name: 'Notes' }).text(), 'one\ntwo');
  await t.rejects(locate({ name: 'Customer' }).fill('one\ntwo'), { code: 'NO_EFFECT', message: /onetwo/ });
  t.strictSame(log, []);
});

t.test('a cell is a cell, and a row a row', async (t) => {
  const { locate } = await open(t);
  t.equal(await locate({ role: 'cell' }).count(), 2 * (await locate({ role: 'row' }).count()));
  t.equal(await locate({ role: 'cell', name: '1.50' }).text(), '1.50');
});

t.test('cells are read and filled, also in a row that does not exist until it shows', async (t) => {
  const { locate, program } = await open(t);
  const grid = locate({ role: 'table' });
  t.equal(await grid.cell({ row: 'Item 2', column: 'Price' }).text(), '');
  await grid.cell({ row: 1, column: 1 }).fill('9.99');
  await grid.cell({ row: 'Item 25', column: 'Price' }).scrollIntoView();
  await grid.cell({ row: 25, column: 'Price' }).fill('0.01');
  const changed = program.orders.filter(([, price]) => /^(9\.99|0\.01)$/.test(price));
  t.strictSame(changed, [
    ['Item 1', '9.99'],
    ['Item 25', '0.01'],
  ]);
  await grid.selectOption('Item 4');
  t.equal(program.focus.row, 4);
});

t.test('check, expand and a menu', async (t) => {
  const { locate, log, desktop, host, hwnd, program } = await open(t);
  await locate({ name: 'Gift' }).check();
  t.equal(program.main.children.find(({ Name }) => Name === 'Gift').ToggleToggleState, 1);
  await locate({ name: 'Fruit' }).expand();
  // The middle of an expanded item's rect is on one of its leaves.
  for (const name of ['Lime', 'Fruit']) await locate({ name }).click();
  await (await appOf({ desktop, host, hwnd })).chooseMenuItem(['File', 'Export', 'Picture']);
  t.strictSame(log, ['selected Fruit', 'selected Lime', 'selected Fruit', 'Picture']);
});

t.test('collapse, and the own menu of an element', async (t) => {
  const { locate, log, program } = await open(t);
  const [fruit] = program.main.children.find(({ Name }) => Name === 'Kinds').children;
  fruit.ExpandCollapseExpandCollapseState = 1;
  await locate({ name: 'Fruit' }).collapse();
  t.equal(fruit.ExpandCollapseExpandCollapseState, 0);
  await locate({ name: 'File' }).chooseMenuItem(['Export', 'Text']);
  t.strictSame(log, ['selected Fruit', 'Text']);
});

t.test('a heading matches, and what is collapsed is hidden', async (t) => {
  const { locate } = await open(t);
  t.equal(await locate({ role: 'heading' }).text({ timeoutMs: 0 }), 'Delivery');
  await t.rejects(locate({ name: 'Collapsed' }).click({ timeoutMs: 100 }), { code: 'NOT_FOUND', message: /hidden/ });
});
