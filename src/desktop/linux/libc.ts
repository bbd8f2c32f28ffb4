import koffi from 'koffi';

// The process's own C library, whichever it is.
export const libc: ReturnType<typeof koffi.load> = koffi.load(null);
const memcpy = libc.func('void memcpy(void *to, const void *from, size_t bytes)');
const poll = libc.func('int poll(void *descriptors, unsigned long count, int timeout)');

const clockGettime = libc.func('int clock_gettime(int clock, void *time)');
export const free: (pointer: bigint) => void = libc.func('void free(void *pointer)');

export function copyBytes(pointer: bigint, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  memcpy(bytes, pointer, length);
  return bytes;
}

/** Like `copyBytes`, by default into memory that nothing else shares, and that can be handed to another thread. */
export function copyOwnBytes(
  pointer: bigint,
  length: number,
  allocate: (bytes: number) => Uint8Array = (bytes) => new Uint8Array(Buffer.allocUnsafeSlow(bytes).buffer),
): Uint8Array {
  const bytes = allocate(length);
  memcpy(bytes, pointer, length);
  return bytes;
}

/** In ms, on the clock that every process and the compositor share. It wraps round. */
export function monotonicMs(): number {
  const CLOCK_MONOTONIC = 1;
  const time = koffi.sizeof('long') === 8 ? new BigInt64Array(2) : new Int32Array(2);
  clockGettime(CLOCK_MONOTONIC, time);
  return (Number(time[0]) * 1000 + Math.floor(Number(time[1]) / 1e6)) | 0;
}

export function waitUntilReadable(descriptor: number, timeoutMs: number): void {
  const POLLIN = 1;
  poll(Int32Array.of(descriptor, POLLIN), 1, timeoutMs);
}

export function waitUntilWritable(descriptor: number, timeoutMs: number): void {
  const POLLOUT = 4;
  poll(Int32Array.of(descriptor, POLLOUT), 1, timeoutMs);
}
