// The tools in real programs, whose state is read without the server.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root, until } from '../lab/tools.js';
import { envOfHome, SETTINGS, SHEET } from '../support/applications.js';
import { openChurn } from '../support/churn.js';
import { exactly } from '../support/exactly.js';
import { refIn, startServer } from '../support/mcp.js';
import { openOrders } from '../support/orders.js';
import { tempFolder } from '../support/programs.js';

const PYTHON = '/usr/bin/python3';

for (const toolkit of ['gtk 3', 'gtk 4', 'qt 5', 'chromium', 'firefox'])
  t.test(`${toolkit}: a form is filled by the refs of one snapshot, and its code does the same`, async (t) => {
    const wanted = { Customer: 'Åsa', Size: 'Large', Gift: true, fruits: ['Apple', 'Plum'], fired: ['Line 50'] };
    const lines = [];
    await t.test('by the tools', async (t) => {
      const { host, app, assertState } = await openOrders(t, toolkit);
      await app.locate({ name: 'Order' }).waitFor({ timeoutMs: 60_000 });
      const { must } = await startServer(t, ['--window', host.windows.get(app.hwnd).title]);
      const snapshot = await must('snapshot');
      const act = async (...call) => {
        const answer = await must(...call);
        lines.push(/^Code: (.*)/.exec(answer)[1].replace(/waitFor\({ title: '.*?' }\)/, 'get(app.hwnd)'));
        return answer;
      };
      await act('fill', { ref: refIn(snapshot, 'textbox "Customer"'), text: 'Åsa' });
      await act('select_option', { ref: refIn(snapshot, 'combobox "Size"'), option: 'Large' });
      await act('set_checked', { ref: refIn(snapshot, '"Gift"'), checked: true });
      await act('click', { ref: refIn(snapshot, 'Kiwi', /\d/.test(toolkit) ? ' "Delete"' : 'button "Delete"') });
      t.match(
        await must('scroll', { ref: refIn(snapshot, '"Line 1"'), direction: 'down' }),
        /No longer shown: .*"Line 0"/,
      );
      await act('click', { ref: refIn(await act('scroll', { name: 'Line 50' }), '"Line 50"') });
      await assertState(t, { ...wanted, Trap: 50 });
    });
    await t.test('by their code', async (t) => {
      const { host, app, assertState } = await openOrders(t, toolkit);
      await app.locate({ name: 'Order' }).waitFor({ timeoutMs: 60_000 });
      await new (async () => {}).constructor('host', 'app', lines.join('\n'))(host, app);
      await assertState(t, wanted);
    });
  });

for (const toolkit of ['gtk 3', 'qt 5', 'chromium', 'firefox'])
  t.test(`${toolkit}: a ref never deletes the row that has taken its place`, async (t) => {
    const { host, hwnd, call: tell, fired } = await openChurn(t, toolkit);
    const { call, must } = await startServer(t, ['--window', host.windows.get(hwnd).title]);
    const ref = refIn(await must('snapshot'), 'Kiwi', 'button "Delete"');
    await tell('recycle');
    const { isError } = await call('click', { ref });
    // A page moves its rows, and the others give them other texts.
    t.equal(isError, /\d/.test(toolkit));
    if (isError) await must('click', { ref: refIn(await must('snapshot'), 'Kiwi', 'button "Delete"') });
    t.strictSame(await fired(1), ['Kiwi']);
  });

t.test("qt 5: a tree's cells and headers keep their refs, until their row has gone", async (t) => {
  const log = path.join(tempFolder(t), 'clicks.txt');
  const { call, must } = await startServer(t, ['--allow', PYTHON]);
  await must('launch', { command: PYTHON, args: [path.join(root, 'test/programs/refs-qt.py'), log] });
  await must('wait', { text: 'Plum' });
  const snapshot = await must('snapshot');
  const click = (line) => call('click', { ref: refIn(snapshot, line) });
  t.equal(await must('snapshot'), snapshot);
  t.notMatch(snapshot, /generic.*: "\d"/, 'no numbers of rows');
  t.match(snapshot, /"Icon 11".*\n[^]*# goes on out of view/);
  for (const line of [
    'cell "Lime"',
    'button "Drop the first"',
    'cell "Plum"',
    'columnheader "Fruit"',
    'columnheader "Price"',
  ])
    exactly(t, await click(line), { isError: false }, line);
  exactly(t, await click('cell "Kiwi"'), { isError: true, text: /^NOT_FOUND: .*stale/ });
  t.equal(fs.readFileSync(log, 'utf8'), 'Lime\nPlum\nheader\nprice\n');
});

t.test('Calc: an empty sheet is short, and its cells are found by their addresses', async (t) => {
  const home = tempFolder(t, { ...SETTINGS, 'sheet.fods': SHEET });
  const env = { ...envOfHome(home), SAL_USE_VCLPLUGIN: 'gtk3' };
  const { call, must } = await startServer(t, ['--allow', 'soffice'], { env });
  const [settings, file] = [`-env:UserInstallation=file://${encodeURI(home)}/office`, path.join(home, 'sheet.fods')];
  await must('launch', { command: 'soffice', args: [settings, '--norestore', '--nologo', '--nolockcheck', file] });
  await must('wait', { text: 'Sheet1', timeoutMs: 50_000 });
  const snapshot = await must('snapshot');
  t.ok(snapshot.length < 8000, `${snapshot.length} characters`);
  const ref = refIn(await must('snapshot', { find: 'B2' }), 'B2');
  t.match(await must('press', { ref, text: '6\t7\n=B2*C2\n' }), /cell "B3" .*: "42"/);
  t.match(await must('scroll', { ref: refIn(snapshot, '- table'), direction: 'down' }), /No longer shown: .*"B2"/);
  exactly(t, await call('press', { keys: 'Ctrl+S' }), { isError: false });
  t.ok(await until('the file', () => fs.readFileSync(file, 'utf8').includes('office:value="42"')));
});
