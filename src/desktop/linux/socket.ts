import koffi from 'koffi';
import { MousewrightError } from '../../errors.js';
import { withAbortCheck, systemClock, waitFor } from '../clock.js';
import { ANSWER_LIMIT_MS, notAnswering } from '../ports/index.js';
import { O_CLOEXEC, closeDescriptor, succeeded } from './files.js';
import { libc, waitUntilReadable, waitUntilWritable } from './libc.js';

const IOVEC = koffi.struct({ base: 'void *', length: 'size_t' });
const MSGHDR = koffi.struct({
  name: 'void *',
  nameLength: 'uint32',
  parts: koffi.pointer(IOVEC),
  partCount: 'size_t',
  control: 'void *',
  controlLength: 'size_t',
  flags: 'int',
});
const socket = libc.func('int socket(int domain, int type, int protocol)');
const connect = libc.func('int connect(int socket, const void *address, uint32 length)');
const getsockopt = libc.func('int getsockopt(int socket, int level, int name, void *value, void *length)');
const sendmsg = libc.func('sendmsg', 'long', ['int', koffi.pointer(MSGHDR), 'int']);
const recvmsg = libc.func('recvmsg', 'long', ['int', koffi.pointer(MSGHDR), 'int']);

const [AF_UNIX, SOCK_STREAM, SOL_SOCKET, SCM_RIGHTS] = [1, 1, 1, 1];
const MSG = { DONTWAIT: 0x40, NOSIGNAL: 0x4000, CMSG_CLOEXEC: 0x40000000 };
const MAX_PATH_BYTES = 108;
/** An address is its family, in two bytes, and its path. */
const ADDRESS_BYTES = 2 + MAX_PATH_BYTES;
/** A control message starts with its length, in a `size_t`, then its level and its type. */
const LEVEL_AT = koffi.sizeof('size_t');
const CONTROL_HEAD = LEVEL_AT + 8;
const READ_MS = 5;

function messageOver(bytes: Buffer, control: Buffer | null): object {
  const parts = { base: bytes, length: bytes.length };
  return { name: null, nameLength: 0, parts, partCount: 1, control, controlLength: control?.length ?? 0, flags: 0 };
}

function controlFor(descriptor: number): Buffer {
  const control = Buffer.alloc(CONTROL_HEAD + LEVEL_AT);
  control.writeUInt32LE(CONTROL_HEAD + 4);
  [SOL_SOCKET, SCM_RIGHTS, descriptor].forEach((value, i) => control.writeInt32LE(value, LEVEL_AT + 4 * i));
  return control;
}

const wouldBlock = (): boolean => [koffi.os.errno.EAGAIN, koffi.os.errno.EINTR].includes(koffi.errno());

/** A synchronous connection to a compositor. Node's own sockets are asynchronous, and pass no descriptors. */
export class CompositorSocket {
  /** The bytes and descriptors that have arrived. The reader takes from the front of both. */
  bytes: Buffer = Buffer.alloc(0);
  readonly descriptors: number[] = [];
  private readonly chunk: Buffer = Buffer.allocUnsafeSlow(1 << 16);
  private readonly control: Buffer = Buffer.alloc(256);
  private descriptor: number;

  constructor(private readonly path: string) {
    if (Buffer.byteLength(path) > MAX_PATH_BYTES)
      throw new MousewrightError('NO_DESKTOP', `The socket path ${path} is over the limit of ${MAX_PATH_BYTES} bytes.`);
    const address = Buffer.alloc(ADDRESS_BYTES);
    address.writeUInt16LE(AF_UNIX);
    address.write(path, 2);
    this.descriptor = succeeded('socket', socket(AF_UNIX, SOCK_STREAM | O_CLOEXEC, 0));
    if (connect(this.descriptor, address, address.length) === 0) return;
    this.close();
    throw new MousewrightError('NO_DESKTOP', `No compositor answers at ${path}. Run this inside its session.`);
  }

  /** 0 if the compositor is outside this process's sandbox. */
  get peerPid(): number {
    const SO_PEERCRED = 17;
    const credentials = new Int32Array(3);
    getsockopt(this.descriptor, SOL_SOCKET, SO_PEERCRED, credentials, Int32Array.of(credentials.byteLength));
    return credentials[0]!;
  }

  /** Half a message would spoil all that follow, so an abort does not cut this short. */
  write(bytes: Buffer, passed?: number): void {
    let control = passed === undefined ? null : controlFor(passed);
    const sentAll = (): boolean => {
      const count: number = sendmsg(this.descriptor, messageOver(bytes, control), MSG.DONTWAIT | MSG.NOSIGNAL);
      if (count < 0 && !wouldBlock()) throw this.lost();
      if (count > 0) [bytes, control] = [bytes.subarray(count), null];
      return bytes.length === 0;
    };
    const pause = (): void => waitUntilWritable(this.descriptor, READ_MS);
    if (!withAbortCheck(null, () => waitFor(systemClock, ANSWER_LIMIT_MS, sentAll, pause)))
      throw notAnswering('the compositor');
  }

  /** Adds what has arrived, blocking for up to `waitMs` if nothing has. */
  read(waitMs: number = 0): void {
    const { chunk, control } = this;
    if (waitMs > 0) waitUntilReadable(this.descriptor, waitMs);
    control.writeUInt32LE(0);
    const count: number = recvmsg(this.descriptor, messageOver(chunk, control), MSG.DONTWAIT | MSG.CMSG_CLOEXEC);
    if (count < 0 && wouldBlock()) return;
    if (count <= 0) throw this.lost();
    for (let at = CONTROL_HEAD; at < control.readUInt32LE(); at += 4) this.descriptors.push(control.readInt32LE(at));
    this.bytes = Buffer.concat([this.bytes, chunk.subarray(0, count)]);
  }

  readUntil(done: () => boolean): void {
    if (!waitFor(systemClock, ANSWER_LIMIT_MS, done, () => this.read(READ_MS))) throw notAnswering('the compositor');
  }

  close(): void {
    if (this.descriptor >= 0) [this.descriptor, ...this.descriptors.splice(0)].forEach((each) => closeDescriptor(each));
    this.descriptor = -1;
  }

  private lost(): MousewrightError {
    return new MousewrightError('NO_DESKTOP', `The compositor at ${this.path} has closed the connection.`);
  }
}
