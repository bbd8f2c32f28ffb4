// Compiles a user's files against the declarations, in a project that has none of Node's types.
import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { root, run } from '../lab/tools.js';
import { TSC, codeBlocks } from '../support/docs.js';
import { tempFolder } from '../support/programs.js';

const manifest = fs.readFileSync(path.join(root, 'package.json'), 'utf8');
const declarations = fs
  .readdirSync(path.join(root, 'dist'), { recursive: true })
  .filter((file) => file.endsWith('.d.ts'))
  .map((file) => [`node_modules/mousewright/dist/${file}`, fs.readFileSync(path.join(root, 'dist', file))]);
const entries = Object.entries(JSON.parse(manifest).exports)
  .filter(([, target]) => target.types)
  .map(([name], i) => `export * as entry${i} from 'mousewright${name.slice(1)}';`);

t.test("the README's contract example and every entry point compile, with skipLibCheck off", async (t) => {
  const cwd = tempFolder(t, {
    ...Object.fromEntries(declarations),
    'node_modules/mousewright/package.json': manifest,
    'package.json': '{ "type": "module" }',
    'example.ts': codeBlocks('README.md', 'ts').find((code) => code.includes('.MouseClick(')),
    'entries.ts': entries.join('\n'),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', skipDefaultLibCheck: true },
    }),
  });
  t.strictSame(await run(process.execPath, [TSC[0]], { cwd }), { code: 0, stdout: '', stderr: '' });
});
