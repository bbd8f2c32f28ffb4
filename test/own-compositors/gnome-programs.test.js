import fs from 'node:fs';
import path from 'node:path';
import { launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';

t.test("Mousepad's preferences, whose content does not fill their window", async (t) => {
  const env = { XDG_CONFIG_HOME: tempFolder(t), GSETTINGS_BACKEND: 'keyfile' };
  const app = await launchHeadless('mousepad', { compositor: 'gnome', args: ['--disable-server'], env });
  t.teardown(() => app.close());
  await app.chooseMenuItem(['Edit', 'Preferences']);
  await app.locate({ role: 'checkbox', name: 'Show line numbers' }).check();
  const file = path.join(env.XDG_CONFIG_HOME, 'glib-2.0/settings/keyfile');
  const read = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
  await until('the setting', () => read().includes('show-line-numbers'));
  t.match(read(), /^show-line-numbers=true$/m);
});

t.test("Nautilus, whose window has the compositor's process id", async (t) => {
  const folder = tempFolder(t, { 'old.txt': 'text' });
  const app = await launchHeadless('nautilus', { compositor: 'gnome', args: [folder], timeoutMs: 60_000 });
  t.teardown(() => app.close());
  t.equal(app.host.windows.get(app.hwnd).processName, 'nautilus');
  await app.locate({ role: 'cell', name: 'old.txt' }).chooseMenuItem(['Rename']);
  await app.locate({ role: 'textbox', focused: true }).fill('new.txt');
  await app.locate({ role: 'button', name: 'Rename' }).click();
  await until('the new name', () => !fs.existsSync(path.join(folder, 'old.txt')));
  t.strictSame(fs.readdirSync(folder), ['new.txt']);
});
