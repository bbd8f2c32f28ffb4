import { setTimeout as delay } from 'node:timers/promises';
import { openHost } from 'mousewright';
import { until } from '../test/lab/tools.js';
import { inside } from '../test/support/desk.js';
import { BIN, OK, erased, placeAt, sprite } from '../test/support/sprites.js';
import { atMost, longestStallMs, median, row } from './figures.js';
import { openWitness, residentMb } from './stage.js';

const { witness, hwnd } = await openWitness({ width: 1280, height: 720 });
const host = await openHost();

const times = [];
for (let i = 0; i < 41; i++) {
  const [x, y] = [(i * 379) % 1200, (i * 131) % 680];
  const clicking = host.locate(hwnd, OK).click();
  // The button comes at every point between two looks.
  await delay(100 + ((i * 37) % 60));
  const startMs = performance.now();
  await witness.call('paint', hwnd, sprite(x, y));
  await clicking;
  times.push(performance.now() - startMs);
  const press = await until('the press', () => witness.log.filter(({ type }) => type === 'down')[i]);
  if (!inside(placeAt(x, y), press)) throw new Error(`The press was at (${press.x}, ${press.y}).`);
  await witness.call('paint', hwnd, erased(x, y));
  await host.mouse.moveTo({ x: 1900, y: 1000 });
}
row("from a button's appearing to the click's end, median", median(times), {
  unit: 'ms',
  target: atMost(60),
  beside: { most: Math.max(...times) },
});

await witness.call('paint', hwnd, sprite(50, 50));
async function waitInVain(ms) {
  const waiting = host.locate(hwnd, BIN).click({ timeoutMs: 2 * ms, signal: AbortSignal.timeout(ms) });
  if ((await waiting.catch(({ code }) => code)) !== 'ABORTED') throw new Error('The wait ended by itself.');
}
await waitInVain(3000);
const [beforeMb, usage] = [residentMb(), process.cpuUsage()];
await waitInVain(10_000);
const { user, system } = process.cpuUsage(usage);
row('waiting for a picture that never comes, share of a core', (user + system) / 1e5, {
  unit: '%',
  target: atMost(15),
});
row('more resident memory after 10 s of it', residentMb() - beforeMb, { unit: 'MB' });
row('the longest stall of the event loop in 2 s of it', await longestStallMs(() => waitInVain(2000)), { unit: 'ms' });
await host.close();
await witness.stop();
