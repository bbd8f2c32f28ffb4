import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { expect, startHeadlessDesktop } from 'mousewright/testing';
import t from 'tap';
import { sessionBusAddress } from '../../dist/src/desktop/linux/session.js';
import { claimDisplay } from '../../dist/src/testing/headless/display-number.js';
import { end, firstLine } from '../lab/session.js';
import { cli, must, run } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';

const filesOf = (number) => [`/tmp/.X11-unix/X${number}`, `/tmp/.X${number}-lock`];
const ISOLATED = process.getuid() === 0 ? ['-n'] : ['-rn'];
const canIsolate = (await run('unshare', [...ISOLATED, 'true'])).code === 0;

function setVariable(t, name, value) {
  const before = process.env[name];
  process.env[name] = value;
  t.teardown(() => (before === undefined ? delete process.env[name] : (process.env[name] = before)));
}

t.test('desktops in network namespaces of their own', { skip: !canIsolate && 'unshare is refused' }, async (t) => {
  async function start() {
    const command = [process.execPath, cli, 'headless', '--', 'sh', '-c', 'echo $DISPLAY; read line'];
    const child = spawn('unshare', [...ISOLATED, ...command], { stdio: ['pipe', 'pipe', 'inherit'] });
    t.teardown(() => end(child));
    const [socket] = filesOf((await firstLine(child.stdout)).slice(1));
    return { child, socket, inode: fs.statSync(socket).ino };
  }
  const together = await Promise.all([start(), start()]);
  const later = await start();
  t.equal(new Set([...together, later].map(({ socket }) => socket)).size, 3);
  later.child.stdin.end();
  await once(later.child, 'exit');
  for (const { socket, inode } of together) t.equal(fs.statSync(socket).ino, inode, 'the others keep their sockets');
});

t.test('a stale socket or lock is passed over, and stays', async (t) => {
  // Far above the numbers that the other suites are using meanwhile.
  const first = 30_000 + 3 * (process.pid % 9000);
  const stale = [filesOf(first)[0], filesOf(first + 1)[1]];
  fs.mkdirSync('/tmp/.X11-unix', { recursive: true });
  for (const file of stale) {
    fs.writeFileSync(file, '', { flag: 'wx' });
    t.teardown(() => fs.rmSync(file));
  }
  const claim = claimDisplay(first);
  t.equal(claim.number, first + 2);
  const [socket, lock] = filesOf(claim.number);
  t.equal(Number(fs.readFileSync(lock, 'utf8')), process.pid);
  fs.writeFileSync(socket, '', { flag: 'wx' });
  t.teardown(() => fs.rmSync(socket));
  claim.release();
  t.strictSame([...stale, socket, lock].map(fs.existsSync), [true, true, true, false], 'only its own lock goes');
});

t.test('a number whose abstract socket is taken is passed over', async (t) => {
  const claim = claimDisplay();
  // Python binds the name as X does. Node pads an abstract name with zeros.
  const bind = `import socket, sys; s = socket.socket(socket.AF_UNIX); s.bind("\\0${filesOf(claim.number)[0]}"); print(flush=True); sys.stdin.read()`;
  const holder = spawn('/usr/bin/python3', ['-c', bind], { stdio: ['pipe', 'pipe', 'inherit'] });
  t.teardown(() => end(holder));
  await firstLine(holder.stdout);
  claim.release();
  const desktop = await startHeadlessDesktop();
  t.teardown(desktop.close);
  t.not(desktop.env.DISPLAY, `:${claim.number}`);
});

for (const name of ['a b', 'å,x=1;%', 'x'.repeat(76), `${'y'.repeat(200)}/${'z'.repeat(200)}`]) {
  t.test(`elements are found under a TMPDIR that ends in ${name.slice(0, 12)}`, async (t) => {
    const parent = fs.mkdtempSync('/tmp/mw');
    t.teardown(() => fs.rmSync(parent, { recursive: true }));
    setVariable(t, 'TMPDIR', path.join(parent, name));
    fs.mkdirSync(process.env.TMPDIR, { recursive: true });
    const desktop = await startHeadlessDesktop();
    const host = await openHost({ desktop });
    try {
      const app = await host.launch('galculator', { env: { XDG_CONFIG_HOME: parent } });
      await app.locate({ role: 'button', name: '7' }).click();
      await expect(app.locate({ role: 'textbox' })).toHaveText('7');
    } finally {
      await host.close().then(desktop.close);
    }
    t.notOk(fs.existsSync(desktop.env.XDG_RUNTIME_DIR), 'its folder goes with it');
  });
}

t.test('a missing TMPDIR is named', async (t) => {
  setVariable(t, 'TMPDIR', path.join(tempFolder(t), 'absent'));
  await t.rejects(startHeadlessDesktop(), { code: 'NO_DESKTOP', message: /\/absent does not exist/ });
});

t.test('the session bus is found in a runtime folder with special characters', async (t) => {
  const folder = path.join(fs.mkdtempSync('/tmp/mw'), 'å, b');
  fs.mkdirSync(folder);
  t.teardown(() => fs.rmSync(path.dirname(folder), { recursive: true }));
  const address = `--address=unix:path=${path.dirname(folder)}/%c3%a5%2c%20b/bus`;
  const bus = spawn('dbus-daemon', ['--session', '--nofork', '--print-address', address]);
  t.teardown(() => end(bus));
  await firstLine(bus.stdout);
  setVariable(t, 'XDG_RUNTIME_DIR', folder);
  setVariable(t, 'DBUS_SESSION_BUS_ADDRESS', '');
  const call = ['--print-reply', '--dest=org.freedesktop.DBus', '/', 'org.freedesktop.DBus.GetId'];
  t.match(await must('dbus-send', [`--bus=${sessionBusAddress()}`, ...call]), /string "/);
});

t.test("a launched program's output is escaped in the error", async (t) => {
  const desktop = await startHeadlessDesktop();
  const host = await openHost({ desktop });
  t.teardown(() => host.close().then(desktop.close));
  const args = ['-c', String.raw`printf '\033[2Jone\r\n\302\233two'; exit 3`];
  await t.rejects(host.launch('sh', { args }), { message: /\\u001b\[2Jone\n\\u009btwo/ });
});
