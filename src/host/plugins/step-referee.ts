import type { Point, Rect, Sample } from '../../contract.js';
import { toClient } from '../../desktop/frame.js';
import type { Op } from '../../engine/playback/job.js';
import { contains, formatPoint, formatRect, nearestPoint, samePoint } from '../../geometry.js';
import { MAX_WAIT_MS, checkChoice, checkNumber, checkObject, checkPoint, invalid, show } from '../../validate.js';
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

/** Holds a plugin's steps to one call of the contract. A list with any wrong step is refused whole. */
export class StepReferee {
  private presses: number = 0;
  private down: boolean = false;

  constructor(
    private readonly action: Action,
    private readonly attempt: Attempt,
  ) {}

  toOps(steps: unknown): Op[] {
    let t = 0;
    let at: Point | null = null;
    return checkList('steps', steps).map((step, i): Op => {
      const type = checkChoice(`steps[${i}].type`, step.type, ['move', 'down', 'up']);
      t = checkNumber(`steps[${i}].t`, step.t ?? t, t, MAX_WAIT_MS);
      if (type === 'move') {
        at = nearestPoint(checkPoint(`steps[${i}]`, step), this.attempt.monitors);
        return { type, at, t };
      }
      const { button, clicks, pressIn, releaseIn } = this.attempt;
      const down = type === 'down';
      if (step.button !== button) throw new Error(`it used button ${show(step.button)}, not button ${button}`);
      if (down === this.down) throw new Error(`it sent "${type}" when the button was ${type} already`);
      if (down && ++this.presses > clicks) throw new Error(`it pressed more than ${clicks} time(s)`);
      this.checkPlace(
        down ? 'pressed' : 'released',
        (at ??= this.action.progress.trail.at(-1) ?? this.attempt.cursor),
        down ? pressIn : releaseIn,
      );
      this.down = down;
      return { type: 'button', button, down, aim: down ? pressIn : undefined, t };
    });
  }

  /** Throws unless the steps so far are the whole action. */
  checkComplete(): null {
    if (this.down) throw new Error('it left the button down');
    if (this.presses !== this.attempt.clicks)
      throw new Error(`it pressed ${this.presses} time(s), not ${this.attempt.clicks}`);
    return null;
  }

  private checkPlace(verb: string, at: Point, rect: Rect): void {
    const { frame } = this.attempt;
    const client = toClient(frame, at);
    if (contains(rect, client)) return;
    throw new Error(`it ${verb} at client point ${formatPoint(client)}, outside ${formatRect(rect)}`);
  }
}
