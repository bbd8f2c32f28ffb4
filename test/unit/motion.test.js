import fc from 'fast-check';
import { planMove } from 'mousewright/human';
import { createRandom, fittsTimeMs, minimumJerk, pickPoint } from 'mousewright/plugin';
import t from 'tap';
import { MOTION_TARGETS } from '../../bench/motion-targets.js';
import { measureMotion } from '../../dist/src/tools/bench/figures.js';
import { mean } from '../../dist/src/tools/bench/statistics.js';
import { inside, rect } from '../support/desk.js';
import { SEEDED, simulate } from '../support/simulation.js';

const MOVE = { from: { x: 0, y: 0 }, target: rect(800, 0, 807, 7), seed: 1 };

t.test('default motion obeys the laws of pointing', async (t) => {
  let seed = 0;
  const figures = await measureMotion(({ from, target }) => planMove({ from, target, seed: seed++ }));
  for (const [name, [least, most]] of Object.entries(MOTION_TARGETS))
    t.ok(figures[name] >= least && figures[name] <= most, `${name} is ${figures[name]}`);
});

t.test('any move is whole pixels in rising time, from the start to the target', async (t) => {
  const coordinate = fc.integer({ min: -5000, max: 5000 });
  const offset = fc.oneof(fc.constantFrom(0, 1, -1, -3, 10_000, -10_000), coordinate);
  const size = fc.constantFrom(1, 1, 2, 8, 500);
  const options = fc.record(
    {
      preset: fc.constantFrom('calm', 'normal', 'quick'),
      speed: fc.constantFrom(0.5, 10),
      curvature: fc.constantFrom(0, 0.5),
      overshoot: fc.constantFrom(0, 1),
      sampleRateHz: fc.constantFrom(10, 60, 1000),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(
    coordinate,
    coordinate,
    offset,
    offset,
    size,
    size,
    fc.nat(),
    options,
    (x, y, dx, dy, width, height, seed, rest) => {
      const target = rect(x + dx, y + dy, x + dx + width - 1, y + dy + height - 1);
      const samples = planMove({ from: { x, y }, target, seed, ...rest });
      const sound = samples.every(
        (sample, i) =>
          Number.isInteger(sample.x) &&
          Number.isInteger(sample.y) &&
          (i === 0 ? sample.t === 0 : sample.t > samples[i - 1].t),
      );
      return sound && samples[0].x === x && samples[0].y === y && inside(target, samples.at(-1));
    },
  );
  t.doesNotThrow(() => fc.assert(property, { ...SEEDED, numRuns: 1500 }));
  t.strictSame(
    planMove({ ...MOVE, from: { x: 803, y: 3 } }),
    [{ x: 803, y: 3, t: 0 }],
    'a start inside the target stays',
  );
});

t.test('each option does what it says', async (t) => {
  const plan = (options) => planMove({ ...MOVE, ...options });
  const ms = (options) => plan(options).at(-1).t;
  t.ok(ms({ preset: 'calm' }) > ms({}) && ms({}) > ms({ preset: 'quick' }));
  t.ok(Math.abs(ms({ speed: 2 }) * 2 - ms({})) <= 16);
  t.strictSame([plan({})[1].t, plan({ sampleRateHz: 50 })[1].t], [8, 20]);
  t.ok(plan({ curvature: 0 }).every(({ y }) => y >= 0 && y <= 7) && plan({}).some(({ y }) => Math.abs(y) > 30));
  const passes = (overshoot) =>
    mean(Array.from({ length: 40 }, (_, seed) => +plan({ overshoot, seed }).some(({ x }) => x > 807)));
  t.strictSame([passes(0), passes(1)], [0, 1]);
  for (const [options, message] of [
    [{ speed: 0 }, /speed is 0/],
    [{ curvature: NaN }, /curvature is NaN/],
    [{ preset: 'toString' }, /calm, normal, quick/],
    [{ sped: 2 }, /sped/],
    [{ seed: undefined }, /seed is undefined/],
    [{ from: { x: 0.5, y: 0 } }, /from is/],
    [{ target: rect(5, 5, 4, 5) }, /target is/],
  ]) {
    t.throws(() => plan(options), { code: 'INVALID_ARGUMENT', message });
  }
  await t.rejects(simulate({ plugin: 'human', pluginOptions: { speed: -1 } }), {
    code: 'INVALID_ARGUMENT',
    message: /speed is -1/,
  });
});

t.test('the path stays on the monitors', async (t) => {
  const monitors = [rect(0, 0, 999, 599), rect(-500, 400, -1, 599)];
  const samples = Array.from({ length: 30 }, (_, seed) =>
    planMove({ from: { x: 990, y: 2 }, target: rect(-499, 401), seed, monitors }),
  ).flat();
  t.strictSame(
    samples.filter((sample) => !monitors.some((monitor) => inside(monitor, sample))),
    [],
  );
});

t.test('the plugin pauses before it presses, and the slowest double click is still one', async (t) => {
  const { host, hwnd, window } = await simulate({ plugin: 'human', pluginOptions: { speed: 0.1, holdMs: 2000 } });
  await host.MouseClick(hwnd, rect(10, 10, 90, 90), 0, 3);
  const first = window.events.findIndex(({ type }) => type === 'down');
  t.ok(window.events[first].t - window.events[first - 1].t >= 400);
  t.strictSame(
    window.events.slice(first).map(({ clickCount }) => clickCount),
    [1, 1, 2, 2, 3, 3],
  );
});

t.test('a drag never goes back', async (t) => {
  const { host, hwnd, desktop, window } = await simulate({
    plugin: 'human',
    pluginOptions: { overshoot: 1, curvature: 0.5 },
  });
  for (let i = 0; i < 10; i++) {
    desktop.clearEvents();
    await host.MouseClickDrag(hwnd, rect(10, 50, 1200, 50));
    const held = window.events.slice(window.events.findIndex(({ type }) => type === 'down'));
    t.ok(held.every(({ x, y }, j) => y === 50 && x >= (held[j - 1]?.x ?? 10) && x <= 1200));
  }
});

t.test('points are normally distributed about the centre', async (t) => {
  const random = createRandom('bell');
  const xs = Array.from({ length: 20_000 }, () => pickPoint(rect(-350, 0, 349, 0), random).x + 0.5);
  t.ok(Math.abs(mean(xs)) < 2);
  t.ok(Math.abs(mean(xs.map((x) => +(Math.abs(x) < 100))) - 0.683) < 0.01, 'with the edges at 3.5 deviations');
  t.ok(xs.every((x) => Math.abs(x) < 350));
});

t.test('the laws of pointing, for plugins', async (t) => {
  t.strictSame([-1, 0, 0.25, 0.5, 1, 2].map(minimumJerk), [0, 0, 0.103515625, 0.5, 1, 1]);
  t.strictSame(
    [fittsTimeMs(0, 10), fittsTimeMs(70, 10), fittsTimeMs(70, 10, { interceptMs: 0, msPerBit: 100 })],
    [40, 700, 300],
  );
  for (const args of [
    [-1, 10],
    [10, 0],
    [NaN, 1],
    ['1', 1],
    [1, 1, { msPerBit: -1 }],
    [1, 1, { slope: 1 }],
  ])
    t.throws(() => fittsTimeMs(...args), { code: 'INVALID_ARGUMENT' });
  t.throws(() => minimumJerk(NaN), { code: 'INVALID_ARGUMENT' });
});
