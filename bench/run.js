// Prints every figure beside its target and its peers. Arguments narrow it down: `npm run bench -- wine calls`.
import { headlessEnv, root, run } from '../test/lab/tools.js';
import { startWine } from '../test/lab/wine.js';
import { startXvfb } from '../test/lab/xvfb.js';
import { installPeers } from './peers.js';

const local = (env, stop) => ({ node: (args) => run(process.execPath, args, { cwd: root, env }), stop });
const REAL = ['playback', 'stalls', 'calls', 'leaks'];
const PLACES = [
  { name: 'no desktop', parts: ['planning', 'memory'], open: () => local(headlessEnv(), () => {}) },
  ...(process.platform === 'win32'
    ? [{ name: 'windows', parts: [...REAL, 'soak'], open: () => local(process.env, () => {}) }]
    : [
        { name: 'x11', parts: REAL, open: () => startXvfb().then(({ env, stop }) => local(env, stop)) },
        { name: 'wine', parts: [...REAL, 'soak'], open: () => startWine({ compositor: false }) },
      ]),
];

const number = (value) => String(Math.abs(value) >= 100 ? Math.round(value) : Number(value?.toPrecision(3)));
let missed = 0;

function print({ figure, value, unit, target, beside }) {
  // JSON has no infinity, so an open end arrives as null.
  const [least, most] = [target?.[0] ?? -Infinity, target?.[1] ?? Infinity];
  const met = value !== null && value >= least && value <= most;
  if (!met) missed++;
  const goal = target ? `${met ? 'met' : 'MISSED'}: ${least > 0 ? `${least} to ` : '≤ '}${most}` : '';
  const others = Object.entries(beside).map(([name, other]) => `${name} ${number(other)}`);
  console.log(
    `  ${figure.padEnd(58)}${`${number(value)} ${unit}`.padEnd(12)}${goal.padEnd(20)}${others.join('; ')}`.trimEnd(),
  );
}

await installPeers();
for (const { name, parts, open } of PLACES) {
  const chosen = parts.filter((part) => process.argv.slice(2).every((word) => `${name} ${part}`.includes(word)));
  if (chosen.length === 0) continue;
  const place = await open();
  try {
    for (const part of chosen) {
      console.log(`${name}: ${part}`);
      const { code, stdout, stderr } = await place.node(['--expose-gc', `bench/${part}.js`]);
      for (const line of `${stdout}${stderr}`.split(/\r?\n/).filter(Boolean)) {
        if (line.startsWith('ROW ')) print(JSON.parse(line.slice(4)));
        else console.log(line);
      }
      if (code !== 0) missed++;
    }
  } finally {
    await place.stop();
  }
}
console.log(missed === 0 ? 'Every target is met.' : `${missed} missed.`);
process.exitCode = missed === 0 ? 0 : 1;
