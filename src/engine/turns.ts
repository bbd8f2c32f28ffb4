import { setTimeout as delay, setImmediate as nextTick } from 'node:timers/promises';
import type { LockName, Locks } from '../desktop/desktop.js';
import { MousewrightError } from '../errors.js';
import type { Action } from '../host/action.js';

/** How long a host may go from one action to the next without letting its event loop and other hosts in. */
const SLICE_MS = 20;

/**
 * Takes the desktop's lock for one action at a time. Waiters poll, so a busy host could take the lock
 * back for ever. To stop that, a waiter holds the gate, and everyone passes the gate once in a slice.
 */
export class Turns {
  private passedGateMs: number = -Infinity;
  private breathedMs: number = -Infinity;

  constructor(private readonly locks: Locks) {}

  /** Lets the event loop in once in a slice, for actions that need no lock. */
  async breathe(): Promise<void> {
    if (performance.now() - this.breathedMs < SLICE_MS) return;
    await nextTick();
    this.breathedMs = performance.now();
  }

  async take(action: Action): Promise<void> {
    if (this.inSlice() && this.locks.tryAcquire('turn')) return;
    await nextTick();
    const deadlineMs = performance.now() + action.stage.timeoutMs;
    await this.acquire('gate', action, deadlineMs);
    try {
      await this.acquire('turn', action, deadlineMs);
    } finally {
      this.locks.release('gate');
    }
    this.passedGateMs = performance.now();
  }

  give(): void {
    this.locks.release('turn');
  }

  private inSlice(): boolean {
    return performance.now() - this.passedGateMs < SLICE_MS;
  }

  private async acquire(name: LockName, action: Action, deadlineMs: number): Promise<void> {
    for (;;) {
      action.throwIfFailed();
      if (this.locks.tryAcquire(name)) return;
      if (performance.now() > deadlineMs) {
        throw new MousewrightError(
          'TIMEOUT',
          `Another host has used the desktop for ${action.stage.timeoutMs} ms. Let it finish, or raise timeoutMs.`,
        );
      }
      await delay(1);
    }
  }
}
