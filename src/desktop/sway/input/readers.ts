import { systemClock, waitFor } from '../../clock.js';
import { isIdle, isStopped, stillnessOf } from '../../linux/processes.js';
import { ANSWER_LIMIT_MS, type Desktop } from '../../ports/index.js';
import type { Link } from '../../wayland/link.js';
import { isNative, type Tree, type View } from '../tree.js';

/** A program that is never idle has had its chance after this. */
const BUSY_MS = 100;
const GREETING_MS = 1000;
const POLL_MS = 0.2;

/**
 * Waits for programs to read their input. Wayland has no ping between programs, and needs one: a program misses the
 * events of a new kind of device until it has asked for them, and one that falls far behind is disconnected.
 */
export class Readers {
  /** Each pair of a device and a program that has had its chance to ask for that one's events. */
  private readonly greeted: Set<string> = new Set();

  constructor(
    private readonly link: Link,
    private readonly tree: Tree,
    private readonly xwayland: Desktop | null,
  ) {}

  /** False if the window's program stays stopped. `device` is the one that is about to press. */
  waitFor(view: View | undefined, device?: 'pointer' | 'keyboard'): boolean {
    const pid = view && isNative(view.hwnd) ? view.pid : null;
    if (!waitFor(systemClock, ANSWER_LIMIT_MS, () => !isStopped(pid))) return false;
    this.drain(pid === null ? [] : [pid], pid === null);
    if (device && pid !== null && pid !== process.pid && !this.greeted.has(`${device} ${pid}`)) this.greet(pid);
    if (device) this.greeted.add(`${device} ${pid}`);
    return true;
  }

  waitForAll(): void {
    const views = this.tree.scene.views.filter(({ hwnd, state }) => isNative(hwnd) && state === 'shown');
    this.drain(
      [...new Set(views.flatMap(({ pid }) => pid ?? []))].filter((pid) => pid !== process.pid),
      true,
    );
  }

  /** Taking up a new device costs a program several exchanges with sway, and may involve several of its threads. */
  private greet(pid: number): void {
    let last: string | null = null;
    waitFor(systemClock, GREETING_MS, () => {
      const before = last;
      this.drain([pid], false);
      return (last = stillnessOf(pid)) !== null && last === before;
    });
  }

  private drain(pids: readonly number[], withXwayland: boolean): void {
    const { link, xwayland } = this;
    // Both servers serve their connections in rounds, so a second answer shows that the first round is over.
    for (let round = 0; round < 2; round++) link.sync();
    for (let round = 0; withXwayland && round < 2; round++) xwayland?.screen.cursor();
    const pause = (): void => systemClock.sleepUntil(systemClock.now() + POLL_MS);
    let busy = pids;
    waitFor(systemClock, BUSY_MS, () => (busy = busy.filter((pid) => !isIdle(pid))).length === 0, pause);
    link.sync();
  }
}
