import { AssertionError } from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { parseTableMap } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { inside, rect } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';

const NOW = { timeoutMs: 0 };
const line = (i, left = 0, right = 99) => rect(left, 20 * i, right, 20 * i + 19);

async function openForm(options) {
  const rowOf = (name, i) => ({
    role: 'row',
    rect: line(i, 200, 399),
    children: [
      { role: 'generic', name, rect: line(i, 200, 299) },
      { role: 'checkbox', name: 'Keep', rect: line(i, 300, 399) },
    ],
  });
  const form = {
    label: { role: 'generic', name: 'Town', rect: line(0, 0, 49) },
    town: { role: 'textbox', id: 'town', text: 'old', rect: line(0, 50, 149) },
    code: { role: 'textbox', name: 'Code', maxLength: 3, rect: line(1) },
    pin: { role: 'textbox', name: 'PIN', password: true, maxLength: 6, rect: line(2) },
    size: {
      role: 'combobox',
      name: 'Size',
      text: 'Small',
      rect: line(3),
      children: ['Small', 'Large'].map((name, i) => ({ role: 'option', name, rect: line(4 + i, 100, 199) })),
    },
    volume: { role: 'slider', name: 'Volume', text: '5', rect: line(4) },
    send: { role: 'button', name: 'Save as…', rect: line(5) },
    list: {
      role: 'list',
      name: 'Fruit',
      rect: rect(200, 0, 399, 99),
      children: Array.from({ length: 50 }, (_, i) => rowOf(`Fruit ${i}`, i)),
    },
  };
  const simulation = await simulate({ window: { elements: Object.values(form) }, ...options });
  return { ...simulation, form, locate: (query) => simulation.host.locate(simulation.hwnd, query) };
}

t.test('scopes, filters, neighbours and states', async (t) => {
  const { locate, form, presses } = await openForm();
  const rows = locate({ role: 'row' });
  t.strictSame([await rows.count(), (await rows.all()).length], [50, 5]);
  t.equal(await rows.nth(-1).locate({ role: 'generic' }).text(), 'Fruit 49');
  t.equal(await locate({ role: 'textbox', rightOf: locate({ name: 'Town' }) }).text(), 'old');
  t.equal((await locate({ role: 'textbox', below: locate({ name: 'Code' }) }).state()).name, 'PIN');
  t.equal(
    await locate({ rect: line(1, 200, 399) })
      .locate({ role: 'generic', name: /Fruit/ })
      .text(),
    'Fruit 1',
  );
  t.strictSame(await locate({ id: 'town' }).state(), {
    role: 'textbox',
    name: '',
    value: 'old',
    enabled: true,
    focused: false,
  });
  await t.rejects(locate({ name: 'Keep' }).click(NOW), {
    code: 'AMBIGUOUS',
    message: /role: 'row' }\).filter\({ hasText: 'Fruit 0' }\)/,
  });
  t.strictSame(presses(), []);

  const keep = rows.filter({ hasText: /Fruit 40/ }).locate({ name: 'Keep' });
  for (let i = 0; i < 2; i++) await keep.check();
  t.strictSame([presses().length, form.list.children[40].children[1].checked], [1, true]);
  t.equal(
    await rows
      .filter({ has: { checked: true } })
      .locate({ role: 'generic' })
      .text(),
    'Fruit 40',
  );
  for (const call of [
    () => rows.nth(0.5),
    () => rows.filter({}),
    () => locate({ name: 'a', rightOf: {} }),
    () => locate({ checked: 1 }),
  ])
    t.throws(call, { code: 'INVALID_ARGUMENT' });
});

t.test('names are folded, and an exact one wins', async (t) => {
  const names = ['Save as...', 'Don’t', 'Cafe\u0301', 'Op\u00adtions\u200e', 'Cafe'];
  const { locate, window, form } = await openForm();
  t.strictSame((await locate({ name: 'Save as...' }).waitFor()).rect, form.send.rect);
  window.elements.push(...names.map((name, i) => ({ role: 'button', name, rect: line(7 + i) })));
  for (const [i, name] of ['save as...', "don't", 'Café', 'Options', 'cafe'].entries())
    t.strictSame((await locate({ name }).waitFor(NOW)).rect, line(7 + i), name);
});

t.test('a press keeps off covers and inner controls, unless it is forced or placed', async (t) => {
  const { locate, window, presses } = await openForm();
  const send = locate({ role: 'button' });
  const cover = { role: 'group', name: 'Toast', rect: line(5, 0, 79) };
  window.elements.push(cover);
  await send.click();
  await locate({ role: 'row' }).nth(0).click();
  t.strictSame([inside(line(5, 80, 99), presses()[0]), inside(line(0, 200, 299), presses()[1])], [true, true]);
  cover.rect = line(5);
  for (const options of [{}, { position: { x: 3, y: 4 } }])
    await t.rejects(send.click({ ...options, ...NOW }), {
      code: 'TARGET_COVERED',
      message: /the group 'Toast'/,
      pressed: false,
    });
  await t.rejects(send.click({ position: { x: 100, y: 0 } }), { code: 'INVALID_ARGUMENT' });
  await send.click({ force: true, position: { x: 3, y: 4 } });
  t.hasStrict(presses()[2], { x: 3, y: 104 });
});

t.test('a target that changes after the scrolling still gets no press', async (t) => {
  const { desktop, locate, form, presses } = await openForm({ plugin: 'human' });
  const box = form.list.children[30].children[1];
  const poll = () => (box.rect.top < 100 ? desktop.after(150, () => (box.enabled = false)) : desktop.after(1, poll));
  poll();
  await t.rejects(locate({ name: 'Keep' }).nth(30).click({ timeoutMs: 3000 }), {
    code: 'INPUT_BLOCKED',
    pressed: false,
  });
  t.strictSame([presses(), box.rect.top < 100], [[], true]);
});

t.test('a list that makes its rows as they show is searched to its ends', async (t) => {
  const { desktop, locate, form } = await openForm();
  const rows = form.list.children;
  const update = () => (
    rows.forEach((row) => (row.hidden = row.rect.bottom < 0 || row.rect.top > 99)),
    desktop.after(1, update)
  );
  update();
  const list = locate({ name: 'Fruit' });
  for (const i of [37, 2]) {
    await list.locate({ name: `Fruit ${i}` }).scrollIntoView();
    t.equal(rows[i].hidden, false);
  }
  const absent = list.locate({ name: 'Fruit 99' });
  await t.rejects(absent.scrollIntoView(), { code: 'NOT_FOUND', pressed: false });
  await t.rejects(absent.scrollIntoView({ timeoutMs: 80 }), { code: 'TIMEOUT', pressed: false });
});

t.test('fill, selectOption and focus confirm their effect, and a password is shown nowhere', async (t) => {
  const report = path.join(tempFolder(t), 'report.html');
  const { host, locate, form, presses } = await openForm({ report: { path: report, typedText: true } });
  await locate({ id: 'town' }).fill('Åre');
  await locate({ name: 'PIN' }).fill('s3cret');
  await locate({ name: 'Volume' }).fill('12');
  await locate({ name: 'Size' }).selectOption('large');
  t.strictSame(
    [form.town, form.pin, form.volume, form.size].map(({ text }) => text),
    ['Åre', 's3cret', '12', 'Large'],
  );
  const count = presses().length;
  await locate({ role: 'button' }).focus();
  await locate({ name: 'Size' }).selectOption('Large');
  await t.rejects(locate({ role: 'button' }).check(), { code: 'UNSUPPORTED', pressed: false });
  for (const [name, text] of [
    ['Volume', '101'],
    ['Code', 'a\tb'],
    ['Save as…', 'a'],
  ])
    await t.rejects(locate({ name }).fill(text), { code: 'INVALID_ARGUMENT', pressed: false });
  t.strictSame([form.send.focused, presses().length], [true, count]);

  await t.rejects(locate({ name: 'Code' }).fill('abcd'), {
    code: 'NO_EFFECT',
    message: /holds 'abc' instead/,
    pressed: true,
  });
  await t.rejects(locate({ name: 'PIN' }).fill('s3cret-too'), {
    code: 'NO_EFFECT',
    message: /^(?!.*s3c).*another length/,
  });
  await host.close();
  t.strictSame(
    ['Åre', 's3c'].map((text) => fs.readFileSync(report, 'utf8').includes(text)),
    [true, false],
  );
});

t.test('expect waits, and its failure names the selector and both values', async (t) => {
  const { desktop, locate, form } = await openForm();
  const town = locate({ id: 'town' });
  desktop.after(3000, () => (form.town.text = 'New  town'));
  await expect(town).toHaveText('New town');
  await expect(town).not.toContainText(/old/);
  await expect(locate({ name: 'Fruit 30' })).not.toBeVisible();
  await expect(locate({ role: 'row' })).toHaveCount(50);
  const error = await expect(town)
    .toHaveText('Lund')
    .catch((error) => error);
  t.ok(error instanceof AssertionError);
  t.match(error.message, /the id 'town' to have the text 'Lund'.*Last seen: 'New {2}town'/);
  for (const assertion of [
    expect(town).toBeFocused,
    expect(town).not.toBeEnabled,
    expect(town).not.toBeVisible,
    expect(locate({ name: 'Nothing' })).not.toBeChecked,
  ])
    await t.rejects(assertion(NOW), { name: 'AssertionError' });
  await t.rejects(expect(locate({ name: 'PIN' })).toHaveText(''), { code: 'INVALID_ARGUMENT' });
  t.strictSame(desktop.events, []);
});

t.test('a map of version 3 holds the new queries, and one of version 2 cannot', async (t) => {
  const { host, hwnd } = await openForm();
  const mapOf = (version, regions) => parseTableMap(JSON.stringify({ version, regions }));
  const table = host.table(
    hwnd,
    parseTableMap(fs.readFileSync(new URL('../fixtures/version-3.json', import.meta.url))),
  );
  t.strictSame([await table.locate('town').text(), await table.locate('unchecked').count()], ['old', 50]);
  for (const query of [{ id: 'a' }, { role: 'row' }])
    t.throws(() => mapOf(2, { a: query }), { code: 'BAD_FILE', message: /"version": 3/ });
  for (const other of ['a', 'b']) t.throws(() => mapOf(3, { a: { name: 'a', in: other } }), { code: 'BAD_FILE' });
});
