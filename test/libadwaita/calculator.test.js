import fs from 'node:fs';
import t from 'tap';
import { until } from '../lab/tools.js';
import { testTask } from '../support/applications.js';

testTask(
  t,
  'GNOME Calculator: keys in a stack, menus in a padded bar, and a sheet',
  {},
  async (t, { launch, pathOf }) => {
    const env = { XDG_CONFIG_HOME: pathOf('config'), GSETTINGS_BACKEND: 'keyfile' };
    const app = await launch('gnome-calculator', [], { env });
    const button = (name) => app.locate({ role: 'button', name });
    const file = pathOf('config/glib-2.0/settings/keyfile');
    const settings = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
    const assertSetting = (line) =>
      t.resolves(
        until(line, () => settings().includes(line)),
        line,
      );

    // A press in a key's last corner goes to its neighbour if the key's rect is off.
    for (const name of ['4', '5', '1']) {
      const { rect } = await button(name).waitFor();
      await button(name).click({ position: { x: rect.right - rect.left - 5, y: rect.bottom - rect.top - 5 } });
    }
    const display = app.locate({ role: 'textbox' }).nth(0);
    await until('three digits', async () => (await display.text()).length === 3);
    t.equal(await display.text(), '451');

    await button('Main Menu').chooseMenuItem(['Scientific']);
    await assertSetting("number-format='scientific'");
    await button('Main Menu').chooseMenuItem(['Preferences']);
    t.equal(await app.locate({ role: 'checkbox', name: 'Trailing Zeroes' }).count(), 1, 'a row is its switch');
    await app.locate({ role: 'switch', name: 'Trailing Zeroes' }).check();
    await assertSetting('show-zeroes=true');
    await app.locate({ role: 'dialog' }).locate({ role: 'button', name: 'Close' }).click();
    await button('Basic').chooseMenuItem(['Advanced']);
    // The mode is stored as the program ends.
    await app.close();
    await assertSetting("button-mode='advanced'");
  },
);
