import fs from 'node:fs';
import path from 'node:path';
import { encodePng, loadTableMap } from 'mousewright';
import t from 'tap';
import { toDataUrl } from '../../dist/src/formats/pictures/image.js';
import { createCalls } from '../../dist/src/tools/edit/calls.js';
import { MapFile } from '../../dist/src/tools/edit/map-file.js';
import { rect } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { replace } from '../support/replace.js';
import { simulate } from '../support/simulation.js';
import { imageOf, pictureOf } from '../support/sprites.js';

const NOBODY = 65534;
const fixture = (name) => fs.readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const region = (name, fields) => ({ from: null, name, rect: null, look: null, ...fields });
const PICTURED = region('new', { look: { png: toDataUrl(pictureOf()) } });

async function openCalls(t, { files, name = 'map.json', elements } = {}) {
  const simulation = await simulate({ window: { width: 200, height: 100, elements } });
  t.teardown(() => simulation.host.close());
  const folder = tempFolder(t, files);
  const file = path.join(folder, name);
  return { ...simulation, folder, file, calls: createCalls(simulation.host, new MapFile(file), simulation.hwnd) };
}

t.test('Try presses what a table would, or nothing', async (t) => {
  const elements = [0, 50].map((left) => ({ role: 'button', name: 'Go', rect: rect(left, 0, left + 39, 19) }));
  const { calls, hwnd, presses } = await openCalls(t, { elements });
  const regions = [region('half', { rect: rect(45, 0, 199, 99) }), region('go', { look: { name: 'Go', in: 'half' } })];
  const click = (name, width) => calls.click({ hwnd, name, regions, size: { width, height: 100 } });

  for (const name of ['half', 'go']) await t.rejects(click(name, 300), { code: 'SIZE_MISMATCH' });
  await click('go', 200);
  t.strictSame(
    presses().map(({ x }) => x >= 50),
    [true],
  );
});

t.test('Try presses a picture that has no file yet', async (t) => {
  const { calls, hwnd, window, presses } = await openCalls(t);
  window.draw(pictureOf(), { x: 30, y: 40 });
  await calls.click({ hwnd, name: 'new', regions: [PICTURED], size: null });
  t.equal(presses().length, 1);
});

for (const [name, content] of Object.entries({
  'none.json': '{ "regions": {} }',
  'other.json': '{ "sizes": { "a": [1, 2] }, "regions": {} }',
  'zero.json': '{ "sizes": { "targetsize": { "height": 0, "width": 0 } }, "regions": {} }',
  'none.tm': '// Mine\n.ohdb2\nr$a 1 2 3 4',
  'new.tm': null,
}))
  t.test(`${name} is given a size`, async (t) => {
    const { calls, file } = await openCalls(t, { name, files: content ? { [name]: content } : {} });
    const size = { width: 64, height: 48 };
    await calls.save({ ...(await calls.load()), size });
    t.strictSame((await loadTableMap(file)).sizes.get('targetsize'), size);
  });

t.test('picking goes by the window that the pointer is really over, and sends no input', async (t) => {
  const label = { role: 'generic', name: 'Go', rect: rect(10, 5, 29, 14) };
  const elements = [{ role: 'button', name: 'Go', id: 'go', rect: rect(0, 0, 39, 19), children: [label] }];
  const { calls, desktop, hwnd } = await openCalls(t, { elements });
  desktop.person.moveTo({ x: 115, y: 110 });
  desktop.clearEvents();
  const pick = async () => calls.pick({ hwnd, at: await calls.pointer({ hwnd }) });
  const code = "locate({ name: 'Go' })";
  t.strictSame(await pick(), { role: 'button', name: 'Go', id: 'go', rect: rect(0, 0, 39, 19), code });
  t.equal(await calls.pick({ hwnd, at: { pane: hwnd, x: 150, y: 80 } }), null);
  desktop.addWindow({ owner: hwnd, elements: [{ role: 'menuitem', name: 'Quit', rect: rect(0, 0, 99, 19) }] });
  t.strictSame(await pick(), { role: 'menuitem', name: 'Quit', id: '', rect: null, code: "locate({ name: 'Quit' })" });
  desktop.addWindow({ title: 'Browser' });
  t.equal(await calls.pointer({ hwnd }), null);
  t.strictSame(desktop.events, []);
});

t.test('a picture that no search can use is neither taken nor saved', async (t) => {
  const { calls, hwnd, window, folder } = await openCalls(t);
  window.fill(rect(0, 0, 4, 9), 0xf8f8f8);
  await t.rejects(calls.picture({ hwnd, rect: rect(0, 0, 9, 9) }), { message: /one flat colour/ }, 'nearly flat');
  await t.rejects(calls.picture({ hwnd, rect: rect(190, 0, 200, 9) }), { message: /inside the window/ });
  const save = (look) => calls.save({ revision: 'none', regions: [region('a', { look })] });
  await t.rejects(save({ png: toDataUrl(imageOf(8, 8, () => [0, 0, 0, 255])) }), { message: /'a' is one flat colour/ });
  await t.rejects(save({ picture: 'absent.png' }), { message: /no such file/ });
  t.strictSame(fs.readdirSync(folder), []);
});

t.test('a picture that was deleted since the map was opened is stored again', async (t) => {
  const files = {
    'map.json': '{ "version": 2, "regions": { "a": { "picture": "a.png" } } }',
    'a.png': encodePng(pictureOf()),
  };
  const { calls, folder, file } = await openCalls(t, { files });
  const opened = await calls.load();
  fs.rmSync(path.join(folder, 'a.png'));
  await calls.save(opened);
  t.strictSame((await loadTableMap(file)).looks.get('a').image, pictureOf());
});

for (const [name, content] of Object.entries({
  'map.tm': fixture('practice.tm'),
  'one.json': fixture('practice.json'),
  'two.json': '// Mine\n{ "version": 2, "regions": { "a": { "picture": "kept/a.png" } } }',
  'three.json': fixture('version-3.json'),
}))
  t.test(`${name} is saved whole, and after a conflict as a copy`, async (t) => {
    const { calls, file } = await openCalls(t, {
      name,
      files: { [name]: content, 'kept/a.png': encodePng(pictureOf()) },
    });
    const saved = await calls.save(await calls.load());
    t.strictSame(fs.readFileSync(file), Buffer.from(content));
    const before = await loadTableMap(file);
    fs.writeFileSync(file, 'not even a map');
    const edited = { ...saved, regions: [...saved.regions, region('added', { rect: rect(1, 2, 3, 4) })] };
    t.match((await calls.save(edited)).conflict, /changed on disk/);
    const copies = await Promise.all([calls.saveCopy(edited), calls.saveCopy(saved)]);
    t.strictSame(
      copies.map((copy) => path.basename(copy.file)),
      ['-copy.', '-copy-2.'].map((ending) => name.replace('.', ending)),
    );
    const regions = new Map([...before.regions, ['added', rect(1, 2, 3, 4)]]);
    t.strictSame({ ...(await loadTableMap(copies[0].file)) }, { ...before, regions });
    t.strictSame(
      [fs.readFileSync(copies[1].file), fs.readFileSync(file, 'utf8')],
      [Buffer.from(content), 'not even a map'],
    );
  });

t.test('what cannot be written is told in plain words', { skip: process.platform === 'win32' }, async (t) => {
  const { calls, folder, file } = await openCalls(t, { files: { 'map.json': '{ "regions": {} }' } });
  const { revision } = await calls.load();
  /** Root may write anywhere. */
  async function asUser(call, regions) {
    const own = process.geteuid();
    if (own === 0) process.seteuid(NOBODY);
    return calls[call]({ revision, regions }).finally(() => process.seteuid(own));
  }
  const message = /^[^:]*: it cannot be written: there is no permission to write it or its folder\.$/;
  fs.chmodSync(folder, 0o555);
  for (const call of ['save', 'saveCopy'])
    for (const each of [PICTURED, region('a', { rect: rect(1, 1) })])
      await t.rejects(asUser(call, [each]), { message });
  t.strictSame(fs.readdirSync(folder), ['map.json']);

  fs.chmodSync(folder, 0o777);
  fs.chmodSync(file, 0o444);
  // The real call goes by the real user, who is still root.
  replace(t, fs, 'accessSync', (real, name, mode) =>
    name === file ? fs.closeSync(fs.openSync(name, 'r+')) : real(name, mode),
  );
  t.match((await asUser('save', [PICTURED])).conflict, /is read-only/);
  const copy = await asUser('saveCopy', [PICTURED]);
  t.strictSame((await loadTableMap(copy.file)).looks.get('new').image, pictureOf());
});
