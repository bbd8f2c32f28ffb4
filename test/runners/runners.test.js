import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { cache, npm, root, run } from '../lab/tools.js';
import { openDesk } from '../support/desk.js';

// Kept out of package.json, since they are only run against.
const RUNNERS = ['jest@30.5.2', 'vitest@4.1.12'];
const project = path.join(cache, 'runners');

if (!fs.existsSync(path.join(project, 'node_modules/mousewright'))) {
  fs.mkdirSync(project, { recursive: true });
  fs.writeFileSync(path.join(project, 'package.json'), '{ "type": "module" }');
  await npm(['install', '--ignore-scripts', '--no-audit', ...RUNNERS], { cwd: project });
}
// The package is copied, because Vitest would transform a linked one as if it were the user's own source.
for (const name of ['package.json', 'dist'])
  fs.cpSync(path.join(root, name), path.join(project, 'node_modules/mousewright', name), { recursive: true });
for (const name of ['jest.spec.cjs', 'vitest.spec.js', 'waits.js'])
  fs.copyFileSync(new URL(name, import.meta.url), path.join(project, name));

for (const [name, args] of Object.entries({
  Jest: ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--testRegex', 'jest.spec.cjs'],
  Vitest: ['node_modules/vitest/vitest.mjs', 'run', '--globals', 'vitest.spec.js'],
})) {
  t.test(`waits end under the fake timers of ${name}`, async (t) => {
    const window = await (await openDesk(t)).window();
    const { code, stdout, stderr } = await run(process.execPath, args, { cwd: project, timeout: 60_000 });
    t.equal(code, 0, `${stdout}${stderr}`);
    t.equal((await window.click()).type, 'down');
  });
}
