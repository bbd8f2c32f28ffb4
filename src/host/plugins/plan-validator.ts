import type { Point, Sample } from '../../contract.js';
import { findButtonFault, findShortfall, type PressCount } from '../../engine/playback/contract-rules.js';
import type { Op } from '../../engine/playback/job.js';
import { formatPoint, nearestPoint, samePoint } from '../../geometry.js';
import { MAX_WAIT_MS, checkChoice, checkNumber, checkObject, checkPoint, invalid } from '../../validate.js';
import type { Action } from '../action.js';
import type { Attempt } from './motion.js';

const MAX_STEPS = 1_000_000;

function checkList(name: string, list: unknown): Record<string, unknown>[] {
  if (!Array.isArray(list) || list.length > MAX_STEPS) throw invalid(name, list, `a list of at most ${MAX_STEPS}`);
  return Array.from(list, (item, i) => checkObject(`${name}[${i}]`, item));
}

/** Checks what a plugin's `planPath` gave. */
export function checkPath(path: unknown, to: Point): Sample[] {
  let t = 0;
  const samples = checkList('path', path).map((sample, i) => {
    const { x, y } = checkPoint(`path[${i}]`, sample);
    t = checkNumber(`path[${i}].t`, sample.t, t, MAX_WAIT_MS);
    return { x, y, t };
  });
  const last = samples.at(-1);
  if (!last || !samePoint(last, to)) throw invalid("The path's end", last, formatPoint(to));
  return samples;
}

type CheckedStep = { readonly t: number } & (
  { readonly type: 'move'; readonly at: Point } | { readonly type: 'down' | 'up'; readonly button: unknown }
);

/** Checks the form of what a plugin gave to `play`, and gives each step its time. */
export function checkSteps(steps: unknown): CheckedStep[] {
  let t = 0;
  return checkList('steps', steps).map((step, i) => {
    const type = checkChoice(`steps[${i}].type`, step.type, ['move', 'down', 'up']);
    t = checkNumber(`steps[${i}].t`, step.t ?? t, t, MAX_WAIT_MS);
    return type === 'move' ? { type, at: checkPoint(`steps[${i}]`, step), t } : { type, button: step.button, t };
  });
}

/** Holds a plugin's steps to one call of the contract. A list with any wrong step is refused whole. */
export class PlanValidator {
  private readonly count: PressCount = { presses: 0, down: false };

  constructor(
    private readonly action: Action,
    private readonly attempt: Attempt,
  ) {}

  toOps(steps: unknown): Op[] {
    let at: Point | null = null;
    return checkSteps(steps).map((step): Op => {
      const { type, t } = step;
      if (type === 'move') {
        const { keepIn, monitors } = this.attempt;
        at = nearestPoint(step.at, keepIn && this.count.presses === 0 ? [keepIn] : monitors);
        return { type, at, t };
      }
      const { attempt, count } = this;
      const down = type === 'down';
      at ??= this.action.progress.trail.at(-1) ?? attempt.cursor;
      const fault = findButtonFault(attempt, count, { button: step.button, down, at });
      if (fault) throw new Error(fault);
      [count.presses, count.down] = [count.presses + Number(down), down];
      return { type: 'button', button: attempt.button, down, aim: down ? attempt.pressIn : undefined, t };
    });
  }

  /** Throws unless the steps so far are the whole action. */
  checkComplete(): null {
    const fault = findShortfall(this.attempt, this.count);
    if (fault) throw new Error(fault);
    return null;
  }
}
