import type { Hwnd } from '../../contract.js';
import { sendUnchecked, unlessGone, type Desktop, type RawEvent } from '../../desktop/ports/index.js';
import type { DistributiveOmit } from '../../types.js';

export type Press = Extract<RawEvent, { down: boolean }>;

/** A key or button that is down, and the window that it was posted to, or 0. */
export interface Hold {
  readonly press: Press;
  readonly hwnd: Hwnd;
}

/** The same for a press and its release. */
export const pressId = (press: DistributiveOmit<Press, 'at'>): string =>
  `${press.type} ${press.type === 'button' ? press.button : press.type === 'key' ? press.code : press.codePoint}`;

export const heldIn = (holds: readonly Hold[], hwnd: Hwnd): Press[] =>
  holds.flatMap((hold) => (hold.hwnd === hwnd ? [hold.press] : []));

/** All that one host holds down. */
export class Held {
  private readonly holds: Map<string, Hold> = new Map();

  /** Oldest first. */
  get all(): Hold[] {
    return [...this.holds.values()];
  }

  /** Notes an event that was injected (`hwnd` 0) or posted. */
  note(event: RawEvent, hwnd: Hwnd): void {
    if (!('down' in event)) return;
    const id = `${hwnd} ${pressId(event)}`;
    if (!event.down) this.holds.delete(id);
    else if (!this.holds.has(id)) this.holds.set(id, { press: event, hwnd });
  }

  /** Releases everything, newest first, where the cursor is. What the system refuses stays noted. */
  releaseAll({ background, input, screen }: Desktop): void {
    for (const { press, hwnd } of this.all.reverse()) {
      attempt(() => {
        const up = { ...press, down: false };
        const back: RawEvent[] = up.type === 'button' && up.retreat ? [{ type: 'move', at: up.at }] : [];
        const released = hwnd
          ? (unlessGone(() => background!.post(hwnd, up, heldIn(this.all, hwnd))) ?? true)
          : sendUnchecked(input, [...back, up.type === 'button' && !up.retreat ? { ...up, at: screen.cursor() } : up]);
        if (released) this.note(up, hwnd);
      });
    }
  }
}

/** A failure in one step of tidying up must not stop the other steps, nor hide the error that led here. */
export function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // A press stays noted, and the next release tries again.
  }
}
