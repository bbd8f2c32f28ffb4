import fs from 'node:fs';
import path from 'node:path';
import { encodePng, loadTableMap, parseTableMap } from 'mousewright';
import t from 'tap';
import { inside, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewright, tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';
import { OK, placeAt } from '../support/sprites.js';

const STORED = new URL('../fixtures/looks/map.json', import.meta.url);
const mapOf = (region, version = 2) => JSON.stringify({ version, regions: { a: region } });

t.test('a stored version 2 map: regions with a look are waited for', async (t) => {
  const map = await loadTableMap(STORED);
  t.strictSame(Object.fromEntries(map.regions), {
    'left ok': rect(0, 0, 199, 299),
    lamp: rect(8, 8),
    plain: rect(1, 2),
    wrapped: rect(3, 4),
  });
  const { desktop, window, host, hwnd, presses } = await simulate();
  const table = host.table(hwnd, map);
  await table.click('plain');
  await t.rejects(table.click('lamp', { timeoutMs: 100 }), { code: 'NOT_FOUND' });
  desktop.after(900, () => window.fill(rect(8, 8), 0x128456));
  desktop.after(2000, () => window.draw(OK.picture, { x: 300, y: 10 }));
  await table.click('lamp');
  await table.click('ok');
  window.draw(OK.picture, { x: 20, y: 200 });
  await t.rejects(table.click('ok', { timeoutMs: 0 }), { code: 'AMBIGUOUS' });
  await table.click('left ok');
  const [plain, lamp, right, left] = presses();
  exactly(
    t,
    [plain, lamp],
    [
      { x: 1, y: 2 },
      { x: 8, y: 8 },
    ],
  );
  t.ok(inside(placeAt(300, 10), right) && inside(placeAt(20, 200), left));
  t.strictSame(await table.locate('left ok').all(), [{ hwnd, rect: placeAt(20, 200) }]);
  t.strictSame(await table.locate('wrapped').waitFor(), { hwnd, rect: rect(3, 4) });
  t.throws(() => table.locate('okk'), { message: /nearest names are 'ok'/ });
  window.resize({ width: 500, height: 300 });
  await t.rejects(table.click('lamp'), { code: 'SIZE_MISMATCH' });
  t.throws(() => host.table(hwnd, parseTableMap(fs.readFileSync(STORED))).locate('ok'), { message: /loadTableMap/ });
  exactly(t, await mousewright(['regions', 'map.json'], { cwd: new URL('.', STORED) }), {
    code: 0,
    stdout: /ok +anywhere/,
  });
});

t.test('faults in a look', async (t) => {
  for (const [text, message] of [
    [mapOf({ picture: 'a.png' }, 1), /"version": 2/],
    [mapOf([1, 1, 1, 1], 4), /version 4 is unknown/],
    [mapOf([1, 1, 1, 1], '2'), /in quotes.*Write "version": 2/],
    [mapOf({ picture: 'images/save.png' }).replace('/', '\\'), /backslash.*Write a path with \//],
    [mapOf({ picture: path.resolve('images/save.png') }), /absolute path.*such as '(images\/)?save.png'/],
    [`{"regions": {"a": [${'0,'.repeat(2_000_000)}0]}}`, /over the limit of 4 million/],
    [mapOf({ color: '#123456' }), /a rect or a picture/],
    [mapOf({ rect: [1, 1, 1, 1], color: 'red' }), /#128456/],
    [mapOf({ rect: [1, 1, 1, 1], tolerance: 3 }), /no picture or color/],
    [mapOf({ picture: 'a.png', color: '#123456' }), /only one of/],
    [mapOf({ picture: 'a.png', tolerance: 256 }), /0 to 255/],
    [mapOf({ picture: 'a.png', colour: 1 }), /'colour' is not one of/],
    ...['../a.png', 'b/../../a.png', '..\\a.png', '/a.png', 'C:\\a.png', 'file:a.png'].map((picture) => [
      mapOf({ picture }),
      /inside the map's folder/,
    ]),
  ])
    t.throws(() => parseTableMap(text), { code: 'BAD_FILE', message }, text.slice(0, 100));
});

t.test("a picture that is missing, or that a link leads to from the map's folder", async (t) => {
  const folder = tempFolder(t, { 'outside.png': encodePng(OK.picture), 'maps/map.json': mapOf({ picture: 'a.png' }) });
  const load = () => loadTableMap(path.join(folder, 'maps/map.json'));
  await t.rejects(load(), { code: 'BAD_FILE', message: /region 'a'.*a\.png/ });
  fs.writeFileSync(path.join(folder, 'escaped.json'), mapOf({ picture: 'images/new.png' }).replace('/', '\\'));
  await t.rejects(loadTableMap(path.join(folder, 'escaped.json')), { code: 'BAD_FILE', message: /single backslash/ });
  if (process.platform === 'win32') return;
  fs.symlinkSync('../outside.png', path.join(folder, 'maps/a.png'));
  await t.rejects(load(), { code: 'BAD_FILE', message: /leads out of/ });
});
