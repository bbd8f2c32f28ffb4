import { planMove } from 'mousewright/human';
import { measureMotion } from '../dist/src/tools/bench/figures.js';
import { measurePlugin } from '../dist/src/tools/bench/measure-plugin.js';
import { listConditions } from '../dist/src/tools/bench/trials.js';
import { atMost, race, row } from './figures.js';
import { MOTION_TARGETS } from './motion-targets.js';
import { peer } from './peers.js';

const TRIALS = listConditions().flat();
const ghost = peer('ghost-cursor');
const WindMouse = peer('windmouse');
const centre = ({ target, widthPx }) => ({ x: target.left + widthPx / 2, y: target.top + widthPx / 2 });
const ghostTarget = (trial) => ({ ...centre(trial), width: trial.widthPx, height: trial.widthPx });

const ours = ({ from, target }, seed) => planMove({ from, target, seed });
const peers = {
  'ghost-cursor': (trial) =>
    ghost
      .path(trial.from, ghostTarget(trial), { useTimestamps: true })
      .map(({ x, y, timestamp }) => ({ x, y, t: timestamp })),
  async windmouse(trial) {
    const { x, y } = centre(trial);
    const settings = {
      startX: trial.from.x,
      startY: trial.from.y,
      endX: x,
      endY: y,
      gravity: 9,
      wind: 3,
      minWait: 2,
      maxWait: 10,
      maxStep: 10,
      targetArea: trial.widthPx,
    };
    return (await new WindMouse(5).GeneratePoints(settings)).map(([x, y, t]) => ({ x, y, t }));
  },
};

const figures = await measurePlugin('human', { seed: 'bench' });
const theirs = await Promise.all(Object.entries(peers).map(async ([name, plan]) => [name, await measureMotion(plan)]));
for (const [figure, target] of Object.entries(MOTION_TARGETS)) {
  row(figure, figures[figure], {
    target,
    beside: Object.fromEntries(theirs.map(([name, all]) => [name, all[figure]])),
  });
}

if (figures.inside !== 1) throw new Error('A path ended outside its target');

const times = await race(
  {
    ours: { run: (i) => ours(TRIALS[i], i) },
    'ghost-cursor': { run: (i) => ghost.path(TRIALS[i].from, ghostTarget(TRIALS[i])) },
    windmouse: { run: (i) => peers.windmouse(TRIALS[i]) },
  },
  { calls: TRIALS.length, rounds: 15 },
);
row('time to plan', times.ours * 1000, {
  unit: 'µs',
  beside: { 'ghost-cursor': times['ghost-cursor'] * 1000, windmouse: times.windmouse * 1000 },
});
row("time to plan ÷ ghost-cursor's", times.ours / times['ghost-cursor'], { target: atMost(1) });
