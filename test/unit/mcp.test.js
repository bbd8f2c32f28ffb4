// The server's rules, on the simulated desktop: refs, permissions and the size of answers.
import { keyCode } from 'mousewright';
import t from 'tap';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { refIn, serveHost } from '../support/mcp.js';
import { simulate } from '../support/simulation.js';

const at = (row, column, columns = 1) => rect(column * 100, row * 20, (column + columns) * 100 - 1, row * 20 + 19);
const refused = (code, text = '') => ({ isError: true, text: new RegExp(`^${code}: [^]*${text}`) });

/** `role` is that of each row's container. With null, the rows' parts lie side by side in the window. */
async function open(t, { role = 'listitem', more = [], ...options } = {}) {
  const rows = ['Kiwi', 'Lime', 'Plum'].map((name, i) => [
    { role: 'generic', name, rect: at(i, 0) },
    { role: 'generic', name: '1', rect: at(i, 1) },
    { role: 'button', name: 'Add', rect: at(i, 2) },
  ]);
  const listed = rows.flatMap((children, i) => (role ? { role, rect: at(i, 0, 3), children } : children));
  const elements = [{ role: 'generic', rect: rect(0, 0, 399, 299), children: [...listed, ...more] }];
  const added = [];
  function onEvent({ type, x, y }) {
    const [fruit, count] = (type === 'up' && x >= 200 && rows[Math.floor(y / 20)]) || [];
    if (fruit) added.push(fruit.name);
    if (count) count.name = String(Number(count.name) + 1);
  }
  const form = await simulate({ window: { title: 'Shop', elements, onEvent }, ...options });
  const tools = await serveHost(t, form.host, { titles: ['Shop'] });
  const recycle = () => ([rows[0][0].name, rows[1][0].name] = [rows[1][0].name, rows[0][0].name]);
  return { ...form, ...tools, rows, elements, added, recycle, snapshot: await tools.must('snapshot') };
}

for (const role of ['listitem', 'generic', null]) {
  t.test(`rows as ${role}: a ref lasts, also while its own clicks change its row`, async (t) => {
    const { must, snapshot, added } = await open(t, { role });
    const ref = refIn(snapshot, 'Lime', 'Add');
    t.match(await must('click', { ref }), /^Code: await host\.locate\(.*\.click\(\);\n[^]*: "2"/);
    await must('click', { ref });
    t.strictSame(added, ['Lime', 'Lime']);
    t.equal(refIn(await must('snapshot'), 'Lime', 'Add'), ref);
  });

  t.test(
    `rows as ${role}: a ref whose row shows something else is refused, before and after a new snapshot`,
    async (t) => {
      const { call, must, snapshot, recycle, added } = await open(t, { role });
      const ref = refIn(snapshot, 'Kiwi', 'Add');
      recycle();
      exactly(
        t,
        await call('click', { ref }),
        refused('NOT_FOUND', "stale: the button 'Add' beside 'Kiwi'.*Nothing was pressed"),
      );
      const fresh = refIn(await must('snapshot'), 'Kiwi', 'Add');
      exactly(t, await call('click', { ref }), refused('NOT_FOUND'));
      await must('click', { ref: fresh });
      t.strictSame(added, ['Kiwi']);
    },
  );
}

t.test('a click that deletes its row does not leave its ref to the row that moves up', async (t) => {
  const rows = ['Invoice 1', 'Invoice 2'].map((name, i) => [
    { role: 'generic', name: ['First', 'Second'][i], rect: at(i, 0) },
    { role: 'generic', name, rect: at(i, 1) },
    { role: 'button', name: 'Delete', rect: at(i, 2) },
  ]);
  const elements = rows.map((children, i) => ({ role: 'listitem', rect: at(i, 0, 3), children }));
  const onEvent = ({ type }) => type === 'up' && rows.forEach(([, each], i) => (each.name = `Invoice ${i + 2}`));
  const { host, presses } = await simulate({ window: { title: 'Bills', elements, onEvent } });
  const { call, must } = await serveHost(t, host, { titles: ['Bills'] });
  const ref = refIn(await must('snapshot'), 'Delete');
  await must('click', { ref });
  exactly(t, await call('click', { ref }), refused('NOT_FOUND', 'stale'));
  t.equal(presses().length, 1);
});

t.test('a row that changes while the pointer is on its way is not pressed', async (t) => {
  const { desktop, call, snapshot, recycle, presses } = await open(t, { plugin: 'human' });
  desktop.after(150, recycle);
  exactly(t, await call('click', { ref: refIn(snapshot, 'Kiwi', 'Add') }), { isError: true });
  t.strictSame(presses(), []);
});

t.test('a ref whose element has gone does not find one that is like it', async (t) => {
  const { call, snapshot, elements, presses } = await open(t, {
    more: [{ role: 'button', name: 'Pay', rect: at(5, 0) }],
  });
  elements[0].children.splice(-1, 1, { role: 'button', name: 'Pay', rect: at(5, 0) });
  exactly(t, await call('click', { ref: refIn(snapshot, 'Pay') }), refused('NOT_FOUND', 'stale'));
  exactly(t, await call('click', { ref: 'e999' }), refused('INVALID_ARGUMENT', 'no ref'));
  t.strictSame(presses(), []);
});

t.test('an answer tells a new dialog first, and keys wait until it has been told', async (t) => {
  const { desktop, hwnd, call, must, rows } = await open(t);
  rows[2][0].name = 'Pear';
  const elements = [
    { role: 'dialog', name: 'Sure?', rect: at(0, 0, 2), children: [{ role: 'button', name: 'Yes', rect: at(0, 0) }] },
  ];
  const dialog = desktop.addWindow({ owner: hwnd, title: 'Sure?', x: 900, elements });
  const { text } = await call('press', { keys: 'Enter' });
  t.match(text, /^INPUT_BLOCKED: .*Nothing was pressed.\nOpened: dialog w2 "Sure\?"[^]*button "Yes"[^]*Pear/);
  t.equal(desktop.events.filter(({ type }) => type === 'keydown').length, 0);
  await must('press', { text: 'y' });
  t.equal(dialog.text, 'y');
});

t.test('a window that is not allowed is neither named, read nor given input', async (t) => {
  const { desktop, window, call, must, snapshot } = await open(t);
  const secret = desktop.addWindow({
    title: 'Shop secrets',
    x: 900,
    elements: [{ role: 'button', name: 'Vault', rect: at(0, 0) }],
  });
  await must('press', { text: 'a' });
  t.strictSame([window.text, secret.text], ['a', '']);
  for (const keys of ['Alt+Tab', 'Meta', 'Super+R', 'Ctrl+Alt+T', 'Alt+F2', 'Ctrl+Escape', '0x5b'])
    exactly(t, await call('press', { keys }), refused('INVALID_ARGUMENT', 'may take'), keys);
  for (const name of ['snapshot', 'screenshot', 'close'])
    exactly(t, await call(name, { window: 'w2' }), refused('WINDOW_GONE', 'no allowed window'));
  exactly(t, await call('launch', { command: 'sh' }), refused('INVALID_ARGUMENT', 'not allowed'));
  desktop.addWindow({ title: 'Shop secrets, on top', topmost: true });
  const covered = await call('click', { ref: refIn(snapshot, 'Add') });
  exactly(t, covered, refused('TARGET_COVERED', 'not an allowed one'));
  const answers = [covered, await call('windows'), await call('snapshot'), await call('screenshot')];
  t.notMatch(JSON.stringify(answers), /secrets|Vault/);
});

t.test('a point counts in the latest screenshot, and only while that fits the window', async (t) => {
  const { window, call, must, added } = await open(t);
  const point = { x: 250, y: 30 };
  exactly(t, await call('click', point), refused('INVALID_ARGUMENT', 'Take one'));
  exactly(t, await call('screenshot'), { text: /400×300/, image: { mimeType: 'image/png' } });
  exactly(t, await call('click', { x: 400, y: 0 }), refused('INVALID_ARGUMENT', 'outside'));
  t.match(await must('click', point), /^Code: await host\.MouseClick\(/);
  window.resize({ width: 500, height: 300 });
  exactly(t, await call('click', point), refused('INVALID_ARGUMENT', 'changed its size'));
  t.strictSame(added, ['Lime']);
});

t.test('a password is in no answer', async (t) => {
  const field = { role: 'textbox', name: 'PIN', password: true, rect: at(5, 0) };
  const { must, snapshot } = await open(t, { more: [field] });
  const answers = [
    await must('fill', { ref: refIn(snapshot, 'PIN'), text: 'hunter' }),
    await must('press', { text: 'two' }),
  ];
  t.equal(field.text, 'huntertwo');
  t.notMatch([...answers, await must('snapshot')].join(), /hunter|two/);
});

t.test('a long answer is cut, and says how to narrow it', async (t) => {
  const more = Array.from({ length: 200 }, (_, i) => ({
    role: 'link',
    name: `${i} ${'long '.repeat(40)}`,
    rect: rect(i, 200, i, 210),
  }));
  const { must, snapshot } = await open(t, { more });
  t.ok(snapshot.length <= 20_000 && snapshot.length > 19_000, `${snapshot.length} characters`);
  t.match(snapshot, /left out\. Narrow it: .*find/);
  t.match(await must('snapshot', { find: '199 long' }), /^- link "199 long[^\n]*\[ref=e\d+\]$/);
});

t.test('wait sees a text come and go, and fails if it does not', async (t) => {
  const { desktop, call, must, rows } = await open(t);
  desktop.after(3000, () => (rows[0][0].name = 'Saved'));
  t.match(await must('wait', { text: 'saved' }), /'saved' is shown[^]*: Saved/);
  exactly(t, await call('wait', { text: 'Saved', gone: true, timeoutMs: 500 }), refused('TIMEOUT'));
  t.match(await must('wait', { text: 'Kiwi', gone: true }), /is not shown/);
});

t.test('after the panic key, no tool works', async (t) => {
  const { desktop, host, call, snapshot, presses } = await open(t, { panicKey: 'Pause' });
  const panic = new Promise((resolve) => host.on('panic', resolve));
  desktop.person.keyDown(keyCode('Pause'));
  await panic;
  exactly(t, await call('click', { ref: refIn(snapshot, 'Add') }), refused('ABORTED', 'panic key'));
  t.strictSame(presses(), []);
});

t.test("refs outlast a combo box's new name, and the texts beside an editor", async (t) => {
  const box = { role: 'combobox', name: 'Small', text: '', rect: at(4, 0) };
  const panes = [0, 1].map((i) => ({
    role: 'generic',
    rect: at(6 + i, 0, 2),
    children: [
      { role: 'textbox', multiline: true, rect: at(6 + i, 0) },
      { role: 'generic', name: `Line ${i}`, rect: at(6 + i, 1) },
    ],
  }));
  const { must, snapshot } = await open(t, { more: [box, ...panes] });
  [box.name, panes[0].children[1].name] = ['Large', 'Modified'];
  await must('fill', { ref: refIn(snapshot, 'textbox'), text: 'hello' });
  t.equal(panes[0].children[0].text, 'hello');
  t.equal(refIn(await must('snapshot'), 'combobox'), refIn(snapshot, 'combobox'));
});

t.test('a menu item is not said to toggle, and a search in vain points to the screenshot', async (t) => {
  const { must, snapshot } = await open(t, {
    more: [{ role: 'menuitem', name: 'File', checked: false, rect: at(4, 0) }],
  });
  t.match(snapshot, /menuitem "File" \[ref/);
  t.match(await must('snapshot', { find: 'Mango' }), /^Nothing in view.*screenshot/);
});
