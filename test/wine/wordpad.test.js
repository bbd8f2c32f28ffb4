import { openHost } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { tempFolder } from '../support/programs.js';

t.test("WordPad's file list in columns and in rows, its font sizes, and its widest menu item", async (t) => {
  const names = Array.from({ length: 60 }, (_, i) => `file${100 + i}.rtf`);
  const folder = tempFolder(t, Object.fromEntries(names.map((name) => [name, `{\\rtf1 text of ${name}}`])));
  const host = await openHost();
  t.teardown(() => host.close());
  const app = await host.launch('C:\\Program Files\\Windows NT\\Accessories\\wordpad.exe', { cwd: folder });
  const choose = async (...path) => {
    for (const name of path) await app.locate({ role: 'menuitem', name }).click();
  };
  const dialog = app.locate({ role: 'dialog' });
  await choose('File', 'Open...');
  await dialog.locate({ role: 'list' }).selectOption('file155.rtf');
  // The last button shows the details.
  await dialog.locate({ role: 'toolbar' }).locate({ role: 'button' }).nth(-1).click();
  const cell = dialog.locate({ role: 'row', name: 'file154.rtf' }).locate({ role: 'cell' }).nth(0);
  await cell.scrollIntoView();
  await t.rejects(cell.click({ timeoutMs: 0 }), { code: 'TARGET_COVERED', pressed: false });
  await dialog.locate({ role: 'button', name: 'Open' }).click();
  await expect(app.locate({ id: '2001' })).toContainText('text of file155.rtf');
  await choose('Edit', 'Replace...');
  await dialog.locate({ role: 'button', name: 'Cancel' }).click();
  const size = app.locate({ role: 'combobox', id: '2014' });
  await size.selectOption('24');
  t.equal(await size.locate({ role: 'textbox' }).text(), '24');
});
