import type { Point } from '../../contract.js';
import type { Desktop, Observed, RawEvent } from '../../desktop/ports/index.js';
import { messageOf } from '../../errors.js';
import { samePoint } from '../../geometry.js';
import { toFailure, type Failure } from '../../thread.js';
import { checkAim } from '../checks.js';
import { findButtonFault, type PressCount, type PressRules } from '../playback/contract-rules.js';
import type { Placed } from '../raise.js';
import { Lookout } from '../sight/lookout.js';
import type { Look } from '../sight/sought.js';

/** What one call of a DLL is held to. */
export type DllRules = PressRules & Placed & { readonly look?: Look };

/** What came of the call. */
export interface DllVerdict extends PressCount {
  /** The first thing that the DLL did wrong. */
  fault: string | null;
  /** Why a locator's target was no longer there. That is no fault of the DLL's, but nothing of it passes. */
  stale: Failure | null;
  /** Where the last press went down. */
  point: Point | null;
  /** Where it has moved the cursor to since its last press or release. */
  movedTo: Point | null;
}

/** Judges a DLL's input as a hook sees it, before any window does. */
export class DllReferee {
  readonly verdict: DllVerdict = { fault: null, stale: null, presses: 0, point: null, movedTo: null, down: false };

  private lastPlace: Point | null = null;
  private readonly watch: Lookout | undefined;

  constructor(
    private readonly desktop: Desktop,
    private readonly rules: DllRules,
  ) {
    this.watch = rules.look && new Lookout(desktop, rules.look, { entered: false });
  }

  /** Whether to swallow the event. Once `late`, the host has given up on the call, and nothing of it passes. */
  swallows({ event, injected, byEngine }: Observed, late: boolean): boolean {
    if (!injected || byEngine || event.type === 'key') return false;
    const { verdict } = this;
    const stale = late || verdict.stale || verdict.presses > 0 ? null : this.watch?.check([event]);
    if (stale) verdict.stale = toFailure(stale);
    if (late || verdict.stale) return true;
    // Under Wine, a window that lets go of the mouse injects a move to where the release was.
    if (event.type !== 'move') [this.lastPlace, verdict.movedTo] = [event.at, null];
    else if (!this.lastPlace || !samePoint(event.at, this.lastPlace)) verdict.movedTo = event.at;
    if (event.type === 'move') return false;
    const fault = event.type === 'wheel' ? 'it turned the wheel' : this.findFault(event);
    verdict.fault ??= fault;
    // After a fault, only the release of a sound press goes through.
    if (fault || event.type === 'wheel' || (verdict.fault && event.down)) return true;
    verdict.down = event.down;
    if (event.down) [verdict.presses, verdict.point] = [verdict.presses + 1, event.at];
    return false;
  }

  private findFault({ button, down, at }: Extract<RawEvent, { type: 'button' }>): string | null {
    const { rules, verdict } = this;
    const fault = findButtonFault(rules, verdict, { button, down, at });
    if (fault || !down) return fault;
    try {
      const refusal = checkAim(this.desktop, rules.target, rules.pressIn, at);
      return refusal && `its press was held back. ${refusal.message}`;
    } catch (error) {
      return `its press was held back. ${messageOf(error)}`;
    }
  }
}
