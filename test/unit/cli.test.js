import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { cli, headlessEnv, root, run } from '../lab/tools.js';
import { exactly } from '../support/exactly.js';
import { mousewright, mousewrightJson, tempFolder } from '../support/programs.js';

const fixture = (name) => path.join(root, 'test/fixtures', name);

t.test('bad usage exits with 2, and says what to do', async (t) => {
  for (const [args, message] of [
    [[], /command comes first/],
    [['clik'], /Did you mean click/],
    [['click', '--rect', '1,1,2,2'], /Name the window/],
    [['click', '--title', 'a'], /either --rect, or --map and --region/],
    [['click', '--title', 'a', '--rect', '1,1,2'], /LEFT,TOP,RIGHT,BOTTOM/],
    [['click', '--title', 'a', '--rect', '1,,2,2'], /LEFT,TOP,RIGHT,BOTTOM/],
    [['click', '--title', 'a', '--title', 'b'], /more than once/],
    [['click', '--clicks', '51'], /--clicks is 51/],
    [['drag', '--bogus'], /Unknown option/],
    [['find', '--title', 'a'], /either --picture/],
    [['wait', '--title', 'a', '--picture', 'none.png'], /^BAD_FILE: none.png/],
    [['wait', '--title', 'a', '--rect', '1,1,1,1', '--color', 'red'], /six hex digits/],
    [['capture'], /--out/],
    [['type', 'two', 'words'], /Quote text/],
    [['press', 'Ctrl+Entr'], /Did you mean 'Enter'/],
    [['regions'], /FILE is missing/],
    [['regions', 'none.tm'], /^BAD_FILE: none.tm/],
    [['trace', '--out', 'a.png'], /svg/],
    [['trace', '--plugin-options', '{'], /JSON/],
  ]) {
    exactly(t, await mousewright(args), { code: 2, stdout: /^$/, stderr: message }, args.join(' '));
  }
  exactly(t, await mousewright(['click', '--help']), { code: 0, stdout: /--rect L,T,R,B/ });
});

t.test('without a desktop', { skip: process.platform === 'win32' && 'Windows always has one' }, async (t) => {
  const env = headlessEnv();
  exactly(t, await mousewrightJson(['windows'], { env }), { exitCode: 1, error: { code: 'NO_DESKTOP' } });
  const { code, stdout } = await mousewright(['demo'], { env });
  t.strictSame([code, stdout.match(/ hit /g).length], [0, 14]);
  t.match(stdout, /ran on the simulated one/);
});

t.test('the help and the entry points load no native code, nor the TypeScript loader', async (t) => {
  const probe = `data:text/javascript,${encodeURIComponent(`
    import { createRequire } from 'node:module';
    process.on('exit', () => {
      const loaded = [...process.report.getReport().sharedObjects, ...Object.keys(createRequire(process.execPath).cache)];
      console.log('loaded:', ['koffi', 'jiti'].filter((name) => loaded.some((file) => file.includes(name))).join());
    });`)}`;
  const loaded = async (...args) =>
    /loaded: ?(.*)/.exec((await run(process.execPath, ['--import', probe, ...args], { cwd: root })).stdout)[1];
  const program = (source) => loaded('--input-type=module', '--eval', source);
  t.equal(await loaded(cli, '--help'), '');
  t.equal(await loaded(cli, 'check', 'human'), '');
  t.equal(
    await program(['', '/plugin', '/human', '/testing'].map((entry) => `import 'mousewright${entry}';`).join('')),
    '',
  );
  t.equal(await program(`import 'koffi'; import 'jiti';`), 'koffi,jiti', 'the probe would see them');
});

t.test('regions', async (t) => {
  const cwd = tempFolder(t, { 'odd.tm': '.osdb2\nr$<script>"&\x1b[2J 1 2 3 4' });
  t.match((await mousewright(['regions', fixture('practice.tm')])).stdout, /i3button +559 +321 +570 +331 +12×11/);
  const asJson = (await mousewright(['regions', fixture('practice.tm'), '--json'])).stdout;
  fs.writeFileSync(path.join(cwd, 'converted.json'), asJson);
  t.equal(
    (await mousewright(['regions', 'converted.json', '--json'], { cwd })).stdout,
    asJson,
    '--json converts a map to the JSON form',
  );

  t.notOk((await mousewright(['regions', 'odd.tm'], { cwd })).stdout.includes('\x1b'));
  await mousewright(['regions', 'odd.tm', '--out', 'map.svg'], { cwd });
  const svg = fs.readFileSync(path.join(cwd, 'map.svg'), 'utf8');
  t.match(svg, /<rect x="1" y="2" width="3" height="3"/);
  t.match(svg, /&#60;script&#62;&#34;&#38;\uFFFD\[2J/, 'names stay text');
  t.notMatch(svg, '<script');
});

t.test('trace', async (t) => {
  const traces = JSON.parse((await mousewright(['trace', '--format', 'json'])).stdout);
  const moves = ({ actions }) => actions[0].samples.filter(({ type }) => type === 'move').length;
  t.strictSame(
    [traces.map(({ plugin }) => plugin), moves(traces[0]), moves(traces[1]) > 30],
    [['reference', 'human'], 1, true],
  );
  const rows = (await mousewright(['trace', '--format', 'csv', '--plugin', 'human'])).stdout.trim().split('\n');
  t.strictSame(rows.slice(0, 2), ['plugin,number,action,type,t,x,y', '"human",1,click,start,0,70,470']);
  t.equal(rows.length - 1, traces[1].actions.flatMap(({ samples }) => samples).length);
  t.equal(
    (await mousewright(['trace'])).stdout,
    fs.readFileSync(path.join(root, 'docs/images/trace.svg'), 'utf8'),
    "the README's picture is current",
  );
});

t.test('scripts are read as bytes or JSON', async (t) => {
  const json = fs.readFileSync(fixture('script.json'), 'utf8');
  const cwd = tempFolder(t, {
    wide: Buffer.from(`\uFEFF${json}`, 'utf16le'),
    spaced: `\r\n${json}`,
    bracket: Buffer.from('\n['),
    'legacy.json': Buffer.from(json, 'latin1'),
    'cut.bin': Buffer.from('033004ff', 'hex'),
    'bad.json': json.replace('1500', '70000'),
    'big.bin': Buffer.alloc(1024 * 1024 + 2),
  });
  const read = async (file) => JSON.parse((await mousewright(['run', file, '--dry-run', '--json'], { cwd })).stdout);
  for (const file of [fixture('script.json'), fixture('script.bin'), 'wide', 'spaced'])
    t.strictSame(await read(file), JSON.parse(json));
  t.strictSame(await read('bracket'), [{ type: 'AsciiCharDown', char: '[' }]);
  t.match((await read('legacy.json')).error.message, /line 5: it is not UTF-8/);
  t.match((await read('cut.bin')).error.message, /cut.bin, offset 2/);
  t.match((await read('bad.json')).error.message, /bad.json, line 4: commands\[2\].ms is 70000/);
  t.match((await read('big.bin')).error.message, /limit of 1 MiB/);
});
