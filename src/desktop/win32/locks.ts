import { MousewrightError } from '../../errors.js';
import type { LockName, Locks } from '../desktop.js';
import { kernel32 } from './libs/kernel32.js';

const SYNCHRONIZE = 0x00100000;
const WAIT_OBJECT_0 = 0;
const WAIT_ABANDONED = 0x80;

// A mutex lets its own thread in again, so hosts on one thread are kept apart here.
const heldByThisThread = new Set<LockName>();

export function createWin32Locks(): Locks & { close(): void } {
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
      if (heldByThisThread.has(name)) return false;
      const result = kernel32.WaitForSingleObject(mutex(name), 0);
      if (result !== WAIT_OBJECT_0 && result !== WAIT_ABANDONED) return false;
      heldByThisThread.add(name);
      return true;
    },
    release(name) {
      kernel32.ReleaseMutex(mutex(name));
      heldByThisThread.delete(name);
    },
    close: () => mutexes.forEach((handle) => kernel32.CloseHandle(handle)),
  };
}
