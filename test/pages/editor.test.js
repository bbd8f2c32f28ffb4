import fs from 'node:fs';
import { request } from 'node:http';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { encodePng, loadTableMap } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { inside, openDesk, rect } from '../support/desk.js';
import { OUTLINES, TRICKY, editorIn, openPage, startCommand, startEditor } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { erased, pictureOf, placeAt, sprite } from '../support/sprites.js';

const WITNESS_SIZE = { width: 400, height: 300 };
const OK_PNG = encodePng(pictureOf());

/** A witness with a sprite in it, and the editor's page on that window. */
async function openEditor(t, files, options) {
  const [desk, cwd] = [await openDesk(t), tempFolder(t, files)];
  const window = await desk.window();
  await window.paint(sprite(200, 150));
  const [{ page, problems }, url] = await Promise.all([
    openPage(t),
    startEditor(t, cwd, { hwnd: window.hwnd, ...options }),
  ]);
  await page.goto(url);
  return { desk, cwd, window, page, problems, ...editorIn(page, WITNESS_SIZE) };
}

t.test('a map is drawn, tried and saved, and a report shows a run with it', async (t) => {
  const [desk, cwd] = [await openDesk(t), tempFolder(t)];
  const window = await desk.window({ title: TRICKY });
  await window.paint(sprite(200, 150));
  const { page, problems } = await openPage(t);
  await page.goto(await startEditor(t, cwd));
  await page.selectOption('#window', String(window.hwnd));
  t.ok((await page.textContent('#window')).includes(TRICKY));
  const { shows, moveTo, drag, edges } = editorIn(page, WITNESS_SIZE);
  await shows('#fit', '150%');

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
  await shows('#outcome', /^[^_]* 2 /);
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
  await shows('#unsaved', 'changed on disk');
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

t.test('a map that is opened again shows its regions where they are, and Try keeps to its size', async (t) => {
  const regions = {
    found: { picture: 'ok.png' },
    inner: { picture: 'ok.png', in: 'corner' },
    corner: [0, 0, 99, 99],
    [TRICKY]: { rect: [300, 40, 339, 59], color: '#123456' },
  };
  const { desk, cwd, window, page, problems, shows, click, edges, outlines } = await openEditor(t, {
    'map.json': JSON.stringify({ version: 3, sizes: { targetsize: [400, 300] }, regions }),
    'ok.png': OK_PNG,
  });
  await until('the outline', () => outlines(placeAt(200, 150), OUTLINES.region), 60_000);
  await shows('#missing', `Not found: inner, ${TRICKY}`);
  t.strictSame(await page.locator('#list .missing').allTextContents(), ['inner', TRICKY]);
  t.ok(await outlines(rect(300, 40, 339, 59), OUTLINES.missing));
  await window.paint([...erased(200, 150), ...sprite(250, 220)]);
  await until('the outline to follow', () => outlines(placeAt(250, 220), OUTLINES.region), 60_000);
  t.notOk(await outlines(placeAt(200, 150), OUTLINES.region));
  await click(270, 232);
  t.strictSame([await page.inputValue('#name'), await edges()], ['found', placeAt(250, 220)]);
  t.equal(await page.title(), 'map.json', 'showing a region is no edit');

  await window.paint(sprite(20, 30));
  await page.selectOption('#list', { label: 'inner' });
  await shows('#found', 'Found once');
  t.strictSame(await edges(), placeAt(20, 30), 'a region that refers to another');

  const host = await desk.host();
  await page.selectOption('#list', { label: 'corner' });
  await host.windows.setClientSize(window.hwnd, { width: 420, height: 300 });
  await page.click('#try');
  await shows('#outcome', /^The client area is 420×300, and the map is for 400×300/);
  await host.windows.setClientSize(window.hwnd, WITNESS_SIZE);
  await page.click('#try');
  await shows('#outcome', 'Clicked');
  t.ok(inside(rect(0, 0, 99, 99), await window.click()), 'only the second Try has pressed');

  await page.click('#delete');
  await shows('#outcome', 'inner refers to this one');
  await page.fill('#name', 'nook');
  await page.click('#save');
  await shows('#message', /^Saved/);
  t.equal((await loadTableMap(path.join(cwd, 'map.json'))).looks.get('inner').in, 'nook');
  t.strictSame(problems, []);
});

t.test('in half a screen: no flat or covered picture is taken, and a failed save keeps the edits', async (t) => {
  const { desk, cwd, window, page, problems, shows, draw } = await openEditor(t, {}, { map: 'maps/map.json' });
  await page.setViewportSize({ width: 680, height: 720 });
  await draw(rect(20, 20, 60, 50));
  await page.click('#by-picture');
  await shows('#outcome', 'one flat colour');
  await page.click('#delete');
  await draw(placeAt(200, 150));
  const cover = await desk.window({ title: 'Cover', x: 280, y: 230, width: 150, height: 100, topmost: true });
  await shows('#notice', 'Cover');
  for (const button of ['#by-picture', '#by-color']) {
    await page.click('#copy');
    await shows('#outcome', 'host.table');
    await page.click(button);
    await shows('#outcome', /^[^_]*Cover/);
  }
  t.equal(await page.getAttribute('#by-rect', 'aria-pressed'), 'true');
  await cover.close();
  await page.locator('#notice').waitFor({ state: 'hidden' });
  await window.paint(sprite(200, 150));
  await page.click('#by-picture');
  await shows('#found', 'Found once');

  await page.click('#save');
  await shows('#unsaved', 'it cannot be written: its folder does not exist. Your edits are still here.');
  const folder = path.join(cwd, 'maps');
  const theirs = { 'map.json': '{ "regions": {} }', 'map-copy.json': 'taken' };
  fs.mkdirSync(folder);
  for (const [name, text] of Object.entries(theirs)) fs.writeFileSync(path.join(folder, name), text);
  await page.click('#save');
  await shows('#unsaved', 'changed on disk');

  for (const width of [960, 680]) {
    await page.setViewportSize({ width, height: 720 });
    const unusable = await page.locator('button:visible:enabled, input:visible, select:visible').evaluateAll((all) =>
      all.flatMap((control) => {
        const { left, top, right, bottom } = control.getBoundingClientRect();
        const isClear = (x) => control.contains(document.elementFromPoint(x, (top + bottom) / 2));
        const isCut = control.tagName === 'BUTTON' && control.scrollWidth > control.clientWidth;
        return isClear(left + 3) && isClear(right - 3) && !isCut ? [] : control.id;
      }),
    );
    t.strictSame(unusable, [], `every control is in reach at ${width} px`);
    const canvas = await page.locator('canvas').boundingBox();
    t.ok(canvas.width === width && canvas.height >= 324, 'the window fits at its own size');
  }

  await page.click('#save-copy');
  await shows('#message', 'map-copy-2.json');
  const load = () => loadTableMap(path.join(folder, 'map-copy-2.json'));
  t.strictSame((await load()).looks.get('region1').image, pictureOf());
  await page.fill('#name', 'later');
  await page.click('#save');
  await shows('#message', /^Saved\.$/);
  t.strictSame([...(await load()).looks.keys()], ['later'], 'the editor goes on with the copy');
  for (const [name, text] of Object.entries(theirs)) t.equal(fs.readFileSync(path.join(folder, name), 'utf8'), text);
  t.strictSame([await page.isVisible('#unsaved'), problems], [false, []]);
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
  for (const call of ['saveCopy', 'picture', 'color', 'pointer', 'pick'])
    t.strictSame(
      [
        await ask(`/${'0'.repeat(48)}/${call}`),
        await ask(call, { host: `example.test:${url.port}` }),
        await ask(call, { origin: 'http://example.test' }),
        await ask(call),
      ],
      [403, 403, 403, 400],
      `${call} is guarded too`,
    );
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
