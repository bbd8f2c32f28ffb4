// Whole actions against a modelled page in Chromium.
import t from 'tap';
import { portsOf } from '../../../dist/src/desktop/simulated/index.js';
import { browser, CHROMIUM, shopPage, tag } from '../model/chromium.js';
import { button, rowBox } from '../model/controls.js';
import { start } from '../model/program.js';

const open = (t) => start(t, CHROMIUM, shopPage);

t.test('selectOption in a select', async (t) => {
  const { locate, log } = await open(t);
  await locate({ name: 'Size' }).selectOption('Large');
  t.strictSame(log, ['chose Large']);
});

t.test('an overlay refuses a click, although the first hit test names the target', async (t) => {
  const { locate, log, program } = await open(t);
  await locate({ name: 'Buy' }).click();
  // The overlay comes first in the tree, so a guess from the boxes misses it too.
  const overlay = tag('Group', 'group', 'Cookies', [0, 40, 600, 380], button(program, 'overlay'), { z: 1 });
  program.page.children.unshift(overlay);
  await t.rejects(locate({ name: 'Buy' }).click({ timeoutMs: 0 }), { code: 'TARGET_COVERED', message: /Cookies/ });
  t.strictSame(log, ['Buy']);
});

t.test('an overlay that comes with the pointer refuses the press', async (t) => {
  const { locate, log, program, desktop } = await open(t);
  const overlay = tag('Group', 'group', 'Offer', [280, 230, 200, 100], button(program, 'overlay'), { z: 1 });
  const { children } = program.page;
  const hasMoved = () => desktop.events.some(({ type }) => type === 'move');
  Object.defineProperty(program.page, 'children', { get: () => (hasMoved() ? [overlay, ...children] : children) });
  await t.rejects(locate({ name: 'Buy' }).click({ timeoutMs: 2000 }), { code: 'TARGET_COVERED', message: /Offer/ });
  t.strictSame(log, []);
});

t.test('rows are only rows', async (t) => {
  const { locate, log } = await open(t);
  t.equal(await locate({ role: 'row' }).count(), 3);
  await locate({ role: 'row', nth: 2 }).click();
  t.strictSame(log, ['row Lime']);
  t.equal(await locate({ role: 'table' }).cell({ row: 0, column: 'Price' }).text(), '3.20');
});

t.test('a heading, an alert and a tab panel match', async (t) => {
  const { locate } = await open(t);
  for (const [role, text] of Object.entries({ heading: 'Checkout', alert: 'Card declined', tabpanel: 'Details' })) {
    await t.rejects(locate({ role }).waitFor({ state: 'gone', timeoutMs: 100 }), { code: 'TIMEOUT' }, role);
    t.equal(await locate({ role }).text(), text);
  }
});

t.test('a reading of all that is in view has levels and values', async (t) => {
  const { desktop, hwnd } = await open(t);
  const all = portsOf(desktop)
    .elements.treeOf(hwnd, 1000)
    .find({ wanted: () => true, inViewOnly: true, withValues: true });
  t.strictSame(
    all.filter(({ level }) => level).map(({ name, level }) => [name, level]),
    [['Checkout', 2]],
  );
  t.strictSame(
    all.flatMap(({ value }) => value || []),
    ['Small', 'old'],
  );
});

t.test('a textarea takes a line break, and a field of one line refuses it', async (t) => {
  const { locate, log } = await open(t);
  await locate({ name: 'Notes' }).fill('one\ntwo');
  t.equal(await locate({ name: 'Notes' }).text(), 'one\ntwo');
  await t.rejects(locate({ name: 'Town' }).fill('one\ntwo'), { code: 'INVALID_ARGUMENT', pressed: false });
  t.strictSame(log, []);
});

t.test("a link's text is not its address", async (t) => {
  const { locate } = await open(t);
  t.equal(await locate({ role: 'link' }).text(), 'Terms');
});

t.test('check, expand, what overflows its parent, and what is far down', async (t) => {
  const { locate, log, program } = await open(t);
  await locate({ name: 'Gift' }).check();
  t.equal(program.page.children.find(({ Name }) => Name === 'Gift').ToggleToggleState, 1);
  await locate({ name: 'Citrus' }).expand();
  for (const name of ['Orange', 'Help', 'Imprint']) await locate({ name }).click();
  t.strictSame(log, ['selected Citrus', 'selected Orange', 'Help', 'Imprint']);
});

function longPage(program) {
  program.elementMs = 10;
  const lines = Array.from({ length: 600 }, (_, i) =>
    tag('Text', 'description', `Line ${i}`, rowBox([10, 80, 200], i)),
  );
  return browser(program, [tag('Button', 'button', 'Buy', [10, 50, 80, 24], button(program, 'Buy')), ...lines]);
}

t.test('a page that takes over 5 s in one call is found in, given the time', async (t) => {
  const { locate, log } = await start(t, CHROMIUM, longPage);
  await t.rejects(locate({ name: 'Buy' }).click({ timeoutMs: 3000 }), {
    code: 'TIMEOUT',
    message: /its program answers/,
  });
  await locate({ name: 'Buy' }).click({ timeoutMs: 60_000 });
  await locate({ role: 'button', name: 'Buy' }).click({ timeoutMs: 3000 });
  t.strictSame(log, ['Buy', 'Buy']);
});
