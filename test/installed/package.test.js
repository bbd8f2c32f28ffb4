// Installs the package outside the checkout, as a user does, and uses it on X11 and under Wine.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { must, npm, root, run } from '../lab/tools.js';
import { addWindowsKoffi, startWine, windowsPath } from '../lab/wine.js';
import { startXvfb } from '../lab/xvfb.js';
import { TSC, codeBlocks } from '../support/docs.js';
import { tempFolder } from '../support/programs.js';

// A repository of the working tree as it is, with nothing built.
const source = tempFolder(t);
const git = (...args) =>
  must('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd: source });
for (const file of (
  await must('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root })
).split('\0')) {
  if (file && fs.existsSync(path.join(root, file))) fs.cpSync(path.join(root, file), path.join(source, file));
}
await git('init', '--quiet');
await git('add', '.');
await git('commit', '--quiet', '--message', 'Working tree');

t.test('npm start is enough on a fresh clone', async (t) => {
  t.match(await npm(['start'], { cwd: source }), /simulated one[^]*human +drag +sliderDown +hit/);
});

const tarballs = tempFolder(t);
let tarball;
t.test('the tarball holds only what users need', async (t) => {
  const [{ filename, files }] = JSON.parse(
    await npm(['pack', '--ignore-scripts', '--json', '--silent', '--pack-destination', tarballs], { cwd: source }),
  );
  tarball = path.join(tarballs, filename);
  const needed =
    /^(dist\/.*\.(js|d\.ts)|docs\/.*|examples\/.*|reference\/.*|(README|CONTRIBUTING)\.md|LICENSE|package\.json)$/;
  t.strictSame(
    files.map((file) => file.path).filter((file) => !needed.test(file)),
    [],
  );
});

const [, example] = codeBlocks('README.md', 'ts');
const FILES = {
  'package.json': '{ "type": "module" }',
  'example.ts': example,
  'example.js': example,
  'plugin.ts': codeBlocks('docs/plugins.md', 'ts')[0],
  'entries.ts': ['', '/plugin', '/human', '/testing']
    .map((entry, i) => `export * as entry${i} from 'mousewright${entry}';`)
    .join('\n'),
};

const [x11, wine] = [
  // The editor's test needs a server on which covered windows cannot be seen.
  await startXvfb({ windowManager: 'openbox', without: 'Composite' }),
  await startWine({ prefix: process.env.MOUSEWRIGHT_TEST_PREFIX }),
];
t.teardown(() => wine.stop().then(x11.stop));

// A compiler that is called fails the install.
const trap = tempFolder(
  t,
  Object.fromEntries(
    ['cc', 'c++', 'gcc', 'g++', 'clang', 'make', 'cmake'].map((name) => [name, '#!/bin/sh\nexit 1\n']),
  ),
);
for (const name of fs.readdirSync(trap)) fs.chmodSync(path.join(trap, name), 0o755);
const env = { ...process.env, PATH: `${trap}:${process.env.PATH}` };

for (const from of ['a tarball', ...(process.env.MOUSEWRIGHT_TEST_ALL === '1' ? ['a git URL'] : [])]) {
  t.test(`installed from ${from}`, async (t) => {
    const cwd = tempFolder(t, FILES);
    await npm(
      [
        'install',
        '--no-audit',
        '--prefer-offline',
        from === 'a tarball' ? tarball : `git+file://${source}`,
        '@types/node@20',
      ],
      { cwd, env },
    );
    if (from === 'a tarball')
      t.strictSame(
        await run(process.execPath, [...TSC, 'example.ts', 'plugin.ts', 'entries.ts'], { cwd }),
        { code: 0, stdout: '', stderr: '' },
        'the examples type-check',
      );
    t.match(await must(path.join(cwd, 'node_modules/.bin/mousewright'), ['--help']), /^Usage/);
    t.match(
      await must(path.join(cwd, 'node_modules/.bin/mousewright'), ['bench', '--plugin', 'plugin.ts'], { cwd }),
      /ends inside the target +100%/,
    );

    if (from === 'a tarball') {
      const installed = {
        MOUSEWRIGHT_TEST_CLI: path.join(cwd, 'node_modules/.bin/mousewright'),
        MOUSEWRIGHT_TEST_DESKTOP: 'x11',
      };
      const { code, stdout } = await run(process.execPath, ['test/pages/editor.test.js'], {
        cwd: root,
        env: { ...x11.env, ...installed },
      });
      t.equal(code, 0, 'its editor and its report work in Chromium', { stdout });
    }

    const driver = path.join(root, 'test/installed/drive.js');
    const runs = { x11: await run(process.execPath, [driver], { cwd, env: x11.env }) };
    // An install from git packs the same tarball.
    if (from === 'a tarball')
      runs.win32 = await addWindowsKoffi(cwd).then(() =>
        wine.node([windowsPath(driver)], { cwd, env: { NODE_OPTIONS: '' } }),
      );
    for (const [desktop, { code, stdout, stderr }] of Object.entries(runs)) {
      t.equal(code, 0, `${desktop} ran`, { stdout, stderr });
      const { presses, text, ...rest } = JSON.parse(stdout);
      t.ok(
        presses[0].x >= 40 && presses[0].x <= 179 && presses[0].y >= 100 && presses[0].y <= 149,
        "the README's click landed",
      );
      t.strictSame(
        [presses.slice(1), text],
        [
          [
            { x: 60, y: 320 },
            { x: 7, y: 8 },
          ],
          'héllo',
        ],
      );
      t.strictSame(rest, { entries: 'function function function function' });
    }
  });
}
