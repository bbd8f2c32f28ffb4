import type { RawEvent } from './input.js';

/** Something that happened on the desktop, whoever did it. */
export interface Observed {
  /** A character with no key of its own is a key with code 0. */
  readonly event: Exclude<RawEvent, { type: 'char' }>;
  readonly character: string | null;
  readonly injected: boolean;
  /** Injected by this process. */
  readonly own: boolean;
  /** Injected by the engine of some host, in any process. Only a desktop that runs DLLs has to tell. */
  readonly byEngine?: boolean;
}

export interface Watch {
  /** Delivers what has happened, blocking for up to `waitMs` if nothing has. */
  pump(waitMs: number): void;
  stop(): void;
}

export interface ListenerPort {
  /** Whether a handler that returns true keeps the event from every program. */
  readonly canBlock: boolean;
  /** Observes all input. */
  watch(handler: (observed: Observed) => boolean): Watch;
}
