import type { Hwnd } from '../../contract.js';
import { systemClock, waitFor } from '../clock.js';
import { isIdle, isStopped, stillnessOf } from '../linux/processes.js';
import { ANSWER_LIMIT_MS } from '../ports/index.js';

export interface Recipient {
  readonly hwnd: Hwnd;
  readonly pid: number | null;
}

/** The way of input from the host to a program. */
export interface Route {
  /** The process whose sleep shows that the window has read its input. Null if there is none to watch. */
  pidOf(recipient: Recipient): number | null;
  /** Waits until the compositor, and XWayland if it is on the way, has passed on the input so far. */
  flush(recipient: Recipient | undefined): void;
  /** Waits until the compositor has read what programs have sent it. */
  catchUp(): void;
}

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

  constructor(private readonly route: Route) {}

  /** False if the window's program stays stopped. `device` is the one that is about to press. */
  waitFor(recipient: Recipient | undefined, device?: 'pointer' | 'keyboard'): boolean {
    const pid = recipient ? this.route.pidOf(recipient) : null;
    if (!waitFor(systemClock, ANSWER_LIMIT_MS, () => !isStopped(pid))) return false;
    this.drain(pid === null ? [] : [pid], recipient);
    if (device && pid !== null && pid !== process.pid && !this.greeted.has(`${device} ${pid}`))
      this.greet(pid, recipient!);
    if (device) this.greeted.add(`${device} ${pid}`);
    return true;
  }

  waitForAll(recipients: readonly Recipient[]): void {
    const pids = new Set(recipients.flatMap((each) => this.route.pidOf(each) ?? []));
    this.drain(
      [...pids].filter((pid) => pid !== process.pid),
      undefined,
    );
  }

  /** Taking up a new device costs a program several exchanges with the compositor, and may involve several of its threads. */
  private greet(pid: number, recipient: Recipient): void {
    let last: string | null = null;
    waitFor(systemClock, GREETING_MS, () => {
      const before = last;
      this.drain([pid], recipient);
      return (last = stillnessOf(pid)) !== null && last === before;
    });
  }

  private drain(pids: readonly number[], recipient: Recipient | undefined): void {
    this.route.flush(recipient);
    waitUntilIdle(pids);
    this.route.catchUp();
  }
}

export function waitUntilIdle(pids: readonly number[]): void {
  const pause = (): void => systemClock.sleepUntil(systemClock.now() + POLL_MS);
  let busy = pids;
  waitFor(systemClock, BUSY_MS, () => (busy = busy.filter((pid) => !isIdle(pid))).length === 0, pause);
}
