// `mousewright mcp` as a client starts it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { openHost } from 'mousewright';
import t from 'tap';
import { cli, until } from '../lab/tools.js';
import { envOfHome } from '../support/applications.js';
import { exactly } from '../support/exactly.js';
import { refIn, startServer, VERSIONS } from '../support/mcp.js';
import { tempFolder } from '../support/programs.js';

const MOUSEPAD = { command: 'mousepad', args: ['--disable-server'] };
const isRunning = (pid) =>
  /^\d+ \(.*\) [^Z]/.test(fs.existsSync(`/proc/${pid}/stat`) ? fs.readFileSync(`/proc/${pid}/stat`, 'utf8') : '');

for (const version of VERSIONS)
  t.test(`${version}: the tools, bad requests, and a server that has been allowed nothing`, async (t) => {
    const { client, call } = await startServer(t, [], { version });
    t.equal(client.getNegotiatedProtocolVersion(), version);
    const { tools } = await client.listTools();
    t.equal(tools.length, 15);
    t.ok(JSON.stringify(tools).length < 10_000, `${JSON.stringify(tools).length} characters`);
    for (const args of [
      { ref: 7 },
      { ref: 'e1', force: true },
      { ref: 'e1', clicks: 0 },
      { ['x'.repeat(90_000)]: 1 },
    ]) {
      const { isError, text } = await call('click', args);
      t.ok(isError && /validation/.test(text) && text.length <= 20_000, text.slice(0, 99));
    }
    await t.rejects(call('shell'), { message: /shell not found/ });
    await t.rejects(call('fill', { ref: 'e1', text: 'x'.repeat(12_000_000) }), { message: /longer than/ });
    exactly(t, await call('launch', MOUSEPAD), { isError: true, text: /--allow COMMAND.*--window TITLE/ });
  });

t.test('a line that is no JSON does not end the server, and the end of its input does', async (t) => {
  const child = spawn(process.execPath, [cli, 'mcp', '--allow', 'mousepad']);
  t.teardown(() => child.kill());
  const params = { protocolVersion: VERSIONS[0], capabilities: {}, clientInfo: { name: 'test', version: '1' } };
  child.stdin.write(`{"jsonrpc\n[1]\n${JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'initialize', params })}\n`);
  const [line] = await once(createInterface(child.stdout), 'line');
  exactly(t, JSON.parse(line), { id: 1, result: { instructions: /You may launch "mousepad"/ } });
  child.stdin.end();
  t.strictSame(await once(child, 'exit'), [0, null]);
});

t.test('Mousepad on a private desktop: a text is typed and saved', async (t) => {
  const home = tempFolder(t);
  const { must } = await startServer(t, ['--headless', '--allow', 'mousepad'], { env: envOfHome(home) });
  const snapshot = await must('launch', MOUSEPAD);
  t.ok(snapshot.length < 1000, `${snapshot.length} characters`);
  t.match(
    await must('fill', { ref: refIn(snapshot, 'textbox'), text: 'red fox' }),
    /^Code: await app\.locate\({ role: 'textbox' }\)\.fill\('red fox'\);/,
  );
  t.match(await must('menu', { path: ['File', 'Save As'] }), /^Code: .*\nOpened: dialog w\d "Save As"/);
  t.match(await must('choose_file', { path: path.join(home, 'note.txt') }), /Closed: dialog/);
  t.equal(fs.readFileSync(path.join(home, 'note.txt'), 'utf8'), 'red fox');
});

t.test('cancelling stops the typing, and when the client goes, nothing stays down or running', async (t) => {
  const host = await openHost();
  t.teardown(() => host.close());
  const { client, transport, call, must } = await startServer(t, ['--allow', 'mousepad'], {
    version: VERSIONS[0],
    env: envOfHome(tempFolder(t)),
  });
  const ref = refIn(await must('launch', MOUSEPAD), 'textbox');
  const [{ hwnd, pid }, serverPid] = [host.windows.find({ title: 'Mousepad' })[0], transport.pid];
  // Mousepad answers only once it has worked through the keys that it has been sent.
  const length = async () => (await host.locate(hwnd, { role: 'textbox' }).text({ timeoutMs: 60_000 })).length;
  const [cancel, text] = [new AbortController(), 'Abcd '.repeat(4000)];
  const filling = call('fill', { ref, text }, { signal: cancel.signal }).catch(() => 'cancelled');
  await until('some text', length);
  cancel.abort();
  t.equal(await filling, 'cancelled');
  await must('snapshot');
  const typed = await length();
  t.ok(typed < text.length, `${typed} characters`);

  call('press', { text }).catch(() => {});
  await until('more text', async () => (await length()) > typed);
  await client.close();
  await until('the end of both', () => !isRunning(pid) && !isRunning(serverPid));
  t.strictSame(['Shift', 'A', 'B', 'C', 'D', 'Space'].filter(host.keyboard.isDown), []);
});
