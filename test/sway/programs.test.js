import { execFileSync, spawn } from 'node:child_process';
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { end } from '../lab/session.js';
import { swaymsg } from '../lab/sway.js';
import { until } from '../lab/tools.js';
import { onlyWithAll } from '../support/all.js';
import { PLUGINS, rect } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const SHELLS = {
  native: { GDK_BACKEND: 'wayland', QT_QPA_PLATFORM: 'wayland' },
  xwayland: { GDK_BACKEND: 'x11', QT_QPA_PLATFORM: 'xcb' },
};
const NOW = { timeoutMs: 0 };

async function openForm(t, toolkit, shell, options) {
  const env = { ...ACCESSIBLE, ...SHELLS[shell] };
  const form = await openToolkit(t, `form-${toolkit}`, { title: 'Form', args: ['30'], env, ...options });
  return { ...form, locate: (name, role) => form.host.locate(form.hwnd, { name, role }) };
}

async function setScale(t, scale) {
  await swaymsg(`output HEADLESS-1 scale ${scale}, focus output HEADLESS-1`);
  t.teardown(() => swaymsg('output HEADLESS-1 scale 1'));
}

for (const [toolkit, shell, scale, options] of [
  ['gtk', 'native', 1.5, PLUGINS[0]],
  ['gtk', 'native', 1, PLUGINS[1]],
  ['qt', 'native', 2, PLUGINS[1]],
  ['gtk', 'xwayland', 1.5, PLUGINS[1]],
  ['qt', 'xwayland', 1, PLUGINS[0]],
]) {
  t.test(
    `${options.plugin}, ${shell} ${toolkit} at scale ${scale}: a menu, a list, a field and a dialog by name`,
    onlyWithAll(shell === 'native' && scale === 1),
    async (t) => {
      await setScale(t, scale);
      const { host, hwnd, locate, clicked, closed } = await openForm(t, toolkit, shell, options);
      for (const name of ['File', 'Recent', 'Notes']) await locate(name, 'menuitem').click();
      await locate('Colour', 'combobox').click();
      await locate('Green', 'option').click();
      await locate('Email').click();
      await host.keyboard.type('Zoë@日本.org', { window: hwnd });
      t.equal(await locate('Email').text(), 'Zoë@日本.org');

      const { rect: row } = await locate(/^Row 0$/).waitFor();
      await locate('Ask').click();
      await host.windows.waitFor({ title: 'Question' });
      await t.rejects(host.MouseClick(hwnd, rect(row.left + 5, 5), MouseButton.Left, 1), {
        code: 'INPUT_BLOCKED',
        message: /Question/,
      });
      await locate('Send').click();
      await closed();

      await locate('File').click();
      await locate('Recent').waitFor();
      await t.rejects(host.MouseClick(hwnd, rect(row.right - 20, row.top + 5), MouseButton.Left, 1), {
        code: 'INPUT_BLOCKED',
        message: /menu/,
      });
      await host.keyboard.press('Escape', { window: hwnd });
      await locate(/^Row 0$/).click();
      t.strictSame(await clicked(4), ['Notes', 'Green', 'Send', 'Row 0']);
    },
  );
}

t.test('a native menu item that is not where its program says gets no press', onlyWithAll(), async (t) => {
  const { host, hwnd, locate } = await openForm(t, 'gtk', 'native');
  await locate('Email').click();
  await host.keyboard.type('kept', { window: hwnd });
  await host.keyboard.press('Ctrl+A', { window: hwnd });
  await locate('Email').click({ button: MouseButton.Right });
  await t.rejects(locate('Cut').click({ timeoutMs: 300 }), { code: 'NOT_FOUND', pressed: false });
  await host.keyboard.press('Escape', { window: hwnd });
  t.equal(await locate('Email').text(), 'kept');
});

t.test("a first fill, and keys for a native window while another program's menu is open", onlyWithAll(), async (t) => {
  const { host, hwnd, locate } = await openForm(t, 'gtk', 'native');
  await locate('Email').fill('one');
  const other = await openForm(t, 'gtk', 'native');
  await other.locate('File').click();
  await other.locate('Recent').waitFor();
  await host.keyboard.type(' two', { window: hwnd });
  t.equal(await locate('Email').text(), 'one two');
});

t.test('an X dialog that has lost its mark of modality still blocks its window', onlyWithAll(), async (t) => {
  const { host, hwnd, locate } = await openForm(t, 'gtk', 'xwayland');
  await locate('Ask').click();
  const dialog = await host.windows.waitFor({ title: 'Question' });
  execFileSync('xprop', ['-id', String(dialog.hwnd), '-remove', '_NET_WM_STATE']);
  await t.rejects(host.MouseClick(hwnd, rect(5, 5), MouseButton.Left, 1), {
    code: 'INPUT_BLOCKED',
    message: /Question/,
  });
});

t.test('a native message box that has no title blocks its window, and has names', onlyWithAll(), async (t) => {
  const { program, host, hwnd, locate, clicked } = await openForm(t, 'gtk', 'native');
  await program.call('tell');
  await locate('OK').waitFor();
  await t.rejects(host.keyboard.type('lost', { window: hwnd }), { code: 'INPUT_BLOCKED', pressed: false });
  await locate('OK').click();
  t.strictSame(await clicked(1), ['OK']);
});

t.test('a stopped native program is refused, and gets nothing later', onlyWithAll(), async (t) => {
  const { program, host, hwnd, locate, clicked } = await openForm(t, 'gtk', 'native');
  const { rect: send } = await locate('Send').waitFor();
  program.signal('SIGSTOP');
  await t.rejects(host.MouseClick(hwnd, send, MouseButton.Left, 1), { code: 'INPUT_BLOCKED', pressed: false });
  program.signal('SIGCONT');
  await locate(/^Row 0$/).click();
  t.strictSame(await clicked(1), ['Row 0']);
});

t.test('the clipboard, to and from native GTK', onlyWithAll(), async (t) => {
  const { program, host, hwnd, locate } = await openForm(t, 'gtk', 'native');
  await host.clipboard.write('pasted é😀');
  await locate('Email').click();
  await host.keyboard.press('Ctrl+V', { window: hwnd });
  await until('the paste', async () => (await locate('Email').text()) === 'pasted é😀');
  await program.call('copy', 'É€😀\n', 1_100_000);
  t.ok(
    (await until('the copy', () => host.clipboard.read().then((text) => text[0] === 'É' && text))) ===
      'É€😀\n'.repeat(1_100_000),
  );
});

for (const options of PLUGINS) {
  t.test(
    `${options.plugin}: native galculator, tiled, computes by name and then by picture`,
    onlyWithAll(options.plugin === 'reference'),
    async (t) => {
      const host = await openHost({ seed: t.name, ...options });
      const child = spawn('galculator', { stdio: 'ignore', env: { ...process.env, ...ACCESSIBLE, ...SHELLS.native } });
      t.teardown(() => host.close().then(() => end(child)));
      const { hwnd: window } = await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 });
      await swaymsg(`[pid=${child.pid}] floating disable`);
      await t.rejects(host.windows.setClientSize(window, { width: 400, height: 400 }), {
        code: 'SIZE_MISMATCH',
        message: /tiled/,
      });
      const button = (name) => host.locate(window, { role: 'button', name });
      const display = host.locate(window, { role: 'textbox' });
      const pictures = {};
      await host.mouse.moveTo({ x: 5, y: 5 }, { instant: true });
      for (const name of '56') {
        const { left, top, right, bottom } = (await button(name).waitUntilStill({ forMs: 100 })).rect;
        const [x, y] = [(left + right) >> 1, (top + bottom) >> 1];
        pictures[name] = await host.screen.capture({ window, rect: rect(x - 15, y - 12, x + 15, y + 12) });
      }
      for (const name of '12*34=') await button(name).click();
      t.equal(await display.text(), '408');
      for (const name of '565') await host.locate(window, { picture: pictures[name] }).click();
      t.equal(await display.text(), '565');
      await t.rejects(button('Sned').click(NOW), { code: 'NOT_FOUND' });
    },
  );
}
