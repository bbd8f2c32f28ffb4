import type { Hwnd, Point } from '../../contract.js';

/** Waits for programs to catch up with their input. Each wait ends silently at its limit, or if the window has gone. */
export interface SyncPort {
  /** The top-level window at a screen point, other than the icon of a drag. */
  windowAt(at: Point): Hwnd | null;
  /** Waits until the window has read the input sent so far. */
  waitUntilRead(root: Hwnd, limitMs: number): void;
  /** Also waits for the processes that the program passes its input on to, as a browser does. */
  waitUntilIdle(root: Hwnd, limitMs: number): void;
  /** Waits until no thread of the program has work, such as a file to write. */
  waitUntilAtRest?(root: Hwnd, limitMs: number): void;
  /** For how long after it has read a press the program begins no drag and drop. */
  dragDelayMs?(source: Hwnd): number;
  /** The program ignores a drop that is nearer than this, along either axis, to where it has seen the drag begin. */
  dropClearancePx?(source: Hwnd): number;
  /** To be called before a press. The result tells whether `source` may have begun drag and drop since. */
  watchForDrag(): (source: Hwnd) => boolean;
}

/** A browser handles input once a frame, so a moment without work proves nothing until it has recurred this often. */
export const IDLE_FRAMES = 3;
export const FRAME_MS = 17;
