import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { nowMs } from '../../../timers.js';
import type { Device, Observed } from '../../ports/index.js';
import { VK, sidesOf } from '../../virtual-keys.js';
import { POINTER_BYTES, user32 } from '../libs/index.js';
import { nameOfDevice } from './devices.js';

const HWND_MESSAGE = -3;
const RID_INPUT = 0x10000003;
const RIDEV = { REMOVE: 0x1, INPUTSINK: 0x100 };
const [GENERIC_DESKTOP, MOUSE, KEYBOARD] = [1, 2, 6];
const HEADER_BYTES = 8 + 2 * POINTER_BYTES;
const REGISTRATION_BYTES = 8 + POINTER_BYTES;
const RI_KEY_BREAK = 1;
/** Each `MouseButton`'s bit for going down. The next bit is for going up. */
const BUTTON_BITS = [0x1, 0x10, 0x4, 0x40, 0x100];
/** An event that a hook has swallowed gets no raw input. */
const LIMIT_MS = 50;

/** Raw input has one code for both sides of Shift, Ctrl and Alt, and for both Enter keys. */
const keyMark = (code: number, down: boolean): string =>
  `key ${[VK.Shift, VK.Ctrl, VK.Alt].find((both) => sidesOf(both).includes(code)) ?? code & 0xff} ${down}`;
const buttonMark = (button: number, down: boolean): string => `button ${button} ${down}`;

function markOf({ event }: Observed): string | null {
  if (!('down' in event)) return null;
  return event.type === 'key' ? keyMark(event.code, event.down) : buttonMark(event.button, event.down);
}

function marksIn(data: Buffer): string[] {
  const isKeyboard = data.readUInt32LE(0) === 1;
  if (isKeyboard)
    return [keyMark(data.readUInt16LE(HEADER_BYTES + 6), !(data.readUInt16LE(HEADER_BYTES + 2) & RI_KEY_BREAK))];
  const flags = data.readUInt32LE(0) === 0 ? data.readUInt16LE(HEADER_BYTES + 4) : 0;
  const SM_SWAPBUTTON = 23;
  const swapped = flags !== 0 && user32.GetSystemMetrics(SM_SWAPBUTTON) !== 0;
  return BUTTON_BITS.flatMap((bit, physical) => {
    const button = swapped && (physical === 0 || physical === 2) ? 2 - physical : physical;
    return [true, false].flatMap((down) => (flags & (down ? bit : 2 * bit) ? buttonMark(button, down) : []));
  });
}

/**
 * Finds the device of each event that a hook has seen. On Windows its raw input follows once the hook has let it pass. A process has
 * one window for raw input: the listener that has it tells the others, and one of the program's own is left alone.
 */
export class RawInput {
  private readonly hwnd: number = user32.CreateWindowExW(
    0,
    'Static',
    'Mousewright',
    0,
    0,
    0,
    0,
    0,
    HWND_MESSAGE,
    0,
    0,
    0,
  );
  private readonly channel: BroadcastChannel = new BroadcastChannel('mousewright raw input');
  private readonly data: Buffer = Buffer.alloc(HEADER_BYTES + 64);
  private readonly names: Map<number, string> = new Map();
  private readonly waiting: {
    mark: string | null;
    atMs: number;
    device: Device | null;
    tell(device: Device | null): void;
  }[] = [];
  /** Raw input that has come before its event, as it does under Wine. */
  private early: { mark: string; id: number; atMs: number }[] = [];

  identify(observed: Observed, tell: (device: Device | null) => void): void {
    this.readChannel();
    const [mark, atMs] = [markOf(observed), nowMs()];
    this.early = this.early.filter((each) => atMs - each.atMs <= LIMIT_MS);
    const index = this.early.findIndex((each) => each.mark === mark);
    const [early] = index < 0 ? [] : this.early.splice(index, 1);
    this.waiting.push({ mark: observed.injected ? null : mark, atMs, device: null, tell });
    if (early && !observed.injected) this.match(early.mark, early.id);
    this.tellInOrder();
  }

  /** Reads the data of a `WM_INPUT`. */
  readonly onMessage = (handle: number): void => {
    const { data } = this;
    if (user32.GetRawInputData(handle, RID_INPUT, data, Uint32Array.of(data.length), HEADER_BYTES) <= 0) return;
    for (const mark of marksIn(data)) {
      const report = [mark, data.readUInt32LE(8)] as const;
      this.channel.postMessage(report);
      this.match(...report);
    }
  };

  /** Takes the raw input that no window of this process has. */
  claim(): void {
    const taken = this.readRegistrations();
    for (const usage of [MOUSE, KEYBOARD]) if (!taken.has(usage)) this.register(usage, RIDEV.INPUTSINK, this.hwnd);
  }

  /** To be called after each pumping of messages. */
  update(): void {
    this.readChannel();
    this.tellInOrder();
  }

  close(): void {
    for (const [usage, hwnd] of this.readRegistrations())
      if (hwnd === this.hwnd >>> 0) this.register(usage, RIDEV.REMOVE, 0);
    user32.DestroyWindow(this.hwnd);
    this.channel.close();
  }

  private readChannel(): void {
    for (let next; (next = receiveMessageOnPort(this.channel as unknown as MessagePort));)
      this.match(...(next.message as [string, number]));
  }

  private match(mark: string, id: number): void {
    const event = this.waiting.find((each) => each.mark === mark);
    if (!event) return void (id !== 0 && this.early.push({ mark, id, atMs: nowMs() }));
    if (id !== 0 && !this.names.has(id)) this.names.set(id, nameOfDevice(id));
    [event.mark, event.device] = [null, id === 0 ? null : { id, name: this.names.get(id)! }];
  }

  private tellInOrder(): void {
    const { waiting } = this;
    while (waiting[0] && (waiting[0].mark === null || nowMs() - waiting[0].atMs > LIMIT_MS)) {
      const { tell, device } = waiting.shift()!;
      tell(device);
    }
  }

  /** The window that has each usage in this process. */
  private readRegistrations(): Map<number, number> {
    const MOST = 64;
    const list = Buffer.alloc(MOST * REGISTRATION_BYTES);
    const length = Math.max(0, user32.GetRegisteredRawInputDevices(list, Uint32Array.of(MOST), REGISTRATION_BYTES));
    const starts = Array.from({ length }, (_, i) => i * REGISTRATION_BYTES).filter(
      (at) => list.readUInt16LE(at) === GENERIC_DESKTOP,
    );
    return new Map(starts.map((at) => [list.readUInt16LE(at + 2), list.readUInt32LE(at + 8)]));
  }

  private register(usage: number, flags: number, hwnd: number): void {
    const entry = Buffer.alloc(REGISTRATION_BYTES);
    entry.writeUInt16LE(GENERIC_DESKTOP);
    entry.writeUInt16LE(usage, 2);
    entry.writeUInt32LE(flags, 4);
    entry.writeUInt32LE(hwnd >>> 0, 8);
    user32.RegisterRawInputDevices(entry, 1, REGISTRATION_BYTES);
  }
}
