import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'mousewright/testing';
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

t.test('it shows every call that rejected, with its line, its steps and the nearest elements', async (t) => {
  const elements = ['Save', 'Quit'].map((name, i) => ({
    role: 'button',
    name,
    rect: rect(0, 20 * i, 49, 20 * i + 19),
  }));
  const field = { role: 'textbox', name: 'Town', rect: rect(50, 0, 99, 19) };
  const lineOf = (words) =>
    fs
      .readFileSync(new URL(import.meta.url), 'utf8')
      .split('\n')
      .findLastIndex((line) => line.includes(words)) + 1;
  const fillLine = lineOf(".fill('Lund')");
  const page = await reportOf(t, async ({ host, hwnd, window }) => {
    window.elements.push(...elements, field);
    await host.locate(hwnd, { name: 'Town' }).fill('Lund');
    await t.rejects(host.locate(hwnd, { name: 'Safe' }).click({ timeoutMs: 0 }));
    await t.rejects(host.locate(hwnd, { name: 'Save' }).click({ clicks: -1 }));
    t.throws(() => host.locate(hwnd, { nome: 'Save' }));
    await t.rejects(host.windows.waitFor({ title: 'None' }, { timeoutMs: 0 }));
    await t.rejects(host.screen.capture({ window: 0x999 }));
    await t.rejects(expect(host.locate(hwnd, { name: 'Town' })).toHaveText('Ystad', { timeoutMs: 0 }));
  });
  t.match(page, /7 actions, [^]*6 failed/);
  t.strictSame(
    [...page.matchAll(/<summary>[^]*?<b>(.*?)<\/b>[^]*?<b class="\w+">(\w+)/g)].map(
      ([, name, code]) => `${name} ${code}`,
    ),
    [
      'locator.fill ok',
      'locator.click NOT_FOUND',
      'locator.click INVALID_ARGUMENT',
      'locate INVALID_ARGUMENT',
      'windows.waitFor TIMEOUT',
      'screen.capture WINDOW_GONE',
      'expect.toHaveText ERR_ASSERTION',
    ],
  );
  t.equal(/from test.unit.report\.test\.js:(\d+)/.exec(page)[1], String(fillLine));
  t.match(page, /<li>aim at the element &#39;Town[^]*press the left button[^]*send keys/);
  t.match(page, /<span class="nearest">&#39;Save[^]*class="nearest" x="100" y="100" width="50"/);
  t.notMatch(page, /<text/, 'no label lies over the picture');
  t.match(page, /Expected the element .* to have the text/);
});

t.test('no run that ends in failure says that none failed', async (t) => {
  const report = path.join(tempFolder(t), 'run.html');
  const page = () => fs.readFileSync(report, 'utf8');
  const opening = `import { simulate } from './test/support/simulation.js';
    const { host } = await simulate(${JSON.stringify({ report })});`;
  for (const [rest, verdict] of [
    ['await host.close();', /none failed/],
    ['await host.close(); process.exitCode = 3;', /and then exit code 3/],
    ['process.exit(4);', /and then exit code 4/],
    ["process.kill(process.pid, 'SIGKILL');", /unfinished or was killed/],
  ]) {
    await startProgram(t, `${opening} ${rest}`).ended;
    t.ok(verdict.test(page()), rest);
  }
  await t.rejects(simulate({ report, plugin: 'none' }));
  t.match(page(), /and then an error in openHost/);
});

t.test('it tells of an error that ends the process after the host has closed', async (t) => {
  const report = path.join(tempFolder(t), 'run.html');
  const source = `import { simulate } from './test/support/simulation.js';
    const { host } = await simulate(${JSON.stringify({ report })});
    try { await host.windows.waitFor({ title: '<None>' }, { timeoutMs: 0 }); } finally { await host.close(); }`;
  await startProgram(t, source).ended;
  const page = fs.readFileSync(report, 'utf8');
  t.match(page, /1 failed[^]*which was not caught[^]*No window matched/);
  t.notMatch(page, /none failed|and then|<None>/);
});

t.test('a killed run keeps what has ended, and shows the wait that it was in', async (t) => {
  const report = path.join(tempFolder(t), 'run.html');
  const page = () => fs.readFileSync(report, 'utf8');
  const opening = `import { parseTableMap } from 'mousewright';
    import { simulate } from './test/support/simulation.js';
    const { host, hwnd } = await simulate(${JSON.stringify({ report })});
    const table = host.table(hwnd, parseTableMap('{ "version": 2, "regions": { "fold": [1, 1, 9, 9], "turn": { "name": "Go" } } }'));
    for (let i = 0; i < 3; i++) await table.click('fold');`;
  await startProgram(t, `${opening} process.kill(process.pid, 'SIGKILL');`).ended;
  t.match(page(), /3 actions, [^]*unfinished or was killed/);
  t.equal(page().match(/>region &#39;fold&#39;: /g).length, 3);

  const program = startProgram(t, `${opening} await table.locate('turn').waitFor({ timeoutMs: 2e9 });`);
  await until('the wait to show', () => page().includes('4 actions'));
  program.child.kill('SIGKILL');
  await program.ended;
  t.match(
    page(),
    /href="#action-4">during locator.waitFor[^]*region &#39;turn&#39;: the element &#39;Go[^]*>[1-9]\d* ms<[^]*unfinished/,
  );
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
    t.match(fs.readFileSync(report, 'utf8'), /and then (SIGINT|an uncaught error)[^]*mouse\.moveTo/);
  }
});
