// The pictures are taken here, as a user takes them: stored ones would hold for one set of fonts only.
import { spawn } from 'node:child_process';
import { findPicture, openHost } from 'mousewright';
import t from 'tap';
import { end } from '../lab/session.js';
import { PLUGINS, rect } from '../support/desk.js';
import { openToolkit } from '../support/toolkit.js';

const KEYS = ['789/', '456*', '123-', '0. +='];
const host = await openHost();
t.teardown(() => host.close());

async function startCalculator(t, env) {
  const child = spawn('galculator', { stdio: 'ignore', env: { ...process.env, ...env } });
  t.teardown(() => end(child));
  return { child, ...(await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 })) };
}

async function takePicture(window, area) {
  await host.locate(window, { rect: area }).waitUntilStill({ forMs: 300 });
  return host.screen.capture({ window, rect: area });
}

t.test('galculator', async (t) => {
  await host.mouse.moveTo({ x: 1900, y: 1070 });
  const { child, hwnd } = await startCalculator(t);
  await host.keyboard.type('408', { window: hwnd });
  const { width, height } = host.windows.get(hwnd).clientSize;
  const pictures = { 408: await takePicture(hwnd, rect(width - 130, 38, width - 12, 78)) };
  for (const key of '123468*=') {
    const row = KEYS.findIndex((keys) => keys.includes(key));
    const x = Math.round(width * (0.107 + 0.196 * KEYS[row].indexOf(key)));
    const y = height - 23 - 40 * (3 - row) - (key === '=' ? 20 : 0);
    pictures[key] = await host.screen.capture({ window: hwnd, rect: rect(x - 14, y - 11, x + 14, y + 11) });
  }
  const whole = await host.screen.capture({ window: hwnd });
  t.strictSame(
    ['6', '8'].map((key) => findPicture(whole, pictures[key]).length),
    [1, 1],
    '6 is not 8',
  );
  await end(child);

  for (const options of [PLUGINS[0], { plugin: 'human', pluginOptions: { speed: 2 } }]) {
    await t.test(`${options.plugin}: 12 × 34, and a key twice, by pictures alone`, async (t) => {
      const { hwnd } = await startCalculator(t);
      const user = await openHost({ seed: t.name, ...options });
      t.teardown(() => user.close());
      const locate = (name) => user.locate(hwnd, { picture: pictures[name] });
      for (const key of '12*34') await locate(key).click();
      t.strictSame(await locate(408).all(), []);
      await locate('=').click();
      t.equal((await locate(408).waitFor()).hwnd, hwnd);
      await locate('1').click();
      await locate(408).waitFor({ state: 'gone' });
      // 11 × 8 + 320. No key is typed twice: galculator ignores one whose button is still drawn as down.
      await locate('1').click();
      await user.keyboard.type('*8+320=', { window: hwnd });
      t.equal((await locate(408).waitFor()).hwnd, hwnd);
    });
  }

  await t.test('at twice the scale', async (t) => {
    const { hwnd } = await startCalculator(t, { GDK_SCALE: '2' });
    await host.keyboard.type('408', { window: hwnd });
    await host.locate(hwnd, { rect: rect(0, 0, 2 * width - 20, 200) }).waitUntilStill();
    const within = rect(0, 0, 2 * width - 20, 400);
    await t.rejects(host.locate(hwnd, { picture: pictures[408], within }).click({ timeoutMs: 0 }), {
      code: 'NOT_FOUND',
      message: /the window shows it at 200%/,
    });
  });
});

for (const toolkit of ['gtk', 'qt']) {
  t.test(`${toolkit}: disabled is not enabled, checked is not unchecked, and menus are searched`, async (t) => {
    const { program, host, hwnd, rectOf, click, open, clicked, closed } = await openToolkit(t, toolkit);
    await host.mouse.moveTo({ x: 1900, y: 1070 });
    await host.windows.focus(hwnd);
    const locate = async (widget, window = hwnd) =>
      host.locate(hwnd, { picture: await takePicture(window, await rectOf(widget)) });
    const [plain, check] = [await locate('Plain'), await locate('Check')];
    await program.call('setStates', false);
    for (const locator of [plain, check]) await locator.waitFor({ state: 'gone' });
    await t.rejects(plain.click({ timeoutMs: 300 }), { code: 'NOT_FOUND', pressed: false });
    await program.call('setStates', true);
    await check.waitFor();
    for (let i = 0; i < 3; i++) await plain.click();

    const command = await locate('A rather long command 6', await open('File'));
    await host.keyboard.press('Escape');
    await closed();
    await click('File');
    await command.click();
    t.strictSame(await clicked(4), ['Plain', 'Plain', 'Plain', 'A rather long command 6']);
  });
}
