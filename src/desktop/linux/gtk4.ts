import { readFileSync } from 'node:fs';

/** GTK 4 begins no drag and drop within 100 ms of the press, and handles a move only at its next frame. */
const DRAG_DELAY_MS = 110;

export function dragDelayOf(pid: number | null): number {
  try {
    return readFileSync(`/proc/${pid}/maps`, 'latin1').includes('/libgtk-4.') ? DRAG_DELAY_MS : 0;
  } catch {
    return 0;
  }
}
