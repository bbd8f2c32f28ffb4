// The recorder and the report under Wine. What the X server gets from xdotool reaches Wine as a device's input.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { openHost } from 'mousewright';
import t from 'tap';
import { root, until } from '../lab/tools.js';
import { startCommand } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';

const LONG = { timeoutMs: 60_000 };
const KEY = 'HKLM\\Software\\Microsoft\\Windows NT\\CurrentVersion';
const LEFT_EDGE = Number(process.env.MOUSEWRIGHT_TEST_LEFT_EDGE);

const xdotool = (...words) =>
  spawnSync('start.exe', ['/unix', process.env.MOUSEWRIGHT_TEST_XDOTOOL, ...words.map(String)], { stdio: 'ignore' });
const readSettings = () =>
  execFileSync('reg.exe', ['query', KEY], { encoding: 'latin1', stdio: ['ignore', 'pipe', 'ignore'] });
function resetSettings() {
  execFileSync('reg.exe', ['add', KEY, '/v', 'RegisteredOwner', '/d', '', '/f'], { stdio: 'ignore' });
  execFileSync('winecfg.exe', ['-v', 'win10'], { stdio: 'ignore' });
}

t.test("winecfg's combo box, a tab and a field are recorded, replayed and reported", async (t) => {
  const cwd = tempFolder(t);
  t.teardown(resetSettings);
  const recorder = await startCommand(t, ['record', '--out', 'bot.mjs', '--', 'winecfg.exe'], /Recording/, { cwd });
  const readScript = () => fs.readFileSync(path.join(cwd, 'bot.mjs'), 'utf8');
  const wrote = (words) => until(`a step with ${words}`, () => readScript().includes(words), LONG.timeoutMs);
  const host = await openHost();
  t.teardown(() => host.close());
  const { hwnd } = await host.windows.waitFor({ title: 'Wine configuration' });
  async function click(query) {
    const { hwnd: window, rect } = await host.locate(hwnd, query).waitUntilStill({ forMs: 300, ...LONG });
    const { x, y } = host.windows.toScreen(window, {
      x: (rect.left + rect.right) >> 1,
      y: (rect.top + rect.bottom) >> 1,
    });
    xdotool('mousemove', x - LEFT_EDGE, y, 'sleep', 0.2, 'mousedown', 1, 'sleep', 0.06, 'mouseup', 1);
  }

  await click({ role: 'combobox', name: 'Windows Version:' });
  await wrote('Windows Version:');
  await click({ role: 'option', name: 'Windows 8.1' });
  await wrote("selectOption('Windows 8.1')");
  await click({ role: 'tab', name: 'About' });
  await wrote("'About'");
  await click({ role: 'textbox', name: 'Owner:' });
  await wrote("'Owner:'");
  xdotool('type', '--delay', 100, 'zoe');
  await wrote("fill('zoe')");
  await click({ role: 'button', name: 'OK' });
  // Wine's own processes can inherit a pipe, which then never closes.
  await until('the recorder to end', () => recorder.child.exitCode !== null, LONG.timeoutMs);
  t.equal(recorder.child.exitCode, 0, recorder.output);
  const isSet = () =>
    [/CurrentBuild\s+REG_SZ\s+9600/, /RegisteredOwner\s+REG_SZ\s+zoe/].every((each) => each.test(readSettings()));
  t.ok(isSet());

  resetSettings();
  t.notOk(isSet());
  const library = pathToFileURL(path.join(root, 'dist/src/')).href;
  const source = readScript()
    .replace("'mousewright'", `'${library}index.js'`)
    .replace("'mousewright/testing'", `'${library}testing/index.js'`)
    .replace('openHost()', "openHost({ report: 'run.html' })");
  fs.writeFileSync(path.join(cwd, 'bot.mjs'), source);
  t.equal(spawnSync(process.execPath, ['bot.mjs'], { cwd, stdio: 'ignore', timeout: LONG.timeoutMs }).status, 0);
  t.ok(isSet(), 'the replay has the same outcome');
  t.match(
    fs.readFileSync(path.join(cwd, 'run.html'), 'utf8'),
    /none failed[^]*locator\.selectOption[^]*from bot\.mjs:\d+[^]*<image/,
  );
});
