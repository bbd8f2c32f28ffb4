// A stub hands its work to another process, and ends. Here that process is the witness.
import t from 'tap';
import { openDesk, rect, xy } from '../support/desk.js';

const stub = (code = 0) => ({ args: ['--eval', `process.exit(${code})`], window: { title: 'Note' } });

t.test('the new window is the app, and closing it leaves its process and the older window', async (t) => {
  const desk = await openDesk(t);
  const [host, older] = [await desk.host(), await desk.window({ title: 'Note' })];
  const launching = host.launch(process.execPath, stub());
  await desk.window({ title: 'Other', x: 300, y: 450, height: 100 });
  const fresh = await desk.window({ title: 'Note 2', x: 550 });
  const app = await launching;
  t.strictSame([app.hwnd, app.windows().map(({ hwnd }) => hwnd)], [fresh.hwnd, [fresh.hwnd]]);
  await app.locate({ rect: rect(20, 30) }).click();
  t.strictSame(xy(await fresh.click()), { x: 20, y: 30 });
  t.strictSame(await app.close({ graceMs: 0 }), { forced: false });
  t.strictSame(
    host.windows.find({ title: 'Note' }).map(({ hwnd }) => hwnd),
    [older.hwnd],
  );
  await t.rejects(app.locate({ rect: rect(20, 30) }).click({ timeoutMs: 0 }), { code: 'WINDOW_GONE' });
  await host.MouseClick(older.hwnd, rect(5, 5), 0, 1);
  t.strictSame(xy(await older.click()), { x: 5, y: 5 }, 'the process lives');
});

t.test('two launches take a window each', async (t) => {
  const desk = await openDesk(t);
  const host = await desk.host();
  const launching = Promise.all([0, 1].map(() => host.launch(process.execPath, stub())));
  const windows = [await desk.window({ title: 'Note 1' }), await desk.window({ title: 'Note 2', x: 550 })];
  const sorted = (list) => list.map(({ hwnd }) => hwnd).sort();
  t.strictSame(sorted(await launching), sorted(windows));
});

t.test('a stub that fails, and one whose window has no query', async (t) => {
  const host = await (await openDesk(t)).host();
  await t.rejects(host.launch(process.execPath, stub(3)), { code: 'WINDOW_GONE', message: /exit code 3/ });
  await t.rejects(host.launch(process.execPath, { ...stub(), window: {} }), {
    code: 'WINDOW_GONE',
    message: /the option window/,
  });
});
