// What `npm test` says of the suites that it does not run.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { PACKAGES } from '../lab/needs.js';
import { root, run } from '../lab/tools.js';
import { suites as everything } from '../suites.js?all';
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
  const [words, stdout] = [
    ['sway itself', 'programs'],
    /^Skipped "sway itself": no .*python3-gi-cairo.*\n0 passed, \d failed, 1 skipped$/m,
  ];
  exactly(t, await runTests(words, { lacking: 'python3-gi-cairo' }), { code: 0, stdout });
  exactly(t, await runTests(words, { lacking: 'python3-gi-cairo', CI: 'true' }), { code: 1, stdout });
});

t.test('a suite that needs --all is named and counted, and fails nothing', onLinux, async (t) => {
  exactly(t, await runTests(['uinput in qemu'], { CI: 'true' }), {
    code: 0,
    stdout: /^"uinput in qemu" is left out without --all: blind\/uinput\n0 passed, 0 failed, 1 skipped$/m,
  });
  exactly(t, await runTests(['no such suite']), { code: 1 });
});

const installer = fs.readFileSync(path.join(root, '.ci/install-packages'), 'utf8');

t.test('the core packages hold those that a plain run needs', onLinux, async (t) => {
  const [core, rest] = ['core', 'rest'].map((name) =>
    new RegExp(`^${name}=\\(([^)]+)`, 'm').exec(installer)[1].split(/\s+/),
  );
  const needed = suites.filter(({ files }) => files.length > 0).flatMap(({ needs }) => needs);
  t.ok(needed.some((name) => core.includes(name)));
  t.strictSame(
    needed.filter((name) => rest.includes(name)),
    [],
  );
});

t.test('every test file belongs to a suite', onLinux, async (t) => {
  const listed = everything.flatMap(({ files }) => files);
  const files = fs.readdirSync(path.join(root, 'test'), { recursive: true }).map((file) => `test/${file}`);
  t.strictSame(
    files.filter((file) => /^test\/(?!windows\/).*\.test\.js$/.test(file) && !listed.includes(file)),
    [],
  );
});

t.test('each package that has a probe is needed by a suite, and installed', onLinux, async (t) => {
  const installed = installer.split(/[\s/]+/);
  const needed = everything.flatMap(({ needs }) => needs);
  t.strictSame(
    Object.keys(PACKAGES).filter((name) => !needed.includes(name) || !installed.includes(name)),
    [],
  );
});
