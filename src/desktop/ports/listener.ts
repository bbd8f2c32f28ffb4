import type { Hwnd } from '../../contract.js';
import type { RawEvent } from './input.js';

/** A keyboard or a mouse. Its `id` holds until it is unplugged. */
export interface Device {
  readonly id: number;
  readonly name: string;
}

export interface ListedDevice extends Device {
  readonly kind: 'keyboard' | 'mouse';
}

/** Something that happened on the desktop, whoever did it. */
export interface Observed {
  /** A character with no key of its own is a key with code 0. */
  readonly event: Exclude<RawEvent, { type: 'char' }>;
  readonly character: string | null;
  /** Set for a dead key, and for any other key that begins a character without completing it. */
  readonly composing?: boolean;
  /** Set if AltGr has chosen the character. */
  readonly altGraph?: boolean;
  readonly injected: boolean;
  /** Injected by this process. */
  readonly own: boolean;
  /** Injected by the engine of some host, in any process. Only a desktop that runs DLLs has to tell. */
  readonly byEngine?: boolean;
  /** Tells the event's device, now or soon, and in the events' order. Left out where the device cannot be known. */
  identify?(tell: (device: Device | null) => void): void;
}

export interface Watch {
  /** Delivers what has happened, blocking for up to `waitMs` if nothing has. */
  pump(waitMs: number): void;
  stop(): void;
}

export interface ListenerPort {
  /** Whether a handler that returns true keeps the event from every program. */
  readonly canBlock: boolean;
  /** Where input to some windows cannot be observed: whether that to this one can. */
  hears?(hwnd: Hwnd): boolean;
  devices(): ListedDevice[];
  /** Observes all input. Where `identify` costs something, it is there only with `devices`. */
  watch(handler: (observed: Observed) => boolean, options?: { devices?: boolean }): Watch;
}
