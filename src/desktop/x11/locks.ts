import type { LockName, Locks } from '../desktop.js';
import { SELECTION, askOwner, createOwnerWindow } from './selections.js';
import type { WarpLease } from './warp-lease.js';
import type { Connection } from './wire/connection.js';
import { X } from './wire/protocol.js';

/** A lock is a selection. */
export function createX11Locks(x: Connection, lease: WarpLease): Locks {
  const owner = createOwnerWindow(x);
  const setOwner = (name: LockName, window: number): void =>
    x.tell(X.SetSelectionOwner, [window, x.atom(SELECTION[name]), 0]);

  return {
    tryAcquire(name) {
      // Anyone may take a selection, so looking and acting have to be one step.
      x.grabServer();
      const [holder, warper] = [askOwner(x, name), askOwner(x, 'warp')].map((read) => read());
      if (holder === 0) {
        setOwner(name, owner);
        if (name === 'turn' && warper && !lease.isOurs(warper)) x.tell(X.KillClient, [warper]);
      }
      x.flush();
      return holder === 0;
    },
    release(name) {
      setOwner(name, 0);
      x.flush();
    },
    tryWarp: (at) => lease.tryWarp(at),
  };
}
