// A part of the benchmark prints rows; run.js lays them out and judges them.
export { mean, median, quantile } from '../dist/src/tools/bench/statistics.js';

/** `target` is the least and the most that `value` may be. `beside` holds the peers' figures from the same run. */
export function row(figure, value, { unit = '', target, beside = {} } = {}) {
  console.log(`ROW ${JSON.stringify({ figure, value, unit, target, beside })}`);
}

export const atMost = (most) => [0, most];

/** The ms that each of `contenders` takes, in rounds that take turns so that all meet the same machine. */
export async function race(contenders, { rounds = 9, calls }) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    // Nobody always follows the same rival.
    const order = round % 2 ? Object.entries(contenders).reverse() : Object.entries(contenders);
    for (const [name, { run, settle, share = 1 }] of order) {
      const count = Math.ceil(calls * share);
      const startMs = performance.now();
      for (let i = 0; i < count; i++) {
        const result = run(i);
        if (result instanceof Promise) await result;
      }
      // The first round only warms up.
      if (round > 0) times[name].push((performance.now() - startMs) / count);
      await settle?.(count);
    }
  }
  return Object.fromEntries(
    Object.entries(times).map(([name, list]) => [name, list.sort((a, b) => a - b)[list.length >> 1]]),
  );
}

export function heapMb() {
  // V8 keeps the last string that a pattern matched.
  /./.exec('.');
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The longest that a 1 ms timer was kept waiting during `act`, beyond its 1 ms. */
export async function longestStallMs(act) {
  let [lastMs, longestMs] = [performance.now(), 0];
  const tick = () => {
    longestMs = Math.max(longestMs, performance.now() - lastMs - 1);
    lastMs = performance.now();
  };
  const timer = setInterval(tick, 1);
  await act();
  clearInterval(timer);
  tick();
  return longestMs;
}
