// A press by name reaches that element, or nothing is pressed.
import { openHost } from 'mousewright';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, TOOLKITS, openToolkit } from '../support/toolkit.js';

const SOON = { timeoutMs: 300 };
const covered = (message) => ({ code: 'TARGET_COVERED', message, pressed: false });

async function openWidgets(t, toolkit, options) {
  const [name, version] = toolkit.split(' ');
  const opened = await openToolkit(t, `widgets-${name}`, {
    title: 'Widgets',
    args: [version],
    env: ACCESSIBLE,
    ...options,
  });
  const locate = (name, role) => opened.host.locate(opened.hwnd, { name, role });
  await locate("Don't").waitFor();
  return { ...opened, locate };
}

async function testGtk(t, toolkit, options) {
  const { host, hwnd, locate, clicked } = await openWidgets(t, toolkit, options);

  await t.test('overlays', async (t) => {
    for (const name of ['Back', 'Half', 'Half', 'Half', 'Blanket', 'Count', "Don't"]) await locate(name).click();
    await t.rejects(locate('Whole').click(SOON), covered(/the button 'Blanket' would take/));
    await locate('Whole').click({ force: true });
    t.strictSame(await clicked(7), ['Back', 'Half', 'Half', 'Half', 'Blanket', 'Don’t', 'Blanket']);
  });

  await t.test('texts', async (t) => {
    await t.rejects(locate('Secret').text(), { code: 'INVALID_ARGUMENT', message: /password/ });
    t.equal(await locate('Where').text(), 'Lund');
    if (toolkit === 'gtk 3') t.equal(await locate('Town').text(), 'Lund');
  });

  await t.test('a page in the background', async (t) => {
    await t.rejects(locate('On the other page').click(SOON), { code: 'NOT_FOUND', pressed: false });
  });

  await t.test('an expander, a popover and a menu', async (t) => {
    await locate('Details').click();
    await locate('More').click();
    await locate('Inside').waitFor();
    await t.rejects(locate('Beneath').click(SOON), covered(/popover|popup/));
    await locate('Inside').click();
    await host.keyboard.press('Escape', { window: hwnd });
    await locate('Inside').waitFor({ state: 'gone' });
    for (const name of ['Menu', 'Save as...']) await locate(name).click();
    t.strictSame(await clicked(3), ['Details', 'Inside', 'Save as…']);
  });
}

async function testQt(t, toolkit, options) {
  const { program, locate, clicked } = await openWidgets(t, toolkit, options);

  await t.test('sub-windows', async (t) => {
    await t.rejects(locate('Save').click(SOON), covered(/'Front' would take/));
    await program.call('moveFront', 120, 10);
    await locate('Save').click();
    t.strictSame(await clicked(1), ['Save']);
  });

  await t.test('a row beneath its header', async (t) => {
    for (const scrolledPx of [20, 40]) {
      await program.call('scrollTable', scrolledPx);
      await locate('Row 0').click();
      t.strictSame(await clicked(1), ['Row 0']);
    }
  });

  await t.test('headers, arrows, icons and lists', async (t) => {
    for (const name of ['Row 15', 'Heading 7', 'Heading 2', 'Count']) await locate(name).click();
    await locate(undefined, 'combobox').selectOption(/far wider/);
    await locate('Icon').click();
    t.strictSame([await locate('Town').text(), await locate('Address', 'textbox').text()], ['Lund', 'Lund']);
    await program.call('openOwnerless');
    await locate(undefined, 'dialog').locate({ role: 'combobox' }).selectOption('Two');
    t.strictSame(
      (await clicked(6)).map((name) => name.slice(0, 9)),
      ['Row 15', 'Heading 7', 'Heading 2', 'An option', 'Icon', 'Two'],
    );
  });
}

const PAGE = `<script>window.log = []; addEventListener('click', ({ target }) => log.push(target.id))</script>
<button id="under" style="top: 10px; left: 10px">Under the header</button>
<button id="half" style="top: 5px; left: 200px; height: 70px">Half under</button>
<div id="header" style="position: fixed; top: 0; width: 400px; height: 50px; background: #ccc"></div>
<p id="text" style="top: 100px; width: 30ch; font: 16px monospace">Some text that comes first <a id="link" href="#a">a link</a> and some more text after it</p>
<button id="marked" style="top: 200px">Watermarked</button>
<div id="mark" style="top: 190px; width: 300px; height: 50px; pointer-events: none">Draft</div>
<div id="row" role="listitem" aria-label="Row" style="top: 260px; width: 200px; text-align: center"><button id="inner">Erase</button></div>
<dialog id="modal" style="top: 400px"><button id="ok" onclick="modal.close()">Fine</button></dialog>`;

async function testBrowser(t, name, options) {
  const host = await openHost({ seed: t.name, ...options });
  t.teardown(() => host.close());
  const { hwnd, evaluate, settled } = await openBrowser(t, name, PAGE, {
    host,
    env: { ...process.env, ...ACCESSIBLE },
  });
  const locate = (name) => host.locate(hwnd, { name });
  /** The ids of what has been clicked since the last call are `expected`. */
  async function assertClicked(t, expected) {
    t.equal(await settled('log.join()', expected), expected);
    await evaluate('log.length = 0');
  }

  await t.test('a watermark, a header, a link and a row', async (t) => {
    await locate('Watermarked').click();
    await t.rejects(locate('Under the header').click(SOON), covered(/would take/));
    for (const each of ['Half under', 'Half under', 'a link', 'a link', 'Row']) await locate(each).click();
    await assertClicked(t, 'marked,half,half,link,link,row');
  });

  await t.test('a modal dialog', async (t) => {
    await evaluate('modal.showModal()');
    await locate('Fine').waitFor();
    // A browser takes what lies behind a modal dialog out of its tree.
    await t.rejects(locate('Watermarked').click(SOON), { code: 'NOT_FOUND', pressed: false });
    await host.locate(hwnd, { id: 'ok' }).click();
    await assertClicked(t, 'ok');
  });
}

for (const toolkit of TOOLKITS) {
  const test = { gtk: testGtk, qt: testQt }[toolkit.split(' ')[0]] ?? testBrowser;
  for (const options of PLUGINS) t.test(`${toolkit}, ${options.plugin}`, (t) => test(t, toolkit, options));
}
