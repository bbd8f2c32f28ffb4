import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { loadTableMap, parseTableMap } from 'mousewright';
import t from 'tap';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewright, mousewrightJson, tempFolder } from '../support/programs.js';
import { SEEDED, simulate } from '../support/simulation.js';

const fixture = (name) => new URL(`../fixtures/${name}`, import.meta.url);
const [TM, JSON_FORM] = ['practice.tm', 'practice.json'].map((name) => fs.readFileSync(fixture(name), 'utf8'));
const EXPECTED = {
  regions: new Map([
    ['i3button', rect(559, 321, 570, 331)],
    ['pixel', rect(10, 20)],
    ['négatif', rect(-3, 5, 8, 15)],
    ['backwards', rect(200, 50, 20, 50)],
    ['last', rect(1, 2, 3, 4)],
  ]),
  sizes: new Map([
    ['targetsize', { width: 574, height: 335 }],
    ['clientsizemin', { width: 400, height: 300 }],
  ]),
  strings: new Map([
    ['titletext', 'Café – 5 €'],
    ['empty', ''],
  ]),
};

const SAVED = {
  'as it is': (text) => Buffer.from(text),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1'),
  tabs: (text) => Buffer.from(text.replace(/ {2,}/g, '\t')),
  'blank lines and trailing spaces': (text) => Buffer.from(`\n${text.replaceAll('\n', ' \t\n\n')}`),
  'upper-case records': (text) => Buffer.from(text.replace(/^\w+\$|^\.osdb2/gm, (head) => head.toUpperCase())),
  'the older header': (text) => Buffer.from(text.replace('.osdb2', '// first\n.ohdb2')),
  'no final newline': (text) => Buffer.from(text.trimEnd()),
  'one stray byte': (text) => Buffer.concat([Buffer.from(text), Buffer.from('// \xe9', 'latin1')]),
  'Ctrl+Z at the end': (text) => Buffer.from(`${text}\x1a`),
};

t.test('files as people save them give the same map', async (t) => {
  for (const [name, save] of Object.entries(SAVED))
    for (const text of [TM, JSON_FORM]) t.strictSame(parseTableMap(save(text)), EXPECTED, name);
  t.strictSame(await loadTableMap(fixture('practice.tm')), EXPECTED);
  t.strictSame(parseTableMap(`${TM}r$last 1 2 3 4 ff 0 C`), EXPECTED, 'a repeat of the same rect');
});

t.test('a bad file is refused with its name, line and cause', async (t) => {
  for (const [text, message] of [
    ['.osdb2\n\nr$a 1 2 3', /^m, line 3: the bottom is missing/],
    ['.osdb2\r\nr$a 1 2.5 3 4', /^m, line 2: the top is '2.5'/],
    ['.osdb2\nr$a 1 2 3 4\nr$a 1 2 3 5', /^m, line 3: 'a' is .*bottom: 5.*bottom: 4/],
    ['.osdb2\nq$a 1', /^m, line 2: 'q\$a 1' is no record/],
    ['.osdb2\nr$ 1 2 3 4', /^m, line 2: .* is no record/],
    ['.osdb2\ni$a 1 2\nffffffff\nr$a 1 2 3 4', /^m, line 4: the image above needs 1 more/],
    ['.osdb2\ni$a 1 2\nffffffff', /^m, line 3: the file ends/],
    ['.osdb1', /obsolete/],
    ['hello', /^m, line 1: a table map starts with/],
    ['', /^m: it is empty/],
    ['{\n"regions": {\n"a": [1, 2, 3]}}', /^m, line 3: 'a' must have just the numbers/],
    ['{"regions": {"a": [1,2,3,4],\n"a": [1,2,3,5]}}', /^m, line 2: 'a' is/],
    ['{"regions": {"a": {"x":1,"y":2,"width":3,"height":4}}}', /left, top, right, bottom/],
    ['{\n"regions" {}}', /^m, line 2: it is not valid JSON \(colon expected\)/],
    ['{"region": {}}', /'region' is not one of/],
    ['{"version": 4, "regions": {}}', /version 4 is unknown/],
    ['['.repeat(100_000), /nested too deeply/],
  ]) {
    t.throws(() => parseTableMap(Buffer.from(text), 'm'), { code: 'BAD_FILE', message });
  }
  const folder = tempFolder(t, { 'huge.tm': '' });
  fs.truncateSync(path.join(folder, 'huge.tm'), 64 * 1024 * 1024 + 1);
  await t.rejects(loadTableMap(path.join(folder, 'huge.tm')), { code: 'BAD_FILE', message: /huge.tm: .*64 MiB/ });
  await t.rejects(loadTableMap(path.join(folder, 'none.tm')), {
    code: 'BAD_FILE',
    message: /none.tm: there is no such file/,
  });
  await t.rejects(loadTableMap(folder), { code: 'BAD_FILE' });
});

t.test('a damaged file gives a map or BAD_FILE', async (t) => {
  const property = fc.property(
    fc.constantFrom(TM, JSON_FORM),
    fc.nat(400),
    fc.nat(9),
    fc.uint8Array({ maxLength: 4 }),
    (text, at, cut, bytes) => {
      const whole = Buffer.from(text);
      try {
        return (
          parseTableMap(Buffer.concat([whole.subarray(0, at), bytes, whole.subarray(at + cut)])).regions instanceof Map
        );
      } catch (error) {
        return error.code === 'BAD_FILE';
      }
    },
  );
  t.doesNotThrow(() => fc.assert(property, { ...SEEDED, numRuns: 3000 }));
});

t.test('an odd region loads, and is refused only when it is clicked', async (t) => {
  const { host, hwnd, presses } = await simulate();
  const table = host.table(
    hwnd,
    parseTableMap(
      '{"regions": {"far": [1e9, 0, 1e9, 0], "half": [0.5, 0, 1, 1], "out": [-9, -9, -1, -1], "__proto__": [-3, 5, 0, 5]}}',
    ),
  );
  await t.rejects(table.click('far'), { code: 'INVALID_ARGUMENT', message: /Region far/ });
  await t.rejects(table.click('half'), { code: 'INVALID_ARGUMENT' });
  await t.rejects(table.click('out'), { code: 'OUTSIDE_WINDOW' });
  await table.click('__proto__');
  exactly(t, presses(), { length: 1, 0: { x: 0, y: 5 } });
});

t.test('a one-pixel region survives shrinking', async (t) => {
  const { host, hwnd, presses } = await simulate({ window: { width: 100, height: 100 } });
  await host
    .table(hwnd, parseTableMap('.osdb2\nz$targetsize 1000 1000\nr$a 999 502 999 502'), { sizeMismatch: 'scale' })
    .click('a');
  exactly(t, presses(), [{ x: 99, y: 50 }]);
});

t.test('a map in another encoding', async (t) => {
  const bytes = (hex) =>
    Buffer.concat([Buffer.from('.osdb2\ns$titletext '), Buffer.from(hex, 'hex'), Buffer.from('\n')]);
  const title = (map) => map.strings.get('titletext');
  for (const [encoding, hex, text] of [
    ['windows-1251', 'd1f2eeeb', 'Стол'],
    ['GBK', 'c5c6d7c0', '牌桌'],
    ['cp949', '8c63b9e6', '똠방'],
  ]) {
    const file = path.join(tempFolder(t, { 'map.tm': bytes(hex) }), 'map.tm');
    for (const map of [
      parseTableMap(bytes(hex), { encoding }),
      parseTableMap(bytes(hex), 'm', { encoding }),
      await loadTableMap(file, { encoding }),
    ])
      t.strictSame([title(map), map.warnings], [text, []]);
    t.equal((await mousewrightJson(['regions', file, '--encoding', encoding])).strings.titletext, text);
    t.match((await mousewright(['regions', file])).stderr, /line 2: .* read as Windows-1252.*give the encoding/);
    exactly(t, (await Promise.all([file].map(loadTableMap)))[0].warnings, [/line 2/]);
  }
  const stray = parseTableMap(bytes(`${Buffer.from('Стол').toString('hex')}e9`));
  exactly(t, [title(stray), stray.warnings], ['Столé', [/line 2/]], 'one stray byte spoils no other character');
  t.equal(
    title(parseTableMap(Buffer.from('\uFEFF.osdb2\ns$titletext Стол'), { encoding: 'gbk' })),
    'Стол',
    'a byte-order mark knows better',
  );
  t.throws(() => parseTableMap(bytes('d1f2'), { encoding: 'utf-8' }), {
    code: 'BAD_FILE',
    message: /line 2: it is not utf-8/,
  });
  for (const options of [{ encoding: 'klingon' }, { encoding: 'hex' }, { encodng: 'gbk' }])
    t.throws(() => parseTableMap(bytes('41'), options), { code: 'INVALID_ARGUMENT' });
});
