import fs from 'node:fs';
import path from 'node:path';
import { parseTableMap } from 'mousewright';
import { checkPlugin } from 'mousewright/testing';
import t from 'tap';
import { cache, root, run } from '../lab/tools.js';
import { PAGES, TSC, codeBlocks, readDoc } from '../support/docs.js';
import { tempFolder } from '../support/programs.js';

t.test('the examples type-check', async (t) => {
  // Inside the project, so that "mousewright" resolves to it.
  const folder = path.join(cache, 'doc-examples');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  const given = `declare const host: import('mousewright').Host;\ndeclare const hwnd: number;\n`;
  const files = { 'given.d.ts': given };
  for (const page of PAGES)
    codeBlocks(page, 'ts').forEach(
      (code, i) => (files[`${path.basename(page, '.md')}-${i}.ts`] = `${code}export {};\n`),
    );
  for (const [name, code] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), code);
  t.ok(Object.keys(files).length > 10);
  // declarations.test.js checks the declarations themselves.
  t.strictSame(await run(process.execPath, [...TSC, '--skipLibCheck', ...Object.keys(files)], { cwd: folder }), {
    code: 0,
    stdout: '',
    stderr: '',
  });
});

t.test("the newcomer's plugin is short, and passes the check", async (t) => {
  const [source] = codeBlocks('docs/plugins.md', 'ts');
  t.ok(source.trimEnd().split('\n').length < 30);
  const { cases } = await checkPlugin(path.join(tempFolder(t, { 'glide.ts': source }), 'glide.ts'));
  t.strictSame(
    cases.map(({ status }) => status),
    Array(8).fill('passed'),
  );
});

t.test('the example of testing runs, and the example maps load', async (t) => {
  const { code, stderr } = await run(
    process.execPath,
    ['--input-type=module', '--eval', codeBlocks('docs/testing.md', 'ts')[1]],
    { cwd: root },
  );
  t.strictSame([code, stderr], [0, '']);
  t.strictSame(...['json', 'text'].map((language) => parseTableMap(codeBlocks('docs/table-maps.md', language)[0])));
});

t.test('links lead somewhere, and every page and error code is listed', async (t) => {
  const links = PAGES.flatMap((page) =>
    [...readDoc(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
      path.join(root, path.dirname(page), target),
    ),
  );
  t.strictSame(
    links.filter((file) => !fs.existsSync(file)),
    [],
  );
  t.strictSame(
    PAGES.slice(1).filter((page) => !readDoc('README.md').includes(`(${page})`)),
    [],
  );
  const codes = [...readDoc('src/errors.ts').matchAll(/\| '(\w+)'/g)].map(([, code]) => code);
  t.strictSame(
    [...readDoc('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm)].map(([, code]) => code),
    codes,
  );
});

t.test('a link to a section finds its heading', async (t) => {
  const anchorsOf = (page) =>
    [...readDoc(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.filter((page) => page !== 'docs/api.md').flatMap((page) =>
    [...readDoc(page).matchAll(/\]\(([\w./-]*)#([\w-]+)\)/g)]
      .filter(([, file, anchor]) => !anchorsOf(file ? path.join(path.dirname(page), file) : page).includes(anchor))
      .map(([link]) => `${page}: ${link}`),
  );
  t.strictSame(broken, []);
});

t.test('the public API is as reported', async (t) => {
  const { stdout } = await run(process.execPath, ['scripts/api-report.js'], { cwd: root });
  t.equal(stdout, readDoc('docs/api-report.txt'), 'if the change is meant, and breaks nobody: npm run api');
});

t.test('the API reference is up to date, and its links lead somewhere', async (t) => {
  const { stdout } = await run(process.execPath, ['scripts/api-reference.js'], { cwd: root });
  t.equal(stdout, readDoc('docs/api.md'), 'npm run api');
  t.match(stdout, /`scrollIntoView\(.*<br>Turns the wheel/);
  t.strictSame(
    [...stdout.matchAll(/\]\(#([\w-]+)\)/g)].filter(([, id]) => !stdout.includes(`id="${id}"`)),
    [],
  );
});
