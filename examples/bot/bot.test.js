// The same bot and tables on the simulated desktop, in virtual time. Run it with `node --test examples/bot/bot.test.js`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openHost } from 'mousewright';
import { createSimulatedDesktop } from 'mousewright/testing';
import { serveTable } from './bot.js';
import { SIZE, startTable } from './table.js';

async function play(plugin, seed) {
  const desktop = createSimulatedDesktop();
  const logs = [[], [], [], []];
  const tables = new Map();
  // An event for one window tells the others that the pointer has left them.
  const onEvent = (event) =>
    tables.forEach((receive, hwnd) => receive(hwnd === event.hwnd ? event : { type: 'leave' }));
  desktop.addWindow({ title: 'Backdrop', x: 0, y: 0, width: 1920, height: 1080, onEvent });
  logs.forEach((entries, i) => {
    const { hwnd, fill } = desktop.addWindow({ x: 300 - 70 * i, y: 220 - 50 * i, ...SIZE, onEvent });
    tables.set(hwnd, startTable({ fill, after: desktop.after, log: (entry) => entries.push(entry) }));
  });
  const hwnds = [...tables.keys()];
  const host = await openHost({ desktop, plugin, seed });
  const made = await Promise.all(hwnds.map((hwnd, i) => serveTable(host, hwnd, { turns: 5, seed: `table ${i}` })));
  await host.close();
  return { logs, made, events: desktop.events };
}

const ARC = new URL('./arc.js', import.meta.url);

for (const plugin of ['reference', 'human', ARC]) {
  test(`each table gets its own decisions and no stray press, with ${plugin === ARC ? 'arc.js' : plugin}`, async () => {
    const { logs, made } = await play(plugin, 'example');
    assert.equal(made.flat().length, 20);
    assert.deepEqual(logs, made);
  });
}

test('a seed repeats every move', async () => {
  const { events } = await play(ARC, 'one');
  assert.deepEqual((await play(ARC, 'one')).events, events);
  assert.notDeepEqual((await play(ARC, 'two')).events, events);
});
