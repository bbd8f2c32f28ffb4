import type { Point } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { SELECTION, askOwner, createOwnerWindow } from './selections.js';
import { Connection } from './wire/connection.js';
import { EVENT, X } from './wire/protocol.js';
import { fake } from './wire/xtest.js';

/** Hosts that take turns would otherwise open and end a connection for each move. */
const RETRY_MS = 1000;

/**
 * The right to move the cursor without taking the turn, which costs a server grab and a second write.
 * It belongs to a connection of its own, which any other host ends as it takes the turn. The server carries out
 * nothing from an ended connection, so no move can fall into another's action, however late its sender runs.
 */
export class WarpLease {
  private held: { connection: Connection; window: number } | null = null;
  private retryAtMs: number = 0;

  constructor(private readonly display: string) {}

  /** The server gives an ended connection's ids to the next one, so the same id alone proves nothing. */
  isOurs(window: number): boolean {
    return this.held?.window === window && this.held.connection.isOpen();
  }

  /** Whether the server has made the move. */
  tryWarp(at: Point): boolean {
    if (!this.held && performance.now() < this.retryAtMs) return false;
    try {
      if (this.held || this.acquire()) {
        fake(this.held!.connection, EVENT.MotionNotify, 0, at);
        this.held!.connection.sync();
        return true;
      }
    } catch (error) {
      if (!(error instanceof MousewrightError && error.code === 'NO_DESKTOP')) throw error;
    }
    this.close();
    this.retryAtMs = performance.now() + RETRY_MS;
    return false;
  }

  close(): void {
    this.held?.connection.close();
    this.held = null;
  }

  private acquire(): boolean {
    const x = new Connection(this.display);
    const window = createOwnerWindow(x);
    this.held = { connection: x, window };
    x.grabServer();
    const owners = [askOwner(x, 'turn'), askOwner(x, 'warp')].map((read) => read());
    const free = owners.every((owner) => owner === 0);
    if (free) x.tell(X.SetSelectionOwner, [window, x.atom(SELECTION.warp), 0]);
    x.flush();
    return free;
  }
}
