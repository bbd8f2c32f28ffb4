import { heed, systemClock, waitFor } from '../clock.js';
import { silent } from '../ports/index.js';
import type { Libdbus } from './libdbus.js';

/** A program's name on the bus, and an object's path in it. */
export type Ref = readonly [string, string];

export interface Call {
  readonly to: Ref;
  /** With its interface in front. */
  readonly method: string;
  /** A number is sent as 32 bits, with a sign if `signed`. */
  readonly args?: readonly (string | number)[];
  readonly signed?: boolean;
}

export const DAEMON: Ref = ['org.freedesktop.DBus', '/org/freedesktop/DBus'];

const typeCodes = (letters: string): number[] => [...Buffer.from(letters)];
const [STRING, PATH, INT, UINT, ARRAY, STRUCT, VARIANT] = typeCodes('soiuarv');
const METHOD_RETURN = 2;
const ITERATOR_BYTES = 96;
/** Calls are sent ahead of their replies, but not so many that an abandoned search keeps its program busy. */
const IN_FLIGHT = 256;
const READ_MS = 10;
/** libdbus ends the process if it is given a name that is malformed. */
const BUS_NAME = /^(:[\w-]+(\.[\w-]+)+|[a-z_][\w-]*(\.[a-z_][\w-]*)+)$/i;

const iterators: Buffer[] = [];
const iteratorAt = (depth: number): Buffer => (iterators[depth] ??= Buffer.alloc(ITERATOR_BYTES));
const slot = new Int32Array(2);

/** One private connection to a D-Bus daemon. */
export class Bus {
  private constructor(
    private readonly dbus: Libdbus,
    private readonly handle: bigint,
  ) {}

  /** Null if nothing answers at that address. */
  static open(dbus: Libdbus, address: string, limitMs: number): Bus | null {
    const handle: bigint | null = dbus.open(address, null);
    if (!handle) return null;
    const bus = new Bus(dbus, handle);
    let greeted = false;
    try {
      greeted = bus.call({ to: DAEMON, method: 'org.freedesktop.DBus.Hello' }, limitMs) !== null;
    } finally {
      if (!greeted) bus.close();
    }
    return greeted ? bus : null;
  }

  get connected(): boolean {
    return this.dbus.isConnected(this.handle) !== 0;
  }

  /** The first value of each reply; null for an error, which is what an object that has gone gives. */
  callAll<T>(calls: readonly Call[], limitMs: number): (T | null)[] {
    const results = Array<T | null>(calls.length).fill(null);
    const pending = new Map<number, number>();
    const pause = (): void => void this.dbus.readWrite(this.handle, READ_MS);
    for (let next = 0; this.connected && (next < calls.length || pending.size > 0); heed()) {
      for (; next < calls.length && pending.size < IN_FLIGHT; next++)
        if (BUS_NAME.test(calls[next]!.to[0]) && calls[next]!.to[0].length < 256)
          pending.set(this.send(calls[next]!), next);
      const progressed = (): boolean => this.collect(pending, results) || pending.size === 0 || !this.connected;
      if (!waitFor(systemClock, limitMs, progressed, pause)) throw silent(limitMs);
    }
    return results;
  }

  call<T>(call: Call, limitMs: number): T | null {
    return this.callAll<T>([call], limitMs)[0] ?? null;
  }

  close(): void {
    this.dbus.close(this.handle);
    this.dbus.unref(this.handle);
  }

  private send({ to, method, args = [], signed }: Call): number {
    const { dbus } = this;
    const dot = method.lastIndexOf('.');
    const message = dbus.newCall(...to, method.slice(0, dot), method.slice(dot + 1));
    dbus.startWriting(message, iteratorAt(0));
    for (const arg of args) {
      if (typeof arg === 'string') dbus.writeString(iteratorAt(0), STRING, [arg]);
      else dbus.writeNumber(iteratorAt(0), signed ? INT : UINT, slot.fill(arg));
    }
    dbus.send(this.handle, message, slot);
    dbus.freeMessage(message);
    return slot[0]! >>> 0;
  }

  /** Takes what has arrived, and tells whether any of it was waited for. */
  private collect(pending: Map<number, number>, results: unknown[]): boolean {
    const { dbus } = this;
    const before = pending.size;
    for (let message: bigint | null; (message = dbus.pop(this.handle)); dbus.freeMessage(message)) {
      const serial: number = dbus.replySerial(message);
      const index = pending.get(serial);
      pending.delete(serial);
      if (
        index !== undefined &&
        dbus.typeOfMessage(message) === METHOD_RETURN &&
        dbus.startReading(message, iteratorAt(0))
      )
        results[index] = this.read(0);
    }
    return pending.size < before;
  }

  /** Arrays and structures become lists. Types that AT-SPI's replies do not need become null. */
  private read(depth: number): unknown {
    const { dbus } = this;
    const iterator = iteratorAt(depth);
    const type: number = dbus.typeOfValue(iterator);
    if (type === STRING || type === PATH) {
      const text = [''];
      dbus.readString(iterator, text);
      return text[0];
    }
    if (type === INT || type === UINT) return (dbus.readNumber(iterator, slot), slot[0]);
    if (type !== ARRAY && type !== STRUCT && type !== VARIANT) return null;
    const [inner, values] = [iteratorAt(depth + 1), [] as unknown[]];
    dbus.enter(iterator, inner);
    for (let more = dbus.typeOfValue(inner) !== 0; more; more = dbus.next(inner) !== 0)
      values.push(this.read(depth + 1));
    return type === VARIANT ? values[0] : values;
  }
}
