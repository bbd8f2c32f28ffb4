import koffi from 'koffi';

// The process's own C library, whichever it is.
export const libc: ReturnType<typeof koffi.load> = koffi.load(null);
const memcpy = libc.func('void memcpy(void *to, const void *from, size_t bytes)');
const poll = libc.func('int poll(void *descriptors, unsigned long count, int timeout)');

const madvise = libc.func('int madvise(void *address, size_t bytes, int advice)');
const getsockname = libc.func('int getsockname(int socket, void *address, void *length)');
const clockGettime = libc.func('int clock_gettime(int clock, void *time)');
export const free: (pointer: bigint) => void = libc.func('void free(void *pointer)');

export function copyBytes(pointer: bigint, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  memcpy(bytes, pointer, length);
  return bytes;
}

/** Touching new memory page by page costs several times as much as filling it. Huge pages spare most of that. */
function allocateOwn(bytes: number): Uint8Array {
  const [HUGE_PAGE_BYTES, PAGE_MASK, MADV_HUGEPAGE] = [1 << 21, 0xffffn, 14];
  const memory = Buffer.allocUnsafeSlow(bytes);
  if (bytes > HUGE_PAGE_BYTES)
    madvise((koffi.address(memory) + PAGE_MASK) & ~PAGE_MASK, bytes - Number(PAGE_MASK), MADV_HUGEPAGE);
  return new Uint8Array(memory.buffer);
}

/** Like `copyBytes`, by default into memory that nothing else shares, and that can be handed to another thread. */
export function copyOwnBytes(
  pointer: bigint,
  length: number,
  allocate: (bytes: number) => Uint8Array = allocateOwn,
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

export function isUnixSocket(descriptor: number): boolean {
  const AF_UNIX = 1;
  const family = new Uint16Array(1);
  return getsockname(descriptor, family, Uint32Array.of(family.byteLength)) === 0 && family[0] === AF_UNIX;
}

export function waitUntilReadable(descriptor: number, timeoutMs: number): void {
  const POLLIN = 1;
  poll(Int32Array.of(descriptor, POLLIN), 1, timeoutMs);
}

export function waitUntilWritable(descriptor: number, timeoutMs: number): void {
  const POLLOUT = 4;
  poll(Int32Array.of(descriptor, POLLOUT), 1, timeoutMs);
}
