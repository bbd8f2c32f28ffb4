import { systemClock } from '../../clock.js';
import type { Device, ListedDevice } from '../../ports/index.js';
import { EVENT, X, type Connection } from '../wire/index.js';

const ALL_DEVICES = 0;
/** XInput 2's uses of a device. The others are the masters, which only merge these, and devices that are detached. */
const KIND_OF_USE: Readonly<Record<number, ListedDevice['kind']>> = { 3: 'mouse', 4: 'keyboard' };

export function listDevices(x: Connection): ListedDevice[] {
  const reply =
    x.extension('XInputExtension') && x.call(X.XiQueryVersion, [2, 0]) && x.call(X.XiQueryDevice, [ALL_DEVICES]);
  if (!reply) return [];
  let at = 32;
  return Array.from({ length: reply.readUInt16LE(8) }).flatMap(() => {
    const [id, use, , classes, nameBytes] = [0, 2, 4, 6, 8].map((field) => reply.readUInt16LE(at + field)) as [
      number,
      number,
      number,
      number,
      number,
    ];
    const name = reply.toString('utf8', at + 12, at + 12 + nameBytes);
    at += 12 + ((nameBytes + 3) & ~3);
    for (let i = 0; i < classes; i++) at += 4 * reply.readUInt16LE(at + 2);
    const kind = KIND_OF_USE[use];
    return kind ? { id, name, kind } : [];
  });
}

/** The list is read again after this, since an id is used again once its device is unplugged. */
const FRESH_MS = 1000;

/**
 * Follows XInput's key and button events, which the server records for a device just before the core event of its master.
 * XInput 2's raw events would come on another connection, and so in no order with the record.
 */
export class DeviceTrail {
  /** The first and the last type of those events. */
  readonly range: readonly [number, number];
  /** Of the latest key or button. */
  device: Device | null = null;
  private readAtMs: number = -Infinity;
  /** For each id, the device, or null for a master. */
  private readonly known: Map<number, Device | null> = new Map();

  constructor(private readonly x: Connection) {
    const name = 'XInputExtension';
    const first = x.call(X.QueryExtension, [name.length], Buffer.from(name))![10]!;
    this.range = first ? [first + 1, first + 4] : [0, 0];
  }

  /** Tells whether the event was XInput's. */
  note(event: Buffer): boolean {
    if (event[0]! < EVENT.FirstOfExtensions) return false;
    const id = event[31]! & 0x7f;
    if (event[0]! < this.range[0]) return true;
    if (!this.known.has(id) || systemClock.now() - this.readAtMs > FRESH_MS) {
      this.known.clear();
      for (const device of listDevices(this.x)) this.known.set(device.id, { id: device.id, name: device.name });
      this.readAtMs = systemClock.now();
    }
    if (!this.known.has(id)) this.known.set(id, null);
    this.device = this.known.get(id) ?? this.device;
    return true;
  }
}
