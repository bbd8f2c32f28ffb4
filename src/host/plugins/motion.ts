import type { MouseButton, Point, Sample } from '../../contract.js';
import type { Aim, View } from '../../engine/aim.js';
import type { Placed } from '../../engine/raise.js';
import type { Restoring } from '../../engine/restore.js';
import type { LocatedTarget } from '../../engine/resolve/selector.js';
import type { Refusal } from '../../errors.js';
import type { Action } from '../action.js';

/** One call of the contract, aimed at where the window is now. */
export interface Attempt extends Restoring, Aim, Placed, View {
  readonly method: 'MouseClick' | 'MouseClickDrag';
  readonly button: MouseButton;
  readonly clicks: number;
  readonly located?: LocatedTarget;
}

/** A loaded plugin, as the host drives it: a module or a DLL. */
export interface Motion {
  readonly name: string;
  readonly native: boolean;
  /** Resolves to why the call did not happen as asked, if it did not. */
  run(action: Action, attempt: Attempt): Promise<Refusal | null>;
  readonly planPath:
    ((action: Action, view: View, ...path: [Point, Point, dragging: boolean]) => readonly Sample[]) | null;
  close(): Promise<void>;
}
