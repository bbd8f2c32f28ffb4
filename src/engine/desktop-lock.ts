import { withAbortCheck } from '../desktop/clock.js';
import type { LockName, LockPort } from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { delay, nowMs, yieldToEventLoop } from '../timers.js';

/** How long a host may go from one action to the next without letting its event loop and other hosts in. */
const SLICE_MS = 20;

/**
 * Takes the desktop's lock for one action at a time. Waiters poll, so a busy host could take the lock
 * back for ever. To stop that, a waiter holds the gate, and everyone passes the gate once in a slice.
 */
export class DesktopLock {
  private passedGateMs: number = -Infinity;

  constructor(
    private readonly lock: LockPort,
    private readonly timeoutMs: number,
  ) {}

  /** `check` throws to end the wait. */
  async take(check: () => void): Promise<Refusal | null> {
    const tryAcquire = (name: LockName): boolean => withAbortCheck(check, () => (check(), this.lock.tryAcquire(name)));
    if (nowMs() - this.passedGateMs < SLICE_MS && tryAcquire('turn')) return null;

    const deadlineMs = nowMs() + this.timeoutMs;
    async function acquire(name: LockName): Promise<boolean> {
      while (!tryAcquire(name)) {
        if (nowMs() > deadlineMs) return false;
        await delay(1);
      }
      return true;
    }
    await yieldToEventLoop();
    if ((await acquire('gate')) && (await acquire('turn').finally(() => this.lock.release('gate')))) {
      this.passedGateMs = nowMs();
      return null;
    }
    return new MousewrightError(
      'TIMEOUT',
      `Another host has used the desktop for ${this.timeoutMs} ms. Let it finish, or raise timeoutMs.`,
    );
  }

  give(): void {
    this.lock.release('turn');
  }
}
