// The editor loses no edit, and saves none that spoils the map.
import fs from 'node:fs';
import path from 'node:path';
import { encodePng, loadTableMap, openHost, parseTableMap } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { envOfHome } from '../support/applications.js';
import { openDesk, rect } from '../support/desk.js';
import { editorIn, openPage, runEditor } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { pictureOf, placeAt, sprite } from '../support/sprites.js';

const SIZE = { width: 400, height: 300 };
const mapOf = (regions, targetsize = [400, 300]) => ({
  'map.json': JSON.stringify({ version: 3, sizes: { targetsize }, regions }),
});

async function openEditor(t, files, { hwnd, size = SIZE, map = 'map.json' } = {}) {
  const cwd = tempFolder(t, files);
  const window = hwnd ? { hwnd } : await (await openDesk(t)).window();
  await window.paint?.(sprite(200, 150));
  const start = () => runEditor(t, cwd, { hwnd: window.hwnd, map });
  const [{ page, problems }, editor] = await Promise.all([openPage(t), start()]);
  page.setDefaultTimeout(20_000);
  page.on('dialog', (dialog) => dialog.accept());
  await page.goto(editor.url);
  const user = editorIn(page, size);
  return {
    ...user,
    cwd,
    page,
    problems,
    editor,
    start,
    choose: (name) => page.locator('#list').getByText(name, { exact: true }).click(),
    names: () => page.locator('#list option').allTextContents(),
    async type(field, text) {
      await page.click(field, { clickCount: 3 });
      await page.keyboard.press('Backspace');
      await page.keyboard.type(text);
    },
    async save() {
      await Promise.all([page.waitForResponse(/save$/), page.click('#save')]);
      await user.shows('#message', /^Saved/);
      return loadTableMap(path.join(cwd, map));
    },
  };
}

t.test('the fields', async (t) => {
  const files = {
    ...mapOf({ ok: { picture: 'ok.png' }, one: [10, 10, 49, 39], two: [60, 10, 99, 39] }),
    'ok.png': encodePng(pictureOf()),
  };
  const { page, problems, cwd, choose, type, click, save, names, shows } = await openEditor(t, files);

  await t.test('what is typed without Enter is kept, and the click goes on', async (t) => {
    await choose('one');
    await type('#name', 'seven ');
    await click(300, 250);
    await choose('seven');
    await type('#left', '5');
    await click(80, 20);
    await type('#name', 'eight');
    await choose('seven');
    t.equal(await page.inputValue('#name'), 'seven');
    t.strictSame(
      [...(await save()).regions],
      [
        ['seven', rect(5, 10, 49, 39)],
        ['eight', rect(60, 10, 99, 39)],
      ],
    );
  });

  await t.test('what is not valid gets a message, and is not saved', async (t) => {
    const before = fs.readFileSync(path.join(cwd, 'map.json'), 'utf8');
    for (const [field, text, message, mended] of [
      ['name', '   ', 'cannot be empty', 'seven'],
      ['name', 'eight ', 'Another region', 'seven '],
      ['left', '50', 'beyond Right', '5'],
      ['top', '40', 'below Bottom', '10'],
      ['right', '1e12', 'whole number', '49'],
      ['bottom', '', 'whole number', '39'],
    ]) {
      const problem = field === 'name' ? '#name-problem' : '#edges-problem';
      await type(`#${field}`, text);
      await choose('eight');
      await shows(problem, message);
      await page.click('#save');
      await shows('#message', 'Not saved');
      await type(`#${field}`, mended);
      t.equal(await page.textContent(problem), '', `${field}: the message goes`);
      await page.keyboard.press('Enter');
    }
    await save();
    t.equal(fs.readFileSync(path.join(cwd, 'map.json'), 'utf8'), before);
    t.equal(await page.inputValue('#name'), 'seven');
  });

  await t.test('Ctrl+Z in the field, also under Caps Lock', async (t) => {
    for (const key of ['z', 'Z']) {
      await type('#name', 'nine');
      await page.keyboard.press('Enter');
      await page.dispatchEvent('#name', 'keydown', { key, ctrlKey: true });
      t.strictSame([await page.inputValue('#name'), await names()], ['seven', ['ok', 'seven', 'eight']], key);
    }
  });

  await t.test('the order outlasts a reload, and a colour is told in one way', async (t) => {
    await page.reload();
    await choose('ok');
    t.strictSame(await names(), ['ok', 'seven', 'eight']);
    await shows('#found', 'Found once');
    await page.click('#by-color');
    await shows('#found', 'a part of the region has another colour');
    t.match(await page.textContent('#look'), /^The colour to find/);
  });

  await t.test('a double click makes one copy', async (t) => {
    fs.appendFileSync(path.join(cwd, 'map.json'), '\n');
    await page.click('#save');
    await page.dblclick('#save-copy');
    await shows('#message', 'Saved as');
    await Promise.all([page.waitForResponse(/save$/), page.click('#save')]);
    t.strictSame(
      fs.readdirSync(cwd).filter((name) => name.includes('copy')),
      ['map-copy.json'],
    );
  });
  t.strictSame(problems, []);
});

t.test('a region that is moved, lost or without its picture', async (t) => {
  const regions = { ok: { picture: 'ok.png' }, lost: { name: 'Gone' }, broken: { picture: 'absent.png' } };
  const { page, problems, choose, drag, draw, save, shows } = await openEditor(t, {
    ...mapOf(regions),
    'ok.png': encodePng(pictureOf()),
  });
  await choose('ok');
  await shows('#found', 'Found once');
  await drag([220, 162], [120, 62]);
  await shows('#place', 'only within its edges');
  await page.click('#save');
  await shows('#message', 'while the picture of broken is missing');
  await choose('broken');
  await shows('#look', 'absent.png, is missing');
  await shows('#place', 'give it a place');
  t.notMatch(await page.textContent('#look'), 'Press Picture');
  await draw(placeAt(200, 150));
  await shows('#look', 'Press Picture');
  await page.click('#by-picture');
  await shows('#found', 'Found once');
  await choose('lost');
  await shows('#place', 'give it a place');
  await draw(rect(10, 200, 59, 239));
  await page.click('#by-rect');
  const map = await save();
  t.strictSame(
    [...map.regions],
    [
      ['ok', placeAt(100, 50)],
      ['lost', rect(10, 200, 59, 239)],
    ],
  );
  t.strictSame([map.looks.get('broken').image, map.looks.has('lost'), problems], [pictureOf(), false, []]);
});

t.test('a size of 0 by 0 gets a warning, and can be set', async (t) => {
  const tm = '.osdb2\r\nz$targetsize 0 0\r\nr$a 1 2 3 4 0 0 N\r\n';
  t.match(parseTableMap(tm).warnings.join(), /targetsize of 0×0/);
  const { page, cwd, type, save, shows } = await openEditor(t, { 'map.tm': tm }, { map: 'map.tm' });
  await shows('#notice', 'The map has no size');
  await page.click('#use-size');
  await type('#height', '0');
  await page.keyboard.press('Enter');
  await shows('#size-problem', 'from 1 to');
  await type('#height', '310');
  await save();
  t.equal(fs.readFileSync(path.join(cwd, 'map.tm'), 'utf8'), tm.replace('0 0', '400 310'));
});

t.test('edits outlast the editor', async (t) => {
  const { page, problems, cwd, editor, start, draw, choose, names, save, shows } = await openEditor(
    t,
    mapOf({ old: [1, 1, 9, 9], kept: [20, 1, 29, 9] }),
  );
  async function end({ child, ended }) {
    child.kill('SIGKILL');
    await ended;
    await shows('#unsaved', 'The editor has ended');
  }
  await choose('old');
  await page.click('#delete');
  await draw(placeAt(200, 150));
  const kept = page.waitForResponse(
    (response) => /keepDraft$/.test(response.url()) && response.request().postData().includes('png'),
  );
  await page.click('#by-picture');
  await kept;
  await end(editor);
  await shows('#unsaved', 'it offers your unsaved edits');

  fs.writeFileSync(
    path.join(cwd, 'map.json'),
    mapOf({ old: [1, 1, 9, 9], kept: [20, 1, 29, 9], theirs: [40, 1, 49, 9] })['map.json'],
  );
  const second = await start();
  await page.goto(second.url);
  await shows('#offer', 'region1, old');
  await page.click('#restore');
  t.strictSame(await names(), ['kept', 'theirs', 'region1']);
  await end(second);
  await draw(rect(10, 200, 59, 239));
  await shows('#unsaved', 'Download your edits');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);

  await page.goto((await start()).url);
  await shows('#offer', 'region1');
  await page.setInputFiles('#edits-file', path.join(cwd, 'map.json'));
  await shows('#message', 'holds no edits');
  await page.setInputFiles('#edits-file', await download.path());
  await shows('#list', 'region2');
  const map = await save();
  t.strictSame([[...map.regions.keys()], map.looks.get('region1').image], [['kept', 'theirs', 'region2'], pictureOf()]);
  await page.reload();
  await shows('#list', 'region2');
  t.strictSame([await page.isVisible('#offer'), problems], [false, []]);
});

t.test(
  'what is still being typed is unsaved and in the draft, and an edge outside the window gets a note',
  async (t) => {
    const { page, problems, editor, start, choose, type, save, shows } = await openEditor(
      t,
      mapOf({ a: [1, 1, 9, 9] }),
    );
    await choose('a');
    await type('#right', '5000');
    await shows('#edges-note', 'Right lies outside the window, which is 400×300');
    await save();
    const kept = page.waitForResponse(
      (response) => /keepDraft$/.test(response.url()) && response.request().postData().includes('typed'),
    );
    await type('#name', 'typed');
    await shows('#message', 'Unsaved changes');
    await kept;
    editor.child.kill('SIGKILL');
    await shows('#unsaved', 'it offers your unsaved edits');
    await page.goto((await start()).url);
    await shows('#offer', 'typed');
    await page.click('#restore');
    t.strictSame([[...(await save()).regions], problems], [[['typed', rect(1, 1, 5000, 9)]], []]);
  },
);

t.test('a slow answer, and a program that is replaced', async (t) => {
  const host = await openHost();
  t.teardown(() => host.close());
  const launch = () => host.launch('galculator', { env: envOfHome(tempFolder(t)) });
  const first = await launch();
  const { hwnd } = first;
  const [seven, nine] = await Promise.all(
    ['7', '9'].map(async (name) => (await first.locate({ role: 'button', name }).waitUntilStill()).rect),
  );
  const size = host.windows.get(hwnd).clientSize;
  const { page, problems, draw, choose, save, shows } = await openEditor(t, {}, { hwnd, size });
  for (const place of [nine, seven]) await draw(place);

  let release;
  await page.route('**/elements', (route) => (release = () => route.continue()));
  await page.click('#by-element');
  await choose('region1');
  t.ok(await page.isVisible('#busy'));
  await (
    await until('the request', () => release)
  )();
  await page.locator('#busy').waitFor({ state: 'hidden' });

  // With its frames held back, the page does not see that the window closes.
  let isBlind = true;
  await page.route('**/frame', (route) => until('sight', () => !isBlind, 120_000).then(() => route.continue()));
  await first.close();
  const second = await launch();
  t.equal(second.hwnd, hwnd, 'the id is given out again');
  const display = second.locate({ role: 'textbox' });
  await display.waitFor();
  await page.click('#try');
  await shows('#outcome', /^The window has closed/);
  isBlind = false;
  await shows('#notice', 'The window has closed. Choose a window');
  await page.click('#raise');
  await shows('#message', /^The window has closed/);

  const map = await save();
  t.strictSame(
    [map.sizes.get('targetsize'), [...map.regions], [...map.looks.keys()]],
    [size, [['region1', nine]], ['region2']],
  );
  t.equal(map.looks.get('region2').name, '7');
  await page.reload();
  await shows('#notice', 'Choose a window');
  await page.selectOption('#window', String(hwnd));
  await choose('region1');
  await page.click('#try');
  await display.filter({ hasText: '9' }).waitFor();
  t.strictSame([(await display.text()).trim(), problems], ['9', []], 'only the Try in the chosen window has pressed');
});
