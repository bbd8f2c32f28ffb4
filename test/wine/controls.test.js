import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { openHost } from 'mousewright';
import { contextOf } from '../../dist/src/host/open.js';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { bind } from '../witness/bind-win32.js';

const reg = (...args) => execFileSync('reg.exe', args, { encoding: 'latin1', stdio: ['ignore', 'pipe', 'ignore'] });
const DRIVER = 'HKCU\\Software\\Wine\\X11 Driver';

async function open(t, options) {
  const host = await openHost({ seed: t.name, ...options });
  t.teardown(() => host.close());
  return host;
}

t.test('Notepad is launched, filled and saved', async (t) => {
  const file = path.join(tempFolder(t, { 'note.txt': 'old\r\ntext' }), 'note.txt');
  const app = await (await open(t, PLUGINS[1])).launch('notepad.exe', { args: [file] });
  await app.locate({ role: 'textbox' }).fill('new\nlines');
  for (const name of ['File', 'Save']) await app.locate({ role: 'menuitem', name }).click();
  // Notepad cannot save a file that is being read.
  await until('the file', () => fs.statSync(file).size === 'new\r\nlines'.length);
  await app.close();
  t.equal(fs.readFileSync(file, 'latin1'), 'new\r\nlines');
  t.throws(() => process.kill(app.pid, 0), { code: 'ESRCH' });
});

t.test("winecfg's tabs, a check box and a combo box", async (t) => {
  const app = await (await open(t)).launch('winecfg.exe');
  const grab = app.locate({ role: 'checkbox', name: /^Automatically capture/ });
  const version = app.locate({ role: 'combobox', name: 'Windows Version:' });
  t.teardown(() => [
    reg('delete', DRIVER, '/v', 'GrabFullscreen', '/f'),
    execFileSync('winecfg.exe', ['-v', 'win10'], { stdio: 'ignore' }),
  ]);
  await version.selectOption('Windows 8.1');
  await app.locate({ role: 'tab', name: 'Graphics' }).click();
  await grab.check();
  await app.locate({ role: 'button', name: 'Apply' }).click();
  await expect(app.locate({ role: 'button', name: 'Apply' })).not.toBeEnabled();
  t.match(reg('query', DRIVER, '/v', 'GrabFullscreen'), /REG_SZ\s+Y/);
  t.match(reg('query', 'HKLM\\Software\\Microsoft\\Windows NT\\CurrentVersion', '/v', 'CurrentBuild'), /9600/);
  t.equal((await grab.state()).checked, true);
});

t.test('every control on every tab of winecfg has a name that finds it alone', async (t) => {
  const user = bind('user32.dll', ['int IsWindowVisible(intptr)']);
  const host = await open(t);
  const app = await host.launch('winecfg.exe');
  const CONTROL = /^(Button|Edit|ComboBox|ListBox|SysListView32|msctls_trackbar32)$/i;
  const unnamed = [];
  for (const name of ['Libraries', 'Graphics', 'Desktop Integration', 'Drives', 'Audio', 'About', 'Applications']) {
    const tab = app.locate({ role: 'tab', name });
    await tab.click();
    await until('the tab', async () => (await tab.state()).selected);
    const elements = await contextOf(host).engine.query('listElements', app.hwnd);
    const shown = host.windows
      .children(app.hwnd)
      .filter(({ hwnd, className }) => CONTROL.test(className) && user.IsWindowVisible(hwnd));
    t.ok(shown.length > 5, name);
    for (const { hwnd } of shown) {
      const { role, name: own, alias, bounds } = elements.find(({ key }) => key === String(hwnd));
      if (!own && !alias) unnamed.push(`${name}: ${role}`);
      else if (
        !isDeepStrictEqual(
          (await app.locate({ role, name: own || alias }).all()).map(({ rect }) => rect),
          [bounds],
        )
      )
        t.fail(`${name}: ${role} ${own || alias}`);
    }
    // The labels on this tab come in another order than their fields. 1304 is the id of the output device's.
    if (name === 'Audio')
      t.equal(await app.locate({ role: 'group', name: 'Defaults' }).locate({ role: 'combobox' }).count(), 4);
    if (name === 'Audio')
      t.strictSame(await app.locate({ name: 'Output device:' }).waitFor(), await app.locate({ id: '1304' }).waitFor());
  }
  t.strictSame(unnamed, ['Desktop Integration: button'], 'only the button that shows a colour has no caption');
});

t.test("regedit's tree, list and dialog", async (t) => {
  const key = 'HKCU\\Aardvark';
  const values = Array.from({ length: 60 }, (_, i) => `"v${100 + i}"="old"\r\n`);
  const folder = tempFolder(t, { 'key.reg': `REGEDIT4\r\n\r\n[HKEY_CURRENT_USER\\Aardvark]\r\n${values.join('')}` });
  reg('import', path.join(folder, 'key.reg'));
  t.teardown(() => reg('delete', key, '/f'));
  const app = await (await open(t)).launch('regedit.exe');
  const branch = app.locate({ role: 'treeitem', name: 'HKEY_CURRENT_USER' });
  if (!(await branch.state()).expanded) await branch.press('Right');
  await branch.locate({ name: 'Aardvark' }).click();
  await app.locate({ role: 'row', name: 'v155' }).click({ clicks: 2 });
  await app.locate({ role: 'dialog' }).locate({ role: 'textbox', name: 'Value data:' }).fill('new');
  await app.locate({ role: 'button', name: 'OK' }).click();
  await expect(app.locate({ role: 'row', name: 'v155' }).filter({ hasText: 'new' })).toBeVisible();
  t.match(reg('query', key, '/v', 'v155'), /REG_SZ\s+new/);
  await expect(app.locate({ role: 'status' })).toContainText('Aardvark');
  for (const name of ['Edit', 'New']) await app.locate({ role: 'menuitem', name }).click();
  const item = { role: 'menuitem', name: 'DWORD Value' };
  await app.locate(item).waitFor();
  await t.rejects(app.locate({ ...item, checked: true }).count(), { code: 'UNSUPPORTED' }, 'Wine tells no check mark');
  await app.locate(item).click();
  await until('the new value', () => /REG_DWORD/.test(reg('query', key)));
});

t.test('a button on a page behind its sibling gets no press, and one under a group box does', async (t) => {
  const user = bind('user32.dll', [
    'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
    'int PeekMessageW(void *, intptr, uint, uint, uint)',
    'intptr DispatchMessageW(void *)',
    'intptr SendMessageW(intptr, uint, intptr, intptr)',
    'int DestroyWindow(intptr)',
  ]);
  const hwnd = user.CreateWindowExW(0, '#32770', 'Pages', 0x10cf0000, 100, 100, 400, 300, 0, 0, 0, 0);
  const add = (parent, name, text, style, y) =>
    user.CreateWindowExW(0, name, text, 0x50000000 | style, 0, y, 200, 60, parent, 0, 0, 0);
  for (const name of ['Erase all', 'Save']) add(add(hwnd, '#32770', '', 0, 0), 'Button', name, 0, 0);
  add(hwnd, 'Button', 'Group', 0x7, 100);
  const box = add(hwnd, 'Button', 'Agree', 0x3, 100);
  const message = Buffer.alloc(64);
  const pump = setInterval(() => {
    while (user.PeekMessageW(message, 0, 0, 0, 1)) user.DispatchMessageW(message);
  }, 1);
  t.teardown(() => (clearInterval(pump), user.DestroyWindow(hwnd)));
  const host = await open(t);
  await t.rejects(host.locate(hwnd, { name: 'Save' }).click({ timeoutMs: 0 }), {
    code: 'TARGET_COVERED',
    message: /'Erase all'/,
    pressed: false,
  });
  await host.locate(hwnd, { name: 'Agree' }).check();
  t.equal(user.SendMessageW(box, 0xf0, 0, 0), 1);
});

t.test('nothing is said to be absent from a list that tells no text', async (t) => {
  const user = bind('user32.dll', [
    'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
    'int PeekMessageW(void *, intptr, uint, uint, uint)',
    'intptr SendMessageW(intptr, uint, intptr, str16)',
    'int DestroyWindow(intptr)',
  ]);
  const [LBS_OWNERDRAWFIXED, LB_ADDSTRING] = [0x10, 0x180];
  const hwnd = user.CreateWindowExW(0, '#32770', 'Lists', 0x10cf0000, 100, 100, 400, 300, 0, 0, 0, 0);
  for (const [i, style] of [0, LBS_OWNERDRAWFIXED].entries()) {
    const list = user.CreateWindowExW(0, 'ListBox', '', 0x50000000 | style, 150 * i, 0, 140, 90, hwnd, 0, 0, 0);
    user.SendMessageW(list, LB_ADDSTRING, 0, ['Kiwi', 'Lime'][i]);
  }
  const pump = setInterval(() => user.PeekMessageW(Buffer.alloc(64), 0, 0, 0, 0), 1);
  t.teardown(() => (clearInterval(pump), user.DestroyWindow(hwnd)));
  const host = await open(t);
  const [plain, drawn] = [0, 1].map((i) => host.locate(hwnd, { role: 'list' }).nth(i));
  const unknown = { message: /tells no text/ };
  for (const lime of [
    host.locate(hwnd, { role: 'option', name: 'Lime' }),
    drawn.locate({ name: 'Lime' }),
    drawn.locate({ role: 'row' }).filter({ hasText: 'Lime' }),
  ]) {
    await t.rejects(lime.count(), unknown);
    await t.rejects(expect(lime).not.toBeVisible({ timeoutMs: 0 }), unknown);
  }
  t.equal(await drawn.locate({ role: 'option' }).count(), 1);
  t.equal(await host.locate(hwnd, { role: 'option', name: 'Kiwi' }).count(), 1);
  t.equal(await plain.locate({ name: 'Lime' }).count(), 0);
  t.equal(await host.locate(hwnd, { name: 'Busy' }).count(), 0);
});
