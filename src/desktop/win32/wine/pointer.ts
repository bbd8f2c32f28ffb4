import type { Point } from '../../../contract.js';
import { samePoint } from '../../../geometry.js';
import { nowMs } from '../../../timers.js';
import type { Observed } from '../../ports/index.js';
import { physically } from '../dpi.js';
import { user32 } from '../libs/index.js';
import { isWine } from './detect.js';

/** Wine goes back to X for the cursor once that has rested for 100 ms. */
const PAUSE_MS = 80;

export const followPointerUnderWine = (): WinePointer | null => (isWine() ? new WinePointer() : null);

/** Wine leaves the X pointer behind when an injected move passes a hook, and later reads the cursor from there. */
export class WinePointer {
  private dragging: boolean = false;
  private missed: { at: Point; atMs: number } | null = null;

  /** To be called in the hook, before Wine has made the move. */
  follow(event: Observed['event']): void {
    if (event.type === 'button') this.dragging = event.down;
    if (event.type !== 'move') return;
    // Setting the cursor where Wine has it already would not reach X.
    if (this.missed && samePoint(this.missed.at, event.at)) return;
    // The X server echoes this, and a late echo would shift the end of a drag.
    this.missed = this.dragging ? { at: event.at, atMs: nowMs() } : null;
    if (!this.dragging) user32.SetCursorPos(event.at.x, event.at.y);
  }

  /** Makes up for a drag that has ended, unless it has moved within `pauseMs`. */
  catchUp(pauseMs: number = PAUSE_MS): void {
    const { missed } = this;
    if (!missed || this.dragging || nowMs() - missed.atMs < pauseMs) return;
    this.missed = null;
    const { x, y } = missed.at;
    // Wine tells X only of a change.
    physically(() => [x ^ 1, x].forEach((column) => user32.SetCursorPos(column, y)));
  }
}
