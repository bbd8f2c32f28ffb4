import type { Hwnd, MouseButton, Point } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import type { Desktop, SyncPort } from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import { samePoint } from '../../geometry.js';
import type { Op } from './job.js';

/** A program that is busy for longer is left to read its input late. Each event still carries its own place. */
export const READ_LIMIT_MS = 1000;
/** The last press of an earlier action is no longer waited for at this age. */
const STALE_MS = 5000;
/** No toolkit begins drag and drop within this distance of the press. */
const DRAG_THRESHOLD_PX = 3;
const NUDGE_LIMIT_MS = 500;
/** Chromium's own, whatever the system's. */
const DOUBLE_CLICK_MS = 500;

interface ButtonEvent {
  readonly at: Point;
  readonly root: Hwnd | null;
  readonly timeMs: number;
}

/** What has to be done before a step, once all earlier steps have been sent. `move` sends one more move. */
export type Preparation = (move: (at: Point) => Refusal | null) => Refusal | null;

/** Keeps the pointer from running ahead of the program that it works. It outlives an action. */
export class PointerSync {
  /** The latest press, release or wheel notch, until the pointer has left its place. */
  private unread: ButtonEvent | null = null;
  /** The latest press, if it has become drag and drop. Its time is no earlier than the press. */
  private lastDrag: ButtonEvent | null = null;
  private readonly presses: Map<MouseButton, ButtonEvent & { isDragging(source: Hwnd): boolean }> = new Map();

  constructor(private readonly desktop: Desktop) {}

  /** `cursor` gives where the pointer is before the step, and `root` is the job's window. */
  before(op: Op, cursor: () => Point, root: Hwnd | null): Preparation | null {
    const { sync, clock } = this.desktop;
    if (!sync) return null;
    if (op.type === 'move') return this.beforeMove(sync, op.at);
    if (op.type !== 'button' && op.type !== 'wheel') return null;
    const event = (this.unread = { at: cursor(), root, timeMs: clock.now() });
    if (op.type === 'wheel') return null;
    if (!op.down) return this.beforeRelease(sync, op.button, event.at);
    this.presses.set(op.button, { ...event, isDragging: sync.watchForDrag() });
    return this.beforePress(event.at);
  }

  /** Chromium takes a press at the start of a recent drag for a double click, from which it begins no drag. */
  private beforePress(at: Point): Preparation | null {
    const { lastDrag } = this;
    const { clock, input } = this.desktop;
    this.lastDrag = null;
    if (!lastDrag || Math.hypot(lastDrag.at.x - at.x, lastDrag.at.y - at.y) > 2 * DRAG_THRESHOLD_PX) return null;
    const dueMs = lastDrag.timeMs + Math.max(DOUBLE_CLICK_MS, input.doubleClick().timeMs);
    return () => (waitFor(clock, dueMs - clock.now(), () => false), null);
  }

  /**
   * While a window manager holds a press back, a later move shifts the release behind it. And a program that handles
   * a click may ask where the pointer is, as for a menu's place.
   */
  private beforeMove(sync: SyncPort, to: Point): Preparation | null {
    const { unread } = this;
    const { input, clock } = this.desktop;
    if (!unread || samePoint(unread.at, to)) return null;
    this.unread = null;
    if (clock.now() - unread.timeMs > STALE_MS) return null;
    return () => {
      const refusal = input.confirm();
      const root = refusal ? null : (unread.root ?? sync.windowAt(unread.at));
      if (root !== null) sync.waitUntilRead(root, READ_LIMIT_MS);
      return refusal;
    };
  }

  private beforeRelease(sync: SyncPort, button: MouseButton, at: Point): Preparation | null {
    const press = this.presses.get(button);
    this.presses.delete(button);
    if (!press) return null;
    const [dx, dy] = [press.at.x - at.x, press.at.y - at.y];
    if (Math.hypot(dx, dy) <= DRAG_THRESHOLD_PX) return null;
    const stepBack =
      Math.abs(dx) > Math.abs(dy) ? { x: at.x + Math.sign(dx), y: at.y } : { x: at.x, y: at.y + Math.sign(dy) };
    return (move) => {
      const source = press.root ?? sync.windowAt(press.at);
      if (source === null) return null;
      sync.waitUntilIdle(source, READ_LIMIT_MS);
      // Firefox and GTK begin their drag only at the move after the one that has called for it.
      const failure = move(at);
      if (!failure) sync.waitUntilIdle(source, NUDGE_LIMIT_MS);
      if (failure || !press.isDragging(source)) return failure;
      this.lastDrag = { ...press, timeMs: this.desktop.clock.now() };
      const destination = sync.windowAt(at) ?? source;
      // The source tells the destination of each move, and then has to hear its answer.
      const programs = destination === source ? [source] : [source, destination, source];
      // A program that has begun its drag late needs moves after that: to find the destination, and to hear that it accepts.
      for (const point of [stepBack, at, at]) {
        const refusal = move(point);
        if (refusal) return refusal;
        for (const root of programs) sync.waitUntilIdle(root, NUDGE_LIMIT_MS);
      }
      return null;
    };
  }
}
