import type { MouseButton, Point, Rect } from '../../contract.js';
import type { Target } from '../../desktop/ports/index.js';
import type { LocatedTarget } from '../resolve/selector.js';
import type { KeyTarget } from './key-guard.js';

/** One thing to play, `t` ms after its job starts. Buttons and the wheel act where the last move ended. */
export type Op = { readonly t: number } & (
  | { readonly type: 'move'; readonly at: Point }
  /** `aim` is the client rect of the job's window that the press has to land in. */
  | {
      readonly type: 'button';
      readonly button: MouseButton;
      readonly down: boolean;
      readonly count?: number;
      readonly aim?: Rect;
      readonly retreat?: boolean;
    }
  | { readonly type: 'wheel'; readonly notches: Point; readonly aim?: Rect }
  | { readonly type: 'key'; readonly code: number; readonly down: boolean; readonly steady?: boolean }
  /** A control character is sent as its key, unless `isLiteral`. */
  | { readonly type: 'char'; readonly codePoint: number; readonly down: boolean; readonly isLiteral?: boolean }
  | { readonly type: 'text'; readonly text: string }
  /** Starts or ends a pause that was asked for. Being late at its start does not shorten it. */
  | { readonly type: 'pause' }
  | { readonly type: 'progress'; readonly done: number }
);

/** Steps on one clock. */
export interface Job {
  readonly ops: readonly Op[];
  /** The window that aimed presses and all keys have to reach. */
  readonly target: Target | null;
  /** Set for background input: where that window's own pointer is, in its client coordinates. */
  readonly posted: Point | null;
  readonly located?: LocatedTarget;
  readonly keyTarget?: KeyTarget;
  readonly interruptible: boolean;
  /** Whether to tell how late each timed step was. */
  readonly measure: boolean;
}

/** False for a job that is one batch of whole clicks: no end of the process can come between a press and its release. */
export function mayLeaveDown({ ops, posted }: Job): boolean {
  let down = 0;
  for (const op of ops) {
    if (op.t > 0 || (op.type !== 'move' && op.type !== 'button')) return true;
    if (op.type === 'button') down += op.down ? 1 : -1;
    else if (down !== 0) return true;
  }
  return down !== 0 || posted !== null;
}
