import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { expect, startHeadlessDesktop } from 'mousewright/testing';
import t from 'tap';
import { end } from '../lab/session.js';
import { headlessEnv, must, root, run, until } from '../lab/tools.js';
import { codeBlocks } from '../support/docs.js';
import { exactly } from '../support/exactly.js';
import { mousewright, startProgram, tempFolder } from '../support/programs.js';

const read = (pid, file) => fs.promises.readFile(`/proc/${pid}/${file}`, 'latin1').catch(() => '');
const isRunning = async (pid) => /\) [^Z]/.test(await read(pid, 'stat'));

async function processesWith(setting) {
  const pids = fs.readdirSync('/proc').filter(Number);
  const environments = await Promise.all(pids.map((pid) => read(pid, 'environ')));
  return pids.filter((_, i) => environments[i].split('\0').includes(setting));
}

async function open(t, options) {
  const desktop = await startHeadlessDesktop(options);
  const host = await openHost({ desktop });
  t.teardown(() => host.close().then(desktop.close));
  return { desktop, host };
}

for (const [page, language] of [
  ['docs/testing.md', 'ts'],
  ['docs/tutorial.md', 'js'],
]) {
  t.test(`the test in ${page} passes on a machine with no display`, async (t) => {
    const source = codeBlocks(page, language)[0].replace(
      "'report.html'",
      JSON.stringify(path.join(tempFolder(t), 'report.html')),
    );
    const args = ['--input-type=module', '--eval', source];
    exactly(t, await run(process.execPath, args, { cwd: root, env: headlessEnv() }), { code: 0, stdout: /pass 1/ });
  });
}

t.test('a program goes on writing its output while this process is busy', async (t) => {
  const { host } = await open(t);
  const folder = tempFolder(t, {
    'talk.sh': 'galculator & until [ -e go ]; do sleep 0.05; done; head -c 3000000 /dev/zero; touch done; wait',
  });
  await host.launch('sh', { args: ['talk.sh'], cwd: folder });
  const wait = 'touch go; until [ -e done ]; do sleep 0.05; done';
  t.equal(spawnSync('sh', ['-c', wait], { cwd: folder, timeout: 20_000 }).status, 0);
});

t.test("a wrapper's child owns the window, and close ends only what was started", async (t) => {
  const [{ desktop, host }, other] = await Promise.all([open(t, { size: { width: 800, height: 600 } }), open(t)]);
  t.not(desktop.env.DISPLAY, other.desktop.env.DISPLAY);
  t.strictSame(host.screen.bounds(), { left: 0, top: 0, right: 799, bottom: 599 });
  const stranger = spawn('galculator', { env: desktop.env, stdio: 'ignore' });
  await host.windows.waitFor({ pid: stranger.pid });
  const folder = tempFolder(t, { 'wrap.sh': 'trap "" TERM; sleep 600 & echo $! > sleeper; setsid galculator &' });
  const app = await host.launch('sh', { args: ['wrap.sh'], cwd: folder });
  t.not(app.pid, stranger.pid);
  await app.locate({ role: 'button', name: '7' }).click();
  await expect(app.locate({ role: 'textbox' })).toHaveText('7');
  await app.close({ timeoutMs: 300 });
  const sleeper = parseInt(fs.readFileSync(path.join(folder, 'sleeper'), 'utf8'));
  t.strictSame(await Promise.all([app.pid, sleeper, stranger.pid].map(isRunning)), [false, false, true]);

  await t.rejects(host.launch('sh', { args: ['-c', 'echo no luck >&2; exit 3'] }), {
    code: 'WINDOW_GONE',
    message: /exit code 3.*no luck/s,
  });
  await t.rejects(host.launch('galculator; true'), { code: 'INVALID_ARGUMENT', message: /no shell/ });
  await t.rejects(host.launch('galculator', { window: { title: 'Other' }, timeoutMs: 1500 }), { code: 'TIMEOUT' });
  const last = await host.launch('galculator');
  await host.close();
  t.equal(await isRunning(last.pid), false);
});

t.test('a program whose bus connection is a proxy', async (t) => {
  const { desktop, host } = await open(t);
  const socket = path.join(desktop.env.XDG_RUNTIME_DIR, 'proxy');
  const [, address] = /"(.*)"/.exec((await run('xprop', ['-root', 'AT_SPI_BUS'], { env: desktop.env })).stdout);
  const proxy = spawn('xdg-dbus-proxy', [address, socket], { stdio: 'ignore' });
  t.teardown(() => end(proxy));
  await until('the proxy', () => fs.existsSync(socket));
  const app = await host.launch('galculator', { env: { AT_SPI_BUS_ADDRESS: `unix:path=${socket}` } });
  await app.locate({ role: 'button', name: '5' }).click();
  t.equal(await app.locate({ role: 'textbox' }).text(), '5');
});

for (const signal of ['SIGKILL', 'SIGTERM']) {
  t.test(`nothing outlives an owner that gets ${signal}`, async (t) => {
    const program = startProgram(
      t,
      `import { openHost } from 'mousewright';
       import { startHeadlessDesktop } from 'mousewright/testing';
       const desktop = await startHeadlessDesktop();
       await (await openHost({ desktop })).launch('galculator');
       console.log(desktop.env.MOUSEWRIGHT_DESKTOP, desktop.env.XDG_RUNTIME_DIR);
       setInterval(() => {}, 1000);`,
    );
    const [id, folder] = (await until('the launch', () => program.output, 60_000)).trim().split(' ');
    t.ok((await processesWith(`MOUSEWRIGHT_DESKTOP=${id}`)).length >= 5);
    program.child.kill(signal);
    t.strictSame(await program.ended, [null, signal]);
    await until('the folder to go', () => !fs.existsSync(folder));
    t.strictSame(await processesWith(`MOUSEWRIGHT_DESKTOP=${id}`), []);
  });
}

t.test('the command line', async (t) => {
  const env = headlessEnv();
  exactly(t, await mousewright(['headless', '--size', '640,480', '--', 'sh', '-c', 'xrandr; exit 7'], { env }), {
    code: 7,
    stdout: /640 x 480/,
  });
  exactly(t, await mousewright(['headless', '--', 'true'], { env: { ...env, PATH: '' } }), {
    code: 1,
    stderr: /package xvfb/,
  });
  for (const [name, stderr] of Object.entries({ kwin: /package kwin-wayland/, gnome: /package gnome-shell/ })) {
    const words = ['headless', '--compositor', name, '--', 'true'];
    exactly(t, await mousewright(words, { env: { ...env, PATH: '' } }), { code: 1, stderr });
  }

  const { desktop, host } = await open(t);
  const file = path.join(tempFolder(t), 'state.json');
  await host.launch('/usr/bin/python3', { args: ['-B', path.join(root, 'test/programs/orders-gtk.py'), '3', file] });
  for (const [command, operand, name] of [
    ['fill', 'Zoe', 'Customer'],
    ['select', 'Large', 'Size'],
    ['set-checked', 'true', 'Gift'],
  ])
    await must(
      process.execPath,
      [path.join(root, 'dist/src/cli/main.js'), command, operand, '--title', 'Orders', '--name', name],
      { env: desktop.env },
    );
  const state = () => JSON.parse(fs.readFileSync(file, 'utf8'));
  await until('the form', () => state().Gift);
  exactly(t, state(), { Customer: 'Zoe', Size: 'Large' });
  exactly(t, await mousewright(['elements', '--title', 'Orders'], { env: desktop.env }), {
    stdout: /checkbox +"Gift".*checked/,
  });
});
