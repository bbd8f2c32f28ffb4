import fs from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadTableMap } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { inside, openDesk, rect } from '../support/desk.js';
import { TRICKY, openPage, startCommand } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { placeAt, sprite } from '../support/sprites.js';

async function startEditor(t, cwd, ...args) {
  const { output } = await startCommand(t, ['edit', 'map.json', '--no-open', ...args], /Ctrl\+C/, { cwd });
  return /http\S+/.exec(output)[0];
}

t.test('a map is drawn, tried and saved, and a report shows a run with it', async (t) => {
  const [desk, cwd] = [await openDesk(t), tempFolder(t)];
  const window = await desk.window({ title: TRICKY });
  await window.paint(sprite(200, 150));
  const { page, problems } = await openPage(t);
  await page.goto(await startEditor(t, cwd));
  await page.selectOption('#window', String(window.hwnd));
  t.ok((await page.textContent('#window')).includes(TRICKY));
  const shows = (id, text) => page.locator(id, { hasText: text }).waitFor();
  await shows('#fit', '150%');
  const box = await page.locator('canvas').boundingBox();
  const moveTo = (x, y) =>
    page.mouse.move(box.x + box.width / 2 + (x - 199.5) * 1.5, box.y + box.height / 2 + (y - 149.5) * 1.5);
  async function drag(from, to) {
    await moveTo(...from);
    await page.mouse.down();
    await moveTo(...to);
    await page.mouse.up();
  }
  const edges = async () =>
    rect(...(await page.locator('.edges input').evaluateAll((all) => all.map(({ value }) => Number(value)))));

  await drag([100, 100], [130, 120]);
  await drag([110, 110], [208, 160]);
  await drag([228, 170], [239, 174]);
  for (const key of ['ArrowRight', 'ArrowRight', 'Shift+ArrowUp', 'Shift+ArrowLeft', 'Shift+ArrowLeft'])
    await page.keyboard.press(key);
  t.strictSame(await edges(), placeAt(200, 150), 'drawn, moved, resized and nudged');
  await moveTo(209, 160);
  t.equal(await page.textContent('#pointer'), '209, 160 · #102030');
  await page.fill('#name', TRICKY);
  await page.click('#by-picture');
  await shows('#found', 'Found once');
  await page.click('#try');
  t.ok(inside(placeAt(200, 150), await window.click()));
  await window.paint(sprite(20, 30));
  await shows('#found', 'Found 2 times');
  await page.click('#try');
  await shows('#outcome', 'AMBIGUOUS');
  await page.click('#delete');
  await page.click('#undo');
  await page.click('#copy');
  await shows('#outcome', ".click('</script>");
  const warned = page.waitForEvent('dialog').then((dialog) => dialog.dismiss().then(() => dialog.type()));
  await page.evaluate(() => void setTimeout(() => location.reload()));
  t.equal(await warned, 'beforeunload');

  await page.click('#save');
  await shows('#message', /^Saved/);
  const file = path.join(cwd, 'map.json');
  t.equal((await loadTableMap(file)).looks.get(TRICKY).image.width, 40);
  fs.appendFileSync(file, '// Mine\n');
  await page.click('#by-color');
  await shows('#found', 'Not found');
  await page.click('#save');
  await shows('#message', 'changed on disk');
  t.match(fs.readFileSync(file, 'utf8'), /"picture"[^]*Mine/);

  const args = [
    '--hwnd',
    window.hwnd,
    '--map',
    'map.json',
    '--region',
    TRICKY,
    '--timeout-ms',
    0,
    '--report',
    'run.html',
  ];
  await (
    await startCommand(t, ['click', ...args], /AMBIGUOUS/, { cwd })
  ).ended;
  const report = await page.context().browser().newPage();
  await report.goto(pathToFileURL(path.join(cwd, 'run.html')).href);
  t.strictSame([await report.locator('svg .match').count(), await report.locator('img, script').count()], [2, 0]);
  t.ok((await report.textContent('section')).includes(JSON.stringify(TRICKY)));
  t.strictSame(problems, []);
});

t.test('the server refuses all but its own page', async (t) => {
  const [cwd, elsewhere] = [tempFolder(t), tempFolder(t)];
  const url = new URL(await startEditor(t, cwd));
  const ask = (address, { body = '{}', method = 'POST', ...headers } = {}) =>
    new Promise((resolve, reject) => {
      const all = Object.entries({ origin: url.origin, ...headers }).filter(([, value]) => value);
      request(new URL(address, url), { method, headers: Object.fromEntries(all) }, (response) =>
        resolve(response.resume().statusCode),
      )
        .on('error', reject)
        .end(method === 'POST' ? body : undefined);
    });
  t.equal(await ask('load'), 200);
  t.equal(await ask('/load'), 403, 'no token');
  t.equal(await ask(`/${'0'.repeat(48)}/load`), 403, 'a wrong token');
  t.equal(await ask('load', { host: `example.test:${url.port}` }), 403, 'another host');
  t.equal(await ask('load', { origin: 'http://example.test' }), 403, 'another origin');
  t.equal(await ask('load', { origin: null }), 403, 'no origin');
  t.equal(await ask('load', { body: ' '.repeat(33 << 20) }), 413, 'too large');
  t.equal(await ask('constructor'), 404);
  t.equal(await ask('..%2fserver.js', { method: 'GET' }), 404);
  const port = Number(url.port).toString(16).toUpperCase().padStart(4, '0');
  t.ok(fs.readFileSync('/proc/net/tcp', 'utf8').includes(`0100007F:${port} 00000000:0000 0A`), 'on 127.0.0.1 only');

  const png = `data:image/png;base64,${fs.readFileSync(new URL('../fixtures/looks/ok.png', import.meta.url), 'base64')}`;
  const save = (look) =>
    ask('save', {
      body: JSON.stringify({ revision: 'none', regions: [{ from: null, name: '../a', rect: null, look }] }),
    });
  t.equal(await save({ png, picture: '../a.png' }), 400, 'a picture outside the folder');
  t.equal(await save({ png: 'data:image/png;base64,AAAA' }), 400, 'no picture');
  fs.symlinkSync(elsewhere, path.join(cwd, 'map-pictures'));
  t.equal(await save({ png }), 400, 'a folder that is a link');
  t.strictSame([fs.readdirSync(cwd), fs.readdirSync(elsewhere)], [['map-pictures'], []]);
});

t.test('2,000 regions: one is chosen from the list and nudged, and only its line changes', async (t) => {
  const lines = Array.from({ length: 2000 }, (_, i) => `  "r${i}": [${i % 390}, ${i % 290}, 395, 295], // ${i}\n`);
  const text = `{ "regions": {\n${lines.join('')}} }`;
  const cwd = tempFolder(t, { 'map.json': text });
  const { page } = await openPage(t);
  await page.goto(await startEditor(t, cwd));
  await page.selectOption('#list', { label: 'r7' });
  for (const key of ['Shift+ArrowDown', 'Control+s']) await page.press('canvas', key);
  const read = () => fs.readFileSync(path.join(cwd, 'map.json'), 'utf8');
  await until('the saving', () => read() !== text);
  t.equal(read(), text.replace('295], // 7\n', '296], // 7\n'));
});
