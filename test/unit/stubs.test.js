// The launch of a stub on the simulated desktop, whose windows can refuse to close, and the arguments of a batch file.
import { once } from 'node:events';
import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import t from 'tap';
import { portsOf } from '../../dist/src/desktop/simulated/index.js';
import { batchArguments } from '../../dist/src/desktop/win32/batch.js';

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

t.test("a batch file's arguments are quoted, or refused", async (t) => {
  t.equal(
    batchArguments('C:\\R & D\\a.cmd', ['--new', 'C:\\out\\', 'a b', '', 'x=(1),é']).at(-1),
    '""C:\\R & D\\a.cmd" --new C:\\out\\ "a b" "" "x=(1),é""',
  );
  for (const word of ['a"b', '%PATH%', '!PATH!', 'a&b', 'a|b', 'a>b', 'a<b', 'a^b', 'a\nb', 'a\rb', 'a b\\'])
    t.throws(() => batchArguments('a.cmd', [word]), { code: 'INVALID_ARGUMENT', message: /args\[0\]/ }, word);
  t.throws(() => batchArguments('%OS%.cmd', []), { code: 'INVALID_ARGUMENT' });
});
