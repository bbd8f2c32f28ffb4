// Cells, texts, screenshots, menus and drags between points, on the simulated desktop.
import t from 'tap';
import { rect } from '../support/desk.js';
import { simulate } from '../support/simulation.js';

const line = (row, names, role = 'cell') => ({
  role: 'row',
  rect: rect(0, row * 20, 199, row * 20 + 19),
  children: names.map((name, i) => ({ role, name, rect: rect(i * 100, row * 20, i * 100 + 99, row * 20 + 19) })),
});

async function open(options) {
  const fruits = [
    ['Kiwi', '3.20'],
    ['kiwi', '1.00'],
    ['Lime', '0.50'],
    ['Plum', '0.50'],
  ];
  const rows = [line(0, ['Name', 'Price'], 'columnheader'), ...fruits.map((names, i) => line(i + 1, names))];
  const elements = [
    { role: 'table', rect: rect(0, 0, 199, 79), children: rows },
    { role: 'button', name: 'Box', rect: rect(250, 100, 349, 199) },
  ];
  const form = await simulate({ window: { elements }, ...options });
  const locate = (query) => form.host.locate(form.hwnd, query);
  return { ...form, elements, locate, table: locate({ role: 'table' }) };
}

t.test('a cell by text, by name and by index', async (t) => {
  const { table } = await open();
  const textOf = (row, column) => table.cell({ row, column }).text({ timeoutMs: 0 });
  t.strictSame(await Promise.all([textOf('Kiwi', 'Price'), textOf('kiwi', 1), textOf(3, /^Na/)]), [
    '3.20',
    '1.00',
    'Plum',
  ]);
  await t.rejects(textOf('Kiwi', 'Cost'), { code: 'NOT_FOUND', message: /the columns 'Name', 'Price'/ });
  t.equal(await table.cell({ row: '0.50', column: 0 }).count(), 2);
  for (const address of [{ row: -1, column: 0 }, { row: 0 }, { row: 0, column: 0, sheet: 1 }])
    t.throws(() => table.cell(address), { code: 'INVALID_ARGUMENT' });
});

t.test('a cell whose row comes to show something else is sought anew', async (t) => {
  const { desktop, table, elements, window } = await open({ plugin: 'human' });
  const [, kiwi, , lime] = elements[0].children;
  desktop.after(100, () => ([kiwi.children[0].name, lime.children[0].name] = ['Lime', 'Kiwi']));
  await table.cell({ row: 'Kiwi', column: 'Price' }).click();
  const presses = window.events.filter(({ type }) => type === 'down');
  t.strictSame(
    presses.map(({ x, y }) => [Math.floor(x / 100), Math.floor(y / 20)]),
    [[1, 3]],
  );
});

t.test('allTexts takes in what is out of view', async (t) => {
  const { table, locate } = await open();
  t.strictSame(await table.locate({ role: 'cell', name: /^[a-z]+$/i }).allTexts(), ['Kiwi', 'kiwi', 'Lime', 'Plum']);
  t.strictSame(await locate({ name: 'Fig' }).allTexts(), []);
  await t.rejects(locate({ rect: rect(0, 0) }).allTexts(), { code: 'INVALID_ARGUMENT' });
});

t.test("a screenshot has the match's pixels", async (t) => {
  const { window, locate } = await open();
  window.fill(rect(250, 100, 349, 199), 0x102030);
  const { width, height, data } = await locate({ name: 'Box' }).screenshot();
  t.strictSame([width, height, ...data.subarray(0, 3), ...data.subarray(-4, -1)], [100, 100, 16, 32, 48, 16, 32, 48]);
});

t.test('a drag between two points', async (t) => {
  const { window, locate } = await open();
  await locate({ name: 'Lime' }).dragTo(locate({ name: 'Box' }), {
    position: { x: 5, y: 2 },
    targetPosition: { x: 90, y: 3 },
  });
  const ends = window.events.filter(({ type }) => type === 'down' || type === 'up').map(({ x, y }) => [x, y]);
  t.strictSame(ends, [
    [5, 62],
    [340, 103],
  ]);
});

t.test('defaultTimeoutMs', async (t) => {
  const { desktop, locate } = await open({ defaultTimeoutMs: 60_000 });
  for (const call of ['click', 'waitFor']) {
    const startMs = desktop.now;
    await t.rejects(locate({ name: 'Fig' })[call](), { code: 'NOT_FOUND' });
    t.equal(Math.round((desktop.now - startMs) / 1000), 60);
  }
  await t.rejects(open({ defaultTimeoutMs: -1 }), { code: 'INVALID_ARGUMENT' });
});

t.test('a context menu, which is closed again after a failure', async (t) => {
  const fired = [];
  const menu = { role: 'menu', hidden: true, rect: rect(200, 200, 299, 239), children: [] };
  menu.children = ['Copy\tCtrl+C', 'Copy To…'].map((name, i) => ({
    role: 'menuitem',
    name,
    rect: rect(200, 200 + i * 20, 299, 219 + i * 20),
  }));
  function onEvent({ type, button, y }) {
    if (type === 'up' && button === 0) fired.push(menu.children[Math.floor((y - 200) / 20)].name);
    if (type === 'up' || type === 'keydown') menu.hidden = !(type === 'up' && button !== 0);
  }
  const elements = [{ role: 'generic', name: 'File', rect: rect(0, 0, 99, 19) }, menu];
  const { host, hwnd } = await simulate({ window: { elements, onEvent } });
  const file = host.locate(hwnd, { name: 'File' });
  for (const name of ['Copy', 'copy to']) await file.chooseMenuItem([name]);
  await t.rejects(file.chooseMenuItem(['Cpy']), { code: 'NOT_FOUND', message: /nearest are 'Copy/ });
  await t.rejects(file.chooseMenuItem([]), { code: 'INVALID_ARGUMENT', pressed: false });
  t.strictSame([fired, menu.hidden], [['Copy\tCtrl+C', 'Copy To…'], true]);
});

t.test('a field with no name goes by the label on its left, or else above it', async (t) => {
  const label = (name, left, top) => ({ role: 'generic', name, rect: rect(left, top, left + 49, top + 19) });
  const field = (left, top) => ({ role: 'textbox', rect: rect(left, top, left + 99, top + 19), text: '' });
  const fields = [field(60, 0), field(170, 0), field(0, 65)];
  const elements = [label('Host:', 0, 0), label('Notes', 0, 40), ...fields];
  const { host, hwnd } = await simulate({ window: { elements } });
  const locate = (query) => host.locate(hwnd, query);
  for (const name of ['Host:', 'Notes']) await locate({ name }).fill(`in ${name}`);
  t.strictSame(
    fields.map(({ text }) => text),
    ['in Host:', '', 'in Notes'],
  );
  const queries = [{ name: 'Host:' }, { name: 'Notes' }, { name: 'Notes', role: 'textbox' }];
  t.strictSame(await Promise.all(queries.map((query) => locate(query).text())), ['in Host:', 'Notes', 'in Notes']);
});
