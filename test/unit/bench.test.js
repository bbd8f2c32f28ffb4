import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { MOTION_TARGETS } from '../../bench/motion-targets.js';
import { exactly } from '../support/exactly.js';
import { mousewright, tempFolder } from '../support/programs.js';

/** Moves at one speed, in 50 ms and `msPerBit` for each bit, to `missPx` right of the target's centre. It has no planPath. */
const STEADY = `export default ({ options: { msPerBit = 100, missPx = 0, pressAt = 0 }, cursor, play }) => ({
  async MouseClick(hwnd, { left, top, right }, button) {
    const [from, width] = [cursor(), right - left + 1];
    const to = { x: left + width / 2 + missPx, y: top + width / 2 };
    const ms = 50 + msPerBit * Math.log2(Math.hypot(to.x - from.x, to.y - from.y) / width + 1);
    await play([{ type: 'move', ...from, t: ms / 1e6 }]);
    await play([{ type: 'move', ...to, t: ms }]);
    void play([{ type: 'down', button, t: pressAt }, { type: 'up', button }, { type: 'move', x: 0, y: 0, t: 500 }]);
    return 1;
  },
  MouseClickDrag: () => 0,
});`;

const cwd = tempFolder(t, {
  'steady.mjs': STEADY,
  'idle.mjs': 'export default () => ({ MouseClick: () => 1, MouseClickDrag: () => 1 });',
  'native.dll': '',
});
const run = (...args) => mousewright(args, { cwd });
const json = async (...args) => JSON.parse((await run(...args, '--json')).stdout);
const steady = (options) => ['--plugin', 'steady.mjs', '--plugin-options', JSON.stringify(options)];

t.test('the shipped plugins, side by side', async (t) => {
  const [instant, human] = await json('bench', '--out', 'plot.svg');
  for (const [name, [least, most]] of Object.entries(MOTION_TARGETS))
    t.ok(human[name] >= least && human[name] <= most, `${name} is ${human[name]}`);
  exactly(t, instant, { plugin: 'reference', inside: 1, r2: null, bitsPerSecond: null, speedProfile: null });
  const svg = fs.readFileSync(path.join(cwd, 'plot.svg'), 'utf8');
  t.equal(svg.match(/<polyline/g).length, 3, "two Fitts' lines and one speed profile");
  const { stdout } = await run('bench', '--plugin', 'reference', '--out', 'instant.svg');
  t.match(stdout, /^bits\/s, from the slope +-$/m);
  t.notMatch(stdout + svg + fs.readFileSync(path.join(cwd, 'instant.svg'), 'utf8'), /NaN|Infinity|undefined/);
});

t.test('a known law is recovered, for each plugin with its own options', async (t) => {
  const all = await json('bench', ...steady({}), ...steady({ msPerBit: 250, missPx: 10 }), ...steady({ msPerBit: 0 }));
  const round = (value) => value && Number(value.toFixed(1));
  t.strictSame(
    all.map((each) => [each.inside, ...[each.r2, each.bitsPerSecond, each.peakToMean].map(round)]),
    [
      [1, 1, 10, 1],
      [0.5, 1, 4, 1],
      [1, 0, null, 1],
    ],
  );
  t.equal(all[2].label, 'steady.mjs {"msPerBit":0}');
});

t.test('trace takes options for all plugins, or for each', async (t) => {
  const [human, quick] = [
    ['--plugin', 'human'],
    ['--plugin-options', '{"preset":"quick"}'],
  ];
  const times = async (...args) => (await json('trace', ...args)).map(({ actions }) => actions[0].samples.at(-1).t);
  const [[normalMs], [quickMs]] = [await times(...human), await times(...human, ...quick)];
  t.ok(quickMs < normalMs);
  t.strictSame(await times(...human, ...quick, ...human), [quickMs, quickMs]);
  t.strictSame(await times(...human, ...quick, ...human, ...human, ...quick), [quickMs, normalMs, quickMs]);
});

t.test('what cannot be measured is refused', async (t) => {
  for (const [args, code, stderr] of [
    [['--plugin', 'idle.mjs'], 1, /pressed no button/],
    [steady({ pressAt: -1 }), 1, /steps\[0\].t is -1/],
    [['--plugin', 'native.dll'], 2, /no plan to measure/],
    [['--plugin', 'human', '--plugin-options', '[]'], 2, /must be an object/],
    [[...steady({}), '--plugin-options', '{}'], 2, /at most once after each/],
    [['--out', 'plot.png'], 2, /\.svg/],
  ])
    exactly(t, await run('bench', ...args), { code, stderr });
});
