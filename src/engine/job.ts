import type { Hwnd, MouseButton, Point, Rect } from '../contract.js';
import type { Failure } from './threads/thread.js';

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
    }
  | { readonly type: 'wheel'; readonly notches: Point; readonly aim?: Rect }
  | { readonly type: 'key'; readonly code: number; readonly down: boolean }
  | { readonly type: 'char'; readonly codePoint: number; readonly down: boolean }
  | { readonly type: 'text'; readonly text: string }
  /** Starts or ends a pause that was asked for. Being late at its start does not shorten it. */
  | { readonly type: 'pause' }
  | { readonly type: 'progress'; readonly done: number }
);

export interface Target {
  readonly hwnd: Hwnd;
  readonly root: Hwnd;
}

/** All that the player needs, as data that can cross to its thread. */
export interface Job {
  readonly ops: readonly Op[];
  /** The window that aimed presses and all keys have to reach. */
  readonly target: Target | null;
  /** Set for background input: where that window's own pointer is, in its client coordinates. */
  readonly posted: Point | null;
  /** Where this action has put the cursor lately, oldest first. */
  readonly trail: readonly Point[];
  readonly interruptible: boolean;
  readonly measure: boolean;
}

export interface Outcome {
  failure: Failure | null;
  pressed: boolean;
  /** Where the last button went down. */
  point: Point | null;
  trail: Point[];
  /** How late each timed step was, if the job asked. */
  latenessMs: number[];
}
