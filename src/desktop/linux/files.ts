// Descriptors that Node has no call for. `fs` can read and write them.
import koffi from 'koffi';
import { getSystemErrorName } from 'node:util';
import { MousewrightError } from '../../errors.js';
import { libc } from './libc.js';

const memfdCreate = libc.func('int memfd_create(const char *name, uint32 flags)');
const pipe2 = libc.func('int pipe2(void *ends, int flags)');
const mmap = libc.func(
  'intptr_t mmap(void *address, size_t bytes, int access, int flags, int descriptor, long offset)',
);
const fcntl = libc.func('int fcntl(int descriptor, int command, ...)');

export const closeDescriptor: (descriptor: number) => void = libc.func('int close(int descriptor)');

export const O_CLOEXEC = 0x80000;

/** The result of a system call, which has to be no failure. */
export function succeeded(what: string, result: number): number {
  if (result >= 0) return result;
  throw new MousewrightError('SYSTEM_ERROR', `${what} failed: ${getSystemErrorName(-koffi.errno())}.`);
}

export function memoryFile(): number {
  const MFD_CLOEXEC = 1;
  return succeeded('memfd_create', memfdCreate('mousewright', MFD_CLOEXEC));
}

/** The end to read, and the end to write. */
export function openPipe(): [number, number] {
  const ends = new Int32Array(2);
  succeeded('pipe2', pipe2(ends, O_CLOEXEC));
  return [ends[0]!, ends[1]!];
}

export function neverBlock(descriptor: number): void {
  const [F_SETFL, O_NONBLOCK] = [4, 0x800];
  succeeded('fcntl', fcntl(descriptor, F_SETFL, 'int', O_NONBLOCK));
}

/** Maps the start of a file for reading. What others write to the file shows there. */
export function mapFile(descriptor: number, bytes: number): bigint {
  const [PROT_READ, MAP_SHARED] = [1, 1];
  const address = BigInt(mmap(null, bytes, PROT_READ, MAP_SHARED, descriptor, 0));
  succeeded('mmap', address === -1n ? -1 : 0);
  return BigInt.asUintN(8 * koffi.sizeof('void *'), address);
}

export const unmapFile: (address: bigint, bytes: number) => void = libc.func('int munmap(void *address, size_t bytes)');
