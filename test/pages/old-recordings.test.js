// The scripts in fixtures/recorded-71807ab are as that release's recorder wrote them. Every later release has to replay them.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { end } from '../lab/session.js';
import { root, run, until } from '../lab/tools.js';
import { openDesk, rect } from '../support/desk.js';
import { TRICKY } from '../support/pages.js';
import { ACCESSIBLE } from '../support/toolkit.js';

const CLEAN = { code: 0, stdout: '', stderr: '' };
const HOME_KEY = 0x24;
const replay = (name) => run(process.execPath, [path.join(root, 'test/fixtures/recorded-71807ab', name)]);

t.test('names and keys compute 12 × 34 in galculator', async (t) => {
  const child = spawn('galculator', { stdio: 'ignore', env: { ...process.env, ...ACCESSIBLE } });
  t.teardown(() => end(child));
  const host = await openHost();
  t.teardown(() => host.close());
  const { hwnd } = await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 });
  t.strictSame(await replay('names.js'), CLEAN);
  t.equal(await host.locate(hwnd, { role: 'textbox' }).text(), '408');
});

t.test('a picture, a drag, the wheel and text reach a window without names', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window({ x: -1100, title: TRICKY });
  await window.fill(rect(200, 150, 207, 153), 0x102030);
  t.strictSame(await replay('pictures.js'), CLEAN);
  await until('the last key', () => window.events('keyup').some(({ code }) => code === HOME_KEY));
  t.equal(window.text(), TRICKY);
  t.equal(window.events('wheel').length, 3);
  const [first, second, dragStart] = window.events('down');
  for (const { x, y } of [first, second]) t.ok(Math.hypot(x - 203, y - 151) < 20, `${x}, ${y} is on the picture`);
  const dragEnd = window.events('up').at(-1);
  t.strictSame([dragStart.x, dragStart.y, dragEnd.x, dragEnd.y], [20, 280, 90, 280]);
});
