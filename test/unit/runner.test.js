// What `npm test` says of the suites that it does not run.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { PACKAGES } from '../lab/needs.js';
import { root, run } from '../lab/tools.js';
import { suites } from '../suites.js';
import { exactly } from '../support/exactly.js';

const onLinux = { skip: process.platform !== 'linux' && 'these suites are for Linux' };

function runTests(words, { CI = '', lacking } = {}) {
  const needs = new URL('../lab/needs.js', import.meta.url);
  const hide = `import { PACKAGES } from '${needs}'; PACKAGES['${lacking}'] = () => false;`;
  const flags = lacking ? ['--import', `data:text/javascript,${encodeURIComponent(hide)}`] : [];
  return run(process.execPath, [...flags, 'test/run.js', ...words], { cwd: root, env: { ...process.env, CI } });
}

t.test('a missing package is a named skip, which fails only in CI', onLinux, async (t) => {
  const [words, stdout] = [['sway itself', 'programs'], /^Skipped "sway itself": no .*qtwayland5/m];
  exactly(t, await runTests(words, { lacking: 'qtwayland5' }), { code: 0, stdout });
  exactly(t, await runTests(words, { lacking: 'qtwayland5', CI: 'true' }), { code: 1, stdout });
});

t.test('a suite that needs --all is named, and fails nothing', onLinux, async (t) => {
  exactly(t, await runTests(['uinput in qemu'], { CI: 'true' }), {
    code: 0,
    stdout: /^"uinput in qemu" is left out without --all: blind\/uinput$/m,
  });
  exactly(t, await runTests(['no such suite']), { code: 1 });
});

t.test('each package that has a probe is needed by a suite, and installed for CI', onLinux, async (t) => {
  const installed = fs.readFileSync(path.join(root, '.ci/install-packages'), 'utf8').split(/\s+/);
  const needed = suites.flatMap(({ needs }) => needs);
  t.strictSame(
    Object.keys(PACKAGES).filter((name) => !needed.includes(name) || !installed.includes(name)),
    [],
  );
});
