import fs from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { parseTableMap } from 'mousewright';
import t from 'tap';
import { editMap } from '../../dist/src/formats/maps/editing/edit-map.js';
import { regionsOf } from '../../dist/src/formats/maps/editing/edits.js';
import { rect } from '../support/desk.js';
import { SEEDED } from '../support/simulation.js';

const fixture = (name) => fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const added = (name, look = null) => ({ from: null, name, rect: rect(1, 2, 3, 4), look });
const edit = (bytes, change, encoding) =>
  editMap({ bytes: Buffer.from(bytes), name: 'm', encoding }, change(regionsOf(parseTableMap(bytes, { encoding }))));

t.test('in a .tm only the changed lines change, in any encoding', async (t) => {
  const before =
    '.osdb2\r\n// Café\r\nr$é    10  20  30  40 ff 3 T1\r\nr$gone 1 1 1 1 0 0 N\r\nr$old\t5\t6\t7\t8\r\nt0$x 1 2\r\n';
  const after =
    '.osdb2\r\n// Café\r\nr$é     9  20 130  40 ff 3 T1\r\nr$né\t5\t6\t7\t8\r\nr$new 1 2 3 4 0 0 N\r\nt0$x 1 2\r\n';
  const change = ([first, , last]) => [{ ...first, rect: rect(9, 20, 130, 40) }, { ...last, name: 'né' }, added('new')];
  for (const [encoding, addBOM] of [
    ['utf8', false],
    ['utf8', true],
    ['utf16le', true],
    ['utf16be', true],
    ['cp1252'],
    ['gbk'],
  ]) {
    const [old, expected] = [before, after].map((text) => iconv.encode(text, encoding, { addBOM }));
    t.strictSame(edit(old, change, encoding.startsWith('utf') ? undefined : encoding), expected, encoding);
  }
  for (const region of [added('a b'), added('a', { color: 1 }), added('日本')])
    t.throws(() => edit(iconv.encode(before, 'cp1252'), () => [region], 'cp1252'), { code: 'BAD_FILE' });
});

t.test('JSON keeps its comments and order, and version 1 until it needs 2', async (t) => {
  const before =
    '{\n  "version": 1,\n  "regions": {\n    // A\n    "a": [1, 1, /* r */ 1, 1], // a\n    "b": [2, 2, 2, 2]\n  }\n}\n';
  const moved = before.replace('"a": [1, 1, /* r */ 1, 1],', '"c": [1, 1, /* r */ 9, 1]').replace(/ +"b.*\n/, '');
  t.equal(String(edit(before, ([a]) => [{ ...a, name: 'c', rect: rect(1, 1, 9, 1) }])), moved);
  t.equal(
    String(edit(before, (all) => [...all, added('n', { color: 255 })])),
    before.replace('1,\n', '2,\n').replace('2]', '2],\n    "n": { "color": "#0000ff", "rect": [1, 2, 3, 4] }'),
  );
});

t.test('any changes to the stored maps read back, and none leaves every byte', async (t) => {
  for (const name of ['practice.tm', 'practice.json', 'looks/map.json']) {
    t.strictSame(
      edit(fixture(name), (all) => all),
      fixture(name),
    );
    const readsBack = (choices, count) => {
      let wanted;
      const change = (all) =>
        (wanted = [
          ...all.flatMap(
            (region, i) =>
              [region, [], { ...region, name: `n${i}` }, { ...region, rect: rect(-1 - i, 99) }][choices[i]],
          ),
          ...Array.from({ length: count }, (_, i) => added(`new${i}`)),
        ]);
      const { regions } = parseTableMap(edit(fixture(name), change));
      return wanted.every(({ name, rect }) => JSON.stringify(regions.get(name) ?? null) === JSON.stringify(rect));
    };
    fc.assert(fc.property(fc.array(fc.nat(3), { minLength: 8, maxLength: 8 }), fc.nat(2), readsBack), SEEDED);
  }
});
