// Prints every figure beside its target and its peers. Words narrow it down: `npm run bench -- wine calls`.
import { parseArgs } from 'node:util';
import { enter, prepareDebian13 } from '../test/lab/debian13.js';
import { startSway } from '../test/lab/sway.js';
import { headlessEnv, root, run } from '../test/lab/tools.js';
import { startWine } from '../test/lab/wine.js';
import { startXvfb } from '../test/lab/xvfb.js';
import { buildRevision, installPeers } from './peers.js';

const { values: flags, positionals: words } = parseArgs({
  options: { long: { type: 'boolean' }, against: { type: 'string' } },
  allowPositionals: true,
});
const long = (...parts) => (flags.long ? parts : []);
const local = (env, stop) => ({ node: (args) => run(process.execPath, args, { cwd: root, env }), stop });
const REAL = ['playback', 'calls', ...long('leaks')];
const PLACES = [
  { name: 'no desktop', parts: ['planning', 'maps', ...long('memory')], open: () => local(headlessEnv(), () => {}) },
  ...(process.platform === 'win32'
    ? [{ name: 'windows', parts: [...REAL, ...long('soak')], open: () => local(process.env, () => {}) }]
    : [
        {
          name: 'x11',
          parts: [...REAL, 'capture', 'aborts', 'find', 'locators', 'editor'],
          open: () => startXvfb({ oneMonitor: true }).then(({ env, stop }) => local(env, stop)),
        },
        {
          name: 'x11 with openbox',
          parts: ['names', 'pace', ...long('churn')],
          open: () =>
            startXvfb({ oneMonitor: true, windowManager: 'openbox' }).then(({ env, stop }) => local(env, stop)),
        },
        {
          name: 'wayland',
          parts: ['sway'],
          open: () => startSway({ outputs: ['resolution 1920x1080'] }).then(({ env, stop }) => local(env, stop)),
        },
        {
          name: 'debian 13',
          parts: process.getuid() === 0 ? long('compositors') : [],
          async open() {
            await prepareDebian13('sway', 'kwin', 'gnome');
            return { node: (args) => run(...enter(['node', ...args]), { env: headlessEnv() }), stop() {} };
          },
        },
        { name: 'wine', parts: [...REAL, ...long('soak')], open: () => startWine({ compositor: false }) },
      ]),
];

const number = (value) => String(Math.abs(value) >= 100 ? Math.round(value) : Number(value?.toPrecision(3)));
const totals = { missed: 0, wrong: 0 };

function print({ figure, value, unit, target, beside }) {
  // JSON has no infinity, so an open end arrives as null.
  const [least, most] = [target?.[0] ?? -Infinity, target?.[1] ?? Infinity];
  const met = value !== null && value >= least && value <= most;
  if (!met) totals.missed++;
  const goal = target
    ? `${met ? 'met' : 'MISSED'}: ${least > 0 ? `${least} to ${most}` : `≤ ${most}`}`.replace(
        ' to Infinity',
        ' or more',
      )
    : '';
  const others = Object.entries(beside).map(([name, other]) => `${name} ${number(other)}`);
  console.log(
    `  ${figure.padEnd(58)}${`${number(value)} ${unit}`.padEnd(12)}${goal.padEnd(20)}${others.join('; ')}`.trimEnd(),
  );
}

await installPeers();
const earlier = flags.against ? [`--against=${await buildRevision(flags.against)}`] : [];
for (const { name, parts, open } of PLACES) {
  const chosen = parts.filter((part) => words.every((word) => `${name} ${part}`.includes(word)));
  if (chosen.length === 0) continue;
  const place = await open();
  try {
    for (const part of chosen) {
      console.log(`${name}: ${part}`);
      const { code, stdout, stderr } = await place.node(['--expose-gc', `bench/${part}.js`, ...earlier]);
      for (const line of `${stdout}${stderr}`.split(/\r?\n/).filter(Boolean)) {
        if (line.startsWith('ROW ')) print(JSON.parse(line.slice(4)));
        else console.log(line);
      }
      if (code !== 0) totals.wrong++;
    }
  } finally {
    await place.stop();
  }
}
console.log(`${totals.missed} target(s) missed, ${totals.wrong} part(s) with a wrong result.`);
// A time depends on the machine, so only a wrong result fails.
process.exitCode = totals.wrong === 0 ? 0 : 1;
