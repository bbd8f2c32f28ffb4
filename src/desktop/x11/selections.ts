import type { Connection } from './wire/connection.js';
import { CW_EVENT_MASK, INPUT_ONLY, X } from './wire/protocol.js';

/** Hosts of every version share a desktop through these. The server takes a selection from an owner whose connection ends. */
export const SELECTION = { turn: '_MOUSEWRIGHT_TURN', gate: '_MOUSEWRIGHT_GATE', warp: '_MOUSEWRIGHT_WARP' } as const;

export function createOwnerWindow(x: Connection): number {
  const window = x.newId();
  x.tell(X.CreateWindow, [0, window, x.root, 0, 0, 1, 1, 0, INPUT_ONLY, 0, CW_EVENT_MASK, 0]);
  return window;
}

/** Asks now, so that several questions share a round trip. The result has to be called: it gives the owner, or 0. */
export function askOwner(x: Connection, name: keyof typeof SELECTION): () => number {
  const sequence = x.ask(X.GetSelectionOwner, [x.atom(SELECTION[name])]);
  return () => x.reply(sequence)!.readUInt32LE(8);
}
