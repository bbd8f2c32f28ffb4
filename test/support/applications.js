import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { until } from '../lab/tools.js';
import { firefoxSettings } from './browser.js';
import { PLUGINS } from './desk.js';
import { tempFolder } from './programs.js';

const OFFICE_SETTINGS = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry"><item oor:path="/org.openoffice.Office.Common/Misc">
<prop oor:name="ShowTipOfTheDay" oor:op="fuse"><value>false</value></prop>
<prop oor:name="FirstRun" oor:op="fuse"><value>false</value></prop></item></oor:items>`;

/** Nothing listens on this port, so no request of Firefox leaves the machine. */
const CLOSED_PORT = 1;

export const SETTINGS = {
  'office/user/registrymodifications.xcu': OFFICE_SETTINGS,
  'firefox/user.js': firefoxSettings(CLOSED_PORT),
};

export const SHEET = `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
  office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body><office:spreadsheet/></office:body></office:document>`;

export const SIGN_UP = `<!doctype html><title>Sign-up</title><form onsubmit="
  Object.assign(document.createElement('a'), { download: 'form.txt', href: window.URL.createObjectURL(new Blob([new URLSearchParams(new FormData(this))])) }).click();
  return false"><label>Name <input name="name"></label> <label>Plan <select name="plan"><option>Free<option>Team</select></label>
  <p style="margin-top: 2500px"><label><input type="checkbox" name="agreed"> I agree</label> <button>Send</button></form>`;

export const NUMBERED_FILES = Object.fromEntries(
  Array.from({ length: 80 }, (_, i) => [`files/n${100 + i}.txt`, `Number ${100 + i}`]),
);

const FOLDERS = ['HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'XDG_CACHE_HOME', 'XDG_STATE_HOME'];

export const envOfHome = (home) => ({
  ...Object.fromEntries(FOLDERS.map((name) => [name, home])),
  GSK_RENDERER: 'cairo',
  GIO_USE_VFS: 'local',
});

/** Runs `task` with each plugin, in a home folder of its own that holds `files`. */
export function testTask(t, name, files, task) {
  if (!process.env.MOUSEWRIGHT_TEST_MANAGER) throw new Error('Only the test runner has a display for this.');
  for (const options of process.env.MOUSEWRIGHT_TEST_ALL === '1' ? PLUGINS : [PLUGINS[name.length % 2]]) {
    t.test(`${options.plugin}: ${name}`, async (t) => {
      const home = tempFolder(t, { ...SETTINGS, ...files });
      const host = await openHost({ seed: t.name, ...options });
      t.teardown(() => host.close());
      const env = envOfHome(home);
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
