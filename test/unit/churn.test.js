// Programs that change their elements while an action is under way.
import fc from 'fast-check';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { PLUGINS, inside, rect } from '../support/desk.js';
import { SEEDED, simulate } from '../support/simulation.js';

const FRUITS = ['Apple', 'Kiwi', 'Mango', 'Plum'];
const line = (i, left = 0, right = 399) => rect(left, 30 * i, right, 30 * i + 29);

const rowOf = (name, i) => ({
  role: 'row',
  rect: line(i),
  children: [
    { role: 'generic', name, rect: line(i, 0, 99) },
    { role: 'textbox', name: 'Note', rect: line(i, 100, 199) },
    { role: 'button', name: 'Delete', rect: line(i, 200, 299) },
  ],
});

/** A list of fruits. `log` gets the row, the element and the kind of each press, release and character. */
async function openList(options) {
  const rows = FRUITS.map(rowOf);
  const cover = { role: 'group', name: 'Toast', hidden: true, rect: rect(150, 0, 399, 119) };
  const log = [];
  function onEvent(event) {
    if (!['down', 'up', 'text'].includes(event.type)) return;
    const gets = (each) => (event.type === 'text' ? each.focused : inside(each.rect, event));
    const row = rows.find(({ children }) => children.some(gets));
    const isCovered = event.type === 'down' && !cover.hidden && gets(cover);
    log.push([event.type, row?.children[0].name, isCovered ? cover.name : row?.children.find(gets).name].join(' '));
  }
  const elements = [{ role: 'list', rect: rect(0, 0, 399, 119), children: rows }, cover];
  const simulation = await simulate({ window: { elements, onEvent }, ...options });
  const place = () =>
    rows.forEach((row, i) =>
      [row, ...row.children].forEach((each) => (each.rect = line(i, each.rect.left, each.rect.right))),
    );
  const changes = {
    recycle(by) {
      const names = rows.map(({ children }) => children[0].name);
      rows.forEach(({ children }, i) => (children[0].name = names[(i + by) % rows.length]));
    },
    sort: (by) => (rows.push(...rows.splice(0, by)), place()),
    remake: (i) => (rows[i] = structuredClone(rows[i])),
    cover: () => (cover.hidden = !cover.hidden),
    refocus: (to) =>
      rows.forEach(({ children }, i) => children.forEach((each, j) => (each.focused = i === to && j === 1 + (to % 2)))),
  };
  const locate = (query) => simulation.host.locate(simulation.hwnd, query);
  return { ...simulation, rows, log, changes, locate };
}

const SELECTORS = {
  filter: (locate, name) => locate({ role: 'row' }).filter({ hasText: 'Kiwi' }).locate({ name }),
  has: (locate, name) =>
    locate({ role: 'row' })
      .filter({ has: { name: 'Kiwi' } })
      .locate({ name }),
  neighbour: (locate, name) => locate({ name, rightOf: locate({ name: 'Kiwi' }) }),
};

for (const [kind, select] of Object.entries(SELECTORS))
  t.test(`${kind}: rows that get each other's text during the move are aimed at anew`, async (t) => {
    const { desktop, log, changes, locate } = await openList({ plugin: 'human' });
    desktop.after(200, () => changes.recycle(1));
    await select(locate, 'Delete').click();
    t.strictSame(log, ['down Kiwi Delete', 'up Kiwi Delete']);
  });

t.test('so is an index whose row has changed', async (t) => {
  const { desktop, rows, log, locate } = await openList({ plugin: 'human' });
  desktop.after(200, () => (rows[0].hidden = true));
  await locate({ name: 'Delete' }).nth(1).click();
  t.strictSame(log, ['down Mango Delete', 'up Mango Delete']);
});

t.test('no press or key reaches another element than the selector names', async (t) => {
  const change = fc.tuple(
    fc.nat(1500),
    fc.constantFrom('recycle', 'sort', 'remake', 'cover', 'refocus'),
    fc.integer({ min: 1, max: 3 }),
  );
  const calls = { click: 'Delete', fill: 'Note', press: 'Note' };
  const scene = fc.record({
    plugin: fc.constantFrom(PLUGINS[0], { plugin: 'human', pluginOptions: { speed: 2 } }),
    kind: fc.constantFrom(...Object.keys(SELECTORS)),
    call: fc.constantFrom(...Object.keys(calls)),
    timed: fc.array(change, { minLength: 1, maxLength: 12 }),
    afterKey: fc.nat(8),
  });
  const outcomes = {};
  await fc.assert(
    fc.asyncProperty(scene, async ({ plugin, kind, call, timed, afterKey }) => {
      const { desktop, host, log, changes, locate } = await openList(plugin);
      for (const [ms, name, by] of timed) desktop.after(ms, () => changes[name](by));
      // Typing takes no virtual time, so a key itself brings one change about.
      log.push = (entry) => {
        Array.prototype.push.call(log, entry);
        if (entry.startsWith('text') && afterKey-- === 0) changes[timed[0][1]](timed[0][2]);
      };
      const target = SELECTORS[kind](locate, calls[call]);
      const acting = call === 'click' ? target.click() : target[call](call === 'fill' ? 'x y z' : 'x');
      const outcome = await acting.then(() => 'ok').catch(({ code }) => code);
      await host.close();
      outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      const wrong = log.filter((entry) => !entry.startsWith('up') && !entry.endsWith(` Kiwi ${calls[call]}`));
      return wrong.length === 0 && (outcome !== 'ok' || log.length > 0);
    }),
    { ...SEEDED, numRuns: 400 },
  );
  t.ok(outcomes.ok > 200 && outcomes.FOCUS_REFUSED > 10, JSON.stringify(outcomes));
});

t.test('a button whose row becomes another while it is down is not fired', async (t) => {
  const { desktop, log, changes, locate } = await openList({ plugin: 'human' });
  const poll = () => (log.length > 0 ? changes.recycle(1) : desktop.after(1, poll));
  poll();
  await t.rejects(SELECTORS.filter(locate, 'Delete').click(), { code: 'NOT_FOUND', pressed: true });
  t.strictSame([log.includes('up Mango Delete'), log.length, desktop.buttonsDown], [false, 2, []]);
});

async function openForm(react) {
  const form = {
    pin: { role: 'textbox', name: 'PIN', password: true, rect: line(0) },
    notes: { role: 'textbox', name: 'Notes', rect: line(1) },
    other: { role: 'textbox', name: 'Other', rect: line(2) },
    box: { role: 'checkbox', name: 'Agree', rect: line(3) },
    dial: { role: 'slider', name: 'Dial', min: 0, max: 0, rect: line(4) },
  };
  const onEvent = (event, window) => react?.(event, { ...simulation, form, window });
  const simulation = await simulate({ window: { elements: Object.values(form), onEvent } });
  return { ...simulation, form, locate: (name) => simulation.host.locate(simulation.hwnd, { name }) };
}

const movesFocusAfter =
  (count) =>
  (event, { form, window }) => {
    if (event.type === 'keyup' || event.type === 'text') if (window.text.length === count) setFocus(form, form.other);
  };
const setFocus = (form, to) => Object.values(form).forEach((each) => (each.focused = each === to));

t.test('typing stops when the program moves the focus', async (t) => {
  const secret = await openForm(movesFocusAfter(3));
  await t.rejects(secret.locate('PIN').fill('open sesame'), {
    code: 'FOCUS_REFUSED',
    message: /^(?!.*sesame).*the focus is with the textbox 'Other'/,
    pressed: true,
  });
  t.equal(secret.window.text, 'ope');

  const selecting = await openForm(({ type }, { form }) => type === 'keyup' && setFocus(form, form.other));
  await t.rejects(selecting.locate('Notes').fill('a'), { code: 'FOCUS_REFUSED' });
  t.equal(selecting.window.text, '');

  for (const length of [115, 300]) {
    const long = await openForm(movesFocusAfter(110));
    const { code, message } = await long
      .locate('Notes')
      .fill('x'.repeat(length))
      .catch((error) => error);
    t.strictSame([code, Number(/p to (\d+)/.exec(message)[1]) >= long.form.other.text.length], ['FOCUS_REFUSED', true]);
  }
});

t.test('a time limit that is given holds for the effect', async (t) => {
  const turnsLate = ({ type }, { desktop, form }) => {
    if (type !== 'up') return;
    desktop.after(0, () => (form.box.checked = false));
    desktop.after(4000, () => (form.box.checked = true));
    form.box.checked = false;
  };
  await t.rejects((await openForm(turnsLate)).locate('Agree').check(), { code: 'NO_EFFECT', pressed: true });
  const { locate, form } = await openForm(turnsLate);
  await locate('Agree').check({ timeoutMs: 20_000 });
  t.equal(form.box.checked, true);
});

t.test('a control that is made anew at each change is read through its selector', async (t) => {
  const { host, hwnd, locate, window } = await openForm(({ type }, { window }) => {
    if (type === 'up' || type === 'keyup') window.elements.splice(0, Infinity, ...structuredClone(window.elements));
  });
  await host.locate(hwnd, { role: 'checkbox', checked: false }).check();
  await locate('Notes').fill('new');
  t.strictSame([window.elements[3].checked, window.elements[1].text], [true, 'new']);
});

t.test('a slider with no range, and a pattern that never ends, are refused', async (t) => {
  const { host, desktop, locate, form } = await openForm();
  await t.rejects(locate('Dial').fill('0'), { code: 'UNSUPPORTED', pressed: false });
  const [endless, text] = [/^(\w+\s?)+$/, `${'a'.repeat(60)}!`];
  t.equal(await locate(/^(\w+\s?)+r$/).count(), 1);
  form.box.name = form.notes.text = text;
  desktop.addWindow({ title: text });
  await t.rejects(locate(endless).click(), { code: 'INVALID_ARGUMENT', pressed: false });
  await t.rejects(expect(locate('Notes')).toHaveText(endless), { code: 'INVALID_ARGUMENT' });
  t.throws(() => host.windows.find({ title: endless }), { code: 'INVALID_ARGUMENT' });
});

t.test('two actions that scroll one list do not undo each other', async (t) => {
  const children = Array.from({ length: 60 }, (_, i) => ({ role: 'checkbox', name: `Box ${i}`, rect: line(i) }));
  // Each row settles a moment after a scroll, as in a list that animates.
  const onEvent = ({ type }) =>
    type === 'wheel' &&
    desktop.after(45, () => children.forEach((each) => (each.rect = { ...each.rect, left: each.rect.left ^ 1 })));
  const elements = [{ role: 'list', rect: rect(0, 0, 399, 119), children }];
  const { desktop, host, hwnd } = await simulate({ plugin: 'human', window: { elements, onEvent } });
  await Promise.all([20, 50].map((i) => host.locate(hwnd, { name: `Box ${i}` }).click()));
  t.strictSame(
    children.filter(({ checked }) => checked).map(({ name }) => name),
    ['Box 20', 'Box 50'],
  );
});
