import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { root, run } from '../lab/tools.js';
import { openPage } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';

const SCRIPT = `import { simulate } from '${pathToFileURL(path.join(root, 'test/support/simulation.js'))}';
import { press } from './helper.mjs';
const elements = ['Save', 'Save as', 'Save all'].map((name, i) => ({ role: 'button', name, rect: { left: 0, top: 20 * i, right: 79, bottom: 20 * i + 19 } }));
const { host, hwnd } = await simulate({ report: 'run.html', window: { elements } });
for (let i = 0; i < 30; i++) await press(host, hwnd, 'Save');
try { await press(host, hwnd, 'Save a'); } catch {}
await host.close();
null.total;`;
const HELPER = `export async function press(host, hwnd, name) {
  await null;
  await host.locate(hwnd, { name }).click({ timeoutMs: 500 });
}`;

t.test("the headline leads to the first failure and to the script's own error", async (t) => {
  const cwd = tempFolder(t, { 'bot.mjs': SCRIPT, 'helper.mjs': HELPER });
  const [{ page }] = await Promise.all([openPage(t), run(process.execPath, ['bot.mjs'], { cwd })]);
  await page.goto(pathToFileURL(path.join(cwd, 'run.html')).href);
  t.strictSame(await page.locator('h1 a').allTextContents(), [
    '1 failed at helper.mjs:3',
    'and then an uncaught error at bot.mjs:8',
  ]);
  await page.locator('h1 a').first().click();
  const failure = page.locator(':target');
  t.match(await failure.textContent(), /NOT_FOUND[^]*from helper\.mjs:3, called from bot\.mjs:6/);
  t.ok((await failure.boundingBox()).y < page.viewportSize().height, 'it is scrolled into view');

  t.match(await failure.locator('pre').textContent(), /^- button "Save"\n- button "Save as"\n/);

  const picture = await failure.locator('svg').boundingBox();
  const labels = await Promise.all((await failure.locator('span.nearest').all()).map((each) => each.boundingBox()));
  t.strictSame(
    labels.map(({ y, height }) => y + height <= picture.y),
    [true, true, true],
    'the names cover nothing',
  );
  t.strictSame(fs.readdirSync(cwd), ['bot.mjs', 'helper.mjs', 'run.html']);
});
