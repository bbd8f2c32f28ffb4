import { clamp } from '../../geometry.js';
import { throwIfAborted, systemClock, waitFor } from '../clock.js';
import { ANSWER_LIMIT_MS, silent } from '../ports/index.js';
import { readValues, writeValues, type BusValue } from './bus-values.js';
import type { Libdbus } from './libdbus.js';

/** A program's name on the bus, and an object's path in it. */
export type Ref = readonly [string, string];

export interface Call {
  readonly to: Ref;
  /** With its interface in front. */
  readonly method: string;
  readonly args?: readonly BusValue[];
  /** Whether the result is the list of the reply's values, and not just the first. */
  readonly allValues?: boolean;
}

export interface Signal {
  readonly sender: string;
  readonly path: string;
  readonly member: string;
  readonly values: readonly unknown[];
}

export type IncomingCall = Omit<Signal, 'sender'>;

/** A call that is answered later, once. */
export interface HeldCall extends Pick<Signal, 'sender' | 'values'> {
  reply(value: BusValue): void;
}

/** An error in place of a reply. */
export class BusError {
  constructor(
    readonly name: string,
    readonly message: string = '',
  ) {}
}

const NO_ANSWER = new BusError('org.freedesktop.DBus.Error.Disconnected', 'The call could not be sent');

export const DAEMON: Ref = ['org.freedesktop.DBus', '/org/freedesktop/DBus'];

const [METHOD_CALL, METHOD_RETURN, SIGNAL] = [1, 2, 4];
/**
 * Calls are sent ahead of their replies, and a program answers them all even if the caller has given up. So only as many
 * are in flight as it has answered in the last `BACKLOG_MS`, within these bounds.
 */
const IN_FLIGHT = { least: 8, most: 256 };
const BACKLOG_MS = 100;
const READ_MS = 10;
/** libdbus ends the process if it is given a name that is malformed. */
const BUS_NAME = /^(:[\w-]+(\.[\w-]+)+|[a-z_][\w-]*(\.[a-z_][\w-]*)+)$/i;

const serialSlot = new Uint32Array(1);

/** One private connection to a D-Bus daemon. */
export class Bus {
  onSignal: ((signal: Signal) => void) | null = null;
  /** Gives the reply's value, or nothing for a call that it does not know. */
  onCall: ((call: IncomingCall) => BusValue | undefined) | null = null;
  /** Takes every call, in place of `onCall`. */
  onHeldCall: ((call: HeldCall) => void) | null = null;
  /** The name that the daemon has given a connection that `open` has made. */
  uniqueName: string = '';

  /** Another thread can use the connection by its `handle`, while this one does not. */
  constructor(
    private readonly dbus: Libdbus,
    readonly handle: bigint,
  ) {}

  /** Null if nothing answers at that address. */
  static open(dbus: Libdbus, address: string, limitMs: number): Bus | null {
    const handle: bigint | null = dbus.open(address, null);
    if (!handle) return null;
    const bus = new Bus(dbus, handle);
    try {
      bus.uniqueName = bus.call<string>({ to: DAEMON, method: 'org.freedesktop.DBus.Hello' }, limitMs) ?? '';
    } finally {
      if (!bus.uniqueName) bus.close();
    }
    return bus.uniqueName ? bus : null;
  }

  get connected(): boolean {
    return this.dbus.isConnected(this.handle) !== 0;
  }

  /** The first value of each reply, or true if it has none. `limitMs` is how long all may stay silent. `check` throws to give up. */
  exchange<T>(calls: readonly Call[], limitMs: number, check?: () => void): (T | BusError)[] {
    const results = Array<T | BusError>(calls.length).fill(NO_ANSWER);
    const pending = new Map<number, number>();
    let replyTimesMs: number[] = [];
    const pause = (): void => void (check?.(), this.dbus.readWrite(this.handle, READ_MS));
    for (let next = 0; this.connected && (next < calls.length || pending.size > 0); throwIfAborted()) {
      check?.();
      const sinceMs = systemClock.now() - BACKLOG_MS;
      replyTimesMs = replyTimesMs.slice(-IN_FLIGHT.most).filter((atMs) => atMs > sinceMs);
      const allowed = clamp(replyTimesMs.length, IN_FLIGHT.least, IN_FLIGHT.most);
      for (; next < calls.length && pending.size < allowed; next++)
        if (BUS_NAME.test(calls[next]!.to[0]) && calls[next]!.to[0].length < 256)
          pending.set(this.send(calls[next]!), next);
      const inFlight = pending.size;
      const progressed = (): boolean => this.collect(pending, results, calls) || pending.size === 0 || !this.connected;
      if (!waitFor(systemClock, limitMs, progressed, pause)) throw silent(limitMs);
      replyTimesMs.push(...Array<number>(inFlight - pending.size).fill(systemClock.now()));
    }
    return results;
  }

  /** The same, with null for any error. */
  callAll<T>(calls: readonly Call[], limitMs: number): (T | null)[] {
    return this.exchange<T>(calls, limitMs).map((reply) => (reply instanceof BusError ? null : reply));
  }

  call<T>(call: Call, limitMs: number): T | null {
    return this.callAll<T>([call], limitMs)[0] ?? null;
  }

  /** `name` has its interface in front. */
  property<T>(to: Ref, name: string, limitMs: number): T | null {
    const dot = name.lastIndexOf('.');
    return this.call<T>(
      { to, method: 'org.freedesktop.DBus.Properties.Get', args: [name.slice(0, dot), name.slice(dot + 1)] },
      limitMs,
    );
  }

  /** The connection that has a name. Null if none has. */
  ownerOf(name: string): string | null {
    return this.call({ to: DAEMON, method: 'org.freedesktop.DBus.GetNameOwner', args: [name] }, ANSWER_LIMIT_MS);
  }

  /** The process that has a name, as the daemon knows it. */
  pidOf(name: string): number | null {
    const method = 'org.freedesktop.DBus.GetConnectionUnixProcessID';
    return this.call({ to: DAEMON, method, args: [name] }, ANSWER_LIMIT_MS);
  }

  /** Sends a signal with no values. `name` has its interface in front. */
  emit(path: string, name: string): void {
    const dot = name.lastIndexOf('.');
    this.post(this.dbus.newSignal(path, name.slice(0, dot), name.slice(dot + 1)), []);
  }

  /** Takes the signals and the calls that have arrived, or arrive within `waitMs`. */
  poll(waitMs: number = 0): void {
    this.dbus.readWrite(this.handle, waitMs);
    this.collect(new Map(), [], []);
  }

  close(): void {
    this.dbus.close(this.handle);
    this.dbus.unref(this.handle);
  }

  private send({ to, method, args = [] }: Call): number {
    const dot = method.lastIndexOf('.');
    return this.post(this.dbus.newCall(...to, method.slice(0, dot), method.slice(dot + 1)), args);
  }

  /** Sends and frees a message, and gives its serial number. */
  private post(message: bigint, values: readonly BusValue[]): number {
    const { dbus } = this;
    writeValues(dbus, message, values);
    dbus.send(this.handle, message, serialSlot);
    dbus.freeMessage(message);
    return serialSlot[0]!;
  }

  private hold(call: bigint): void {
    const { dbus } = this;
    const reply: bigint = dbus.newReply(call);
    this.onHeldCall!({
      sender: dbus.senderOf(call),
      values: readValues(dbus, call),
      reply: (value) => void this.post(reply, [value]),
    });
  }

  private reply(call: bigint): void {
    const { dbus } = this;
    const value = this.onCall?.({
      path: dbus.pathOf(call),
      member: dbus.memberOf(call),
      values: readValues(dbus, call),
    });
    const reply =
      value === undefined
        ? dbus.newError(call, 'org.freedesktop.DBus.Error.UnknownMethod', 'No such method')
        : dbus.newReply(call);
    if (value !== undefined) return void this.post(reply, [value]);
    dbus.send(this.handle, reply, null);
    dbus.freeMessage(reply);
  }

  /** Takes what has arrived, and tells whether any of it was waited for. */
  private collect(pending: Map<number, number>, results: unknown[], calls: readonly Call[]): boolean {
    const { dbus } = this;
    const before = pending.size;
    for (let message: bigint | null; (message = dbus.pop(this.handle)); dbus.freeMessage(message)) {
      const serial: number = dbus.replySerial(message);
      const index = pending.get(serial);
      pending.delete(serial);
      const type: number = dbus.typeOfMessage(message);
      if (index !== undefined) {
        const values = readValues(dbus, message);
        if (type !== METHOD_RETURN) results[index] = new BusError(dbus.errorOf(message), String(values[0] ?? ''));
        else results[index] = calls[index]!.allValues ? values : (values[0] ?? true);
      }
      if (type === METHOD_CALL && this.onHeldCall) this.hold(message);
      else if (type === METHOD_CALL && this.onCall) this.reply(message);
      if (type === SIGNAL)
        this.onSignal?.({
          sender: dbus.senderOf(message),
          path: dbus.pathOf(message),
          member: dbus.memberOf(message),
          values: readValues(dbus, message),
        });
    }
    return pending.size < before;
  }
}
