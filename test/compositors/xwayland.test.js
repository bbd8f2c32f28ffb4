import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { startPortalLab } from '../support/portal.js';
import { mousewrightJson } from '../support/programs.js';
import { openToolkit } from '../support/toolkit.js';

const { showWindows, take } = await startPortalLab(t, { monitors: ['1280x720'] });
const { Left } = MouseButton;
const REFUSED = { code: 'INPUT_BLOCKED', message: /Wayland.*'portal'/, pressed: false };

async function assertRefusesBlindInput(t, host, at) {
  await t.rejects(host.mouse.click(Left, { at }), REFUSED);
  await t.rejects(host.mouse.scroll({ y: 1 }, { at }), REFUSED);
  await t.rejects(host.keyboard.type('a'), REFUSED);
  await t.rejects(host.keyboard.press('Ctrl+A'), REFUSED);
}

t.test('with only native windows, a plain host refuses, and names the way that works', async (t) => {
  const host = await openHost();
  t.teardown(() => host.close());
  t.match(host.capabilities.notes.join(), /Wayland session.*'portal'/);
  await assertRefusesBlindInput(t, host, { x: 300, y: 300 });
  await t.rejects(host.windows.waitFor({ title: 'Witness' }, { timeoutMs: 0 }), {
    code: 'TIMEOUT',
    message: /Wayland/,
  });
  await t.rejects(host.screen.capture(), { code: 'UNSUPPORTED', message: /Wayland/ });
  exactly(t, await mousewrightJson(['click', '--title', 'Witness', '--rect', '1,1,5,5']), {
    error: { message: /Wayland/ },
  });
  t.match(JSON.stringify(await mousewrightJson(['doctor'])), /Wayland session/);
});

for (const options of PLUGINS) {
  t.test(`${options.plugin}: an X window gets its input, and a native one over it gets none`, async (t) => {
    const { program, host, hwnd, rectOf, click, open, clicked, closed } = await openToolkit(t, 'gtk', {
      ...options,
      env: { GDK_BACKEND: 'x11' },
    });
    const holds = (text) => until(text, async () => (await program.call('text')) === text);
    await click('Plain');
    await click('Field');
    await host.keyboard.type('aé日', { window: hwnd });
    await host.keyboard.type('b');
    await host.clipboard.write('c');
    await host.keyboard.press('Ctrl+V', { window: hwnd });
    await holds('aé日bc');
    const { left, top } = await rectOf('Plain');
    const at = host.windows.toScreen(hwnd, { x: left, y: top });
    await host.mouse.click(Left, { at });
    await click('Unwanted', await open('Edit'));
    await closed();
    await host.locate(hwnd, { name: 'Below' }).click();
    t.strictSame(await clicked(4), ['Plain', 'Plain', 'Unwanted', 'Below']);
    await t.rejects(host.mouse.click(Left, { at: { x: 1279, y: 719 } }), REFUSED);

    await showWindows();
    await until('the native focus', () => host.windows.foreground()?.hwnd !== hwnd);
    await assertRefusesBlindInput(t, host, at);
    if (process.env.MOUSEWRIGHT_TEST_COMPOSITOR === 'kwin')
      await t.rejects(host.clipboard.read(), { code: 'INPUT_BLOCKED', message: /KWin/ });
    await click('Plain');
    t.strictSame(await clicked(1), ['Plain']);
    await click('Field');
    await host.keyboard.press('End', { window: hwnd });
    await host.keyboard.type('d', { window: hwnd });
    await holds('aé日bcd');
    t.strictSame(await take(0, 'down', 'text'), []);
  });
}
