import type { Rect } from '../../contract.js';
import { rectAt } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import { waitUntilReadable } from '../linux/libc.js';
import { ANSWER_LIMIT_MS } from '../ports/index.js';
import { MOD } from './keymap.js';
import { CAPABILITY, EI_EVENT, type Libei } from './libei.js';

/** What another thread needs to use the connection. */
export interface EisHandle {
  readonly context: bigint;
  readonly state: SharedArrayBuffer;
}

/** A monitor, in the compositor's layout. */
export interface Region {
  readonly rect: Rect;
  readonly scale: number;
}

const CELL = { ended: 0, sequence: 1, pingsUnanswered: 2, lock: 3, capsLock: 4, devices: 5 };
const CAPS_LOCK = { unknown: 0n, off: 1n, on: 2n };
/** A compositor gives up to three devices, and one more for each monitor that it streams. */
const MAX_DEVICES = 32;
const LOG_ERRORS_ONLY = 40;
const READ_MS = 5;

/** A connection to the compositor's side of libei. The state is in shared memory, so that every thread has the same. */
export class EisConnection {
  private readonly cells: BigInt64Array;

  constructor(
    readonly ei: Libei,
    readonly handle: EisHandle,
  ) {
    this.cells = new BigInt64Array(handle.state);
  }

  /** Takes over the descriptor. */
  static open(ei: Libei, descriptor: number): EisConnection {
    const context: bigint = ei.newSender(null);
    ei.setName(context, 'Mousewright');
    ei.setLogPriority(context, LOG_ERRORS_ONLY);
    const connection = new EisConnection(ei, {
      context,
      state: new SharedArrayBuffer(8 * (CELL.devices + MAX_DEVICES)),
    });
    if (ei.connect(context, descriptor) !== 0) connection.cells[CELL.ended] = 1n;
    return connection;
  }

  get ended(): boolean {
    return this.cells[CELL.ended] !== 0n;
  }

  /** Changes whenever a device is added. A device's address does not tell that, since a new one can get an old one's. */
  get generation(): bigint {
    return this.cells[CELL.sequence]!;
  }

  /** Null until the compositor has reported the modifiers. */
  get capsLock(): boolean | null {
    const state = this.cells[CELL.capsLock];
    return state === CAPS_LOCK.unknown ? null : state === CAPS_LOCK.on;
  }

  /** Whether there are devices that take pointer and keyboard input now. */
  get ready(): boolean {
    return Object.values(CAPABILITY).every((capability) => this.devicesWith(capability).length > 0);
  }

  /** Runs `work` while no other thread uses the connection, since libei has no locks of its own. */
  exclusively<T>(work: () => T): T {
    const { cells } = this;
    while (Atomics.compareExchange(cells, CELL.lock, 0n, 1n) !== 0n) Atomics.wait(cells, CELL.lock, 1n, READ_MS);
    try {
      return work();
    } finally {
      Atomics.store(cells, CELL.lock, 0n);
      Atomics.notify(cells, CELL.lock);
    }
  }

  /** The devices with that capability that are not paused. */
  devicesWith(capability: number): bigint[] {
    return [...this.cells.subarray(CELL.devices)].filter(
      (device) => device && this.ei.hasCapability(device, capability),
    );
  }

  regionsOf(device: bigint): Region[] {
    const { ei } = this;
    const regions: Region[] = [];
    for (let region: bigint | null; (region = ei.region(device, regions.length));) {
      const corner = { x: ei.regionX(region), y: ei.regionY(region) };
      const size = { width: ei.regionWidth(region), height: ei.regionHeight(region) };
      regions.push({ rect: rectAt(corner, size), scale: ei.regionScale(region) });
    }
    return regions;
  }

  /** Ends a group of a device's events, which the compositor then handles together. */
  frame(device: bigint): void {
    this.ei.frame(device, this.ei.now(this.handle.context));
  }

  /** Handles what the compositor has sent, without waiting. */
  poll(): void {
    const { ei, handle } = this;
    ei.dispatch(handle.context);
    for (let event: bigint | null; (event = ei.nextEvent(handle.context)); ei.freeEvent(event)) this.onEvent(event);
  }

  /** Tells whether `condition` came true before the connection ended or the compositor's time ran out. */
  waitUntil(condition: () => boolean): boolean {
    const pause = (): void => waitUntilReadable(this.ei.descriptor(this.handle.context), READ_MS);
    waitFor(systemClock, ANSWER_LIMIT_MS, () => (this.poll(), this.ended || condition()), pause);
    return !this.ended && condition();
  }

  /** Waits until the compositor has read all that was sent, where libei can ask that. False if it has not. */
  sync(): boolean {
    const { ping } = this.ei;
    const request: bigint | null = this.ended || !ping ? null : ping.create(this.handle.context);
    if (request) {
      this.cells[CELL.pingsUnanswered]!++;
      ping!.send(request);
      ping!.free(request);
    }
    return this.waitUntil(() => this.cells[CELL.pingsUnanswered] === 0n);
  }

  close(): void {
    const devices = this.cells.subarray(CELL.devices);
    for (const device of devices) if (device) this.ei.freeDevice(device);
    devices.fill(0n);
    this.cells[CELL.ended] = 1n;
    this.ei.unref(this.handle.context);
  }

  private onEvent(event: bigint): void {
    const { ei, cells } = this;
    const devices = cells.subarray(CELL.devices);
    const device = (): bigint => ei.deviceOfEvent(event);
    switch (ei.typeOfEvent(event) as number) {
      case EI_EVENT.disconnect:
        cells[CELL.ended] = 1n;
        break;
      case EI_EVENT.seatAdded:
        ei.bindCapabilities(
          ei.seatOfEvent(event),
          ...[...Object.values(CAPABILITY), 0].flatMap((each) => ['int', each]),
        );
        break;
      case EI_EVENT.deviceResumed:
        if (!devices.includes(0n)) break;
        devices[devices.indexOf(0n)] = ei.keepDevice(device());
        ei.startEmulating(device(), Number(++cells[CELL.sequence]!));
        break;
      case EI_EVENT.devicePaused:
      case EI_EVENT.deviceRemoved:
        if (!devices.includes(device())) break;
        devices[devices.indexOf(device())] = 0n;
        ei.freeDevice(device());
        break;
      case EI_EVENT.keyboardModifiers:
        cells[CELL.capsLock] = ei.lockedModifiersOfEvent(event) & MOD.Lock ? CAPS_LOCK.on : CAPS_LOCK.off;
        break;
      case EI_EVENT.pong:
        cells[CELL.pingsUnanswered]!--;
    }
  }
}
