import path from 'node:path';
import { loadTableMap } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { openOrders } from '../support/orders.js';
import { OUTLINES, editorIn, openPage, startEditor } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const PATIENT = { timeoutMs: 60_000 };
const middleOf = ({ left, top, right, bottom }) => [(left + right) >> 1, (top + bottom) >> 1];

async function openEditor(t, host, hwnd, files) {
  const cwd = tempFolder(t, files);
  const [{ page, problems }, url] = await Promise.all([openPage(t), startEditor(t, cwd, { hwnd })]);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(url);
  return { cwd, page, problems, ...editorIn(page, host.windows.get(hwnd).clientSize) };
}

t.test('an element is picked on the canvas and with the real pointer, and nothing is pressed', async (t) => {
  const { host, app, assertState } = await openOrders(t, 'gtk 3');
  const { hwnd } = app;
  const rectOf = async (locator) => (await locator.waitFor(PATIENT)).rect;
  const order = await rectOf(app.locate({ role: 'button', name: 'Order' }));
  const gift = await rectOf(app.locate({ role: 'checkbox', name: 'Gift' }));
  const second = await rectOf(app.locate({ role: 'button', name: 'Delete', nth: 1 }));
  await host.mouse.moveTo({ x: 1900, y: 1070 });
  const { page, problems, shows, moveTo, click, outlines } = await openEditor(t, host, hwnd);
  async function copiedMatches() {
    await page.click('#copy-selector');
    await shows('#pick-status', 'Copied');
    const code = await page.evaluate(() => navigator.clipboard.readText());
    return new Function('app', `return app.${code}.all()`)(app);
  }

  const [restX, restY] = middleOf(gift);
  await host.mouse.moveTo({ x: restX + 2, y: restY }, { window: hwnd, instant: true });
  await page.click('#pick');
  for (let i = 0; i < 4; i++) await page.waitForResponse(/pointer$/);
  t.notOk(await page.isVisible('#picked'), 'a pointer that has not moved picks nothing');
  await moveTo(...middleOf(order));
  await shows('#picked-code', "locate({ name: 'Order' })");
  t.strictSame(await page.locator('#picked-role, #picked-name').allTextContents(), ['button', 'Order']);
  t.ok(await outlines(order, OUTLINES.picked));
  await click(...middleOf(second));
  await moveTo(...middleOf(order));
  await shows('#picked-name', 'Delete');
  t.strictSame(await copiedMatches(), [{ hwnd, rect: second }], 'a click holds the element');
  t.match(await page.textContent('#picked-code'), /Kiwi.*\.locate\(\{ name: 'Delete' \}\)$/);

  const [x, y] = middleOf(gift);
  await host.mouse.moveTo({ x, y }, { window: hwnd, instant: true });
  await shows('#picked-name', 'Gift');
  await host.mouse.moveTo({ x: 1900, y: 1070 }, { instant: true });
  t.strictSame(await copiedMatches(), [{ hwnd, rect: gift }], 'the pick outlasts the pointer');

  await page.keyboard.press('Escape');
  await page.locator('#picker').waitFor({ state: 'hidden' });
  t.notOk(await outlines(gift, OUTLINES.picked));
  await assertState(t, { fired: [], Gift: false });
  t.strictSame([await page.locator('#list option').count(), problems], [0, []]);
});

t.test("an element's region shows on opening, and a picture is taken from beneath a tooltip", async (t) => {
  const { host, hwnd, rectOf } = await openToolkit(t, 'gtk', { env: ACCESSIBLE });
  await host.windows.focus(hwnd);
  await host.mouse.moveTo({ x: 1900, y: 1070 });
  const [tip, below] = [await rectOf('Tip'), await rectOf('Below')];
  const { rect: plain } = await host.locate(hwnd, { name: 'Plain' }).waitFor(PATIENT);
  await host.locate(hwnd, { rect: below }).waitUntilStill(PATIENT);
  const clear = await host.screen.capture({ window: hwnd, rect: below });
  const regions = { plain: { name: 'Plain' }, gone: { name: 'Gone' }, below };
  const sizes = { targetsize: host.windows.get(hwnd).clientSize };
  for (const x of [100, 101]) await host.mouse.moveTo({ x, y: tip.bottom }, { window: hwnd });
  const isCovered = () =>
    host.screen.capture({ window: hwnd, rect: below }).then(
      () => false,
      ({ code }) => code === 'TARGET_COVERED',
    );
  await until('the tooltip', isCovered, PATIENT.timeoutMs);
  const { cwd, page, shows, outlines } = await openEditor(t, host, hwnd, {
    'map.json': JSON.stringify({ version: 2, sizes, regions }),
  });
  await until('the outline', () => outlines(plain, OUTLINES.region), PATIENT.timeoutMs);
  await shows('#missing', /^Not found: gone$/);
  t.strictSame([await page.textContent('#notice'), await isCovered()], ['', false], 'the first view is clear');
  await page.selectOption('#list', { label: 'below' });
  await page.click('#by-picture');
  await page.locator('#look img').waitFor();
  await page.click('#save');
  await shows('#message', /^Saved/);
  const { image } = (await loadTableMap(path.join(cwd, 'map.json'))).looks.get('below');
  t.ok(Buffer.from(image.data).equals(clear.data), 'the picture is that of the uncovered button');
});
