import type { Point } from '../../contract.js';
import type { Desktop, Observed, RawEvent } from '../../desktop/ports/index.js';
import { messageOf } from '../../errors.js';
import { checkAim } from '../checks.js';
import { findButtonFault, type PressCount, type PressRules } from '../contract-rules.js';
import type { Placed } from '../raise.js';

/** What one call of a DLL is held to. */
export type DllRules = PressRules & Placed;

/** What came of the call. */
export interface DllVerdict extends PressCount {
  /** The first thing that the DLL did wrong. */
  fault: string | null;
  /** Where the last press went down. */
  point: Point | null;
}

/** Judges a DLL's input as a hook sees it, before any window does. */
export class DllReferee {
  readonly verdict: DllVerdict = { fault: null, presses: 0, point: null, down: false };

  constructor(
    private readonly desktop: Desktop,
    private readonly rules: DllRules,
  ) {}

  /** Whether to swallow the event. Once `late`, the host has given up on the call, and nothing of it passes. */
  swallows({ event, injected, byEngine }: Observed, late: boolean): boolean {
    if (!injected || byEngine || event.type === 'key') return false;
    if (late) return true;
    if (event.type === 'move') return false;
    const { verdict } = this;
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
