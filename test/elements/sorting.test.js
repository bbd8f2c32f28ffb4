// A page's tree lags its screen, so a list that keeps sorting itself is refused. A clock elsewhere is no hindrance.
import fs from 'node:fs';
import { openHost } from 'mousewright';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const PAGE = fs.readFileSync(new URL('../programs/sorting.html', import.meta.url), 'utf8');

const host = await openHost({ seed: 'sorting' });
t.teardown(() => host.close());
const { hwnd, evaluate, settled } = await openBrowser(t, 'chromium', PAGE, {
  host,
  env: { ...process.env, ...ACCESSIBLE },
});
const row = host.locate(hwnd, { role: 'listitem' }).filter({ hasText: 'Kiwi' });
const button = row.locate({ role: 'button', name: 'Delete' });

for (const how of ['still', 'clock'])
  t.test(`a page that is ${how === 'still' ? how : `still but for a ${how}`}`, async (t) => {
    await evaluate(`log.length = 0, start('${how}')`);
    await button.click({ timeoutMs: 30_000 });
    t.equal(await settled('log.join()', 'Kiwi'), 'Kiwi');
  });

for (const how of ['moved', 'renamed', 'styled'])
  t.test(`rows that keep being ${how}`, async (t) => {
    await evaluate(`log.length = 0, start('${how}')`);
    const outcome = await button.click({ timeoutMs: 1500 }).catch((error) => error);
    t.match(`${outcome.code ?? outcome}`, /^(1|WINDOW_MOVED|TARGET_COVERED|AMBIGUOUS|NOT_FOUND|TIMEOUT)$/);
    t.notMatch(outcome.message ?? '', /force/);
    t.strictSame(await evaluate('log'), outcome === 1 ? ['Kiwi'] : []);
  });
