import t from 'tap';
import { contextOf } from '../../dist/src/host/open.js';
import { confirmedSelector, formatChain, uniqueSelectors } from '../../dist/src/tools/unique-selector.js';
import { rect } from '../support/desk.js';
import { simulate } from '../support/simulation.js';

const line = (row) => rect(0, 20 * row, 199, 20 * row + 19);
const at = (row, role, name, more) => ({ role, name, rect: line(row), ...more });
const around = (role, name, ...children) => ({
  role,
  name,
  rect: { ...children[0].rect, bottom: children.at(-1).rect.bottom },
  children,
});
const fruit = (row, name) => around('row', '', at(row, 'generic', name), at(row + 1, 'button', 'Delete'));

async function open(t, elements) {
  const { host, hwnd, window } = await simulate({ window: { width: 200, height: 600, elements } });
  t.teardown(() => host.close());
  const context = contextOf(host);
  const listed = await context.engine.query('listElements', hwnd);
  const inRow = (row) => listed.findLast(({ bounds }) => bounds.top === 20 * row);
  return { host, hwnd, window, context, listed, inRow };
}

t.test('the shortest selector is chosen, and its code matches that element alone', async (t) => {
  const { host, hwnd, context, listed, inRow } = await open(t, [
    at(0, 'button', 'Save'),
    at(1, 'button', 'Open'),
    at(2, 'link', 'Open'),
    at(3, 'textbox', '', { id: 'town' }),
    at(4, 'slider', ''),
    around('group', 'Billing', at(5, 'button', 'Edit')),
    around('group', 'Shipping', at(6, 'button', 'Edit')),
    around('table', 'Ours', fruit(7, 'Kiwi'), fruit(9, 'Lime')),
    around('table', 'Theirs', fruit(11, 'Kiwi'), fruit(13, 'Plum')),
    at(15, 'button', 'Twin'),
    at(16, 'button', 'Twin'),
    at(17, 'button', "It's \\ `${a}`"),
    at(18, 'button', 'Far'),
    at(50, 'button', 'Far'),
    at(19, 'button', 'Save', { hidden: true }),
  ]);
  const expected = {
    0: "locate({ name: 'Save' })",
    2: "locate({ role: 'link', name: 'Open' })",
    3: "locate({ id: 'town' })",
    4: "locate({ role: 'slider' })",
    5: "locate({ role: 'group', name: 'Billing' }).locate({ name: 'Edit' })",
    10: "locate({ role: 'row' }).filter({ hasText: 'Lime' }).locate({ name: 'Delete' })",
    12: "locate({ role: 'table', name: 'Theirs' }).locate({ role: 'row' }).filter({ hasText: 'Kiwi' }).locate({ name: 'Delete' })",
    16: "locate({ name: 'Twin' }).nth(1)",
    17: "locate({ name: 'It\\'s \\\\ `${a}`' })",
    18: "locate({ name: 'Far' }).nth(0)",
  };
  for (const [row, code] of Object.entries(expected)) {
    const chain = await confirmedSelector(context, hwnd, listed, inRow(row));
    t.equal(formatChain(chain), code);
    const locator = new Function('host', 'hwnd', `return host.${formatChain(chain, 'hwnd')}`)(host, hwnd);
    t.strictSame([await locator.count(), await locator.all()], [1, [{ hwnd, rect: line(Number(row)) }]]);
  }
});

t.test('an old list is enough to choose, and only the live window confirms', async (t) => {
  const { hwnd, window, context, listed, inRow } = await open(t, [at(0, 'button', 'Save')]);
  window.elements.push(at(1, 'link', 'Save'));
  t.strictSame(await confirmedSelector(context, hwnd, listed, inRow(0)), [{ query: { role: 'button', name: 'Save' } }]);
  window.elements[0] = at(0, 'button', 'Save');
  t.equal(await confirmedSelector(context, hwnd, listed, inRow(0)), null, 'another element has taken its place');
  window.close();
  const [best] = uniqueSelectors(context.desktop, listed, inRow(0));
  t.strictSame(best, [{ query: { name: 'Save' } }]);
});

t.test('a row goes by a cell that shows, and not by its whole text', async (t) => {
  const entry = (row, title) => around('row', '', at(row, 'cell', 'Web'), at(row + 1, 'cell', title));
  const { context, listed } = await open(t, [around('table', '', entry(0, 'Bank'), entry(2, 'Shop'))]);
  const parts = (row) => [
    'secret' + row.key,
    ...listed.filter((each) => each.parent?.key === row.key).map(({ name }) => name),
  ];
  const told = listed.map((each) =>
    each.role === 'row' ? { ...each, parts: parts(each), content: parts(each).join(' ') } : each,
  );
  const [chain] = uniqueSelectors(
    context.desktop,
    told,
    told.findLast(({ role }) => role === 'row'),
  );
  t.equal(formatChain(chain), "locate({ role: 'row', name: 'Shop' })");
});
