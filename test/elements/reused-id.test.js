// X11 gives a closed window's id to the next program.
import { openHost, parseTableMap } from 'mousewright';
import t from 'tap';
import { envOfHome } from '../support/applications.js';
import { tempFolder } from '../support/programs.js';

t.test('a locator, a table and an app do not go on in the program that gets their id', async (t) => {
  const host = await openHost();
  t.teardown(() => host.close());
  const launch = () => host.launch('galculator', { env: envOfHome(tempFolder(t)) });
  const seven = { role: 'button', name: '7' };
  const first = await launch();
  const { hwnd } = first;
  const { rect } = await first.locate(seven).waitFor();
  const table = host.table(hwnd, parseTableMap(JSON.stringify({ version: 2, regions: { plain: rect, named: seven } })));
  const [unused, window] = [host.locate(hwnd, seven), await first.waitForWindow()];
  await first.close();
  const second = await launch();
  t.equal(second.hwnd, hwnd, 'the id is given out again');
  await second.locate(seven).waitFor();

  const soon = { timeoutMs: 500 };
  for (const [name, press] of Object.entries({
    locator: () => unused.click(soon),
    'plain region': () => table.click('plain', soon),
    'named region': () => table.click('named', soon),
    app: () => first.locate(seven).click(soon),
    "app's window": () => window.locate(seven).click(soon),
  }))
    await t.rejects(press(), { code: 'WINDOW_GONE', pressed: false }, name);
  t.equal(await unused.waitFor({ state: 'gone', ...soon }), null);
  await host.locate(hwnd, { role: 'button', name: '3' }).click();
  await second.locate({ role: 'textbox' }).filter({ hasText: '3' }).waitFor();
  t.equal((await second.locate({ role: 'textbox' }).text()).trim(), '3', 'only the new locator has pressed');
});
