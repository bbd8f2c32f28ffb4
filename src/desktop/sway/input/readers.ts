import { systemClock, waitFor } from '../../clock.js';
import { isIdle, isStopped } from '../../linux/processes.js';
import { ANSWER_LIMIT_MS, type Desktop } from '../../ports/index.js';
import type { Link } from '../link.js';
import { isNative, type Tree, type View } from '../tree.js';

/** A program that is never idle has had its chance after this. */
const BUSY_MS = 100;
const POLL_MS = 0.2;

/**
 * Waits for programs to read their input. Wayland has no ping between programs, and needs one: a program misses the
 * events of a new kind of device until it has asked for them, and one that falls far behind is disconnected.
 */
export class Readers {
  constructor(
    private readonly link: Link,
    private readonly tree: Tree,
    private readonly xwayland: Desktop | null,
  ) {}

  /** False if the window's program stays stopped. */
  waitFor(view: View | undefined): boolean {
    const pid = view && isNative(view.hwnd) ? view.pid : null;
    if (!waitFor(systemClock, ANSWER_LIMIT_MS, () => !isStopped(pid))) return false;
    this.drain(pid === null ? [] : [pid], pid === null);
    return true;
  }

  waitForAll(): void {
    const views = this.tree.scene.views.filter(({ hwnd, state }) => isNative(hwnd) && state === 'shown');
    this.drain(
      [...new Set(views.flatMap(({ pid }) => pid ?? []))].filter((pid) => pid !== process.pid),
      true,
    );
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
