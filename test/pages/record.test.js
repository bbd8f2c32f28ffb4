import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { root, run, until } from '../lab/tools.js';
import { end } from '../lab/session.js';
import { openDesk, rect } from '../support/desk.js';
import { TRICKY, startCommand } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

/** Stands in for the person, at a person's pace. */
const PERSON = { plugin: 'human', pluginOptions: { speed: 1.5 }, seed: 'person' };

async function startRecording(t, title) {
  const cwd = tempFolder(t, { 'package.json': '{ "type": "module" }' });
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(root, path.join(cwd, 'node_modules/mousewright'));
  const command = await startCommand(t, ['record', '--title', title, '--out', 'bot.js'], /Recording/, { cwd });
  return {
    async stop(last) {
      await until('the last step', () => command.output.includes(last)).catch(() => {});
      command.child.kill('SIGINT');
      t.strictSame(await command.ended, [0, null], command.output);
      return fs.readFileSync(path.join(cwd, 'bot.js'), 'utf8');
    },
    replay: async () =>
      t.strictSame(await run(process.execPath, ['bot.js'], { cwd }), { code: 0, stdout: '', stderr: '' }),
  };
}

t.test('galculator is recorded, restarted elsewhere, and gives the same result', async (t) => {
  const host = await openHost(PERSON);
  t.teardown(() => host.close());
  async function start(left) {
    const child = spawn('galculator', { stdio: 'ignore', env: { ...process.env, ...ACCESSIBLE } });
    t.teardown(() => end(child));
    const { hwnd } = await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 });
    await host.windows.setBounds(hwnd, rect(left, 200, left + 399, 649));
    await host.locate(hwnd, { role: 'textbox' }).waitFor();
    return { child, hwnd };
  }
  const first = await start(100);
  const recording = await startRecording(t, 'galculator');
  for (const name of '12*') await host.locate(first.hwnd, { role: 'button', name }).click();
  await host.keyboard.type('34', { window: first.hwnd });
  await host.locate(first.hwnd, { role: 'button', name: '=' }).click();
  t.match(await recording.stop("'='"), /name: '1' }\).click\(\);\n.*'2'.*\n.*'\*'.*\n.*type\('34'.*\n.*'='/);
  await end(first.child);
  const { hwnd } = await start(1200);
  await recording.replay();
  t.equal(await host.locate(hwnd, { role: 'textbox' }).text(), '408');
});

t.test('without names: pictures, places, drags, scrolls and keys, and nothing of another window', async (t) => {
  const desk = await openDesk(t);
  const [host, window, other] = [
    await desk.host(PERSON),
    await desk.window({ x: -1100, title: TRICKY }),
    await desk.window({ x: -600 }),
  ];
  await window.fill(rect(200, 150, 207, 153), 0x102030);
  const recording = await startRecording(t, TRICKY);
  const own = { window: window.hwnd };
  await host.mouse.click(MouseButton.Left, { window: other.hwnd, at: { x: 5, y: 5 } });
  await host.keyboard.type('private', { window: other.hwnd });
  await host.MouseClick(window.hwnd, rect(203, 151), MouseButton.Right, 2);
  await host.mouse.drag({ x: 20, y: 280 }, { x: 90, y: 280 }, own);
  await host.mouse.scroll({ y: 3 }, own);
  await host.keyboard.type(TRICKY, own);
  await host.keyboard.press('Ctrl+Home', own);
  const script = await recording.stop('Ctrl+Home');
  t.match(script, /picture: .*Right, clicks: 2.*\n.*dragTo.*\n.*hover.*\n.*y: 3.*\n.*type.*\n.*Ctrl\+Home.*\n\n/);
  t.notMatch(script, /private/);
  const summary = async () => {
    await until('the last key', () => window.events('keyup').some(({ code }) => code === 0x24));
    const text = window.text();
    const events = await window.take('up', 3);
    const drag = events.filter(({ type }) => type === 'down' || type === 'up').slice(-2);
    return [text, events.filter(({ type }) => type === 'wheel').length, drag.map(({ x, y }) => [x, y])];
  };
  const original = await summary();
  await recording.replay();
  t.strictSame(await summary(), original);
  t.equal(other.events('down').length, 1);
});

t.test('Mousepad: the place of the caret, a submenu that opened by hovering, and the title bar', async (t) => {
  const host = await openHost({ ...PERSON, pluginOptions: { speed: 0.7 } });
  t.teardown(() => host.close());
  const file = path.join(tempFolder(t), 'note.txt');
  async function start() {
    fs.writeFileSync(file, 'one\ntwo\nthree\n');
    const app = await host.launch('mousepad', { args: ['--disable-server', file] });
    await app.locate({ role: 'textbox' }).waitFor();
    return app;
  }
  const app = await start();
  const item = (name) => app.locate({ role: 'menuitem', name });
  const recording = await startRecording(t, 'note.txt');
  await app.locate({ role: 'textbox' }).click({ position: { x: 200, y: 26 } });
  await host.keyboard.type('!', { window: app.hwnd });
  await item('Document').click();
  await item('Line Ending').hover();
  // The recorder has to have seen the submenu, as it has by the time a person has read it.
  await item(/^DOS/).waitUntilStill({ forMs: 1000 });
  await item(/^DOS/).click();
  await host.keyboard.press('Ctrl+S', { window: app.hwnd });
  const isSaved = () => fs.readFileSync(file, 'utf8') === 'one\r\ntwo!\r\nthree\r\n';
  await until('the file', isSaved);
  const { bounds } = host.windows.get(app.hwnd);
  await host.mouse.click(MouseButton.Left, { at: { x: bounds.left + 200, y: bounds.top + 8 } });
  t.match(
    await recording.stop('title bar'),
    /position.*\n.*\n.*'Document'.*\n.*'Line Ending' }\).hover[^]*Left out: a press on the title bar/,
  );
  await app.close();
  await start();
  await recording.replay();
  await until('the file', isSaved);
});

t.test('a menu is recorded by its names, and a password is left out', async (t) => {
  const { host, hwnd } = await openToolkit(t, 'form-gtk', {
    title: 'Form',
    args: ['1'],
    env: ACCESSIBLE,
    ...PERSON,
    pluginOptions: { speed: 0.7 },
  });
  await host.locate(hwnd, { name: 'Email' }).waitFor();
  const recording = await startRecording(t, 'Form');
  await host.locate(hwnd, { name: 'Email' }).click();
  await host.keyboard.type('zoe@example', { window: hwnd, delayMs: 80 });
  await host.keyboard.type('\tswordfish\t', { window: hwnd });
  await host.locate(hwnd, { name: 'File' }).click();
  const script = await recording.stop("'File'");
  t.match(script, /'Email'.*\n.*'zoe@example'.*\n.*'Tab'.*\n\/\/ Left out.*\n.*'Tab'.*\n.*'menuitem', name: 'File'/);
  t.notMatch(script, /fish/);
});
