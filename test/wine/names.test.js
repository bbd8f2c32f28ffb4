import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { dll } from '../support/dlls.js';
import { exactly } from '../support/exactly.js';
import { openNotepad } from '../support/notepad.js';
import { tempFolder } from '../support/programs.js';
import { bind } from '../witness/bind-win32.js';

const NOW = { timeoutMs: 0 };

async function open(t, options) {
  const host = await openHost({ seed: t.name, ...options });
  t.teardown(() => host.close());
  return host;
}

for (const options of [...PLUGINS, { plugin: dll('warp') }]) {
  t.test(`${options.plugin}: Notepad takes text, and saves it through its menu`, async (t) => {
    const host = await open(t, options);
    const { hwnd } = await openNotepad(t, host);
    const file = path.join(tempFolder(t), 'note.txt');
    const locate = (role, name) => host.locate(hwnd, { role, name });
    await locate('textbox').click();
    await host.keyboard.type('By names alone', { window: hwnd });
    t.equal(await locate('textbox').text(), 'By names alone');
    await locate('menuitem', 'File').click();
    t.equal((await locate('menuitem', 'Save').waitFor()).hwnd, host.windows.popups(hwnd)[0].hwnd);
    await locate('menuitem', 'Save As...').click();
    await locate('textbox', 'File name:').click();
    await host.keyboard.press('Ctrl+A');
    await host.keyboard.type(file);
    await locate('button', 'Save').click();
    await locate('button', 'Save').waitFor({ state: 'gone' });
    await until('the file', () => fs.existsSync(file) && fs.statSync(file).size > 0);
    t.equal(fs.readFileSync(file, 'latin1'), 'By names alone');
  });
}

t.test('Notepad saves through its file dialog, and leaves the question about overwriting', async (t) => {
  const host = await open(t);
  const app = await host.launch('notepad');
  const file = path.join(tempFolder(t), 'note.txt');
  await app.locate({ role: 'textbox' }).fill('Whole');
  await t.rejects(app.chooseMenuItem(['File', 'Safe As']), { code: 'NOT_FOUND', message: /'Save as/i });
  t.strictSame(host.windows.popups(app.hwnd), []);
  await app.chooseMenuItem(['File', 'Save As']);
  await app.chooseFile(file);
  t.equal(await until('the file', () => fs.existsSync(file) && fs.readFileSync(file, 'latin1')), 'Whole');
  await app.chooseMenuItem(['File', 'Save As']);
  await t.rejects(app.chooseFile(file), { code: 'NO_EFFECT', message: /already exists/ });
  await app.close({ timeoutMs: 0 });
});

t.test("a greyed item of Notepad's menu, and the clipboard to and from it", async (t) => {
  const host = await open(t);
  const { hwnd, text } = await openNotepad(t, host);
  const item = (name) => host.locate(hwnd, { role: 'menuitem', name });
  await host.clipboard.write('é€😀');
  await item('Edit').click();
  await item('Undo').waitFor();
  await t.rejects(item('Undo').click(NOW), { code: 'INPUT_BLOCKED', message: /disabled/ });
  await item('Paste').click();
  await until('the paste', () => text() === 'é€😀');
  await host.keyboard.type('!', { window: hwnd });
  for (const keys of ['Ctrl+A', 'Ctrl+C']) await host.keyboard.press(keys, { window: hwnd });
  t.equal(await host.clipboard.read(), 'é€😀!');
});

t.test('the pointer can rest in an open menu', async (t) => {
  const host = await open(t);
  const { hwnd, text } = await openNotepad(t, host);
  await host.clipboard.write('pasted');
  await host.locate(hwnd, { role: 'menuitem', name: 'Edit' }).click();
  const { hwnd: window, rect } = await host.locate(hwnd, { role: 'menuitem', name: 'Paste' }).waitFor();
  const at = { x: rect.left + 20, y: rect.top + 5 };
  await host.sequence().moveTo(at).wait(600).moveBy({ x: 1, y: 0 }).wait(200).run({ window });
  t.strictSame(host.mouse.position({ window }), { x: at.x + 1, y: at.y });
  await host.mouse.click();
  t.equal(await until('the paste', text), 'pasted');
});

// Wine shows a menu only to its own process, so only here does the code for Windows' menus run.
t.test('controls and a menu bar that can be read', async (t) => {
  const user = bind('user32.dll', [
    'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
    'int AppendMenuW(intptr, uint, intptr, str16)',
    'int PeekMessageW(void *, intptr, uint, uint, uint)',
    'intptr CreateMenu()',
    'int DestroyWindow(intptr)',
  ]);
  const { CreateWindowExW: create, AppendMenuW: append, PeekMessageW: peek } = user;
  const menu = user.CreateMenu();
  append(menu, 0, 1, '&Fish && chips\tF1');
  append(menu, 1, 2, '&Greyed');
  const hwnd = create(0, '#32770', 'Own', 0x10cf0000, 100, 100, 400, 300, 0, menu, 0, 0);
  const control = (name, text, style, y) => create(0, name, text, 0x50000000 ^ style, 10, y, 100, 20, hwnd, 0, 0, 0);
  control('Static', '&PIN', 0, 10);
  control('Edit', '1234', 0x20, 40);
  control('Button', 'Agree', 0x3, 70);
  control('Button', 'Far', 0, 900);
  control('Button', 'Unseen', 0x10000000, 100);
  const pump = setInterval(() => peek(Buffer.alloc(64), 0, 0, 0, 0), 1);
  t.teardown(() => (clearInterval(pump), user.DestroyWindow(hwnd)));

  const host = await open(t);
  const locate = (name, role) => host.locate(hwnd, { name, role });
  const [first, second] = await locate(undefined, 'menuitem').all();
  t.ok(first.rect.bottom < 0 && first.rect.right + 1 === second.rect.left, 'side by side, above the client area');
  t.strictSame(await locate('fish & chips').waitFor(), first);
  exactly(t, await locate('agree', 'checkbox').all(), [{ rect: { left: 10, top: 70, right: 109, bottom: 89 } }]);
  t.equal(await locate('PIN', 'generic').text(), 'PIN');
  await t.rejects(locate('PIN').text(), { code: 'INVALID_ARGUMENT', message: /password/ });
  for (const [name, code, message] of [
    ['Greyed', 'INPUT_BLOCKED', /disabled/],
    ['Far', 'NOT_FOUND', /scrolled/],
    ['Unseen', 'NOT_FOUND', /hidden/],
  ])
    await t.rejects(locate(name).click(NOW), { code, message, pressed: false });
});

t.test('a message box and a modal form are dialogs, by their titles', async (t) => {
  const host = await open(t);
  const app = await host.launch('notepad');
  t.teardown(() => app.close({ graceMs: 0 }));
  await app.locate({ role: 'textbox' }).fill('Unsaved');
  await app.chooseMenuItem(['File', 'New']);
  const question = app.locate({ role: 'dialog', name: 'Notepad' });
  await question.waitFor();
  t.match(await question.ariaSnapshot(), /^- dialog "Notepad":/);
  await t.rejects(question.waitFor({ state: 'gone', ...NOW }), { code: 'TIMEOUT' });
  await question.locate({ name: 'Cancel' }).click();
  await question.waitFor({ state: 'gone' });

  // A form is a window of any class, which is modal while its owner is disabled.
  const user = bind('user32.dll', [
    'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
    'int PeekMessageW(void *, intptr, uint, uint, uint)',
    'int EnableWindow(intptr, int)',
    'int DestroyWindow(intptr)',
  ]);
  const create = (title, x, owner) =>
    user.CreateWindowExW(0, 'Static', title, 0x10cf0000, x, 100, 200, 200, owner, 0, 0, 0);
  const main = create('Orders', 100, 0);
  create('Options', 400, main);
  const pump = setInterval(() => user.PeekMessageW(Buffer.alloc(64), 0, 0, 0, 0), 1);
  t.teardown(() => (clearInterval(pump), user.DestroyWindow(main)));
  const form = host.locate(main, { role: 'dialog', name: 'Options' });
  t.equal(await form.count(), 0);
  user.EnableWindow(main, 0);
  t.equal(await form.count(), 1);
});
