import koffi from 'koffi';
import { MousewrightError } from '../../../errors.js';
import { allowedWaitMs, OVERRUN_MS, systemClock, waitFor } from '../../clock.js';
import { copyBytes, free, isUnixSocket, waitUntilReadable } from '../../linux/libc.js';
import { xcb } from './libxcb.js';
import { CW_EVENT_MASK, INPUT_OUTPUT, MASK, X, encodeRequest, type Request } from './protocol.js';

export const MAX_REQUEST_BYTES = 0x10000;

const XCB_REQUEST_CHECKED = 1;
const XCB_REQUEST_RAW = 2;
const REPLY_LIMIT_MS = 30_000;
const READ_MS = 10;
const WORD_BYTES = koffi.sizeof('void *');

// XCB copies a request before it returns, so every connection of a thread can build its requests here.
const scratch = Buffer.alloc(MAX_REQUEST_BYTES);
const scratchAddress = koffi.address(scratch);
// XCB may write to the two iovecs before the one that it is given.
const vectors = Buffer.alloc(6 * WORD_BYTES);
const vector = vectors.subarray(4 * WORD_BYTES);
const vectorAddress = new BigUint64Array(vector.buffer, vector.byteOffset, 1);
// An xcb_protocol_request_t: the count of iovecs, no extension, an unused opcode, and whether there is no reply.
const description = Buffer.alloc(3 * WORD_BYTES);
description[0] = 1;
const pointerSlot = new BigUint64Array(1);

/** Copies a reply out of XCB's memory. */
function copyReply(pointer: bigint): Buffer {
  const head = copyBytes(pointer, 32);
  const extraBytes = head.readUInt32LE(4) * 4;
  return extraBytes === 0 ? head : copyBytes(pointer, 32 + extraBytes);
}

/** Copies the reply that XCB has just handed over, if any, and frees it. */
function takeReply<T>(copy: (pointer: bigint) => T): T | null {
  const pointer = pointerSlot[0];
  if (!pointer) return null;
  const reply = copy(pointer);
  free(pointer);
  return reply;
}

/** The offset of a screen's description in the server's setup block. */
function screenOffset(setup: Buffer, screen: number): number {
  let at = 40 + ((setup.readUInt16LE(24) + 3) & ~3) + 8 * setup[29]!;
  for (let i = 0; i < screen; i++) {
    let depths = setup[at + 39]!;
    for (at += 40; depths > 0; depths--) at += 8 + 24 * setup.readUInt16LE(at + 2);
  }
  return at;
}

/** One connection to an X server. XCB carries the bytes; `protocol.ts` says what they are. */
export class Connection {
  readonly display: string;
  readonly root: number;
  /** An id that stands for this connection. */
  readonly idBase: number;
  readonly depth: number;
  readonly screenCount: number;
  readonly minKeycode: number;
  readonly maxKeycode: number;
  /** Called with each 32-byte event, whenever a reply or `readEvents` brings some. */
  readonly listeners: Set<(type: number, event: Buffer) => void> = new Set();
  private readonly descriptor: number;
  private readonly idMask: number;
  private hidden: number = 0;
  private handle: bigint | null;
  /** A grab is only asked for until some reply shows that the server has come to it. */
  private grab: 'none' | 'asked' | 'held' = 'none';
  private readonly atoms: Map<string, number> = new Map();
  private readonly extensions: Map<string, number | null> = new Map();

  constructor(display: string) {
    const screen = new Int32Array(1);
    this.display = display;
    this.handle = xcb.connect(display, screen) as bigint;
    if (xcb.hasError(this.handle)) {
      this.close();
      throw new MousewrightError(
        'NO_DESKTOP',
        `Cannot open X display ${JSON.stringify(display)}. Check that its server runs, and XAUTHORITY.`,
      );
    }
    const pointer = xcb.setup(this.handle) as bigint;
    const setup = copyBytes(pointer, 8 + 4 * copyBytes(pointer, 8).readUInt16LE(6));
    const at = screenOffset(setup, screen[0]!);
    this.descriptor = xcb.fileDescriptor(this.handle) as number;
    this.idBase = setup.readUInt32LE(12);
    this.idMask = setup.readUInt32LE(16);
    this.root = setup.readUInt32LE(at);
    this.depth = setup[at + 38]!;
    this.screenCount = setup[28]!;
    this.minKeycode = setup[34]!;
    this.maxKeycode = setup[35]!;
  }

  /** Queues a request that has no reply. Its errors are dropped. */
  tell(request: Request, values: readonly number[] = [], tail?: Uint8Array): void {
    this.send(request, values, tail, false);
  }

  /** False for a server that is reached over the network. */
  get passesDescriptors(): boolean {
    return isUnixSocket(this.descriptor);
  }

  /** XCB closes the descriptor after sending. */
  tellWithDescriptor(request: Request, values: readonly number[], descriptor: number): void {
    xcb.sendDescriptor(this.open(), descriptor);
    this.tell(request, values);
  }

  /** Queues a request, and returns the number that `reply` takes. Every reply has to be taken. */
  ask(request: Request, values: readonly number[] = [], tail?: Uint8Array): number {
    return this.send(request, values, tail, true);
  }

  /** Waits for a reply. Null if the server answered with an error. */
  reply(sequence: number): Buffer | null {
    return this.replyAs(sequence, copyReply);
  }

  /** The same, for a reply that is worth copying in a way of its own. */
  replyAs<T>(sequence: number, copy: (pointer: bigint) => T): T | null {
    const arrived = (): boolean => this.poll(sequence);
    const pause = (): void => waitUntilReadable(this.descriptor, READ_MS);
    xcb.flush(this.open());
    try {
      // The usual moment for an answer is no wait, so that a stopped action can still tidy up.
      const prompt = arrived() || (pause(), arrived());
      const hasFullWait = allowedWaitMs() >= OVERRUN_MS;
      if (!prompt && !waitFor(systemClock, REPLY_LIMIT_MS, arrived, pause)) {
        // The server is not to blame where an earlier wait has used the call's time up.
        throw new MousewrightError(
          'TIMEOUT',
          hasFullWait
            ? `X display ${JSON.stringify(this.display)} has not answered in time. Its server is stopped, or another program has grabbed it.`
            : `The time ran out while the program or X display ${JSON.stringify(this.display)} was busy or stopped. Raise timeoutMs.`,
        );
      }
    } catch (error) {
      if (this.handle) xcb.discardReply(this.handle, sequence);
      throw error;
    }
    const reply = takeReply(copy);
    if (!reply) this.open();
    if (this.grab === 'asked') this.grab = 'held';
    this.dispatch(xcb.pollForQueuedEvent);
    return reply;
  }

  call(request: Request, values: readonly number[] = [], tail?: Uint8Array): Buffer | null {
    return this.reply(this.ask(request, values, tail));
  }

  /** The next reply to a request that has many, if it has arrived. */
  pollReply(sequence: number): Buffer | null {
    return this.poll(sequence) ? takeReply(copyReply) : null;
  }

  /** Makes the server serve this connection alone while `step` runs. */
  exclusively<T>(step: () => T): T {
    if (this.grab !== 'none') return step();
    this.tell(X.GrabServer);
    this.grab = 'asked';
    try {
      return step();
    } finally {
      this.grab = 'none';
      this.tell(X.UngrabServer);
      this.flush();
    }
  }

  /** Whether this runs within `exclusively`, where no other program can answer. */
  get isExclusive(): boolean {
    return this.grab !== 'none';
  }

  /** Lets the server serve other connections while `step` runs, also within `exclusively`. */
  withoutGrab<T>(step: () => T): T {
    if (this.grab === 'none') return step();
    this.tell(X.UngrabServer);
    this.grab = 'none';
    try {
      this.sync();
      return step();
    } finally {
      this.tell(X.GrabServer);
      this.grab = 'asked';
    }
  }

  /** Within `exclusively`, waits until the server is ours. What is queued after that is carried out at once. */
  confirmGrab(): void {
    if (this.grab !== 'held') this.sync();
  }

  flush(): void {
    if (xcb.flush(this.open()) <= 0) this.open();
  }

  /** Waits until the server has carried out every request. */
  sync(): void {
    this.call(X.GetInputFocus);
  }

  /** Passes events to the listeners, after waiting up to `waitMs` for something to arrive. */
  readEvents(waitMs: number = 0): void {
    this.flush();
    // XCB also reads while it flushes, and what it has read no longer shows on the socket.
    if (waitMs > 0 && !this.dispatch(xcb.pollForQueuedEvent)) waitUntilReadable(this.descriptor, waitMs);
    this.dispatch(xcb.pollForEvent);
  }

  /** Lends XCB's own handle to a library that builds on it. */
  lend<T>(use: (handle: bigint) => T): T {
    // XCB's own waits have no limit, so the server is grabbed first: no other client's grab can then hold them up.
    return this.exclusively(() => (this.confirmGrab(), use(this.open())));
  }

  /** A window of ours that is never shown. */
  get hiddenWindow(): number {
    if (this.hidden === 0) {
      this.hidden = this.newId();
      const attributes = [CW_EVENT_MASK, MASK.StructureNotify];
      this.tell(X.CreateWindow, [0, this.hidden, this.root, 0, 0, 1, 1, 0, INPUT_OUTPUT, 0, ...attributes]);
    }
    return this.hidden;
  }

  newId(): number {
    return xcb.generateId(this.open()) as number;
  }

  /** A number that is the same for all the ids that one connection has made. */
  clientOf(id: number): number {
    return id & ~this.idMask;
  }

  atom(name: string): number {
    const atom = this.atoms.get(name) ?? this.call(X.InternAtom, [name.length], Buffer.from(name))!.readUInt32LE(8);
    this.atoms.set(name, atom);
    return atom;
  }

  /** An extension's major opcode, or null if the server lacks it. */
  extension(name: string): number | null {
    if (!this.extensions.has(name)) {
      const reply = this.call(X.QueryExtension, [name.length], Buffer.from(name))!;
      this.extensions.set(name, reply[8] ? reply[9]! : null);
    }
    return this.extensions.get(name) ?? null;
  }

  close(): void {
    if (this.handle) xcb.disconnect(this.handle);
    this.handle = null;
  }

  private poll(sequence: number): boolean {
    pointerSlot[0] = 0n;
    return xcb.pollForReply(this.open(), sequence, pointerSlot, null) !== 0;
  }

  private open(): bigint {
    if (this.handle && !xcb.hasError(this.handle)) return this.handle;
    throw new MousewrightError(
      'NO_DESKTOP',
      `The connection to X display ${JSON.stringify(this.display)} is lost. Start its server and open a new host.`,
    );
  }

  private send(request: Request, values: readonly number[], tail: Uint8Array | undefined, hasReply: boolean): number {
    const major = request.extension ? this.extension(request.extension) : request.opcode;
    if (major === null) {
      throw new MousewrightError(
        'UNSUPPORTED',
        `X display ${JSON.stringify(this.display)} lacks the ${request.extension} extension. Enable it in the server.`,
      );
    }
    const length = encodeRequest(scratch, request, [major, request.extension ? request.opcode : 0], values, tail);
    // XCB moves the iovec along while writing, so the iovec is set anew each time.
    vectorAddress[0] = scratchAddress;
    vector.writeUInt32LE(length, WORD_BYTES);
    description[2 * WORD_BYTES + 1] = hasReply ? 0 : 1;
    const flags = XCB_REQUEST_RAW | (hasReply ? XCB_REQUEST_CHECKED : 0);
    return xcb.sendRequest(this.open(), flags, vector, description) as number;
  }

  /** Tells whether there was any event. */
  private dispatch(next: (handle: bigint | null) => bigint | null): boolean {
    const first = next(this.handle);
    for (let pointer = first; pointer; pointer = next(this.handle)) {
      const event = copyBytes(pointer, 32);
      free(pointer);
      // The top bit says that another client sent the event.
      for (const listener of this.listeners) listener(event[0]! & 0x7f, event);
    }
    return !!first;
  }
}
