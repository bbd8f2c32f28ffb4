// Layouts in which a browser's tree does not tell what takes a press, or where a row is.
import { openHost } from 'mousewright';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const frame = (letter, style) => `<div style="${style}"><iframe style="width: 200px; height: 110px" srcdoc="
  <body onclick=parent.log.push(event.target.textContent)>
  ${[1, 2, 3, 4].map((i) => `<button style=display:block>${letter}${i}</button>`).join('')}"></iframe></div>`;

const PAGE = `<style>.stretched::after { content: ''; position: absolute; inset: 0 }
.glowing::after { content: ''; position: absolute; inset: 10px 0 -40px; pointer-events: none }</style>
<main style="left: 20px; width: 400px">
<div style="position: relative; height: 90px"><a class="stretched" href="/story">Story</a>
  <p><button>Save</button> <a href="/tag">Tag</a> <button style="position: relative; z-index: 2">Above</button></div>
<div class="glowing" role="group" aria-label="Glow" style="position: relative; height: 4px"></div>
<input aria-label="Password"> <a href="/forgot">Forgot</a> <button>Log in</button>
${frame('Z', 'zoom: 0.8')}${frame('T', 'transform: scale(0.7)')}
<div style="height: 100px; overflow: auto"><div style="height: 300px"></div>
  <input type="checkbox" id="edge" aria-label="Edge" style="float: right"><div style="height: 300px"></div></div>
<button style="position: fixed; top: 3000px">Beyond</button>
</main>
<div id="people" role="list" aria-label="People" style="left: 450px; width: 200px; height: 300px; overflow: auto">
  <div style="height: 2400px"></div></div>
<script>
  window.log = [];
  addEventListener('click', (event) => {
    log.push(event.target.id || event.target.textContent);
    if (event.target.href) event.preventDefault();
  });
  const rows = Array.from({ length: 20 }, () => people.appendChild(document.createElement('button')));
  (people.onscroll = () => {
    const first = Math.min(60, Math.max(0, Math.floor(people.scrollTop / 30) - 5));
    rows.forEach((row, i) => {
      row.style = 'position: absolute; height: 30px; top: ' + (first + i) * 30 + 'px';
      row.textContent = 'Row ' + (first + i);
    });
  })();
</script>`;

for (const name of ['chromium', 'firefox'])
  for (const options of PLUGINS)
    t.test(`${name}, ${options.plugin}`, async (t) => {
      const host = await openHost({ seed: t.name, ...options });
      t.teardown(() => host.close());
      const env = { ...process.env, ...ACCESSIBLE };
      const { hwnd, settled, evaluate } = await openBrowser(t, name, PAGE, { host, env });
      const locate = (role, name) => host.locate(hwnd, { role, name });
      async function assertClicked(t, expected) {
        t.equal(await settled('log.join()', expected), expected);
        await evaluate('log.length = 0');
      }
      await locate('button', 'Save').waitFor();

      await t.test('a stretched link', async (t) => {
        const covered = { code: 'TARGET_COVERED', message: /the link 'Story'/ };
        await t.rejects(locate('link', 'Tag').click({ timeoutMs: 3000 }), covered);
        await locate('link', 'Story').click();
        await t.rejects(locate('button', 'Save').click({ timeoutMs: 3000 }), covered);
        await locate('button', 'Above').click();
        await assertClicked(t, 'Story,Above');
      });

      await t.test('a link that has the focus covers nothing, and neither does a decoration', async (t) => {
        await locate('textbox', 'Password').press('Tab');
        await evaluate('log.length = 0');
        await locate('button', 'Log in').click();
        await assertClicked(t, 'Log in');
      });

      await t.test('iframes that are zoomed and scaled', async (t) => {
        for (const button of ['Z2', 'Z4', 'T3']) await locate('button', button).click();
        await assertClicked(t, 'Z2,Z4,T3');
      });

      await t.test('a box beside the scroll bar', async (t) => {
        await locate('checkbox', 'Edge').click();
        await assertClicked(t, 'edge');
      });

      await t.test('a list that reuses its rows', async (t) => {
        for (const name of ['Row 16', 'Row 63', 'Row 30']) {
          const row = locate('list', 'People').locate({ role: 'button', name });
          await row.scrollIntoView({ timeoutMs: 60_000 });
          await row.click();
        }
        await assertClicked(t, 'Row 16,Row 63,Row 30');
      });

      await t.test('what the wheel does not move is refused long before the limit', async (t) => {
        const scrolling = locate('button', 'Beyond').scrollIntoView({ timeoutMs: 3_600_000 });
        await t.rejects(scrolling, { code: 'NOT_FOUND', message: /the wheel does not bring it nearer/ });
      });
    });
