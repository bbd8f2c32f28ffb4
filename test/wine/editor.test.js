import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { decodePng, loadTableMap, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { startEditor } from '../support/pages.js';
import { tempFolder } from '../support/programs.js';

const PATIENT = { timeoutMs: 60_000 };
const imageIn = (url) => decodePng(Buffer.from(url.split(',')[1], 'base64'));

t.test("the editor's server opens, captures, picks, tries and saves on winecfg", async (t) => {
  const host = await openHost({ seed: t.name });
  const child = spawn('winecfg.exe', { stdio: 'ignore' });
  t.teardown(() => (child.kill(), host.close()));
  const cwd = tempFolder(t);
  const { hwnd } = await host.windows.waitFor({ pid: child.pid, title: 'Wine configuration' }, PATIENT);
  const url = await startEditor(t, cwd, { hwnd });
  // Under Wine 8, Node's fetch cannot connect, and its http can.
  async function ask(name, method, body) {
    const options = { method, agent: false, headers: { origin: new URL(url).origin } };
    const [response] = await once(http.request(url + name, options).end(body), 'response');
    const answer = await text(response);
    if (response.statusCode !== 200) throw new Error(answer);
    return answer;
  }
  const call = async (name, request) => JSON.parse(await ask(name, 'POST', JSON.stringify({ hwnd, ...request })));

  t.match(await ask('main.js', 'GET'), /Picker/);
  const { revision, regions: none } = await call('load');
  t.strictSame([none, (await call('windows')).chosen], [[], hwnd]);
  const size = host.windows.get(hwnd).clientSize;
  const { width, height } = imageIn((await call('frame')).png);
  t.strictSame({ width, height }, size);

  const cancel = host.locate(hwnd, { role: 'button', name: 'Cancel' });
  const { rect } = await cancel.waitUntilStill(PATIENT);
  const png = await call('picture', { rect });
  t.ok(Buffer.from(imageIn(png).data).equals((await host.screen.capture({ window: hwnd, rect })).data));

  const point = { x: rect.left + 5, y: rect.top + 5 };
  await host.mouse.moveTo(point, { window: hwnd });
  const at = await until('the pointer', async () => {
    const now = await call('pointer');
    return now?.x === point.x && now.y === point.y && now;
  });
  t.strictSame(await call('pick', { at }), {
    role: 'button',
    name: 'Cancel',
    id: '2',
    rect,
    code: "locate({ name: 'Cancel' })",
  });
  await host.mouse.moveTo({ x: 2, y: 2 }, { window: hwnd });

  const regions = [
    { from: null, name: 'pictured', rect: null, look: { png } },
    { from: null, name: 'named', rect: null, look: { name: 'Cancel' } },
    { from: null, name: 'placed', rect, look: null },
  ];
  await host.locate(hwnd, { picture: imageIn(png) }).waitFor(PATIENT);
  for (const name of ['pictured', 'named']) t.strictSame(await call('find', { name, regions, size }), [rect], name);

  const saved = await call('save', { revision, regions });
  fs.appendFileSync(path.join(cwd, 'map.json'), '// Theirs\n');
  t.match((await call('save', saved)).conflict, /changed on disk/);
  for (const file of ['map.json', (await call('saveCopy', saved)).file]) {
    const map = await loadTableMap(path.join(cwd, file));
    t.strictSame(await host.table(hwnd, map).locate('pictured').all(), [{ hwnd, rect }], file);
  }

  await t.rejects(call('click', { name: 'placed', regions, size: { width: 9, height: 9 } }), {
    message: /SIZE_MISMATCH/,
  });
  t.ok(host.windows.isOpen(hwnd), 'nothing has pressed Cancel');
  await call('click', { name: 'placed', regions, size });
  await until('winecfg to end', () => child.exitCode !== null, PATIENT.timeoutMs);
  t.notOk(host.windows.isOpen(hwnd), 'Try has pressed Cancel');
});
