import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { until } from '../lab/tools.js';
import { PLUGINS } from './desk.js';
import { tempFolder } from './programs.js';

const OFFICE_SETTINGS = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay" oor:op="fuse"><value>false</value></prop>
<prop oor:name="FirstRun" oor:op="fuse"><value>false</value></prop></item></oor:items>`;

/** Every request of Firefox goes to a port of this machine that nothing listens on. */
const FIREFOX_SETTINGS = Object.entries({
  'network.proxy.type': 1,
  ...Object.fromEntries(
    ['http', 'ssl'].flatMap((kind) => [
      [`network.proxy.${kind}`, '127.0.0.1'],
      [`network.proxy.${kind}_port`, 1],
    ]),
  ),
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.connectivity-service.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
}).map((pair) => `user_pref(${pair.map((each) => JSON.stringify(each))});\n`);

export const SETTINGS = {
  'office/user/registrymodifications.xcu': OFFICE_SETTINGS,
  'firefox/user.js': FIREFOX_SETTINGS.join(''),
};

/** Runs `task` with each plugin, in a home folder of its own that holds `files`. */
export function testTask(t, name, files, task) {
  if (!process.env.MOUSEWRIGHT_TEST_MANAGER) throw new Error('Only the test runner has a display for this.');
  for (const options of process.env.MOUSEWRIGHT_TEST_ALL === '1' ? PLUGINS : [PLUGINS[name.length % 2]]) {
    t.test(`${options.plugin}: ${name}`, async (t) => {
      const home = tempFolder(t, { ...SETTINGS, ...files });
      const host = await openHost({ seed: t.name, ...options });
      t.teardown(() => host.close());
      const folders = ['HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'XDG_CACHE_HOME', 'XDG_STATE_HOME'].map((each) => [
        each,
        home,
      ]);
      const env = { ...Object.fromEntries(folders), GSK_RENDERER: 'cairo', GIO_USE_VFS: 'local' };
      const pathOf = (file) => path.join(home, file);
      const read = (file) =>
        fs.existsSync(pathOf(file)) && fs.statSync(pathOf(file)).isFile() ? fs.readFileSync(pathOf(file)) : null;
      await task(t, {
        host,
        pathOf,
        launch: (command, args, more) => host.launch(command, { args, env, cwd: home, timeoutMs: 120_000, ...more }),
        /** A file's bytes, once they pass `isWhole`. */
        saved: (file, isWhole = (bytes) => bytes.length > 0) =>
          until(file, () => read(file) && isWhole(read(file)) && read(file)),
      });
    });
  }
}
