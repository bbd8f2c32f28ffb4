import type { RawEvent } from './input.js';

/** Something that happened on the desktop, whoever did it. */
export interface Observed {
  /** A character with no key of its own is a key with code 0. */
  readonly event: Exclude<RawEvent, { type: 'char' }>;
  readonly character: string | null;
  readonly injected: boolean;
  /** Injected by this process. */
  readonly own: boolean;
}

export interface Watch {
  /** Delivers what has happened, blocking for a few ms if nothing has. */
  pump(): void;
  stop(): void;
}

export interface ListenerPort {
  /** Whether a handler that returns true keeps the event from every program. */
  readonly canBlock: boolean;
  /** Observes all input. */
  watch(handler: (observed: Observed) => boolean): Watch;
}
