import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import t from 'tap';
import { cache, root, run } from '../lab/tools.js';

const BOT = `
  import { openHost } from 'mousewright';
  import { createSimulatedDesktop } from 'mousewright/testing';
  const desktop = createSimulatedDesktop();
  const window = desktop.addWindow();
  openHost({ desktop }).then((host) => host.keyboard.type('bundled')).then(() => console.log(window.text));`;

// Inside the project, so that "mousewright" resolves to it.
const folder = path.join(cache, 'bundles');
fs.mkdirSync(folder, { recursive: true });

function bundleAndRun(format, external) {
  const outfile = path.join(folder, `bot.${format === 'esm' ? 'mjs' : 'cjs'}`);
  buildSync({
    stdin: { contents: BOT, resolveDir: root },
    bundle: true,
    platform: 'node',
    format,
    external,
    outfile,
    logLevel: 'silent',
  });
  return run(process.execPath, [outfile]);
}

for (const format of ['cjs', 'esm'])
  t.match(
    (await bundleAndRun(format, [])).stderr,
    /Error: Mousewright cannot be bundled.*--external:mousewright/,
    format,
  );
t.strictSame(
  await bundleAndRun('esm', ['mousewright']),
  { code: 0, stdout: 'bundled\n', stderr: '' },
  'the advice works',
);
