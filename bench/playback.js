import { subscribe } from 'node:diagnostics_channel';
import { setTimeout as delay } from 'node:timers/promises';
import { openHost } from 'mousewright';
import human from 'mousewright/human';
import { until } from '../test/lab/tools.js';
import { atMost, longestStallMs, median, quantile, row } from './figures.js';
import { nativePeer, openEarlierHost } from './peers.js';
import { openWitness } from './stage.js';

const { witness, hwnd } = await openWitness();
// Reading a report of every move would be charged to this process.
await witness.call('startCounting');
const area = await witness.call('clientRect', hwnd);

let planned;
/** The human plugin, which also leaves its latest path in `planned`. */
function plugin(context) {
  const provider = human(context);
  return { ...provider, planPath: (...args) => (planned = provider.planPath(...args)) };
}
const host = await openHost({ plugin, seed: 'bench' });
const earlier = await openEarlierHost({ plugin: 'human', seed: 'bench' });
const ends = [
  { x: 120, y: 150 },
  { x: 950, y: 650 },
];
const lateness = [];
subscribe('mousewright:lateness', (steps) => lateness.push(...steps));

let turn = 0;
const move = (mover = host) => mover.mouse.moveTo(ends[turn++ % 2]);
async function latenessOf(moves, mover) {
  lateness.length = 0;
  for (let i = 0; i < moves; i++) await move(mover);
  return [...lateness];
}

/** How much later than the move's median step each one reached the window. A merged step arrives with the next. */
function spreadOf(samples, arrivals) {
  const steps = samples
    .filter(({ x, y }, i) => i > 0 && (x !== samples[i - 1].x || y !== samples[i - 1].y))
    .map(({ x, y, t }) => ({ x: x - area.x, y: y - area.y, t }))
    .filter(({ x, y }) => x >= 0 && y >= 0 && x < area.width && y < area.height);
  const delays = [];
  for (const { x, y, atMs } of arrivals) {
    const reached = steps.findIndex((step) => step.x === x && step.y === y);
    delays.push(...steps.splice(0, reached + 1).map(({ t }) => atMs - t));
  }
  const usual = median(delays);
  return delays.map((ms) => ms - usual);
}

const runs = { ours: [], earlier: [] };
const load = { cpuMs: 0, elapsedMs: 0 };
// The first round only warms up.
for (let round = 0; round <= 5; round++) {
  const [cpu, startMs] = [process.cpuUsage(), performance.now()];
  const ours = await latenessOf(2);
  const [{ user, system }, elapsedMs] = [process.cpuUsage(cpu), performance.now() - startMs];
  const theirs = earlier ? await latenessOf(2, earlier.host) : [];
  if (round === 0) continue;
  runs.ours.push(...ours);
  runs.earlier.push(...theirs);
  load.cpuMs += (user + system) / 1000;
  load.elapsedMs += elapsedMs;
}
for (const [name, share, target] of [
  ['median', 0.5],
  ['p99', 0.99, atMost(2)],
]) {
  const beside = earlier ? { [earlier.name]: quantile(runs.earlier, share) } : {};
  row(`lateness of steps, ${name}`, quantile(runs.ours, share), { unit: 'ms', target, beside });
}
row('share of a core during a move', (100 * load.cpuMs) / load.elapsedMs, { unit: '%', target: atMost(10) });

const hog = setInterval(() => {
  for (const end = performance.now() + 50; performance.now() < end;);
}, 100);
row('lateness p95, caller busy 50 ms of every 100', quantile(await latenessOf(4), 0.95), {
  unit: 'ms',
  target: atMost(2),
});
clearInterval(hog);

const spread = [];
for (let i = 0; i < 4; i++) {
  await witness.call('takeMoves');
  await move();
  spread.push(...spreadOf(planned, await witness.call('takeMoves')));
}
row('arrival at the window after the median step, p99', quantile(spread, 0.99), {
  unit: 'ms',
  beside: { p95: quantile(spread, 0.95), steps: spread.length },
});

/** The ms from `cause` to the rejection of a drag that is under way. */
async function reaction(code, cause) {
  const controller = new AbortController();
  const rect = { left: 10, top: 50, right: 890, bottom: 50 };
  await witness.call('startCounting');
  let ended;
  const drag = host
    .MouseClickDrag(hwnd, rect, null, undefined, { signal: controller.signal })
    .catch((error) => (ended = [error.code, performance.now()]));
  await until('the press', async () => (await witness.call('counts')).down);
  await delay(200);
  const startMs = performance.now();
  while (!ended) await Promise.race([drag, cause(controller).then(() => delay(4))]);
  if (ended[0] !== code) throw new Error(`The drag ended with ${ended[0]}`);
  return ended[1] - startMs;
}

for (const [code, cause] of [
  ['ABORTED', async (controller) => controller.abort()],
  ['INTERRUPTED', () => witness.call('moveMouse', { x: 300, y: 400 })],
]) {
  const times = [];
  for (let i = 0; i < 3; i++) times.push(await reaction(code, cause));
  row(`until ${code} in mid-drag, worst of 3`, Math.max(...times), {
    unit: 'ms',
    target: atMost(50),
  });
}

const robot = nativePeer('robotjs');
const stallMs = await longestStallMs(move);
const { x, y } = ends[turn % 2];
row('event-loop stall during a move', stallMs, {
  unit: 'ms',
  beside: { robotjs: await longestStallMs(() => robot.moveMouseSmooth(x, y)) },
});

await earlier?.host.close();
await host.close();
await witness.stop();
