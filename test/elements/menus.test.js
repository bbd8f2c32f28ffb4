// Menus, tabs and lists that their toolkits describe badly.
import path from 'node:path';
import { MouseButton } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };
/** Qt does not tell that these are disabled, so only the click's lack of effect shows it. */
const DISABLED = { code: 'NO_EFFECT', message: /disabled/, pressed: true };

async function open(t, program, args, options) {
  const opened = await openToolkit(t, program, { title: 'Menus', args, env: ACCESSIBLE, ...options });
  return { ...opened, locate: (name, role) => opened.host.locate(opened.hwnd, { name, role }) };
}

for (const version of ['5', '6'])
  for (const options of PLUGINS)
    t.test(`qt ${version}, ${options.plugin}`, async (t) => {
      const { program, locate, clicked } = await open(t, 'menus-qt', [version], options);

      await t.test('a context menu', async (t) => {
        for (const names of [['Shared'], ['More', 'Deep'], ['Own']]) {
          await locate('Canvas').click({ button: MouseButton.Right });
          await locate('Greyed').waitFor();
          await t.rejects(locate('Greyed').click({ timeoutMs: 0 }), { code: 'INPUT_BLOCKED', pressed: false });
          for (const name of names) await locate(name, 'menuitem').click();
        }
        t.strictSame(await clicked(3), ['Shared', 'Deep', 'Own']);
      });

      await t.test('tabs', async (t) => {
        await t.rejects(locate('Locked', 'tab').click(SOON), DISABLED);
        await locate('Last', 'tab').click();
        t.strictSame(await clicked(1), ['Last']);
      });

      await t.test('disabled items', async (t) => {
        await t.rejects(locate('Ice', 'cell').click(SOON), { code: 'INPUT_BLOCKED', pressed: false });
        await t.rejects(locate('Snow').click(SOON), { code: 'INPUT_BLOCKED', pressed: false }, 'a disabled tree');
        t.equal((await locate('Empty').state()).enabled, true);
        const told = { code: 'INPUT_BLOCKED', message: /disabled/, pressed: false };
        await t.rejects(locate('Frost').click(SOON), version === '6' ? told : DISABLED, 'a disabled list');
        await t.rejects(locate('Hail').click(SOON), DISABLED, 'a disabled item');
      });

      await t.test('a list and a header', async (t) => {
        for (const name of ['Rain', 'Rain']) {
          await locate(name, 'option').click();
          t.strictSame(await clicked(1), [name], 'a list that takes its selection back');
        }
        t.equal(await locate(/Shown|Put away/, 'columnheader').count(), 1);
      });

      await t.test('a file dialog', async (t) => {
        const file = path.join(tempFolder(t), 'kept.txt');
        await program.call('askForFile', path.dirname(file));
        await locate('File name:', 'textbox').fill(file);
        await locate('Save', 'button').click();
        t.strictSame(await clicked(1), [file]);
      });
    });

for (const options of PLUGINS)
  t.test(`gtk 3, ${options.plugin}`, async (t) => {
    const { program, locate, clicked } = await open(t, 'menus-gtk', [], options);

    await t.test('a combo box with submenus', async (t) => {
      const snack = locate('Snack', 'combobox');
      t.equal((await snack.state()).value, 'Kiwi');
      for (const name of ['Walnut', 'Pecan', 'Lime']) await snack.selectOption(name);
      t.strictSame(await clicked(3), ['Walnut', 'Pecan', 'Lime']);
    });

    await t.test('a tab is dragged', async (t) => {
      await locate('One', 'tab').dragTo(locate('Three', 'tab'));
      await until('the drop', async () => (await program.call('order'))[0] !== 'One');
      t.strictSame(await program.call('order'), ['Two', 'Three', 'One']);
    });
  });
