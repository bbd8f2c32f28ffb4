// Wayland's wire format. A request or an event is named by its place in its interface's list.
import { MousewrightError } from '../../errors.js';
import { CompositorSocket } from '../linux/socket.js';

/** Reads an event's arguments, in order. A fixed-point number is an `int` of 256ths. */
export interface Arguments {
  int(): number;
  text(): string;
  /** The reader has to close it. */
  descriptor(): number;
}

export type OnEvent = (opcode: number, read: Arguments) => void;
type Argument = number | string | { readonly descriptor: number };

export const FIXED_ONE = 256;

const DISPLAY = { id: 1, sync: 0, getRegistry: 1, onError: 0 };
const REGISTRY = { bind: 0, onGlobal: 0 };
const FIRST_SERVER_ID = 0xff000000;

const padded = (length: number): number => (length + 3) & ~3;

function encode(argument: Argument): Buffer[] {
  if (typeof argument === 'number') return [Buffer.from(Uint32Array.of(argument).buffer)];
  if (typeof argument !== 'string') return [];
  const length = Buffer.byteLength(argument) + 1;
  const text = Buffer.alloc(padded(length));
  text.write(argument);
  return [...encode(length), text];
}

/** One connection to a Wayland compositor. */
export class Wayland {
  /** The interface and version of each global, by its number. */
  readonly globals: Map<number, { name: string; version: number }> = new Map();
  private readonly socket: CompositorSocket;
  private readonly handlers: Map<number, OnEvent | undefined> = new Map();
  private readonly bound: Map<string, number> = new Map();
  private readonly freeIds: number[] = [];
  private readonly queue: Buffer[] = [];
  private readonly registry: number;
  private lastId: number = DISPLAY.id;

  constructor(path: string) {
    this.socket = new CompositorSocket(path);
    this.handlers.set(DISPLAY.id, (opcode, read) => {
      const id = read.int();
      if (opcode === DISPLAY.onError)
        throw new MousewrightError('SYSTEM_ERROR', `The compositor refused a request: ${(read.int(), read.text())}`);
      this.handlers.delete(id);
      if (id >>> 0 < FIRST_SERVER_ID) this.freeIds.push(id);
    });
    this.registry = this.newId((opcode, read) => {
      if (opcode === REGISTRY.onGlobal) this.globals.set(read.int(), { name: read.text(), version: read.int() });
      else this.globals.delete(read.int());
    });
    this.tell(DISPLAY.id, DISPLAY.getRegistry, this.registry);
    this.sync();
  }

  /** The request that makes the object has to be the next one that makes any. */
  newId(onEvent?: OnEvent): number {
    const id = this.freeIds.pop() ?? ++this.lastId;
    this.handlers.set(id, onEvent);
    return id;
  }

  /** Follows an object that the compositor has made. */
  follow(id: number, onEvent: OnEvent): void {
    this.handlers.set(id, onEvent);
  }

  /** Queues a request. One that passes a descriptor is sent at once, so that the caller may close it. */
  tell(id: number, opcode: number, ...args: Argument[]): void {
    const body = Buffer.concat(args.flatMap(encode));
    this.queue.push(...encode(id), ...encode(((body.length + 8) << 16) | opcode), body);
    const passed = args.find((argument) => typeof argument === 'object');
    if (passed) this.flush(passed.descriptor);
  }

  /** Tells a request whose first argument is a new object, and gives that. */
  make(id: number, opcode: number, args: readonly Argument[] = [], onEvent?: OnEvent): number {
    const made = this.newId(onEvent);
    this.tell(id, opcode, made, ...args);
    return made;
  }

  bind(global: number, version: number, onEvent?: OnEvent): number {
    const id = this.newId(onEvent);
    this.tell(this.registry, REGISTRY.bind, global, this.globals.get(global)!.name, version, id);
    return id;
  }

  /** The first global of an interface, bound once. */
  global(name: string, version: number = 1, onEvent?: OnEvent): number {
    if (this.bound.has(name)) return this.bound.get(name)!;
    const [number] = [...this.globals].find(([, each]) => each.name === name && each.version >= version) ?? [];
    if (number === undefined)
      throw new MousewrightError('UNSUPPORTED', `The compositor does not offer ${name} ${version} to this program.`);
    this.bound.set(name, this.bind(number, version, onEvent));
    return this.bound.get(name)!;
  }

  flush(descriptor?: number): void {
    if (this.queue.length > 0) this.socket.write(Buffer.concat(this.queue.splice(0)), descriptor);
  }

  /** Handles what arrives within `waitMs`. */
  pump(waitMs: number): void {
    this.flush();
    this.socket.read(waitMs);
    this.dispatch();
  }

  pumpUntil(done: () => boolean): void {
    this.flush();
    this.socket.readUntil(() => (this.dispatch(), done()));
  }

  /** Waits until the compositor has handled all requests so far. */
  sync(): void {
    let done = false;
    this.make(DISPLAY.id, DISPLAY.sync, [], () => (done = true));
    this.pumpUntil(() => done);
  }

  close(): void {
    this.socket.close();
  }

  private dispatch(): void {
    const { socket } = this;
    while (socket.bytes.length >= 8 && socket.bytes.length >= socket.bytes.readUInt16LE(6)) {
      const event = socket.bytes;
      socket.bytes = event.subarray(event.readUInt16LE(6));
      let at = 8;
      const int = (): number => event.readInt32LE((at += 4) - 4);
      function text(): string {
        const length = int();
        at += padded(length);
        return event.toString('utf8', at - padded(length), at - padded(length) + length - 1);
      }
      const read = { int, text, descriptor: (): number => socket.descriptors.shift()! };
      this.handlers.get(event.readInt32LE(0))?.(event.readUInt16LE(4), read);
    }
  }
}
