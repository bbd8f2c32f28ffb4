import type { LockName, LockPort } from '../ports/index.js';
import { X, type Connection } from './wire/index.js';

/** Hosts of every version share a desktop through these. The server takes a selection from an owner whose connection ends. */
const SELECTION = { turn: '_MOUSEWRIGHT_TURN', gate: '_MOUSEWRIGHT_GATE' } as const;

export function createX11Locks(x: Connection): LockPort {
  const setOwner = (name: LockName, window: number): void =>
    x.tell(X.SetSelectionOwner, [window, x.atom(SELECTION[name]), 0]);

  return {
    // Anyone may take a selection, so checking its owner and taking it have to be one step.
    tryAcquire: (name) =>
      x.exclusively(() => {
        const unowned = x.call(X.GetSelectionOwner, [x.atom(SELECTION[name])])!.readUInt32LE(8) === 0;
        if (unowned) setOwner(name, x.hiddenWindow);
        return unowned;
      }),
    release(name) {
      setOwner(name, 0);
      x.flush();
    },
  };
}
