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
