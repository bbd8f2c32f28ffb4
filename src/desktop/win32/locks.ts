import { MousewrightError } from '../../errors.js';
import type { LockName, LockPort } from '../ports/index.js';
import { kernel32 } from './libs/index.js';

const SYNCHRONIZE = 0x00100000;
const WAIT_OBJECT_0 = 0;
const WAIT_ABANDONED = 0x80;

/** A mutex belongs to a thread, and lets that one in again. Each host takes it on a thread of its own. */
export function createWin32Locks(): LockPort & { close(): void } {
  const mutexes = new Map<LockName, number>();

  function mutex(name: LockName): number {
    const handle = mutexes.get(name) ?? kernel32.CreateMutexExW(null, `Local\\Mousewright.${name}`, 0, SYNCHRONIZE);
    if (!handle) {
      throw new MousewrightError(
        'INPUT_BLOCKED',
        `The desktop's lock cannot be opened (error ${kernel32.GetLastError()}). Run all Mousewright processes as one user.`,
      );
    }
    mutexes.set(name, handle);
    return handle;
  }

  return {
    tryAcquire(name) {
      const result = kernel32.WaitForSingleObject(mutex(name), 0);
      return result === WAIT_OBJECT_0 || result === WAIT_ABANDONED;
    },
    release: (name) => void kernel32.ReleaseMutex(mutex(name)),
    close: () => mutexes.forEach((handle) => kernel32.CloseHandle(handle)),
  };
}
