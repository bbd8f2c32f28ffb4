import type { Point } from '../../contract.js';
import type { Observed, PointerInput } from '../../desktop/ports/index.js';
import { samePoint } from '../../geometry.js';
import { nowMs } from '../../timers.js';
import { findButtonFault, type PressCount, type PressRules } from '../playback/contract-rules.js';
import type { Op } from '../playback/job.js';
import type { Placed } from '../raise.js';
import type { LocatedTarget } from '../resolve/selector.js';
import { PHASE, type Mailbox, type Question } from './mailbox.js';

/** Windows lets an event through once its hook has taken `LowLevelHooksTimeout`, which is often 300 ms. */
export const HOOK_WAIT_MS = 100;

/** The rules for one call of a DLL. */
export type DllRules = PressRules &
  Placed & { readonly located?: LocatedTarget; readonly cursor: Point; readonly restoreCursor: Point };

/** The outcome of a DLL's call. The counts are of the presses that went through. */
export interface DllVerdict extends PressCount {
  /** The first thing that the DLL did wrong. */
  fault: string | null;
  /** Whether the engine has objected to an event in time. */
  refused: boolean;
  /** False if the DLL has done nothing with the mouse, other than to put the cursor back. */
  sawInput: boolean;
  /** The presses that the DLL has sent, deferred ones included. */
  readonly sent: PressCount;
  /** From the first event that could not be checked in time, all are swallowed. The engine is to play these instead. */
  readonly deferred: Op[];
  /** Where the last press went down. */
  point: Point | null;
  /** Where the DLL has moved the cursor since its last press or release. */
  movedTo: Point | null;
}

type MouseEvent = Exclude<PointerInput, { type: 'wheel' }>;

/** Judges a DLL's input inside a hook, before any window sees it. Whatever can take time is left to the engine. */
export class DllInputValidator {
  readonly verdict: DllVerdict = {
    fault: null,
    refused: false,
    sawInput: false,
    sent: { presses: 0, down: false },
    deferred: [],
    presses: 0,
    down: false,
    point: null,
    movedTo: null,
  };
  private lastButtonAt: Point | null = null;
  private deferredAtMs: number | null = null;

  constructor(
    private readonly rules: DllRules,
    private readonly mailbox: Mailbox,
  ) {}

  /** Whether to swallow the event. Once the host has given up on the call, nothing of it passes. */
  swallows({ event, injected, byEngine }: Observed): boolean {
    if (!injected || byEngine || event.type === 'key') return false;
    const { verdict, rules } = this;
    if (this.mailbox.phase === PHASE.late || verdict.refused) return true;
    // Under Wine, a window that lets go of the mouse injects a move to where the release was.
    if (event.type === 'move' && this.lastButtonAt && !verdict.sent.down && samePoint(event.at, this.lastButtonAt))
      return this.deferredAtMs !== null;
    verdict.sawInput ||=
      event.type !== 'move' || ![rules.cursor, rules.restoreCursor].some((at) => samePoint(at, event.at));
    if (event.type === 'wheel') verdict.fault ??= 'it turned the wheel';
    if (event.type === 'wheel' || (event.type === 'button' && !this.isSound(event))) return true;
    const passes = this.deferredAtMs === null ? this.ask(event) : null;
    if (passes === null) this.defer(event);
    else if (passes) this.notePassed(event);
    else verdict.refused = true;
    return !passes;
  }

  /** After a fault, only the release of a sound press goes through. */
  private isSound(event: MouseEvent & { type: 'button' }): boolean {
    const { verdict } = this;
    const fault = findButtonFault(this.rules, verdict.sent, event);
    verdict.fault ??= fault;
    if (fault || (verdict.fault && event.down)) return false;
    verdict.sent.down = event.down;
    verdict.sent.presses += Number(event.down);
    return true;
  }

  private ask(event: MouseEvent): boolean | null {
    const { verdict, rules } = this;
    const ask = (type: Question['type']): boolean | null =>
      this.mailbox.ask({ type, at: event.at, button: rules.button }, HOOK_WAIT_MS);
    if (event.type === 'button') return event.down ? ask('press') : true;
    if (verdict.presses === 0) return rules.located ? ask('move') : true;
    if (!verdict.down && verdict.presses === rules.clicks && !verdict.movedTo) ask('leave');
    return true;
  }

  private notePassed(event: MouseEvent): void {
    const { verdict } = this;
    verdict.movedTo = event.type === 'move' ? event.at : null;
    if (event.type === 'move') return;
    [this.lastButtonAt, verdict.down] = [event.at, event.down];
    if (event.down) [verdict.presses, verdict.point] = [verdict.presses + 1, event.at];
  }

  private defer(event: MouseEvent): void {
    const atMs = nowMs();
    const t = atMs - (this.deferredAtMs ??= atMs);
    this.verdict.deferred.push({ type: 'move', at: event.at, t });
    if (event.type === 'move') return;
    const { button, down } = event;
    this.verdict.deferred.push({
      type: 'button',
      button,
      down,
      aim: down ? this.rules.pressIn : undefined,
      retreat: true,
      t,
    });
  }
}
