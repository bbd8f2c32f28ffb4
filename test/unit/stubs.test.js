// The launch of a stub on the simulated desktop, whose windows can refuse to close, and the arguments of a batch file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { portsOf } from '../../dist/src/desktop/simulated/index.js';
import { batchArguments } from '../../dist/src/desktop/win32/batch.js';

function lives(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function open(t) {
  const desktop = createSimulatedDesktop();
  const ports = portsOf(desktop);
  ports.processes = { environment: () => ({}), follow: () => ({ pids: () => [], cpuMs: () => 0, close() {} }) };
  const host = await openHost({ desktop });
  t.teardown(() => host.close());
  const launch = (timeoutMs) =>
    host.launch(process.execPath, { args: ['--version'], window: { title: 'Note' }, timeoutMs });
  return { desktop, ports, host, launch };
}

t.test('a window that will not close is left open, with a warning', async (t) => {
  const { desktop, ports, host, launch } = await open(t);
  const launching = launch(1e9);
  const { hwnd } = desktop.addWindow({ title: 'Note', width: 200, height: 100 });
  const app = await launching;
  ports.windows.close = () => {};
  const [[warning], result] = await Promise.all([once(process, 'warning'), app.close({ timeoutMs: 0 })]);
  t.match(warning.message, /'Note' is still open/);
  t.strictSame([result, host.windows.get(hwnd).title], [{ forced: false }, 'Note']);
});

t.test('a forced end names the process that was left, and waits until its windows have gone', async (t) => {
  const { desktop, ports, host } = await open(t);
  let leader;
  const family = { pids: () => (lives(leader) ? [leader] : []), cpuMs: () => 0, nameOf: () => 'helper', close() {} };
  ports.processes.follow = (pid) => ((leader = pid), family);
  const { hwnd } = desktop.addWindow({ title: 'Note', width: 200, height: 100 });
  const { info, list } = ports.windows;
  ports.windows.info = (each) => ({ ...info(each), pid: leader });
  ports.windows.close = () => {};
  const launch = () => host.launch(process.execPath, { args: ['-e', 'setInterval(() => {}, 1000)'] });

  // This desktop lists a dead program's window twice more.
  let staleListings = 2;
  const lingering = await launch();
  ports.windows.list = () => (lives(leader) || staleListings-- > 0 ? [hwnd] : []);
  await Promise.all([once(process, 'warning'), lingering.close({ graceMs: 0 })]);
  t.strictSame(host.windows.list(), []);

  ports.windows.list = list;
  const windowless = await launch();
  ports.windows.list = () => [];
  const [[warning]] = await Promise.all([once(process, 'warning'), windowless.close({ graceMs: 0 })]);
  t.ok(warning.message.includes(`'helper' (pid ${leader})`), warning.message);
});

t.test("a batch file's arguments are quoted, or refused", async (t) => {
  t.equal(
    batchArguments('C:\\R & D\\a.cmd', ['--new', 'C:\\out\\', 'a b', '', 'x=(1),é']).at(-1),
    '""C:\\R & D\\a.cmd" --new C:\\out\\ "a b" "" "x=(1),é""',
  );
  for (const word of ['a"b', '%PATH%', '!PATH!', 'a&b', 'a|b', 'a>b', 'a<b', 'a^b', 'a\nb', 'a\rb', 'a b\\'])
    t.throws(() => batchArguments('a.cmd', [word]), { code: 'INVALID_ARGUMENT', message: /args\[0\]/ }, word);
  t.throws(() => batchArguments('%OS%.cmd', []), { code: 'INVALID_ARGUMENT' });
});

t.test("an app follows to its program's next window, and not to a crash reporter", async (t) => {
  const { desktop, ports, host } = await open(t);
  const args = ['-e', 'setInterval(() => {}, 1000)'];
  const other = spawn(process.execPath, args, { stdio: 'ignore' });
  const add = (pid, processName) => desktop.addWindow({ title: processName, pid, processName, width: 90, height: 90 });
  let first;
  ports.processes.follow = (pid) => {
    first = add(pid, 'editor');
    return { pids: () => [pid, other.pid].filter(lives), cpuMs: () => 0, close() {} };
  };
  const app = await host.launch(process.execPath, { args });
  ports.windows.close(first.hwnd);
  add(other.pid, 'drkonqi');
  t.equal(app.hwnd, first.hwnd);
  const { hwnd } = add(other.pid, 'editor');
  t.equal(app.hwnd, hwnd);
  await Promise.all([once(process, 'warning'), app.close({ graceMs: 0 })]);
});
