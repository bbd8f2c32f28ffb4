// How a command is found and started on Windows.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { win32Processes } from '../../dist/src/desktop/win32/launching.js';
import { user32 } from '../../dist/src/desktop/win32/libs/index.js';
import { pidOf } from '../../dist/src/desktop/win32/windows/processes.js';
import { openNotepad } from '../support/notepad.js';
import { mousewrightJson, tempFolder } from '../support/programs.js';

const NOTEPAD = path.join(process.env.SystemRoot, 'notepad.exe');
const AT_ONCE = { graceMs: 0 };

const host = await openHost();
t.teardown(() => host.close());

t.test('a batch file is found by PATHEXT, and its arguments stay text', async (t) => {
  const folder = tempFolder(t, {
    'bin/notes.cmd': `@echo off\r\necho [%1] [%2] [%3]> args.txt\r\n${NOTEPAD}\r\n`,
    // Tools such as npx come with a script for another shell.
    'bin/notes': '#!/bin/sh',
  });
  const options = { cwd: folder, env: { PATH: `${path.join(folder, 'bin')};${process.env.PATH}` } };
  for (const command of ['notes', 'notes.cmd', path.join(folder, 'bin', 'notes.cmd')]) {
    const app = await host.launch(command, { ...options, args: ['plain', 'two words', 'a=(b)'] });
    t.equal(fs.readFileSync(path.join(folder, 'args.txt'), 'latin1').trim(), '[plain] ["two words"] ["a=(b)"]');
    await app.close(AT_ONCE);
    fs.rmSync(path.join(folder, 'args.txt'));
  }
  await t.rejects(host.launch('notes', { ...options, args: ['a" & echo b'] }), { code: 'INVALID_ARGUMENT' });
  t.notOk(fs.existsSync(path.join(folder, 'args.txt')));
  await t.rejects(host.launch('absent.cmd'), { code: 'INVALID_ARGUMENT', message: /cannot be started/ });
});

t.test("a variable's name ignores case", async (t) => {
  const folder = tempFolder(t, { 'bin/show.cmd': '@echo %TEMP% [%OS%]> seen.txt' });
  const env = { path: path.join(folder, 'bin'), temp: 'mine', os: undefined };
  await t.rejects(host.launch('show', { cwd: folder, env }), { code: 'WINDOW_GONE' });
  t.match(fs.readFileSync(path.join(folder, 'seen.txt'), 'latin1'), /^mine \[(%OS%)?\]/);
});

t.test("the desktop's process is no part of the program that has started it", async (t) => {
  const desktop = pidOf(user32.GetDesktopWindow());
  const { stdout } = spawnSync('wmic', ['process', 'get', 'ParentProcessId,ProcessId'], { encoding: 'latin1' });
  const [, parent] = new RegExp(`(\\d+) +${desktop}\\s*$`, 'm').exec(stdout.replaceAll('\0', ''));
  const family = win32Processes.follow(Number(parent));
  t.teardown(() => family.close());
  t.notOk(family.pids().includes(desktop));
});

t.test("a program's processor time is its own, and not the host's", async (t) => {
  function work() {
    for (const start = process.cpuUsage(); process.cpuUsage(start).user + process.cpuUsage(start).system < 300_000;);
  }
  const script = `process.on('message', () => ((${work})(), process.send(0))).send(0)`;
  const child = spawn(process.execPath, ['-e', script], { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  const family = win32Processes.follow(child.pid);
  t.teardown(() => (child.kill(), family.close()));
  const hasWorked = async (during) => {
    const before = family.cpuMs();
    await during();
    return family.cpuMs() - before > 200;
  };
  await once(child, 'message');
  t.strictSame([await hasWorked(work), await hasWorked(() => (child.send(0), once(child, 'message')))], [false, true]);
});

t.test('doctor tells of Wine', async (t) => t.match((await mousewrightJson(['doctor'])).details, /^under Wine \d+\./));

t.test('a program is found by App Paths', async (t) => {
  const key = 'HKCU\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths\\jotter.exe';
  const reg = (...args) => spawnSync('reg.exe', [...args, '/f'], { stdio: 'ignore' });
  reg('add', key, '/ve', '/t', 'REG_EXPAND_SZ', '/d', '%SystemRoot%\\notepad.exe');
  t.teardown(() => reg('delete', key));
  const app = await host.launch('jotter');
  t.equal(host.windows.get(app.hwnd).className, 'Notepad');
  await app.close(AT_ONCE);
});

t.test("one of Windows' own stubs needs no query, and never gives a window that was open", async (t) => {
  const stub = path.join(tempFolder(t, { 'notepad.cmd': '@exit 0' }), 'notepad.cmd');
  const older = await openNotepad(t, host);
  await t.rejects(host.launch(stub, { timeoutMs: 5000 }), { code: 'TIMEOUT', message: /was open before/ });
  const [app, fresh] = await Promise.all([host.launch(stub), openNotepad(t, host, 700)]);
  t.equal(app.hwnd, fresh.hwnd);
  t.strictSame(await app.close(), { forced: false });
  t.strictSame(
    host.windows.find({ className: 'Notepad' }).map(({ hwnd }) => hwnd),
    [older.hwnd],
  );
});
