import t from 'tap';
import { until } from '../lab/tools.js';
import { desktopName, openDesk, rect, underWine } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewrightJson, startProgram } from '../support/programs.js';

// The program has a console of its own on Windows, so its Ctrl+C reaches nothing else.
const CTRL_C =
  desktopName === 'win32'
    ? `const { declare } = await import('${new URL('../witness/bind-win32.js', import.meta.url)}');
       declare('kernel32.dll', 'int', 'SetConsoleCtrlHandler', ['void *', 'int'])(null, 0);
       declare('kernel32.dll', 'int', 'GenerateConsoleCtrlEvent', ['uint', 'uint'])(0, 0)`
    : `process.kill(process.pid, 'SIGINT')`;

const ENDINGS = {
  'process.exit': 'process.exit(7)',
  'an uncaught exception': `setImmediate(() => { throw new Error('boom'); })`,
  'Ctrl+C': CTRL_C,
  'Ctrl+C with a handler of its own': `process.once('SIGINT', () => setTimeout(() => process.exit(9), 20)); ${CTRL_C}`,
};

const slowDrag = (hwnd) => `
  import { openHost } from 'mousewright';
  const host = await openHost({ plugin: 'human', pluginOptions: { speed: 0.3 } });
  await host.mouse.moveTo({ x: 20, y: 30 }, { window: ${hwnd}, instant: true });
  await host.keyboard.down('Shift');
  host.MouseClickDrag(${hwnd}, { left: 20, top: 30, right: 390, bottom: 30 }).catch(() => {});`;
const onCue = (ending) => `process.stdin.once('data', async () => { ${ending} }); setInterval(() => {}, 1000);`;

t.test('a process that ends in mid-drag lifts the button, and ends as it would have', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  for (const [name, ending] of Object.entries(ENDINGS)) {
    const without = startProgram(t, onCue(ending));
    without.child.stdin.write('now');
    // Windows ends a program with STATUS_CONTROL_C_EXIT. Wine ends it with 0.
    const expected = await without.ended.then((end) => (underWine && name === 'Ctrl+C' ? [0xc000013a, null] : end));

    const program = startProgram(t, slowDrag(window.hwnd) + onCue(ending));
    await until('the press', () => window.events('down').length > 0);
    program.child.stdin.write('now');
    t.strictSame(await program.ended, expected, `${name}: ${expected}`);
    t.ok((await window.clicks())[1].x < 390, 'in mid-drag');
    await desk.assertNothingDown();
  }
});

t.test('an idle host does not keep the process alive, and lets go of what it holds', async (t) => {
  const desk = await openDesk(t);
  const window = await desk.window();
  const program = startProgram(
    t,
    `import { openHost } from 'mousewright';
     const host = await openHost({ plugin: 'human', pluginOptions: { speed: 10 }, panicKey: 'Pause' });
     await host.mouse.down(0, { window: ${window.hwnd}, at: { x: 200, y: 200 } });
     await host.keyboard.down('Ctrl');`,
  );
  t.strictSame([await program.ended, program.output], [[0, null], '']);
  t.equal((await window.clicks()).length, 2);
  await desk.assertNothingDown();
});

t.test('a killed process frees the lock, and "release" lifts what it held', async (t) => {
  const desk = await openDesk(t);
  const [impatient, window] = [await desk.host({ timeoutMs: 100 }), await desk.window()];
  const program = startProgram(t, slowDrag(window.hwnd).replace('speed: 0.3', 'speed: 0.1'));
  await until('the press', () => window.events('down').length > 0);
  await t.rejects(impatient.MouseClick(window.hwnd, rect(5, 5), 0, 1), { code: 'TIMEOUT', message: /Another host/ });
  program.child.kill('SIGKILL');
  await program.ended;

  exactly(t, await mousewrightJson(['doctor']), { exitCode: 1, problems: [/held down: MouseLeft, LeftShift/] });
  t.strictSame(await mousewrightJson(['release']), { exitCode: 0, released: ['MouseLeft', 'LeftShift'] });
  await window.clicks();
  await desk.assertNothingDown();
  exactly(t, await mousewrightJson(['doctor']), { exitCode: 0, desktop: desktopName, monitors: { 0: { scale: 1 } } });
  // A first click on sway can take longer than the impatient host allows its plugin.
  await (await desk.host()).MouseClick(window.hwnd, rect(5, 5), 0, 1);
  exactly(t, await window.click(), { x: 5, y: 5 });
});

t.test('processes take turns with whole actions', async (t) => {
  const desk = await openDesk(t);
  const windows = [];
  for (let i = 0; i < 3; i++) windows.push(await desk.window({ x: 100 + 20 * i, y: 100 + 30 * i }));
  const programs = windows.map(({ hwnd }) =>
    startProgram(
      t,
      `import { openHost } from 'mousewright';
       const host = await openHost();
       console.log('ready');
       await new Promise((resolve) => process.stdin.once('end', resolve).resume());
       for (let y = 100; y < 112; y++) await host.MouseClickDrag(${hwnd}, { left: 100, top: y, right: 200, bottom: y });`,
    ),
  );
  await until('all to be ready', () => programs.every(({ output }) => output), 60_000);
  for (const { child } of programs) child.stdin.end();
  for (const program of programs) t.strictSame([await program.ended, program.output], [[0, null], 'ready\n']);

  const presses = () => desk.witness.log.filter(({ type }) => type === 'down' || type === 'up');
  await until('every release', () => presses().length === 72);
  const expected = Array.from({ length: 12 }, (_, i) => [`100,${100 + i}`, `200,${100 + i}`]).flat();
  for (const window of windows)
    t.strictSame(
      window.events('down', 'up').map(({ x, y }) => `${x},${y}`),
      expected,
    );
  t.ok(presses().every(({ type, hwnd }, i, all) => type === (i % 2 ? 'up' : 'down') && hwnd === all[i - (i % 2)].hwnd));
  t.equal(
    new Set(
      presses()
        .slice(0, 36)
        .map(({ hwnd }) => hwnd),
    ).size,
    3,
    'and none has to wait for another to finish',
  );
});
