// Tasks in programs that only real Windows has. Each records its window's tree first, so that a failure leaves one too.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { openHost } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';
import { recordTree } from '../uia/record.js';
import { replay } from '../uia/replay.js';

const isServer = os.version().includes('Server');
const programOf = (name) => new URL(`programs/${name}`, import.meta.url);

async function open(t, files) {
  const folder = tempFolder(t, { 'out.txt': 'old', ...files });
  const host = await openHost({ defaultTimeoutMs: 30_000 });
  t.teardown(() => host.close());
  const file = path.join(folder, 'out.txt');
  // A program cannot save a file that is being read, and the file cannot be read until the program has closed it.
  const saved = () =>
    until(
      'the file',
      () => fs.statSync(file).size > 'old'.length && fs.promises.readFile(file, 'utf8').catch(() => null),
    );
  return { host, saved, pathOf: (name) => path.join(folder, name) };
}

/** A failure here does not end the task. */
const record = (t, name, { hwnd }) =>
  t.test(`the tree of ${name} is recorded, and replays`, async (t) => {
    const recording = recordTree(name, hwnd);
    t.strictSame(replay(recording).elements, recording.elements);
  });

function launchForm({ host, pathOf }, name) {
  const args = ['-NoProfile', '-STA', '-ExecutionPolicy', 'Bypass', '-File', fileURLToPath(programOf(`${name}.ps1`))];
  return host.launch('powershell', { args, env: { ORDER_FILE: pathOf('out.txt') }, window: { title: /^Order$/ } });
}

t.test(
  'Calculator is launched through its stub, adds, and is closed',
  { skip: isServer && 'Windows Server has another Calculator' },
  async (t) => {
    const { host } = await open(t);
    const app = await host.launch('calc');
    await record(t, 'calculator', app);
    for (const id of ['num7Button', 'plusButton', 'num5Button', 'equalButton']) await app.locate({ id }).click();
    await expect(app.locate({ id: 'CalculatorResults' })).toHaveText(/\b12$/);
    await app.close();
    t.strictSame(host.windows.find({ title: /^Calculator$/ }), []);
  },
);

t.test('Notepad is filled and saved', async (t) => {
  const { host, saved, pathOf } = await open(t);
  // Notepad can restore the notes of its last run. The title shows that the tab in front is this file's.
  const app = await host.launch('notepad', { args: [pathOf('out.txt')], window: { title: /^out\b.*Notepad$/ } });
  await record(t, 'notepad', app);
  await app.locate({ role: 'textbox' }).fill('A new text\nin two lines');
  await app.chooseMenuItem(['File', 'Save']);
  t.match(await saved(), /^A new text\r?\nin two lines$/);
});

for (const name of ['wpf', 'winforms'])
  t.test(`the ${name} form is filled and sent`, async (t) => {
    const opened = await open(t);
    const app = await launchForm(opened, name);
    await record(t, name, app);
    await app.locate({ name: 'Notes' }).fill('Åsa\nLund');
    await app.locate({ name: 'Gift' }).check();
    await app.locate({ name: 'Size' }).selectOption('Large');
    const far = app.locate({ name: 'Prices' }).cell({ row: 'Item 30', column: 'Price' });
    await far.scrollIntoView();
    await far.fill('9.99');
    await app.locate({ name: 'Send' }).click();
    const question = app.locate({ role: 'dialog', name: 'Confirm' });
    await question.waitFor();
    await record(t, `${name}-message-box`, app);
    await question.locate({ name: 'OK' }).click();
    const { notes, ...rest } = JSON.parse(await opened.saved());
    t.match(notes, /^Åsa\r?\nLund$/);
    t.strictSame(rest, { gift: true, size: 'Large', changed: ['Item 30 9.99'] });
  });

t.test('a file is clicked in the file dialog, and another is chosen', async (t) => {
  const opened = await open(t, { 'letter.txt': '', 'invoice.txt': '' });
  const app = await launchForm(opened, 'winforms');
  await app.locate({ name: 'Attach' }).click();
  await app.locate({ role: 'dialog', name: 'Open' }).waitFor();
  await record(t, 'file-dialog', app);
  await app.locate({ role: 'listitem', name: /^letter/ }).click();
  await app.locate({ role: 'listitem', name: /^letter/, selected: true }).waitFor();
  await app.chooseFile(opened.pathOf('invoice.txt'));
  t.equal(await opened.saved(), 'invoice.txt');
});

t.test('Edge is found by App Paths, and its page is filled', async (t) => {
  const { host, pathOf } = await open(t);
  const args = [
    `--user-data-dir=${pathOf('edge')}`,
    '--no-first-run',
    '--force-renderer-accessibility',
    `--app=${programOf('shop.html')}`,
  ];
  const app = await host.launch('msedge', { args, window: { title: 'Shop' } });
  await record(t, 'edge', app);
  t.equal(await app.locate({ role: 'heading' }).text(), 'Checkout');
  t.equal(await app.locate({ role: 'link', name: 'Terms' }).text(), 'Terms');
  await app.locate({ role: 'combobox', name: 'Size' }).selectOption('Large');
  await app.locate({ role: 'textbox', name: 'Notes' }).fill('one\ntwo');
  await app.locate({ role: 'row', nth: 2 }).click();
  const send = app.locate({ role: 'button', name: 'Send' });
  await send.click();
  await app.waitForWindow({ title: 'Sent Large one,two Lime' });
  await t.rejects(send.click({ timeoutMs: 3000 }), { code: 'TARGET_COVERED', pressed: false });
});
