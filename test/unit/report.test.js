import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { startProgram, tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';
import { OK, pictureOf } from '../support/sprites.js';

async function reportOf(t, act, options) {
  const file = path.join(tempFolder(t), 'run.html');
  const run = await simulate({
    plugin: 'human',
    window: { width: 120, height: 80 },
    report: { path: file, ...options },
  });
  await act(run);
  await run.host.close();
  return fs.readFileSync(file, 'utf8');
}

t.test('it shows presses and the causes of refusals, and typed text only if asked', async (t) => {
  async function act({ desktop, window, host, hwnd }) {
    await host.MouseClick(hwnd, rect(10, 20), 0, 1);
    await host.keyboard.type('<b>swordfish', { window: hwnd });
    window.draw(pictureOf({ style: 'greyed' }), { x: 30, y: 40 });
    await t.rejects(host.locate(hwnd, OK).waitFor({ timeoutMs: 0 }), { code: 'NOT_FOUND' });
    desktop.addWindow({ width: 50, height: 50, topmost: true });
    await t.rejects(host.MouseClick(hwnd, rect(10, 20), 0, 1), { code: 'TARGET_COVERED' });
  }
  const page = await reportOf(t, act);
  t.match(page, /4 actions, [^]*2 failed/);
  t.match(page, /class="region" x="110" y="120"[^]*polyline[^]*class="press" cx="110.5" cy="120.5"/);
  t.match(page, /class="closest" x="130" y="140"[^]*Wanted[^]*The closest[^]*class="cover" x="100" y="100" width="50"/);
  t.notMatch(page, /swordfish/);
  t.match(await reportOf(t, act, { typedText: true }), /&#60;b&#62;swordfish/);
});

t.test('it keeps the failures and the latest, and counts the rest', async (t) => {
  const page = await reportOf(t, async ({ host, hwnd }) => {
    await t.rejects(host.MouseClick(hwnd, rect(500, 5), 0, 1));
    for (let i = 0; i < 120; i++) await host.MouseClick(hwnd, rect(5, 5), 0, 1);
  });
  t.equal(page.match(/<details/g).length, 51);
  t.match(page, /70 older actions were dropped[^]*#1<[^]*OUTSIDE_WINDOW[^]*#72<[^]*#121</);
  await t.rejects(simulate({ report: path.join(tempFolder(t), 'no/run.html') }), { code: 'BAD_FILE' });
});

t.test('it tells of an error that ends the process after the host has closed', async (t) => {
  const report = path.join(tempFolder(t), 'run.html');
  const source = `import { simulate } from './test/support/simulation.js';
    const { host } = await simulate(${JSON.stringify({ report })});
    try { await host.windows.waitFor({ title: '<None>' }, { timeoutMs: 0 }); } finally { await host.close(); }`;
  await startProgram(t, source).ended;
  const page = fs.readFileSync(report, 'utf8');
  t.match(page, /and then an uncaught error[^]*No window matched/);
  t.notMatch(page, /none failed|<None>/);
});

t.test('it is there after an uncaught error, and after Ctrl+C', async (t) => {
  for (const ending of ['throw new Error()', 'setInterval(() => console.log("ready"), 10)']) {
    const report = path.join(tempFolder(t), 'run.html');
    const source = `import { simulate } from './test/support/simulation.js';
      await (await simulate(${JSON.stringify({ report })})).host.mouse.moveTo({ x: 1, y: 1 }); ${ending}`;
    const program = startProgram(t, source);
    await until('its output', () => program.output);
    if (program.output.startsWith('ready') && process.platform === 'win32') continue;
    if (program.output.startsWith('ready')) program.child.kill('SIGINT');
    await program.ended;
    t.match(fs.readFileSync(report, 'utf8'), /mouse\.moveTo/);
  }
});
