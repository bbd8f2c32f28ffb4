// A list of fruits whose rows change, and a password field that hands the focus to a button after three keys.
import { openHost } from 'mousewright';
import { until } from '../lab/tools.js';
import { openBrowser } from './browser.js';
import { ACCESSIBLE } from './toolkit.js';
import { startToolkit } from './witness.js';

const PAGE = `<main style="left: 20px; top: 20px">
<input type="password" aria-label="PIN" id="pin" oninput="value.length === 3 && danger.focus()">
<button id="danger" onclick="log.push(textContent)">Delete all</button>
<ul id="fruits">${['Apple', 'Kiwi', 'Mango', 'Plum']
  .map(
    (fruit) =>
      `<li><b style="display: inline-block; width: 90px">${fruit}</b><button onclick="log.push(previousSibling.textContent)">Delete</button>`,
  )
  .join('')}</ul></main>
<script>
  const log = [];
  const state = () => ({ pin: pin.value });
  const recycle = () => fruits.append(fruits.firstElementChild);
  const churn = (leastMs, mostMs) => void setTimeout(() => (recycle(), churn(leastMs, mostMs)), leastMs + Math.random() * (mostMs - leastMs));
</script>`;

/** `toolkit` is such as `'gtk 3'`, or a browser. `t` needs only `teardown`. */
export async function openChurn(t, toolkit, options) {
  const [name, version] = toolkit.split(' ');
  const env = { ...process.env, ...ACCESSIBLE };
  const host = await openHost({ seed: toolkit, ...options });
  t.teardown(() => host.close());
  let hwnd, call, log, pid;
  if (version) {
    const program = startToolkit(`churn-${name}`, env, [version]);
    t.teardown(program.stop);
    ({ hwnd, pid } = await host.windows.waitFor({ title: 'Churn', pid: program.pid }, { timeoutMs: 30_000 }));
    call = program.call;
    log = () => program.call('sync').then(() => program.log.map((event) => event.name));
  } else {
    const page = await openBrowser(t, name, PAGE, { host, env });
    hwnd = page.hwnd;
    call = (command, ...args) => page.evaluate(`${command}(${args})`);
    log = () => page.evaluate('log');
  }
  const locate = (query) => host.locate(hwnd, query);
  const kiwi = locate(name === 'qt' ? { name: 'Row' } : { role: 'listitem' }).filter({ hasText: 'Kiwi' });
  await kiwi.waitFor({ timeoutMs: 60_000 });
  return {
    host,
    hwnd,
    pid,
    call,
    locate,
    kiwi,
    /** The names of all that has been fired, once that is `count` things. */
    fired: (count) => until(`${count} activation(s)`, async () => (await log()).length >= count).then(log),
  };
}
