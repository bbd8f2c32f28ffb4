import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { end } from '../lab/session.js';
import { until } from '../lab/tools.js';
import { tempFolder } from './programs.js';

const TITLE = 'Page under test';

/** The page asks for code to run, and answers with its value. */
const PREAMBLE = `<!doctype html><meta charset="utf-8"><title>${TITLE}</title>
<style>body { margin: 0 } body > * { position: absolute; margin: 0; box-sizing: border-box }</style>
<script>
  addEventListener('mousemove', (event) => (window.pointer = { x: event.clientX, y: event.clientY }));
  addEventListener('load', async () => {
    for (let value = null; ; ) value = eval(await (await fetch('/next', { method: 'POST', body: JSON.stringify(value ?? null) })).text());
  });
</script>`;

/** The text of a `user.js` that sends every request of Firefox to a port of this machine, and shows no welcome. */
export function firefoxSettings(port) {
  const preferences = {
    'network.proxy.type': 1,
    ...Object.fromEntries(
      ['http', 'ssl'].flatMap((kind) => [
        [`network.proxy.${kind}`, '127.0.0.1'],
        [`network.proxy.${kind}_port`, port],
      ]),
    ),
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.connectivity-service.enabled': false,
    'browser.shell.checkDefaultBrowser': false,
    'browser.aboutwelcome.enabled': false,
    'browser.preonboarding.enabled': false,
    'datareporting.policy.dataSubmissionEnabled': false,
  };
  return Object.entries(preferences)
    .map((pair) => `user_pref(${pair.map((each) => JSON.stringify(each))});\n`)
    .join('');
}

/** Every request of a browser goes to the test's own server, as its proxy. */
const COMMANDS = {
  chromium: (profile, port, env) => [
    'chromium',
    ...'--no-sandbox --disable-gpu --no-first-run --disable-background-networking --ozone-platform-hint=auto'.split(
      ' ',
    ),
    ...(env.ACCESSIBILITY_ENABLED ? ['--force-renderer-accessibility'] : []),
    '--password-store=basic',
    `--proxy-server=127.0.0.1:${port}`,
    `--user-data-dir=${profile}`,
    `--app=http://127.0.0.1:${port}/`,
  ],
  firefox(profile, port) {
    fs.writeFileSync(path.join(profile, 'user.js'), firefoxSettings(port));
    return ['firefox-esr', '--no-remote', '--profile', profile, `http://127.0.0.1:${port}/`];
  },
};

/** Shows `body` in Chromium or Firefox. `at` turns a point of the page into one of the window. */
export async function openBrowser(t, name, body, { host, env = process.env }) {
  let [waiting, onValue] = [null, null];
  const server = http.createServer(async (request, response) => {
    if (request.url === '/') return response.setHeader('content-type', 'text/html').end(PREAMBLE + body);
    if (request.url !== '/next') return response.writeHead(404).end();
    const value = JSON.parse(await text(request));
    waiting = response;
    onValue?.(value);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const profile = tempFolder(t);
  const [program, ...args] = COMMANDS[name](profile, server.address().port, env);
  const child = spawn(program, args, { env: { ...env, HOME: profile }, stdio: 'ignore' });
  const exit = once(child, 'exit');
  t.teardown(() => end(child).then(() => server.close().closeAllConnections()));

  async function evaluate(code) {
    await until('the page', () => waiting || child.exitCode !== null || child.signalCode, 90_000);
    const value = new Promise((resolve) => ((onValue = resolve), waiting?.end(code)));
    waiting = null;
    return Promise.race([value, exit.then(() => Promise.reject(new Error(`${name} has ended.`)))]);
  }

  await evaluate('0');
  const { hwnd } = await host.windows.waitFor({ title: TITLE }, { timeoutMs: 30_000 });
  // Two moves in a row that agree show where the page lies in the window.
  let [last, step] = [null, 0];
  const offset = await until(
    'the page to see the mouse',
    async () => {
      const point = { x: 400 + (step++ % 2) * 20, y: 350 };
      await evaluate('window.pointer = null');
      await host.mouse.moveTo(point, { window: hwnd, instant: true });
      const seen = await until('a move', () => evaluate('window.pointer'), 1000).catch(() => null);
      const before = last;
      last = seen && { x: point.x - seen.x, y: point.y - seen.y };
      return last && before?.x === last.x && before.y === last.y && last;
    },
    60_000,
  );

  return {
    hwnd,
    evaluate,
    at: (x, y) => ({ x: x + offset.x, y: y + offset.y }),
    /** The value of `code` once it is `expected`, or else its last. */
    settled: (code, expected) =>
      until(code, async () => (await evaluate(code)) === expected)
        .catch(() => {})
        .then(() => evaluate(code)),
  };
}
