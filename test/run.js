// Runs every suite that this machine can run, each on a desktop of its own, and names those that it cannot.
// Arguments narrow it down: `npm test -- wine dll` runs the files whose suite and path hold every word.
// `--all` adds the combinations that mostly repeat what another suite shows. Without it, they are named as left out.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { Parser } from 'tap-parser';
import { enter, inDebian13, prepareDebian13 } from './lab/debian13.js';
import { isInstalled } from './lab/needs.js';
import { suites } from './suites.js';

const words = process.argv.slice(2).filter((word) => word !== '--all');
const totals = { passed: 0, failed: 0 };
const skipped = new Set();

function report(label, { code, stdout, stderr }, seconds) {
  const parser = new Parser();
  let [passed, failed] = [0, 0];
  // The parser gives a result for each assertion at any depth, and none for the subtests around them.
  parser.on('result', ({ ok, skip, todo }) => (skip || todo ? null : ok ? passed++ : failed++));
  parser.end(stdout);
  const ok = code === 0 && parser.ok && passed > 0;
  totals.passed += passed;
  totals.failed += ok ? 0 : Math.max(1, failed);
  console.log(`${ok ? 'ok    ' : 'FAILED'} ${label} (${passed} assertions, ${seconds.toFixed(1)} s)`);
  if (!ok) console.log(`${stdout.replace(/^\s*ok .*\n/gm, '')}${stderr}exit: ${code}`);
}

const filesOf = ({ name, files }) => files.filter((file) => words.every((word) => `${name} ${file}`.includes(word)));

function canRun({ name, needs, needsRoot, remedy }) {
  const missing = [...new Set(needs)].filter((need) => !isInstalled(need));
  if (needsRoot && process.getuid() !== 0) missing.push('root');
  if (missing.length > 0) skipped.add(`Skipped "${name}": no ${missing.join(', ')}. To enable it: ${remedy}`);
  return missing.length === 0;
}

/** One line for each suite of which `--all` would run more than this run does. */
async function listLeftOut() {
  const { suites: everything } = await import('./suites.js?all');
  const filesByName = (list, name) => list.filter((suite) => suite.name === name).flatMap(filesOf);
  return [...new Set(everything.map(({ name }) => name))].flatMap((name) => {
    const included = filesByName(suites, name);
    const files = filesByName(everything, name).filter((file) => !included.includes(file));
    if (files.length === 0) return [];
    const names = files.map((file) => file.replace(/^test\/|\.test\.js$/g, '')).join(', ');
    return `"${name}" is ${included.length > 0 ? 'partly ' : ''}left out without --all: ${names}`;
  });
}

/** Runs this script again inside Debian 13, for one suite. It sends its totals through descriptor 3. */
async function relay({ name, before }, prefix) {
  await Promise.all([debian13, before?.()]);
  const child = spawn(...enter(['node', 'test/run.js', ...process.argv.slice(2)]), {
    env: { ...process.env, MOUSEWRIGHT_TEST_SUITE: name, MOUSEWRIGHT_TEST_PREFIX: prefix },
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  const [line] = await Promise.race([
    once(createInterface(child.stdio[3]), 'line'),
    once(child, 'close').then(() => []),
  ]);
  child.stdio[3].destroy();
  const { passed, failed } = line ? JSON.parse(line) : { passed: 0, failed: 1 };
  totals.passed += passed;
  totals.failed += failed;
}

async function runSuite(suite, prefix) {
  if (suite.debian13 && !inDebian13) return relay(suite, prefix);
  const lab = await suite.open(prefix);
  try {
    for (const file of filesOf(suite)) {
      const startMs = performance.now();
      report(`${suite.name}: ${file}`, await lab.node(file), (performance.now() - startMs) / 1000);
    }
  } finally {
    await lab.stop();
  }
}

if (inDebian13) {
  const { MOUSEWRIGHT_TEST_SUITE: name, MOUSEWRIGHT_TEST_PREFIX: prefix } = process.env;
  await runSuite(
    suites.find((suite) => suite.name === name),
    prefix,
  );
  fs.writeSync(3, `${JSON.stringify(totals)}\n`);
  process.exit();
}

const chosen = suites.filter((suite) => filesOf(suite).length > 0 && canRun(suite));
const packages = chosen.flatMap((suite) => suite.debian13 ?? []);
const debian13 = packages.length > 0 ? prepareDebian13(...new Set(packages)) : null;

const keepsCoreBusy = ({ needs }) => needs.length === 0 || needs.includes('wine');
const [heavy, light] = [chosen.filter(keepsCoreBusy), chosen.filter((suite) => !keepsCoreBusy(suite))];
// The lanes end together if the long suites start first.
light.sort((a, b) => Number(b.long ?? false) - Number(a.long ?? false));
async function drain(list, prefix) {
  while (list.length > 0) await runSuite(list.shift(), prefix);
}

// Windows has one desktop. Linux has two lanes, each with a Wine prefix of its own.
// The other suites wait for part of their time, so a third lane joins in for them.
const lanes = (process.platform === 'win32' ? [''] : ['wine', 'wine-2']).map((prefix) => drain(heavy, prefix));
await Promise.all(
  [...lanes, ...(lanes.length > 1 ? [Promise.all(lanes)] : [])].map((lane) => lane.then(() => drain(light))),
);

const leftOut = await listLeftOut();
for (const line of [...leftOut, ...skipped]) console.log(line);
if (process.env.CI === 'true') totals.failed += skipped.size;
console.log(`${totals.passed} passed, ${totals.failed} failed${skipped.size > 0 ? `, ${skipped.size} skipped` : ''}`);
const matchedNothing = totals.passed === 0 && leftOut.length === 0 && skipped.size === 0;
process.exitCode = totals.failed > 0 || matchedNothing ? 1 : 0;
