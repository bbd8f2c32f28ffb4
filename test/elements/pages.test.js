// The ways in which real pages build their widgets.
import { openHost } from 'mousewright';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const PAGE = `<style>li button { display: none; position: absolute; inset: 0 0 0 25% } li:hover button { display: block }</style>
<main style="left: 20px; width: 500px; height: 3000px">
<script>window.log = []; addEventListener('click', ({ target }) => target.id && log.push(target.id))</script>
<div role="alert"><p>Saved 3 of <a href="#">5 files</a></p><p>Two failed</p></div>
<div contenteditable role="textbox" aria-multiline="true" aria-label="Notes" class="notes"><p>old</p></div>
<ul style="width: 300px"><li id="mail" aria-label="Mail" style="position: relative">Mail<button id="delete">Delete</button></ul>
<label><input type="checkbox" name="agree" style="opacity: 0; width: 0; height: 0"><span>Agree</span></label>
<button disabled style="pointer-events: none; opacity: 0.6">Greyed</button>
<div style="opacity: 0; pointer-events: none"><button>Faded</button></div>
<div role="combobox" aria-label="Fruit" aria-controls="fruits" aria-expanded="false" tabindex="0" class="fruit"
  onclick="fruits.hidden = false; this.ariaExpanded = true">None</div>
<div id="fruits" role="listbox" hidden onclick="Object.assign(this.previousElementSibling, { textContent: event.target.textContent, ariaExpanded: false }); this.hidden = true">
  <div role="option">Apple</div><div role="option">Pear</div></div>
<button id="low" style="position: absolute; top: calc(100vh - 60px)">Low</button>
</main>
<div style="position: fixed; bottom: 0; width: 100%; height: 90px; background: #ccc">Cookies</div>`;

for (const name of ['chromium', 'firefox'])
  for (const options of PLUGINS)
    t.test(`${name}, ${options.plugin}`, async (t) => {
      const host = await openHost({ seed: t.name, ...options });
      t.teardown(() => host.close());
      const { hwnd, settled } = await openBrowser(t, name, PAGE, { host, env: { ...process.env, ...ACCESSIBLE } });
      const locate = (role, name) => host.locate(hwnd, { role, name });
      const assertIs = async (t, code, expected) => t.equal(await settled(code, expected), expected, code);

      await locate('textbox', 'Notes').waitFor();

      await t.test('an alert of several paragraphs', async (t) => {
        t.equal(await locate('alert').filter({ hasText: 'Saved' }).text(), 'Saved 3 of 5 files\nTwo failed');
      });

      await t.test('an editable element', async (t) => {
        await locate('textbox', 'Notes').fill('new\nlines');
        await assertIs(t, `document.querySelector('.notes').textContent`, 'newlines');
      });

      await t.test('a box of no size', async (t) => {
        await locate('checkbox', 'Agree').check();
        await assertIs(t, `document.querySelector('[name=agree]').checked`, true);
      });

      await t.test('a combo box made of roles', async (t) => {
        await locate('combobox', 'Fruit').selectOption('Pear');
        await assertIs(t, `document.querySelector('.fruit').textContent`, 'Pear');
      });

      await t.test('greyed and faded buttons', async (t) => {
        await expect(locate('button', 'Greyed')).toBeVisible();
        // Chromium does not tell an element's opacity.
        if (name === 'firefox') t.equal(await locate('button', 'Faded').count(), 0);
      });

      await t.test('a button that hovering shows, and one beneath a banner', async (t) => {
        await locate('listitem', 'Mail').click();
        await locate('button', 'Low').click({ timeoutMs: 30_000 });
        await assertIs(t, 'log.join()', 'mail,low');
      });
    });
