// Playwright only starts Chromium and reads the page. All input comes through the X server.
import { MouseButton, openHost } from 'mousewright';
import { chromium } from 'playwright-core';
import t from 'tap';
import { must, until, which } from '../lab/tools.js';
import { startXvfb } from '../lab/xvfb.js';
import { PLUGINS, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { HARD_TEXT } from '../support/texts.js';

const PAGE = `<!doctype html><meta charset="utf-8"><title>Mousewright page</title>
<style>body { margin: 0 } body > * { position: absolute; margin: 0; box-sizing: border-box }</style>
<button style="left: 50px; top: 50px; width: 120px; height: 40px">Button</button>
<input type="range" value="0" style="left: 50px; top: 130px; width: 416px; height: 16px">
<p style="left: 50px; top: 180px; font: 20px monospace">alpha <span>beta gamma</span> delta</p>
<textarea spellcheck="false" style="left: 50px; top: 240px; width: 500px; height: 200px"></textarea>
<script>
  window.log = [];
  for (const type of ['click', 'dblclick', 'contextmenu', 'wheel', 'mousemove', 'keydown', 'keyup']) {
    addEventListener(type, (event) => {
      log.push({ type, x: event.clientX, y: event.clientY, trusted: event.isTrusted, wheel: [event.wheelDeltaX, event.wheelDeltaY] });
      if (type === 'contextmenu') event.preventDefault();
    });
  }
</script>`;

const server = await startXvfb({ windowManager: 'openbox' });
const tool = (...args) => must(args[0], args.slice(1), { env: server.env });
const browser = await chromium.launch({
  executablePath: which('chromium'),
  headless: false,
  env: server.env,
  args: ['--disable-gpu', '--disable-quic'],
});
const page = await (await browser.newContext({ viewport: null })).newPage();
await page.setContent(PAGE);
const host = await openHost({ display: server.display });
t.teardown(() =>
  host
    .close()
    .then(() => browser.close())
    .then(server.stop),
);

const { hwnd } = await host.windows.waitFor({ title: 'Mousewright page' }, { timeoutMs: 30_000 });
// The page is the bottom of the client area. A move shows where exactly.
const offset = await until('the page to see the mouse', async () => {
  await host.mouse.moveTo({ x: 600, y: 399 }, { window: hwnd });
  await host.mouse.moveTo({ x: 600, y: 400 }, { window: hwnd });
  await page.waitForTimeout(100);
  const seen = await page.evaluate(() => window.log.splice(0).findLast(({ type }) => type === 'mousemove'));
  return seen && { x: 600 - seen.x, y: 400 - seen.y };
});
const onPage = (left, top, right = left) => rect(left + offset.x, top + offset.y, right + offset.x, top + offset.y);
const next = async (type) => {
  await page.waitForFunction((type) => window.log.some((event) => event.type === type), type);
  return page.evaluate((type) => window.log.splice(0).filter((event) => event.type === type), type);
};
const field = (property) => page.evaluate((property) => document.querySelector('textarea')[property], property);
const reaches = (t, probe, expected) =>
  until('the page', async () => (await probe()) === expected)
    .catch(() => {})
    .then(async () => t.equal(await probe(), expected));
async function clearField() {
  await page.evaluate(() => void (document.querySelector('textarea').value = ''));
  await host.MouseClick(hwnd, onPage(300, 300), MouseButton.Left, 1);
}

for (const options of PLUGINS) {
  t.test(options.plugin, async (t) => {
    const host = await openHost({ display: server.display, ...options });
    t.teardown(() => host.close());
    await page.evaluate(() => window.log.splice(0));
    for (const [type, button, clicks, x] of [
      ['click', 0, 1, 51],
      ['dblclick', 0, 2, 100],
      ['contextmenu', 2, 1, 168],
    ]) {
      await host.MouseClick(hwnd, onPage(x, 70), button, clicks);
      exactly(t, await next(type), [{ x, y: 70, trusted: true }], type);
    }

    // The thumb is 16 px wide, so its centre travels 400 px.
    const slider = () => page.evaluate(() => document.querySelector('input').value);
    await host.MouseClickDrag(hwnd, onPage(58, 138, 358));
    await reaches(t, slider, '75');
    await host.MouseClickDrag(hwnd, onPage(358, 138, 138));
    await reaches(t, slider, '20');

    const words = await page.evaluate(() => document.querySelector('span').getBoundingClientRect().toJSON());
    await host.MouseClickDrag(
      hwnd,
      onPage(Math.round(words.left), Math.round(words.top) + 10, Math.round(words.right)),
    );
    await reaches(t, () => page.evaluate(() => getSelection().toString()), 'beta gamma');
  });
}

for (const layout of ['de', 'fr', 'us']) {
  t.test(`text under the ${layout} layout`, async (t) => {
    await tool('setxkbmap', layout);
    for (const capsLock of [false, true]) {
      await clearField();
      await host.keyboard.press('CapsLock');
      if (!capsLock) await host.keyboard.press('CapsLock');
      const state = async () => [
        await tool('xkbcomp', server.display, '-'),
        (await tool('xset', 'q')).match(/Caps Lock: +(\w+)/)[1],
      ];
      const before = await state();
      t.equal(before[1], capsLock ? 'on' : 'off');
      await host.keyboard.type(`${HARD_TEXT} Azy1\n`, { window: hwnd });
      await reaches(t, () => field('value'), `${HARD_TEXT} Azy1\n`);
      t.strictSame(await state(), before, 'the keymap and the lock are as they were found');
      if (capsLock) await host.keyboard.press('CapsLock');
    }
  });
}

t.test('Shift+Right selects one character with NumLock on', async (t) => {
  await clearField();
  await host.sequence().press('NumLock').type('abc').press('Home').press('Shift+Right').run({ window: hwnd });
  t.match(await tool('xset', 'q'), /Num Lock: +on/);
  await reaches(
    t,
    async () => `${await field('value')} ${await field('selectionStart')}-${await field('selectionEnd')}`,
    'abc 0-1',
  );
});

t.test('a notch scrolls by 120', async (t) => {
  for (const [notches, expected] of [
    [{ y: 1 }, [0, -120]],
    [{ y: -1 }, [0, 120]],
    [{ x: 1 }, [-120, 0]],
  ]) {
    await host.mouse.scroll(notches, { window: hwnd, at: { x: 600, y: 400 } });
    exactly(t, await next('wheel'), [{ wheel: expected }]);
  }
});

t.test('an abort in mid-text leaves no key down', async (t) => {
  await clearField();
  await page.evaluate(() => window.log.splice(0));
  const controller = new AbortController();
  const typing = t.rejects(
    host.keyboard.type('Aa'.repeat(999), { window: hwnd, delayMs: 50, signal: controller.signal }),
    { code: 'ABORTED' },
  );
  await until('some text', async () => (await field('value')).length > 5);
  controller.abort();
  await typing;
  await reaches(
    t,
    () =>
      page.evaluate(() => window.log.reduce((down, { type }) => down + (type === 'keydown') - (type === 'keyup'), 0)),
    0,
  );
});

t.test('10,000 characters lose none', async (t) => {
  await clearField();
  const text = `${'The quick brown fox, 42 times! '.repeat(4).slice(0, 99)}\n`.repeat(100);
  await host.keyboard.type(text, { window: hwnd });
  await until('the text', async () => (await field('textLength')) >= text.length, 180_000);
  t.ok((await field('value')) === text);
});
