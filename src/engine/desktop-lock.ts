import type { LockName, LockPort } from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { delay, nowMs, yieldToEventLoop } from '../timers.js';

/** How long a host may go from one action to the next without letting its event loop and other hosts in. */
const SLICE_MS = 20;
/** On virtual time a slice is a number of actions, so that a seed repeats the order of concurrent ones. */
const SLICE_ACTIONS = 16;

/**
 * Takes the desktop's lock for one action at a time. Waiters poll, so a busy host could take the lock
 * back for ever. To stop that, a waiter holds the gate, and everyone passes the gate once in a slice.
 */
export class DesktopLock {
  private passedGateMs: number = -Infinity;
  private actions: number = 0;

  constructor(
    private readonly lock: LockPort,
    private readonly timeoutMs: number,
    private readonly isVirtual: boolean,
  ) {}

  /** Waits for the host's limit, or for `limitMs` if that is less. `guard` runs each request to the desktop, and throws to end the wait. */
  async take(limitMs: number, guard: (ask: () => boolean) => boolean): Promise<Refusal | null> {
    const tryAcquire = (name: LockName): boolean => guard(() => this.lock.tryAcquire(name));
    const isInSlice = this.isVirtual ? this.actions++ % SLICE_ACTIONS > 0 : nowMs() - this.passedGateMs < SLICE_MS;
    if (isInSlice && tryAcquire('turn')) return null;

    const waitMs = Math.round(Math.min(limitMs, this.timeoutMs));
    const deadlineMs = nowMs() + waitMs;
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
      `Another host has used the desktop for ${waitMs} ms. Let it finish, or raise timeoutMs.`,
    );
  }

  give(): void {
    this.lock.release('turn');
  }
}
