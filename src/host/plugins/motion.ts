import type { MouseButton, Point, Rect, Sample } from '../../contract.js';
import type { Frame } from '../../desktop/frame.js';
import type { Target } from '../../engine/job.js';
import type { Restoring } from '../../engine/restore.js';
import type { Action } from '../action.js';

/** One call of the contract, aimed at where the window is now. */
export interface Attempt extends Restoring {
  readonly method: 'MouseClick' | 'MouseClickDrag';
  readonly target: Target;
  readonly frame: Frame;
  /** What the plugin is given. */
  readonly rect: Rect;
  readonly button: MouseButton;
  readonly clicks: number;
  /** The client rects in which the button has to go down, and to come up. */
  readonly pressIn: Rect;
  readonly releaseIn: Rect;
}

/** A loaded plugin, as the host drives it: a module or a DLL. */
export interface Motion {
  readonly name: string;
  readonly native: boolean;
  run(action: Action, attempt: Attempt): Promise<void>;
  readonly planPath: ((action: Action, from: Point, to: Point, dragging: boolean) => readonly Sample[]) | null;
  close(): Promise<void>;
}
