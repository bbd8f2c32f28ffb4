import { readFileSync, readdirSync, readlinkSync } from 'node:fs';
import path from 'node:path';

export function processName(pid: number | null): string {
  try {
    return pid === null ? '' : path.basename(readlinkSync(`/proc/${pid}/exe`));
  } catch {
    return '';
  }
}

/** A process's state, such as `S` for asleep or `T` for stopped, and a count that grows whenever it runs. */
export function activityOf(pid: number | null): { state: string; runs: string } | null {
  try {
    const state = /\) (\S) [^)]*$/.exec(readFileSync(`/proc/${pid}/stat`, 'latin1'))![1]!;
    return {
      state,
      runs:
        readFileSync(`/proc/${pid}/status`, 'latin1')
          .match(/ctxt_switches.*/g)
          ?.join() ?? '',
    };
  } catch {
    return null;
  }
}

export const isStopped = (pid: number | null): boolean => activityOf(pid)?.state.toUpperCase() === 'T';

/** Whether a process's main thread sleeps until it has something to read, or has ended. */
export function isIdle(pid: number): boolean {
  try {
    // The kernel shows `0` to those who may not know where a thread sleeps.
    const asleep = activityOf(pid)?.state === 'S' && readFileSync(`/proc/${pid}/wchan`, 'latin1');
    return asleep ? /poll|select|^0$/.test(asleep) && activityOf(pid)?.state === 'S' : !activityOf(pid);
  } catch {
    return true;
  }
}

/** Changes whenever any thread of the process runs. Null while one does. */
export function stillnessOf(pid: number): string | null {
  try {
    const threads = readdirSync(`/proc/${pid}/task`).map((id) => activityOf(Number(id)));
    return threads.some((thread) => thread && 'RD'.includes(thread.state)) ? null : JSON.stringify(threads);
  } catch {
    return '';
  }
}
