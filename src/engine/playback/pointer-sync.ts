import type { Hwnd, MouseButton, Point } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import { FRAME_MS, type Desktop, type SyncPort } from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import { samePoint } from '../../geometry.js';
import type { Job } from './job.js';

/** A program that is busy for longer is left to read its input late. Each event still carries its own place. */
export const READ_LIMIT_MS = 1000;
/** The last press of an earlier action is no longer waited for at this age. */
const STALE_MS = 5000;
/** No toolkit begins drag and drop within this distance of the press. */
const DRAG_THRESHOLD_PX = 3;
/** A program may begin its drag only at a later move than the first one past the threshold. */
const LEAD_IN_MOVES = 3;
const NUDGE_LIMIT_MS = 500;
/** Some programs take two presses within this time for a double click, whatever the system's setting. */
const DOUBLE_CLICK_MS = 500;
/** Programs slide their items into place after a drop, and some lose a drag that begins meanwhile. */
const DROP_ANIMATION_MS = 500;
/** Events are stamped in whole milliseconds. */
const CLICK_GAP_MS = 2;
/** On a busy machine, events that are sent less than this apart can still be handled together. */
const SURE_GAP_MS = 30;

interface ButtonEvent {
  readonly at: Point;
  readonly root: Hwnd | null;
  readonly timeMs: number;
}

interface Press extends ButtonEvent {
  isDragging(source: Hwnd): boolean;
}

/** Work to do before a step, once all earlier steps have been sent. `move` sends one more move. */
export type Preparation = (move: (at: Point) => Refusal | null) => Refusal | null;

const inTurn = (first: Preparation | null, second: Preparation | null): Preparation | null =>
  first && second ? (move) => first(move) ?? second(move) : (first ?? second);

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Whether the job carries the press at `index` away from its place `at`. A locator's drag goes on in its next job. */
function beginsDrag({ ops }: Job, index: number, at: Point): boolean {
  for (let i = index + 1; i < ops.length; i++) {
    const op = ops[i]!;
    if (op.type === 'button') return false;
    if (op.type === 'move' && distance(op.at, at) > DRAG_THRESHOLD_PX) return true;
  }
  return 'retreat' in ops[index]! && ops[index].retreat === true;
}

/** Where the moves from `index` on end, before any other button event. */
function endOfMoves({ ops }: Job, index: number): Point {
  const rest = ops.slice(index);
  const button = rest.findIndex(({ type }) => type === 'button');
  return (button < 0 ? rest : rest.slice(0, button)).findLast((op) => op.type === 'move')!.at;
}

/** A first point of a drag: `alongPx` on the way to `to`, and at least `clearancePx` beside that. */
function leadIn(from: Point, to: Point, alongPx: number, clearancePx: number): Point {
  const [along, across] =
    Math.abs(to.x - from.x) > Math.abs(to.y - from.y) ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const point = { ...from };
  point[along] += Math.sign(to[along] - from[along]) * alongPx;
  const asidePx = from[across] - to[across];
  if (Math.abs(asidePx) < clearancePx) point[across] = to[across] + (asidePx < 0 ? -clearancePx : clearancePx);
  return point;
}

/** Keeps the pointer from running ahead of the program that it works. It outlives an action. */
export class PointerSync {
  /** The latest press, release or wheel notch, until the pointer has left its place. */
  private unread: ButtonEvent | null = null;
  /** The latest press, until the pointer has carried it past the threshold of a drag. */
  private unmoved: Press | null = null;
  /** The windows of a drag and drop, from its release until they have finished it. */
  private dropping: readonly Hwnd[] = [];
  private droppedMs: number = -Infinity;
  /** The latest press once it has been released. Its time is no earlier than the press. */
  private lastPress: (ButtonEvent & { wasDrag: boolean; job: object }) | null = null;
  private readonly presses: Map<MouseButton, Press> = new Map();

  constructor(private readonly desktop: Desktop) {}

  /** `cursor` gives where the pointer is before the job's step at `index`. */
  before(job: Job, index: number, cursor: () => Point): Preparation | null {
    const [op, root] = [job.ops[index]!, job.target?.root ?? null];
    const { sync, clock } = this.desktop;
    if (!sync) return null;
    if (op.type === 'move') return inTurn(this.beforeMove(sync, op.at), this.beforeDrag(sync, job, index, op.at));
    if (op.type !== 'button' && op.type !== 'wheel') return null;
    const event = (this.unread = { at: cursor(), root, timeMs: clock.now() });
    if (op.type === 'wheel') return null;
    this.unmoved = null;
    if (!op.down) return this.beforeRelease(sync, job, op.button, event.at);
    this.unmoved = { ...event, isDragging: sync.watchForDrag() };
    this.presses.set(op.button, this.unmoved);
    return inTurn(this.beforePress(job, index, event.at), this.beforeNextDrag(job, index, event.at));
  }

  /** A drop goes on after the release: the destination fetches the data, and the source then removes what has moved. */
  waitForDrop(): void {
    const { dropping } = this;
    const { sync, clock } = this.desktop;
    this.dropping = [];
    for (const root of dropping) {
      sync!.waitUntilIdle(root, NUDGE_LIMIT_MS);
      sync!.waitUntilAtRest?.(root, NUDGE_LIMIT_MS);
      this.droppedMs = clock.now();
    }
  }

  /**
   * Programs take two presses in one place for a double click, which selects by words and begins no drag and drop.
   * So a drag keeps its distance from other presses, unless one job asks for a click and then a drag.
   */
  private beforePress(job: Job, index: number, at: Point): Preparation | null {
    const { lastPress } = this;
    const { clock, input } = this.desktop;
    this.lastPress = null;
    if (!lastPress || distance(lastPress.at, at) > 2 * DRAG_THRESHOLD_PX) return null;
    if (!lastPress.wasDrag && lastPress.job === job) return this.beforeNextClick(lastPress.timeMs);
    if (!lastPress.wasDrag && !beginsDrag(job, index, at)) return null;
    const dueMs = lastPress.timeMs + Math.max(DOUBLE_CLICK_MS, input.doubleClick().timeMs);
    return () => (waitFor(clock, dueMs - clock.now(), () => false), null);
  }

  private beforeNextDrag(job: Job, index: number, at: Point): Preparation | null {
    const { clock } = this.desktop;
    const dueMs = this.droppedMs + DROP_ANIMATION_MS;
    if (clock.now() >= dueMs || !beginsDrag(job, index, at)) return null;
    return () => (waitFor(clock, dueMs - clock.now(), () => false), null);
  }

  /** Some programs take a press that has the time stamp of the one before for a copy of it, and see no double click. */
  private beforeNextClick(releasedMs: number): Preparation | null {
    const { clock, input } = this.desktop;
    if (clock.now() - releasedMs > SURE_GAP_MS) return null;
    return () => input.confirm() ?? (clock.sleepUntil(clock.now() + CLICK_GAP_MS), null);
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
      this.waitForDrop();
      return refusal;
    };
  }

  /** A program that measures a drop from where it has seen the drag begin gets a beginning that is clear of the drop. */
  private beforeDrag(sync: SyncPort, job: Job, index: number, to: Point): Preparation | null {
    const press = this.unmoved;
    if (!press || !sync.dropClearancePx || distance(press.at, to) <= DRAG_THRESHOLD_PX) return null;
    this.unmoved = null;
    const source = press.root ?? sync.windowAt(press.at);
    const clearancePx = source === null ? 0 : sync.dropClearancePx(source);
    if (source === null || clearancePx === 0) return null;
    return (move) => {
      const end = endOfMoves(job, index);
      for (let count = 1; count <= LEAD_IN_MOVES && !press.isDragging(source); count++) {
        const refusal = move(leadIn(press.at, end, DRAG_THRESHOLD_PX + count, clearancePx));
        if (refusal) return refusal;
        // A move that has been read can wait for the program's next frame, and a later move would then replace it.
        sync.waitUntilIdle(source, READ_LIMIT_MS);
        sync.waitUntilAtRest?.(source, READ_LIMIT_MS);
      }
      return null;
    };
  }

  private beforeRelease(sync: SyncPort, job: Job, button: MouseButton, at: Point): Preparation | null {
    const press = this.presses.get(button);
    this.presses.delete(button);
    if (!press) return null;
    const [dx, dy] = [press.at.x - at.x, press.at.y - at.y];
    const wasDrag = Math.hypot(dx, dy) > DRAG_THRESHOLD_PX;
    const noteRelease = (): void =>
      void (this.lastPress = { ...press, timeMs: this.desktop.clock.now(), wasDrag, job });
    noteRelease();
    if (!wasDrag) return null;
    const stepBack =
      Math.abs(dx) > Math.abs(dy) ? { x: at.x + Math.sign(dx), y: at.y } : { x: at.x, y: at.y + Math.sign(dy) };
    return (move) => {
      const source = press.root ?? sync.windowAt(press.at);
      if (source === null) return null;
      sync.waitUntilIdle(source, READ_LIMIT_MS);
      const { clock } = this.desktop;
      const delayMs = sync.dragDelayMs?.(source) ?? 0;
      /** A program with such a delay also keeps each move back until its next frame. */
      function waitUntilHandled(root: Hwnd): void {
        sync.waitUntilIdle(root, NUDGE_LIMIT_MS);
        if (delayMs === 0) return;
        waitFor(clock, 2 * FRAME_MS, () => false);
        sync.waitUntilIdle(root, NUDGE_LIMIT_MS);
      }
      if (delayMs > 0) waitFor(clock, delayMs, () => false);
      // Some programs begin their drag only at the move after the one that has called for it.
      const failure = move(at);
      if (!failure) waitUntilHandled(source);
      if (failure || !press.isDragging(source)) return failure;
      noteRelease();
      const destination = sync.windowAt(at) ?? source;
      // The source tells the destination of each move, and then has to hear its answer.
      const programs = destination === source ? [source] : [source, destination, source];
      // A program that has begun its drag late needs moves after that: to find the destination, and to hear that it accepts.
      for (const point of [stepBack, at, at]) {
        const refusal = move(point);
        if (refusal) return refusal;
        for (const root of programs) waitUntilHandled(root);
      }
      this.dropping = programs;
      return null;
    };
  }
}
