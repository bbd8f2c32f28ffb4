// Playwright only starts Chromium and reads the page. All input comes through the X server.
import { openHost } from 'mousewright';
import { chromium } from 'playwright-core';
import t from 'tap';
import { which } from '../lab/tools.js';
import { startXvfb } from '../lab/xvfb.js';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const PAGE = `<!doctype html><meta charset="utf-8"><title>Mousewright form</title>
<form onsubmit="result.textContent = 'Sent: ' + new URLSearchParams(new FormData(this)); return false">
  <label>Email <input name="email"></label> <label>PIN <input type="password" value="1"></label>
  <label>Colour <select name="colour"><option>Red<option>Green</select></label>
  <button>Send</button> <button disabled>Later</button>
</form>
<p id="result"></p>
<div style="height: 40px; overflow: auto"><p style="height: 90px">Filler</p><button>Inside</button></div>
<button style="margin-top: 3000px">Below</button>`;

const server = await startXvfb({ windowManager: 'openbox', oneMonitor: true });
// The accessibility bus starts when it is first asked for.
Object.assign(process.env, server.env);
t.teardown(server.stop);

for (const [i, options] of PLUGINS.entries()) {
  t.test(`${options.plugin}, at scale ${i + 1}: a list item is chosen and a field is filled`, async (t) => {
    const browser = await chromium.launch({
      executablePath: which('chromium'),
      headless: false,
      env: { ...server.env, ...ACCESSIBLE },
      args: ['--disable-gpu', '--force-renderer-accessibility', `--force-device-scale-factor=${i + 1}`],
    });
    const host = await openHost({ display: server.display, ...options });
    t.teardown(() => host.close().then(() => browser.close()));
    const page = await (await browser.newContext({ viewport: null })).newPage();
    await page.setContent(PAGE);
    const { hwnd } = await host.windows.waitFor({ title: 'Mousewright form' }, { timeoutMs: 30_000 });
    const locate = (name, role) => host.locate(hwnd, { name, role });

    await locate('Colour').click();
    await locate('Green', 'option').click();
    await locate('Email').click();
    await host.keyboard.type('zoe', { window: hwnd });
    await locate('Send').click();
    t.equal(await locate(/^Sent:/).text(), 'Sent: email=zoe&colour=Green');
    t.equal(await page.textContent('#result'), 'Sent: email=zoe&colour=Green');
    t.equal(await locate('Email').text(), 'zoe');
    await t.rejects(locate('PIN').text(), { code: 'INVALID_ARGUMENT', message: /password/ });
    for (const name of ['Inside', 'Below'])
      await t.rejects(locate(name).waitFor({ timeoutMs: 0 }), { code: 'NOT_FOUND', message: /scrolled/ }, name);
    for (const [name, code, message] of [
      ['Later', 'INPUT_BLOCKED', /disabled/],
      ['Red', 'NOT_FOUND', /hidden/],
    ])
      await t.rejects(locate(name).click({ timeoutMs: 0 }), { code, message, pressed: false }, name);
  });
}
