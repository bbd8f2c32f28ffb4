import type { Point, Rect } from '../contract.js';
import type { Desktop, RawEvent } from '../desktop/desktop.js';
import { MousewrightError } from '../errors.js';
import { samePoint } from '../geometry.js';
import { checkAim, checkFocus, checkNotBlocked, checkNotInterrupted, inputBlocked } from './checks.js';
import type { Job, Op, Outcome } from './job.js';
import { characterEvent } from './text.js';
import type { SharedState } from './threads/shared-state.js';
import { toFailure } from './threads/thread.js';

/** The longest that playback goes without looking for an abort or a person's hand. */
const WATCH_MS = 18;
/** Later than this is a stall, which moves the deadlines after a pause instead of eating the pause. */
const STALL_MS = 20;
const BATCH_EVENTS = 64;
const TRAIL_POINTS = 16;
const PROGRESS_MS = 100;

const usesPointer = (op: Op): boolean => op.type === 'move' || op.type === 'button' || op.type === 'wheel';

class Playback {
  readonly outcome: Outcome;
  private batch: RawEvent[] = [];
  private startMs: number = 0;
  /** When the first event of the batch was due, if it had to wait for that. */
  private dueMs: number | null = null;
  private at: Point | null;
  /** The point that the checks have cleared for this batch. */
  private cleared: Point | null = null;
  private keysCleared: boolean = false;
  /** The focus was checked on a frozen desktop, so it holds for the whole batch. Otherwise each key has its own check. */
  private focusHeld: boolean = false;
  private reportedMs: number = -Infinity;

  constructor(
    private readonly desktop: Desktop,
    private readonly shared: SharedState,
    private readonly job: Job,
    private readonly onProgress: (done: number) => void,
  ) {
    this.outcome = { failure: null, pressed: false, point: null, trail: [...job.trail], latenessMs: [] };
    this.at = job.posted ?? job.trail.at(-1) ?? null;
  }

  run(): void {
    const { ops, interruptible, posted } = this.job;
    const { clock } = this.desktop;
    const lastWatched = interruptible && !posted ? ops.findLastIndex(usesPointer) : -1;
    this.startMs = clock.now();
    ops.forEach((op, i) => {
      if (op.t !== ops[i - 1]?.t) {
        this.flush();
        this.waitUntil(this.startMs + op.t, i <= lastWatched);
        this.dueMs = op.t > 0 ? this.startMs + op.t : null;
      } else if (this.batch.length >= BATCH_EVENTS) this.flush();

      const next = ops[i + 1];
      const overtaken =
        op.type === 'move' && next?.type === 'move' && next.t > op.t && clock.now() >= this.startMs + next.t;
      if (!overtaken) this.perform(op);
      else this.noteLateness();
    });
    this.flush();
  }

  private waitUntil(timeMs: number, watchCursor: boolean): void {
    const { clock } = this.desktop;
    do {
      const nowMs = clock.now();
      // The last stretch is never short, so that it cannot be overslept.
      clock.sleepUntil(timeMs - nowMs > WATCH_MS ? nowMs + (WATCH_MS * 2) / 3 : timeMs);
      this.checkNotCancelled();
      if (watchCursor && this.outcome.trail.length > 0) checkNotInterrupted(this.desktop, this.outcome.trail);
    } while (clock.now() < timeMs);
  }

  private perform(op: Op): void {
    switch (op.type) {
      case 'move':
        this.at = op.at;
        return void this.batch.push({ type: 'move', at: op.at });
      case 'button':
        return void this.pushAimed(op.aim, (at) => ({
          type: 'button',
          at,
          button: op.button,
          down: op.down,
          count: op.count,
        }));
      case 'wheel':
        return void this.pushAimed(op.aim, (at) => ({ type: 'wheel', at, notches: op.notches }));
      case 'key':
        return this.pushKey({ type: 'key', code: op.code, down: op.down });
      case 'char':
        return this.pushCharacter(op.codePoint, op.down);
      case 'text':
        for (const character of op.text) {
          if (this.batch.length >= BATCH_EVENTS) this.flush();
          this.pushCharacter(character.codePointAt(0)!, true);
          this.pushCharacter(character.codePointAt(0)!, false);
        }
        return;
      case 'pause': {
        this.flush();
        const lateMs = this.desktop.clock.now() - this.startMs - op.t;
        if (lateMs > STALL_MS) this.startMs += lateMs;
        return;
      }
      case 'progress':
        if (this.desktop.clock.now() - this.reportedMs < PROGRESS_MS) return;
        this.flush();
        this.reportedMs = this.desktop.clock.now();
        return this.onProgress(op.done);
    }
  }

  private pushAimed(aim: Rect | undefined, make: (at: Point) => RawEvent): void {
    const at = (this.at ??= this.desktop.screen.cursor());
    if (aim && !(this.cleared && samePoint(this.cleared, at))) {
      // An earlier press can change what lies here.
      if (this.batch.some((event) => event.type !== 'move')) this.flush();
      this.desktop.input.freeze?.();
      checkAim(this.desktop, this.job.target!, aim, at);
      this.cleared = at;
    }
    this.batch.push(make(at));
  }

  private pushCharacter(codePoint: number, down: boolean): void {
    this.pushKey(characterEvent(codePoint, down, { posted: this.job.posted !== null }));
  }

  private pushKey(event: RawEvent): void {
    const { desktop } = this;
    const { target, posted } = this.job;
    if ('down' in event && event.down && !posted) {
      if (!this.keysCleared) checkNotBlocked(desktop, target?.root ?? desktop.windows.foreground(), null);
      this.keysCleared = true;
      if (target && !this.focusHeld) {
        this.flush();
        desktop.input.freeze?.();
        checkFocus(desktop, target);
        this.focusHeld = desktop.input.freeze !== undefined;
      }
    }
    this.batch.push(event);
  }

  private flush(): void {
    const { batch, outcome } = this;
    if (batch.length === 0) return;
    this.batch = [];
    this.cleared = null;
    this.focusHeld = false;
    this.checkNotCancelled();
    this.noteLateness();
    const sent = this.job.posted ? this.post(batch) : this.inject(batch);
    for (const event of batch.slice(0, sent)) {
      if ('at' in event) outcome.trail.push(event.at);
      if (event.type === 'wheel' || ('down' in event && event.down)) outcome.pressed = true;
      if (event.type === 'button' && event.down) outcome.point = event.at;
    }
    outcome.trail.splice(0, outcome.trail.length - TRAIL_POINTS);
    if (sent < batch.length) {
      throw inputBlocked(
        `the system took ${sent} of ${batch.length} events. The desktop may be locked, the target elevated or hung, or another program may block input`,
      );
    }
  }

  private inject(batch: readonly RawEvent[]): number {
    let sent: number;
    try {
      sent = this.desktop.input.send(batch);
    } catch (error) {
      // Any of the presses may have gone in. A needless release does no harm.
      const presses = batch.filter((event) => 'down' in event && event.down);
      for (const press of presses) this.shared.note(press, 0);
      this.outcome.pressed ||= presses.length > 0;
      throw error;
    }
    for (const event of batch.slice(0, sent)) this.shared.note(event, 0);
    return sent;
  }

  private post(batch: readonly RawEvent[]): number {
    const { hwnd } = this.job.target!;
    for (const [i, event] of batch.entries()) {
      if (!this.desktop.background!.post(hwnd, event, this.shared.heldIn(hwnd))) return i;
      this.shared.note(event, hwnd);
    }
    return batch.length;
  }

  private noteLateness(): void {
    if (this.job.measure && this.dueMs !== null) this.outcome.latenessMs.push(this.desktop.clock.now() - this.dueMs);
    this.dueMs = null;
  }

  private checkNotCancelled(): void {
    if (this.shared.cancelled)
      throw new MousewrightError('ABORTED', 'The action was stopped by the panic key, or by a signal to the process.');
  }
}

/** Plays a job against absolute deadlines, blocking the thread. A failure releases what is down, without waiting for the host. */
export function playJob(desktop: Desktop, shared: SharedState, job: Job, onProgress: (done: number) => void): Outcome {
  const playback = new Playback(desktop, shared, job, onProgress);
  try {
    try {
      playback.run();
    } catch (error) {
      playback.outcome.failure = toFailure(error);
      // After WINDOW_MOVED the host may aim again, and a Shift-click must not go on without its Shift.
      if (playback.outcome.failure.code !== 'WINDOW_MOVED') shared.releaseAll(desktop);
    }
    desktop.input.finish();
  } catch (error) {
    playback.outcome.failure ??= toFailure(error);
  }
  return playback.outcome;
}
