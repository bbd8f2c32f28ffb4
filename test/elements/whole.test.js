// Whole programs: windows that come and go, menus, trees and file dialogs.
import fs from 'node:fs';
import path from 'node:path';
import { expect, launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { root, until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';

for (const toolkit of ['gtk', 'qt'])
  for (const options of PLUGINS)
    t.test(`${toolkit}, ${options.plugin}`, async (t) => {
      const folder = tempFolder(t, { log: '', 'files/notes.txt': 'old', 'files/box/inner/keep': '' });
      const pathOf = (name) => path.join(folder, name);
      const args = ['-B', path.join(root, `test/programs/whole-${toolkit}.py`), pathOf('log')];
      const app = await launchHeadless('/usr/bin/python3', { args, seed: t.name, ...options });
      t.teardown(() => app.close({ timeoutMs: 0 }));
      const lines = () => fs.readFileSync(pathOf('log'), 'utf8').split('\n').slice(0, -1);
      async function assertLog(t, expected) {
        await until('the log', () => lines().length >= expected.length, 5000).catch(() => {});
        t.strictSame(lines(), expected);
        fs.writeFileSync(pathOf('log'), '');
      }

      await t.test('the app follows to a window that is yet to come', async (t) => {
        t.equal(await app.locate({ role: 'button', name: 'Start' }).count(), 1);
        const welcome = await app.waitForWindow({ title: 'Welcome' });
        await welcome.locate({ name: 'Start' }).click();
        await until('the dialog to close', () => !app.windows().some(({ title }) => title === 'Welcome'));
        await t.rejects(expect(app.locate({ name: 'Fruit' })).not.toBeVisible({ timeoutMs: 4000 }), {
          code: 'ERR_ASSERTION',
        });
        t.equal(app.host.windows.get(app.hwnd).title, 'Whole');
        await t.rejects(welcome.locate({ name: 'Start' }).click(), { code: 'WINDOW_GONE', message: /shows 'Whole'/ });
      });

      await t.test('menus', async (t) => {
        await app.chooseMenuItem(['View', 'View', 'Small']);
        const limit = { timeoutMs: 3000 };
        await t.rejects(app.chooseMenuItem(['View', 'View', 'Larg'], limit), { code: 'NOT_FOUND', message: /'Large'/ });
        await t.rejects(app.chooseMenuItem(['File', 'Quit', 'Now'], limit), { code: 'NO_EFFECT' });
        await t.rejects(app.chooseMenuItem(['View', 'View']), { code: 'INVALID_ARGUMENT' });
        t.strictSame(app.host.windows.popups(app.hwnd), []);
        await app.locate({ name: 'More' }).chooseMenuItem(['About']);
        await app.locate({ name: 'Fruit' }).chooseMenuItem(['Eat']);
        await assertLog(t, ['Small', 'About', 'Eat']);
      });

      await t.test('a tree', async (t) => {
        for (const name of ['Fruit', 'Fruit', 'Citrus']) await app.locate({ name }).expand();
        const tree = app.locate({ role: 'tree' });
        await expect(tree.cell({ row: 'Kiwi', column: 'Price' })).toHaveText('3.20');
        t.equal(await tree.cell({ row: 2, column: 0 }).text(), 'Lime');
        t.strictSame(await tree.locate({ role: 'columnheader' }).allTexts(), ['Name', 'Price']);
        await t.rejects(app.locate({ name: 'Kiwi' }).expand(), { code: 'UNSUPPORTED', pressed: false });
        await app.locate({ name: 'Citrus' }).collapse();
        await assertLog(t, ['expanded Fruit', 'expanded Citrus', 'collapsed Citrus']);
      });

      await t.test('a button by its tooltip, and an owned window as a dialog', async (t) => {
        await app.locate({ name: 'Show the tools' }).click();
        const tools = app.locate({ role: 'dialog', name: 'Tools' });
        t.equal(await tools.locate({ name: 'Hammer' }).text(), 'Hammer');
        await app.host.windows.close((await tools.waitFor()).hwnd);
      });

      await t.test('file dialogs', async (t) => {
        await t.rejects(app.chooseFile('x', { timeoutMs: 500 }), { code: 'NOT_FOUND', pressed: false });
        const choices = { Open: 'files/notes.txt', 'Save As': 'files/no', Folder: 'files/box' };
        for (const [item, name] of Object.entries(choices)) {
          await app.chooseMenuItem(['File', item]);
          await app.chooseFile(pathOf(name));
        }
        await app.chooseMenuItem(['File', 'Save As']);
        await t.rejects(app.chooseFile(pathOf('files/notes.txt')), { code: 'NO_EFFECT', message: /already exists/ });
        await assertLog(t, Object.values(choices).map(pathOf));
      });
    });
