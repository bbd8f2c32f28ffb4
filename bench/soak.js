// Four processes work four overlapping windows at once. Each action has a place of its own, so the log shows any loss.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openHost } from 'mousewright';
import { until } from '../test/lab/tools.js';
import { atMost, heapMb, row } from './figures.js';
import { countHandles, openWitness } from './stage.js';

const PROCESSES = 4;
const ACTIONS = 2500;
const WARM_UP = 250;

function actionOf(i) {
  const [x, y] = [10 + (i % 50) * 6, 10 + Math.floor(i / 50) * 5];
  const drag = i % 50 === 7;
  return { drag, button: drag ? 0 : i % 3, rect: { left: x, top: y, right: drag ? x + 40 : x, bottom: y } };
}

async function work(hwnd) {
  const host = await openHost({ timeoutMs: 120_000 });
  const result = { errors: [] };
  for (let i = 0, before; i < ACTIONS; i++) {
    if (i === WARM_UP) before = [countHandles(), heapMb()];
    const { drag, button, rect } = actionOf(i);
    await (drag ? host.MouseClickDrag(hwnd, rect) : host.MouseClick(hwnd, rect, button, 1)).catch((error) =>
      result.errors.push(error.message),
    );
    if (i === ACTIONS - 1) Object.assign(result, { handles: countHandles() - before[0], heap: heapMb() - before[1] });
  }
  await host.close();
  console.log(JSON.stringify(result));
}

async function lead() {
  const { witness, hwnd, count } = await openWitness({ width: 400, height: 300 });
  const windows = [hwnd];
  while (windows.length < PROCESSES)
    windows.push(
      await witness.call('open', {
        title: 'Soak',
        x: 100 + 40 * windows.length,
        y: 100 + 40 * windows.length,
        width: 400,
        height: 300,
      }),
    );

  const startMs = performance.now();
  const results = await Promise.all(
    windows.map(async (window) => {
      const child = spawn(process.execPath, ['--expose-gc', process.argv[1], window]);
      let output = '';
      for (const pipe of [child.stdout, child.stderr]) pipe.on('data', (text) => (output += text));
      await once(child, 'close');
      return JSON.parse(output);
    }),
  );
  const seconds = (performance.now() - startMs) / 1000;
  await until('the last release', () => count('up') >= PROCESSES * ACTIONS, 5000).catch(() => {});

  const events = witness.log.filter(({ type }) => type === 'down' || type === 'up');
  const expected = Array.from({ length: ACTIONS }, (_, i) => actionOf(i)).flatMap(({ button, rect }) => [
    `down ${button} ${rect.left} ${rect.top}`,
    `up ${button} ${rect.right} ${rect.top}`,
  ]);
  const misplaced = windows.flatMap((window) =>
    events
      .filter((event) => event.hwnd === window)
      .filter(({ type, button, x, y }, i) => `${type} ${button} ${x} ${y}` !== expected[i]),
  );
  const interleaved = events.filter(
    (event, i) => event.type !== (i % 2 ? 'up' : 'down') || event.hwnd !== events[i - (i % 2)].hwnd,
  );
  for (const message of results.flatMap(({ errors }) => errors).slice(0, 5)) console.log(message);

  if (misplaced.length > 0) console.log(`The first misplaced events: ${JSON.stringify(misplaced.slice(0, 3))}`);

  const switches = events.filter((event, i) => i > 0 && event.hwnd !== events[i - 1].hwnd).length;
  row('actions lost, of 10,000', PROCESSES * ACTIONS - count('up'), {
    target: [0, 0],
    beside: { seconds, 'changes of window': switches },
  });
  row('events misplaced', misplaced.length, { target: [0, 0] });
  row('events interleaved', interleaved.length, { target: [0, 0] });
  row('most new handles in a process', Math.max(...results.map(({ handles }) => handles)), { target: [-Infinity, 0] });
  row('most heap growth in a process', Math.max(0, ...results.map(({ heap }) => heap)), {
    unit: 'MB',
    target: atMost(1),
  });
  await witness.stop();
  if (count('up') !== PROCESSES * ACTIONS || misplaced.length + interleaved.length > 0) process.exitCode = 1;
}

await (Number(process.argv[2]) ? work(Number(process.argv[2])) : lead());
