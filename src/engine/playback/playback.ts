import type { Point } from '../../contract.js';
import { throwIfAborted, type Clock } from '../../desktop/clock.js';
import { inputBlocked, need, type BackgroundPort, type InputPort, type Stroke } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { checkHand } from '../checks.js';
import type { Turn } from '../turn.js';
import { heldIn } from './held.js';
import type { Job, Op } from './job.js';
import { Sender } from './sender.js';
import { characterEvent } from './text.js';

/** The longest that playback goes without looking for an abort or a person's hand. */
const WATCH_MS = 18;
/** Later than this is a stall, which moves the deadlines after a pause instead of eating the pause. */
const STALL_MS = 20;
const PROGRESS_MS = 100;

const usesPointer = (op: Op): boolean => op.type === 'move' || op.type === 'button' || op.type === 'wheel';

/** Puts a job's steps on the clock. Each method gives the reason why it could not, if there is one. */
class Playback {
  private readonly sender: Sender;
  private readonly clock: Clock;
  private startMs: number;
  private at: Point | null;
  private reportedMs: number = -Infinity;
  /** The keys and the number of buttons that are down once the steps so far have been sent. */
  private readonly keysDown: Set<number>;
  private buttonsDown: number;

  constructor(
    private readonly turn: Turn,
    private readonly job: Job,
  ) {
    this.sender = new Sender(turn, job);
    this.clock = turn.desktop.clock;
    this.at = job.posted ?? turn.progress.trail.at(-1) ?? null;
    this.startMs = this.clock.now();
    const held = heldIn(turn.held.all, 0);
    this.keysDown = new Set(held.flatMap((press) => (press.type === 'key' ? press.code : [])));
    this.buttonsDown = held.filter(({ type }) => type === 'button').length;
  }

  run(): number[] | Refusal {
    const { sender, job } = this;
    const lastWatched = job.interruptible && !job.posted ? job.ops.findLastIndex(usesPointer) : -1;
    for (const [i, op] of job.ops.entries()) {
      const isDue = op.t === job.ops[i - 1]?.t;
      const refusal =
        this.prepare(op, i) ??
        (isDue ? null : (sender.flush() ?? this.waitUntil(op.t, i <= lastWatched))) ??
        (this.isOvertaken(op, job.ops[i + 1]) ? null : this.perform(op));
      if (refusal) return refusal;
    }
    return sender.flush() ?? sender.latenessMs;
  }

  /** Lets the target catch up where a step needs that. The steps that follow keep their distances. */
  private prepare(op: Op, index: number): Refusal | null {
    const { sender, job, turn } = this;
    if (job.posted) return null;
    const root = job.target?.root ?? null;
    const preparation =
      turn.pointerSync.before(job, index, this.cursor) ?? turn.clipboardSync.before(op, this.keysDown, root);
    if (!preparation) return null;
    const refusal = sender.flush() ?? preparation((at) => sender.add({ type: 'move', at }) ?? sender.flush());
    this.postponeTo(op);
    return refusal;
  }

  /** A move is left out if the next is due already, except in a drag, whose program needs to see moves on the way. */
  private isOvertaken(op: Op, next: Op | undefined): boolean {
    const isLate =
      op.type === 'move' && next?.type === 'move' && next.t > op.t && this.clock.now() >= this.startMs + next.t;
    if (!isLate) return false;
    this.sender.noteLateness();
    if (this.buttonsDown > 0) this.postponeTo(op);
    return this.buttonsDown === 0;
  }

  private postponeTo(op: Op): void {
    this.startMs = Math.max(this.startMs, this.clock.now() - op.t);
  }

  private readonly cursor = (): Point => (this.at ??= this.turn.desktop.screen.cursor());

  private waitUntil(t: number, watchHand: boolean): Refusal | null {
    const { clock, sender, turn } = this;
    this.startMs += sender.takeDelayMs();
    const dueMs = this.startMs + t;
    const watching = watchHand && turn.progress.trail.length > 0;
    // The last stretch is never short, so that it cannot be overslept.
    while (dueMs - clock.now() > WATCH_MS) {
      clock.sleepUntil(clock.now() + (WATCH_MS * 2) / 3);
      throwIfAborted();
      const refusal = watching ? checkHand(turn.desktop, turn.progress.trail) : null;
      if (refusal) return refusal;
    }
    clock.sleepUntil(dueMs);
    throwIfAborted();
    sender.expect(t > 0 ? dueMs : null, watching);
    return null;
  }

  private perform(op: Op): Refusal | null {
    const { sender, clock, cursor } = this;
    switch (op.type) {
      case 'move':
        return sender.add({ type: 'move', at: (this.at = op.at) });
      case 'button':
        this.buttonsDown = Math.max(0, this.buttonsDown + (op.down ? 1 : -1));
        return sender.add(
          { type: 'button', at: cursor(), button: op.button, down: op.down, count: op.count, retreat: op.retreat },
          op.aim,
        );
      case 'wheel':
        return sender.add({ type: 'wheel', at: cursor(), notches: op.notches }, op.aim);
      case 'key':
        this.keysDown[op.down ? 'add' : 'delete'](op.code);
        return sender.add({ type: 'key', code: op.code, down: op.down, steady: op.steady });
      case 'char':
        if (op.isLiteral) return sender.add({ type: 'char', codePoint: op.codePoint, down: op.down });
        return this.strike(op.codePoint, op.down);
      case 'text':
        for (const character of op.text) {
          const refusal = this.strike(character.codePointAt(0)!, true) ?? this.strike(character.codePointAt(0)!, false);
          if (refusal) return refusal;
        }
        return null;
      case 'pause': {
        const refusal = sender.flush();
        const lateMs = clock.now() - this.startMs - op.t;
        if (lateMs > STALL_MS) this.startMs += lateMs;
        return refusal;
      }
      case 'progress': {
        if (clock.now() - this.reportedMs < PROGRESS_MS) return null;
        const refusal = sender.flush();
        this.reportedMs = clock.now();
        if (!refusal) this.turn.tell({ done: op.done });
        return refusal;
      }
    }
  }

  private strike(codePoint: number, down: boolean): Refusal | null {
    return this.sender.add(characterEvent(codePoint, down, { posted: this.job.posted !== null }));
  }
}

/** Why a key or character of the job cannot be sent at all. */
function findUnsendable({ cannotSend }: InputPort, { ops, posted }: Job): Refusal | null {
  if (!cannotSend || posted) return null;
  const strokeOf = (codePoint: number): Stroke => characterEvent(codePoint, true, { posted: false });
  for (const op of ops) {
    const text =
      op.type === 'text' ? [...new Set(op.text)].map((character) => strokeOf(character.codePointAt(0)!)) : [];
    for (const stroke of op.type === 'key' ? [op] : op.type === 'char' ? [strokeOf(op.codePoint)] : text) {
      const refusal = cannotSend(stroke);
      if (refusal) return refusal;
    }
  }
  return null;
}

/** Plays a job against absolute deadlines, and tells how late its timed steps were if the job asks. */
export function play(turn: Turn, job: Job): number[] | Refusal {
  if (!job.posted && job.ops.some(usesPointer)) turn.desktop.input.beforeMotion?.();
  const result = findUnsendable(turn.desktop.input, job) ?? new Playback(turn, job).run();
  if (isRefusal(result)) return result;
  const refusal = turn.desktop.input.confirm();
  if (refusal) return refusal;
  turn.desktop.input.finish();
  turn.pointerSync.waitForDrop();
  turn.clipboardSync.waitForPaste();
  return result;
}

export function postMessage({ desktop }: Turn, ...message: Parameters<BackgroundPort['postMessage']>): Refusal | null {
  if (need(desktop, 'background').postMessage(...message)) return null;
  return inputBlocked(
    'Windows refused the message. The target may be elevated or hung, or the message may carry a pointer',
  );
}
