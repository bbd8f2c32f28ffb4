// Runs every suite that this machine can run, each on a desktop of its own, and names those that it cannot.
// Arguments narrow it down: `npm test -- wine dll` runs the files whose suite and path hold every word.
// `--all` adds what CI has no time for. Without it, those files and tests are named, and counted as skipped.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { Parser } from 'tap-parser';
import { enter, inDebian13, prepareDebian13 } from './lab/debian13.js';
import { isInstalled } from './lab/needs.js';
import { withholdCertificates } from './lab/tools.js';
import { suites } from './suites.js';
import { LEFT_OUT } from './support/all.js';

withholdCertificates();

const words = process.argv.slice(2).filter((word) => word !== '--all');
const totals = { passed: 0, failed: 0, skipped: 0 };
const lacking = new Set();
const leftOutTests = [];

/** The id of a process that is still installing packages. The suites that need any wait for its end. */
const installer = Number(process.env.MOUSEWRIGHT_TEST_INSTALLER);
delete process.env.MOUSEWRIGHT_TEST_INSTALLER;

function report(label, { code, stdout, stderr }, seconds) {
  const parser = new Parser();
  let [passed, failed] = [0, 0];
  // The parser gives a result for each assertion at any depth, and none for the subtests around them.
  parser.on('result', ({ ok, skip, todo }) => (skip || todo ? null : ok ? passed++ : failed++));
  parser.end(stdout);
  const skips = [...stdout.matchAll(/^ *ok \d+ - (.*) # SKIP ?(.*?)\r?$/gm)];
  totals.skipped += skips.length;
  for (const [, name, reason] of skips)
    if (reason === LEFT_OUT) leftOutTests.push(`"${label}" has a test ${LEFT_OUT}: ${name}`);
  const ok = code === 0 && parser.ok && passed > 0;
  totals.passed += passed;
  totals.failed += ok ? 0 : Math.max(1, failed);
  console.log(`${ok ? 'ok    ' : 'FAILED'} ${label} (${passed} assertions, ${seconds.toFixed(1)} s)`);
  if (!ok) console.log(`${stdout.replace(/^\s*ok .*\n/gm, '')}${stderr}exit: ${code}`);
}

const filesOf = ({ name, files }) => files.filter((file) => words.every((word) => `${name} ${file}`.includes(word)));

function canRun(suite) {
  const { name, needs, needsRoot, remedy } = suite;
  const missing = [...new Set(needs)].filter((need) => !isInstalled(need));
  if (needsRoot && process.getuid() !== 0) missing.push('root');
  if (missing.length === 0) return true;
  lacking.add(`Skipped "${name}": no ${missing.join(', ')}. To enable it: ${remedy}`);
  totals.skipped += filesOf(suite).length;
  return false;
}

/** The files that only `--all` would run, for each suite that has any. */
async function listLeftOut() {
  const { suites: everything } = await import('./suites.js?all');
  const filesByName = (list, name) => list.filter((suite) => suite.name === name).flatMap(filesOf);
  return [...new Set(everything.map(({ name }) => name))].flatMap((name) => {
    const included = filesByName(suites, name);
    const files = filesByName(everything, name).filter((file) => !included.includes(file));
    if (files.length === 0) return [];
    const names = files.map((file) => file.replace(/^test\/|\.test\.js$/g, '')).join(', ');
    return { count: files.length, line: `"${name}" is ${included.length > 0 ? 'partly ' : ''}${LEFT_OUT}: ${names}` };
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
  for (const [key, count] of Object.entries(line ? JSON.parse(line) : { failed: 1 })) totals[key] += count;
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

const chosen = suites.filter((suite) => filesOf(suite).length > 0);
let debian13;

/** The suites that need packages and can run, once those are installed. */
async function listLive() {
  if (installer) {
    // A failed fetch is reported by the suite that needs it.
    for (const suite of chosen) suite.fetch?.().catch(() => {});
    while (fs.existsSync(`/proc/${installer}`)) await delay(200);
  }
  const live = chosen.filter((suite) => suite.needs.length > 0 && canRun(suite));
  const packages = live.flatMap((suite) => suite.debian13 ?? []);
  if (packages.length > 0) debian13 = prepareDebian13(...new Set(packages));
  const keepsCoreBusy = ({ needs }) => needs.includes('wine');
  // The lanes end together if the long suites start first.
  live.sort((a, b) => Number(b.long ?? false) - Number(a.long ?? false));
  return { heavy: live.filter(keepsCoreBusy), light: live.filter((suite) => !keepsCoreBusy(suite)) };
}

/** A Wine prefix is slow to make, so the second is used only while the first is taken. */
const prefixes = ['wine', 'wine-2'];

async function drain(list) {
  while (list.length > 0) {
    const suite = list.shift();
    const prefix = suite.needs.includes('wine') ? prefixes.shift() : undefined;
    await runSuite(suite, prefix);
    if (prefix) prefixes.unshift(prefix);
  }
}

const [plain, live] = [chosen.filter(({ needs }) => needs.length === 0), listLive()];
const drainLive = async (kind) => drain((await live)[kind]);

// Windows has one desktop. Linux has a lane for each of two cores, of which the installer has one at first.
// The light suites wait for part of their time, so a third lane joins in once only they are left.
const lanes = [drain(plain).then(() => drainLive('heavy'))];
if (process.platform !== 'win32') {
  lanes.push(drainLive('heavy').then(() => drain(plain)));
  lanes.push(Promise.all(lanes));
}
await Promise.all(lanes.map((lane) => lane.then(() => drainLive('light'))));

const leftOut = await listLeftOut();
for (const { count } of leftOut) totals.skipped += count;
for (const line of [...leftOut.map(({ line }) => line), ...leftOutTests, ...lacking]) console.log(line);
if (process.env.CI === 'true') totals.failed += lacking.size;
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || totals.passed + totals.skipped === 0 ? 1 : 0;
