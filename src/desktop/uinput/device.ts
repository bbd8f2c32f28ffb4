// The kernel's uinput interface. The request numbers are those of x86, Arm and RISC-V.
import fs from 'node:fs';
import koffi from 'koffi';
import { systemClock } from '../clock.js';
import { succeeded } from '../linux/files.js';
import { libc } from '../linux/libc.js';
import { UINPUT_PATH } from './address.js';

const ioctl = libc.func('int ioctl(int descriptor, unsigned long request, ...)');

const UI = { create: 0x5501, setup: 0x405c5503, setupAxis: 0x401c5504, sysName: 0x8040552c, allowType: 0x40045564 };
export const EV = { SYN: 0, KEY: 1, REL: 2, ABS: 3 };
const BUS_VIRTUAL = 6;
/** An event starts with a time, in two longs, which the kernel fills in. */
const TIME_BYTES = 2 * koffi.sizeof('long');
const READER_LIMIT_MS = 2000;
const POLL_MS = 20;

export interface Abilities {
  readonly keys: readonly number[];
  readonly wheels?: readonly number[];
  /** The highest value of each absolute axis. */
  readonly axes?: readonly number[];
}

/** Gives the device's descriptor. Closing it removes the device, and releases what that holds. */
export function createDevice(name: string, { keys, wheels = [], axes = [] }: Abilities): number {
  const descriptor = fs.openSync(UINPUT_PATH, 'w');
  const set = (request: number, value: number | Uint8Array): number =>
    succeeded('uinput', ioctl(descriptor, request, typeof value === 'number' ? 'long' : 'void *', value));
  try {
    const codesOf = [
      [EV.KEY, keys],
      [EV.REL, wheels],
      [EV.ABS, [...axes.keys()]],
    ] as const;
    for (const [type, codes] of codesOf.filter(([, codes]) => codes.length > 0)) {
      set(UI.allowType, type);
      // Each type's own request follows in the order of the types.
      for (const code of codes) set(UI.allowType + type, code);
    }
    axes.forEach((most, axis) => set(UI.setupAxis, new Uint8Array(Int32Array.of(axis, 0, 0, most, 0, 0, 0).buffer)));
    const setup = Buffer.alloc(92);
    setup.writeUInt16LE(BUS_VIRTUAL);
    setup.write(name, 8);
    set(UI.setup, setup);
    set(UI.create, 0);
    return descriptor;
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

/** Writes one report of events, each a type, a code and a value. */
export function report(descriptor: number, ...events: (readonly [number, number, number])[]): void {
  const parts = [...events, [EV.SYN, 0, 0] as const].map(([type, code, value]) => {
    const event = Buffer.alloc(TIME_BYTES + 8);
    event.writeUInt16LE(type, TIME_BYTES);
    event.writeUInt16LE(code, TIME_BYTES + 2);
    event.writeInt32LE(value, TIME_BYTES + 4);
    return event;
  });
  fs.writeSync(descriptor, Buffer.concat(parts));
}

function orNothing<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function nodesOf(descriptor: number): string[] {
  const name = Buffer.alloc(64);
  const length = ioctl(descriptor, UI.sysName, 'void *', name) > 0 ? name.indexOf(0) : 0;
  const entries = orNothing(() => fs.readdirSync(`/sys/class/input/${name.toString('latin1', 0, length)}`));
  return entries.filter((entry) => entry.startsWith('event')).map((entry) => `/dev/input/${entry}`);
}

/** The files that programs have open, as far as they may be seen. udev and logind only look at a device, or pass it on. */
function openFiles(): string[] {
  return fs
    .readdirSync('/proc')
    .filter((pid) => /^\d+$/.test(pid))
    .flatMap((pid) =>
      orNothing(() =>
        /udev|logind|seatd/.test(fs.readFileSync(`/proc/${pid}/comm`, 'latin1'))
          ? []
          : fs
              .readdirSync(`/proc/${pid}/fd`)
              .flatMap((entry) => orNothing(() => [fs.readlinkSync(`/proc/${pid}/fd/${entry}`)])),
      ),
    );
}

/** Events are lost until a compositor has opened the device. A console needs no one to, and one of another user cannot be seen. */
export async function waitForReaders(descriptors: readonly number[]): Promise<void> {
  const nodes = descriptors.flatMap(nodesOf);
  for (
    const deadlineMs = systemClock.now() + READER_LIMIT_MS;
    systemClock.now() < deadlineMs;
    await systemClock.delay(POLL_MS)
  ) {
    const open = openFiles();
    if (nodes.length > 0 && nodes.every((node) => open.includes(node))) return;
  }
}
