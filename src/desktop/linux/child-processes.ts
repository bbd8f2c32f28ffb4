// A browser reads its input in one process, and acts on it in others.
import { closeSync, openSync, readdirSync, readSync } from 'node:fs';
import { systemClock, waitFor } from '../clock.js';
import { FRAME_MS, IDLE_FRAMES } from '../ports/index.js';
import { processName } from './processes.js';

const WEB_ENGINES = /WebKit|WebEngine|webhelper/i;
/** The kernel takes far longer than this to give a process's id to another. */
const PARENTS_KEPT_MS = 1000;

/** Holds a `stat` file as far as its parent's id. A browser has hundreds of them, which `readFileSync` reads slowly. */
const statStart = Buffer.alloc(128);
let listing = { atMs: -Infinity, parents: new Map<number, number>() };

/** The fields of a `stat` file that follow the name: the state, the parent, and so on. None if it has gone. */
function readStat(folder: string): string[] {
  let file: number | undefined;
  try {
    file = openSync(`${folder}/stat`, 'r');
    const text = statStart.toString('latin1', 0, readSync(file, statStart));
    return text.slice(text.lastIndexOf(')') + 2).split(' ', 2);
  } catch {
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The parent of every process. Only the processes that a recent listing lacks are read. */
function readParents(): Map<number, number> {
  const atMs = systemClock.now();
  const known = atMs - listing.atMs < PARENTS_KEPT_MS ? listing.parents : undefined;
  const all = readdirSync('/proc').map(Number).filter(Boolean);
  const parents = new Map(all.map((each) => [each, known?.get(each) ?? Number(readStat(`/proc/${each}`)[1])]));
  listing = { atMs, parents };
  return parents;
}

export const childrenOf = (pid: number): number[] =>
  [...readParents()].flatMap(([child, parent]) => (parent === pid ? child : []));

/** The descendants that are parts of the same program. A terminal's shell is not. A sandbox hides its file's name. */
function helpersOf(pid: number): number[] {
  const parents = readParents();
  const all = [...parents.keys()];
  const ownName = processName(pid);
  const isPart = (name: string): boolean => name === '' || name === ownName || WEB_ENGINES.test(name);
  const below = (parent: number): number[] =>
    all.flatMap((each) => (parents.get(each) === parent && isPart(processName(each)) ? [each, ...below(each)] : []));
  return below(pid);
}

function hasWork(pid: number): boolean {
  try {
    return readdirSync(`/proc/${pid}/task`).some((id) => /[RD]/.test(readStat(`/proc/${pid}/task/${id}`)[0] ?? ''));
  } catch {
    return false;
  }
}

/** For a program of several processes: waits until none of their threads has had work at the end of some frames. */
export function waitForHelpers(pid: number | null, limitMs: number): void {
  const helpers = pid === null || pid === process.pid ? [] : helpersOf(pid);
  if (helpers.length > 0) waitForRest([pid!, ...helpers], limitMs);
}

export function waitForRest(pids: readonly number[], limitMs: number): void {
  if (pids.includes(process.pid)) return;
  const deadlineMs = systemClock.now() + limitMs;
  const leftMs = (): number => deadlineMs - systemClock.now();
  let readAtMs = -Infinity;
  // Work can pass from a thread that is yet to be read to one that has been, so all are read twice.
  const isIdle = (): boolean => {
    readAtMs = systemClock.now();
    return ![...pids, ...pids].some(hasWork);
  };
  for (let frame = 0; frame < IDLE_FRAMES && leftMs() > 0; frame++) {
    // The readings begin a frame apart.
    waitFor(systemClock, readAtMs + FRAME_MS - systemClock.now(), () => false);
    waitFor(systemClock, leftMs(), isIdle);
  }
}
