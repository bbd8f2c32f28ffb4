import fs from 'node:fs';
import type { LockPort } from '../ports/index.js';
import { libc } from './libc.js';

const flock = libc.func('int flock(int descriptor, int operation)');
const LOCK = { EXCLUSIVE: 2, NOW: 4, UNLOCK: 8 };

/** Opens a file that hosts share, and makes it if need be. It may lie in a folder that others can write. */
export function openShared(file: string): number {
  const { O_RDWR, O_CREAT, O_NOFOLLOW } = fs.constants;
  return fs.openSync(file, O_RDWR | O_CREAT | O_NOFOLLOW, 0o600);
}

/** Locks on two files whose paths start with `stem`. */
export function createFileLocks(stem: string): LockPort & { close(): void } {
  const files = { turn: openShared(`${stem}.turn`), gate: openShared(`${stem}.gate`) };
  return {
    tryAcquire: (name) => flock(files[name], LOCK.EXCLUSIVE | LOCK.NOW) === 0,
    release: (name) => void flock(files[name], LOCK.UNLOCK),
    close: () => Object.values(files).forEach((file) => fs.closeSync(file)),
  };
}
