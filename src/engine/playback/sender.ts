import type { Hwnd, Point, Rect } from '../../contract.js';
import { throwIfAborted } from '../../desktop/clock.js';
import { inputBlocked, isPress, need, type PointerInput, type RawEvent } from '../../desktop/ports/index.js';
import { sidesOf, VK } from '../../desktop/virtual-keys.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { clamp, grow, samePoint, topLeft } from '../../geometry.js';
import { checkAim, checkFocus, checkHand, strayCursor } from '../checks.js';
import { PressGuard } from '../resolve/press-guard.js';
import type { Turn } from '../turn.js';
import { heldIn } from './held.js';
import type { Job } from './job.js';
import { KeyGuard } from './key-guard.js';

const BATCH_EVENTS = 64;
/** A control's sensitive area can reach this far beyond its box. */
const CLEARANCE_PX = 6;
const TRAIL_POINTS = 16;
const QUIET_MODIFIERS = [VK.Shift, VK.Ctrl].flatMap(sidesOf);

/** Gathers the events that are due together into batches, and sends each straight after its check. */
export class Sender {
  readonly latenessMs: number[] = [];
  private batch: RawEvent[] = [];
  /** Where the batch's presses are, and the client rect that they have to land in. */
  private pressPoint: { at: Point; aim: Rect | undefined } | null = null;
  private dueMs: number | null = null;
  private watchHand: boolean = false;
  private readonly pressGuard: PressGuard | undefined;
  private readonly keyGuard: KeyGuard | undefined;
  private checked: boolean = false;
  /** Set while the target has been lost on the way, perhaps to hovering. The press decides. */
  private isInDoubt: boolean = false;
  /** How long the job has been held up since its player last looked. */
  private heldUpMs: number = 0;

  constructor(
    private readonly turn: Turn,
    private readonly job: Job,
  ) {
    const { desktop, progress } = turn;
    this.keyGuard = job.keyTarget && new KeyGuard(desktop, job.keyTarget);
    this.pressGuard =
      job.located && new PressGuard(desktop, job.located, job.located.dragged ? { entered: false } : progress);
  }

  /** Tells when the next batch was due, if it had to wait, and whether to look for a hand on the mouse before it. */
  expect(dueMs: number | null, watchHand: boolean): void {
    [this.dueMs, this.watchHand] = [dueMs, watchHand];
  }

  add(event: RawEvent, aim?: Rect): Refusal | null {
    const [first] = this.batch;
    const at = 'at' in event && isPress(event) ? event.at : null;
    // An earlier press, or hovering, can change what lies at a press's point. A character's two halves stay together.
    const joinsMoves = (): boolean => !this.pressGuard?.hoversFirst && this.batch.every(({ type }) => type === 'move');
    const apart = at && (this.pressPoint ? !samePoint(this.pressPoint.at, at) : !joinsMoves());
    const full = this.batch.length >= BATCH_EVENTS && !('down' in event && !event.down);
    const refusal = first && (apart || full || 'at' in first !== 'at' in event) ? this.flush() : null;
    if (at) this.pressPoint = { at, aim };
    this.batch.push(event);
    return refusal;
  }

  flush(): Refusal | null {
    const { input } = this.turn.desktop;
    const { batch, job } = this;
    let refusal: Refusal | null = null;
    while (batch.length > 0 && !refusal) {
      throwIfAborted();
      if (job.posted) refusal = this.post(batch.splice(0));
      else {
        const ready = input.prepare(batch, job.target);
        if (isRefusal(ready)) return ready;
        const events = batch.splice(0, Math.min(ready, this.keyGuard?.countAllowed(batch) ?? ready));
        refusal = this.keyGuard?.check(events) ?? this.checkRelease(events) ?? this.inject(events);
      }
    }
    this.pressPoint = null;
    return refusal;
  }

  takeDelayMs(): number {
    const { heldUpMs } = this;
    this.heldUpMs = 0;
    return heldUpMs;
  }

  noteLateness(): void {
    if (this.job.measure && this.dueMs !== null) this.latenessMs.push(this.turn.desktop.clock.now() - this.dueMs);
    this.dueMs = null;
  }

  private inject(events: readonly RawEvent[], mayStepAside: boolean = true): Refusal | null {
    const { desktop, progress } = this.turn;
    const { watchHand, pressGuard } = this;
    this.watchHand = false;
    const asks = pressGuard?.asksProgram;
    const lost = asks && this.checkTarget(events);
    if (lost) return lost;
    const checkPixels = (): Refusal | 'hovered' | null | undefined => {
      if (this.isInDoubt) return events.some(isPress) ? 'hovered' : null;
      const refusal = this.checkTarget(events);
      if (!refusal || !pressGuard!.mayBeHovered || !mayStepAside) return refusal;
      this.isInDoubt = !events.some(isPress) && this.job.ops.some(({ type }) => type === 'button');
      return this.isInDoubt ? null : 'hovered';
    };
    const outcome = desktop.input.atomically(() =>
      watchHand && strayCursor(desktop, progress.trail)
        ? 'stray'
        : ((asks ? null : checkPixels()) ?? this.check(events) ?? this.send(events)),
    );
    // Telling a hand from a late reading takes a while, which is not spent with the desktop held still.
    if (outcome === 'stray') return checkHand(desktop, progress.trail) ?? this.inject(events);
    return outcome === 'hovered' ? this.stepAside(events) : outcome;
  }

  /**
   * Only a look without the pointer tells a target that lights up under it from one that has gone out. So the pointer goes
   * back to where it has seen the target from. The last check, the move back and the press are then one batch.
   */
  private stepAside(events: readonly RawEvent[]): Refusal | null {
    const { input, clock, screen } = this.turn.desktop;
    const startMs = clock.now();
    const here = this.turn.progress.trail.at(-1) ?? screen.cursor();
    const { seenFrom } = this.job.located!;
    this.isInDoubt = false;
    if (!samePoint(here, seenFrom)) {
      const refusal = input.atomically(() => this.send([{ type: 'move', at: seenFrom }]));
      if (refusal) return refusal;
      this.pressGuard!.waitUntilUnhovered();
    }
    const [first] = events as [PointerInput];
    const batch: RawEvent[] = first.type === 'move' ? [...events] : [{ type: 'move', at: first.at }, ...events];
    const ready = input.prepare(events, this.job.target);
    this.heldUpMs += clock.now() - startMs;
    return isRefusal(ready) ? ready : this.inject(batch, false);
  }

  /** A button fires when it is released. If its row has become another since the press, the pointer leaves it first. */
  private checkRelease(events: readonly RawEvent[]): Refusal | null {
    const isRelease = events.some(({ type }) => type === 'button') && !events.some(isPress);
    const refusal = isRelease ? this.pressGuard?.checkRelease() : null;
    if (!refusal) return null;
    const away = topLeft(grow(this.job.located!.match.screen, CLEARANCE_PX));
    return this.turn.desktop.input.atomically(() => this.send([{ type: 'move', at: away }])) ?? refusal;
  }

  /** A step's target may change as it likes once the step has pressed it. A drag's destination may not. */
  private checkTarget(events: readonly RawEvent[]): Refusal | null | undefined {
    return this.turn.progress.pressed && !this.job.located?.dragged ? null : this.pressGuard?.check(events);
  }

  private check(events: readonly RawEvent[]): Refusal | null {
    const { desktop } = this.turn;
    const { pressPoint } = this;
    const { target } = this.job;
    const move = this.checked ? undefined : events.find((event) => event.type === 'move');
    this.checked = true;
    // A system that drops input drops moves too. A release is tried whatever stands against it.
    if (!events.some(isPress)) return move && events.length === 1 ? desktop.input.refusal(null, move.at) : null;
    const aim = this.job.located?.match.element?.traits?.estimatedBounds ? undefined : pressPoint?.aim;
    if (pressPoint)
      return aim ? checkAim(desktop, target!, aim, pressPoint.at) : desktop.input.refusal(null, pressPoint.at);
    return desktop.input.refusal(target, null) ?? (target && checkFocus(need(desktop, 'windows'), target));
  }

  private send(events: readonly RawEvent[]): Refusal | null {
    const { desktop, held, progress } = this.turn;
    throwIfAborted();
    this.noteLateness();
    const { before, after } = this.setAside(events);
    let sent: number;
    try {
      sent = clamp(desktop.input.send([...before, ...events, ...after]) - before.length, 0, events.length);
    } catch (error) {
      // Any of the presses may have gone in. A needless release does no harm.
      for (const press of events.filter(isPress)) held.note(press, 0);
      progress.pressed ||= events.some(isPress);
      throw error;
    }
    for (const event of events.slice(0, sent)) this.note(event, 0);
    return sent < events.length ? shortCount(sent, events) : null;
  }

  /** Lifts the modifiers that someone else holds, for the length of a batch that they would change. */
  private setAside(events: readonly RawEvent[]): Record<'before' | 'after', RawEvent[]> {
    const { desktop, held } = this.turn;
    // A click that is aimed at no window is the person's own, and may be meant as a Shift-click.
    if (!events.some(isPress) || (this.pressPoint && !this.pressPoint.aim)) return { before: [], after: [] };
    const ours = heldIn(held.all, 0).flatMap((press) => (press.type === 'key' ? [press.code] : []));
    const codes = desktop.input.othersModifiers(ours);
    const keys = (down: boolean): RawEvent[] => codes.map((code) => ({ type: 'key', code, down }));
    // Alt or Meta that goes down and up with no key between opens a menu.
    const opensMenu = codes.some((code) => !QUIET_MODIFIERS.includes(code));
    const inert = opensMenu ? [true, false].map((down): RawEvent => ({ type: 'key', code: VK.Inert, down })) : [];
    return { before: [...inert, ...keys(false)], after: [...keys(true), ...inert] };
  }

  private post(events: readonly RawEvent[]): Refusal | null {
    const { desktop, held, tell } = this.turn;
    const { hwnd } = this.job.target!;
    for (const [i, event] of events.entries()) {
      if (!need(desktop, 'background').post(hwnd, event, heldIn(held.all, hwnd))) return shortCount(i, events);
      this.note(event, hwnd);
    }
    tell({ holds: held.all });
    return null;
  }

  private note(event: RawEvent, hwnd: Hwnd): void {
    const { held, progress } = this.turn;
    held.note(event, hwnd);
    if ('at' in event && progress.trail.push(event.at) > TRAIL_POINTS) progress.trail.shift();
    progress.pressed ||= isPress(event);
    if (event.type === 'button' && event.down) progress.point = event.at;
  }
}

function shortCount(sent: number, events: readonly RawEvent[]): Refusal {
  return inputBlocked(
    `the system took ${sent} of ${events.length} events. The desktop may be locked, the target elevated or hung, or another program may block input`,
  );
}
