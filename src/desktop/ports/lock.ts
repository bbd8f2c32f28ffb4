export type LockName = 'turn' | 'gate';

/** Locks shared by all processes on the desktop, which the system frees when their holder dies. */
export interface LockPort {
  tryAcquire(name: LockName): boolean;
  release(name: LockName): void;
}
