// Each test waits for a step to be written before its next, so that a busy machine does not hurry the recorder.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { end } from '../lab/session.js';
import { must, until } from '../lab/tools.js';
import { envOfHome } from '../support/applications.js';
import { openDesk, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { TRICKY } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';
import { openPerson, startRecording } from '../support/recording.js';
import { BIN, erased, sprite } from '../support/sprites.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const CLEAN = { code: 0, stdout: '', stderr: '' };

t.test('galculator is recorded, restarted elsewhere, and gives the same result', async (t) => {
  const host = await openHost();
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
  const recording = await startRecording(t, ['--title', 'galculator']);
  const person = await openPerson(t, 'galculator');
  for (const name of '2*') await person.click({ role: 'button', name });
  await person.type('34');
  await person.click({ role: 'button', name: '=' });
  t.match(await recording.stop(), /name: '2' }\).click\(\);\n.*'\*'.*\n.*type\('34'.*\n.*'='/);
  await end(first.child);
  const { hwnd } = await start(1200);
  t.strictSame(await recording.replay(), CLEAN);
  t.equal(await host.locate(hwnd, { role: 'textbox' }).text(), '68');
});

t.test('without names: pictures, places, drags, scrolls and keys, and nothing of another program', async (t) => {
  const [desk, otherDesk] = [await openDesk(t), await openDesk(t)];
  const [window, other] = [await desk.window({ x: -1100, title: TRICKY }), await otherDesk.window({ x: -600 })];
  await window.paint(sprite(200, 150));
  const recording = await startRecording(t, ['--title', TRICKY]);
  const person = await openPerson(t, TRICKY);
  await person.click(person.host.locate(other.hwnd, { rect: rect(5, 5) }));
  await person.type('private');
  // The picture changes beneath the resting pointer, shortly before the press.
  await person.hover({ rect: rect(219, 161) });
  await window.paint([...erased(200, 150), ...sprite(200, 150, { shape: 'bin' })]);
  await person.find(BIN);
  await person.xdotool('keydown', 'shift', 'click', '--repeat', 2, '--delay', 30, 3, 'keyup', 'shift');
  await person.drag({ rect: rect(20, 280) }, { rect: rect(90, 280) });
  await person.xdotool('click', '--repeat', 3, '--delay', 30, 5);
  await person.xdotool('type', '--', TRICKY);
  await person.key('ctrl+Home');
  await recording.wrote('Ctrl+Home');
  const script = await recording.stop();
  t.match(
    script,
    /down\('Shift'.*\n.*'bot-pictures\/02-click.png'.*Right, clicks: 2.*\n.*up\('Shift'.*\n.*dragTo.*\n.*hover.*\n.*scroll.*\n.*type.*\n.*Ctrl\+Home.*\n\n/,
  );
  t.notMatch(script, /private/);
  const summary = async () => {
    await until('the last key', () => window.events('keyup').some(({ code }) => code === 0x24));
    const text = window.text();
    const events = await window.take('up', 3);
    const presses = events.filter(({ type }) => type === 'down' || type === 'up');
    return [
      text,
      presses[0].shift,
      events.filter(({ type }) => type === 'wheel').length,
      presses.slice(-2).map(({ x, y }) => [x, y]),
    ];
  };
  const original = await summary();
  t.strictSame(await recording.replay(), CLEAN);
  t.strictSame(await summary(), original);
  t.equal(other.events('down').length, 1);
});

t.test('a press in another window of the program is left out, and a replay fails there', async (t) => {
  const desk = await openDesk(t);
  const [, other] = [await desk.window({ x: -1100, title: 'First' }), await desk.window({ x: -600 })];
  const recording = await startRecording(t, ['--title', 'First']);
  const person = await openPerson(t, 'First');
  await person.click(person.host.locate(other.hwnd, { rect: rect(5, 5) }));
  await recording.wrote('leftOut');
  await recording.stop();
  exactly(t, await recording.replay(), { code: 1, stderr: /another window of the program/ });
});

t.test('a dead key and AltGr on a German layout, in a program that tells no elements', async (t) => {
  await must('setxkbmap', ['de']);
  t.teardown(() => must('setxkbmap', ['us']));
  const { program, rectOf } = await openToolkit(t, 'gtk', { env: { NO_AT_BRIDGE: '1', GTK_MODULES: '' } });
  const recording = await startRecording(t, ['--title', 'Toolkit']);
  const person = await openPerson(t, 'Toolkit');
  await person.click({ rect: await rectOf('Field') });
  // These are the keycodes of the acute accent, E, AltGr and Q.
  await person.xdotool('key', 21, 26, 'keydown', 108, 'key', 24, 'keyup', 108);
  const holds = (text) => until(text, async () => (await program.call('text')) === text);
  await holds('é@');
  await recording.wrote("type('é@'");
  await recording.stop();
  t.strictSame(await recording.replay(), CLEAN);
  await holds('é@é@');
});

t.test(
  "Mousepad: the place of the caret, a submenu that opened by hovering, and the title bar's close button",
  async (t) => {
    const cwd = tempFolder(t, { 'note.txt': 'one\ntwo\nthree\n' });
    const file = path.join(cwd, 'note.txt');
    const env = { ...process.env, ...envOfHome(cwd) };
    const recording = await startRecording(t, ['--', 'mousepad', '--disable-server', 'note.txt'], { cwd, env });
    const person = await openPerson(t, 'note.txt');
    const item = (name) => ({ role: 'menuitem', name });
    await person.click({ role: 'textbox' }, { x: 200, y: 26 });
    await recording.wrote('position');
    await person.type('!');
    await recording.wrote('two!');
    await person.click(item('Document'));
    await recording.wrote('Document');
    await person.hover(item('Line Ending'));
    await person.locate(item(/^DOS/)).waitUntilStill({ forMs: 1500 });
    await person.click(item(/^DOS/));
    await recording.wrote('Line Ending');
    await person.key('ctrl+s');
    const isSaved = () => fs.readFileSync(file, 'utf8') === 'one\r\ntwo!\r\nthree\r\n';
    await until('the file', isSaved);
    await person.host.windows.waitFor({ title: /^[^*]*note\.txt/ });
    const { bounds } = person.host.windows.get(person.hwnd);
    await person.xdotool('mousemove', bounds.right - 10, bounds.top + 10, 'sleep', 0.2, 'click', 1);
    t.match(
      await recording.stop({ closed: true }),
      /position[^]*\['Document', 'Line Ending', 'DOS[^]*windows.close\(hwnd\)/,
    );

    fs.writeFileSync(file, 'one\ntwo\nthree\n');
    t.strictSame(await recording.replay(), CLEAN);
    t.ok(isSaved());
    fs.writeFileSync(file, 'another\ntext\n');
    exactly(t, await recording.replay(), { code: 1, stderr: /to have the text/ }, 'a replay that goes wrong fails');
  },
);

t.test('Ctrl+C right after the last key still gives the text that a launched program then holds', async (t) => {
  const cwd = tempFolder(t, { 'note.txt': 'one\ntwo' });
  const env = { ...process.env, ...envOfHome(cwd) };
  const recording = await startRecording(t, ['--', 'mousepad', '--disable-server', 'note.txt'], { cwd, env });
  const person = await openPerson(t, 'note.txt');
  await person.click({ role: 'textbox' }, { x: 200, y: 8 });
  await recording.wrote('position');
  await person.xdotool('key', 'BackSpace');
  t.match(await recording.stop(), /Backspace.*\n.*toHaveText\('on\\ntwo'\)/);
  t.strictSame(person.host.windows.list({ title: 'note.txt' }), [], 'the program has ended');
});

t.test('a password is not stored, and a replay fails without it', async (t) => {
  await openToolkit(t, 'form-gtk', { title: 'Form', args: ['1'], env: ACCESSIBLE });
  const person = await openPerson(t, 'Form');
  await person.find({ name: 'Email' });
  const recording = await startRecording(t, ['--title', 'Form']);
  await person.click({ name: 'Email' });
  await person.type('zoe');
  await recording.wrote("fill('zoe')");
  await person.key('Tab');
  await recording.wrote("'Tab'");
  await person.type('swordfish');
  await recording.wrote('PASSWORD');
  t.notMatch(await recording.stop(), /fish/);
  exactly(t, await recording.replay(), { code: 1, stderr: /Left out of the recording: a password/ });
  t.strictSame(await recording.replay({ PASSWORD: 'other' }), CLEAN);
});
