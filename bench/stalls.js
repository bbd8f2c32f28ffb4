// How long human motion keeps the caller's event loop waiting. Each round is a new process, so its first action is cold.
import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { openHost } from 'mousewright';
import { atMost, median, row } from './figures.js';
import { nativePeer } from './peers.js';
import { openWitness } from './stage.js';

const ROUNDS = 9;
const ENDS = [
  { x: 20, y: 50 },
  { x: 850, y: 550 },
];
const onScreen = ({ x, y }) => ({ x: x + 100, y: y + 100 });

const ACTIONS = {
  move: (host, hwnd, to) => host.mouse.moveTo(onScreen(to)),
  click: (host, hwnd, { x, y }) => host.MouseClick(hwnd, { left: x, top: y, right: x + 23, bottom: y + 23 }, 0, 1),
  nothing: () => delay(1200),
};

/**
 * `waitMs` is the longest that a 1 ms timer was kept waiting, beyond its 1 ms. That includes the system waking the
 * thread late. `busyMs` does not: it is the longest that the thread was at work between two of the timer's turns.
 */
async function stallOf(act) {
  const read = () => ({ atMs: performance.now(), activeMs: performance.eventLoopUtilization().active });
  const longest = { waitMs: 0, busyMs: 0 };
  let last = read();
  const timer = setInterval(() => {
    const now = read();
    longest.waitMs = Math.max(longest.waitMs, now.atMs - last.atMs - 1);
    longest.busyMs = Math.max(longest.busyMs, now.activeMs - last.activeMs);
    last = now;
  }, 1);
  await act();
  await delay(3);
  clearInterval(timer);
  return longest;
}

async function round(name, hwnd) {
  const host = await openHost({ plugin: 'human', seed: 'bench' });
  const stalls = [];
  for (const to of ENDS) stalls.push(await stallOf(() => ACTIONS[name](host, hwnd, to)));
  await host.close();
  console.log(JSON.stringify(stalls));
}

async function measure() {
  const { witness, hwnd } = await openWitness();
  await witness.call('startCounting');
  const rounds = { move: [], click: [], nothing: [] };
  for (let i = 0; i < ROUNDS; i++) {
    for (const name of Object.keys(rounds)) {
      await witness.call('moveMouse', onScreen(ENDS[1]));
      const child = spawn(process.execPath, [process.argv[1], name, hwnd], { stdio: ['ignore', 'pipe', 'inherit'] });
      rounds[name].push(JSON.parse(await text(child.stdout)));
    }
  }
  const { up } = await witness.call('counts');
  if (up !== ROUNDS * ENDS.length) throw new Error(`The window received ${up} clicks`);

  for (const [name, list] of Object.entries(rounds)) {
    for (const [i, order] of ['first', 'second'].entries()) {
      const [waits, busy] = ['waitMs', 'busyMs'].map((key) => list.map((stalls) => stalls[i][key]));
      row(`event-loop stall, ${order} action, ${name}`, median(waits), {
        unit: 'ms',
        target: name === 'nothing' ? undefined : atMost(5),
        beside: { worst: Math.max(...waits), 'at work': median(busy), 'at work, worst': Math.max(...busy) },
      });
    }
  }
  const robot = nativePeer('robotjs');
  const { x, y } = onScreen(ENDS[0]);
  row("event-loop stall, robotjs's smooth move", (await stallOf(() => robot.moveMouseSmooth(x, y))).waitMs, {
    unit: 'ms',
  });
  await witness.stop();
}

await (process.argv[2] ? round(process.argv[2], Number(process.argv[3])) : measure());
