import type { Point } from '../contract.js';
import type { Desktop } from '../desktop/ports/index.js';
import type { ClipboardSync } from './playback/clipboard-sync.js';
import type { Held, Hold } from './playback/held.js';
import type { PointerSync } from './playback/pointer-sync.js';

/** What an action has done in its turn so far. */
export interface Progress {
  /** Whether the action's present step has pressed anything. */
  pressed: boolean;
  /** Where the last button went down. */
  point: Point | null;
  /** Where the action has put the cursor lately, oldest first. */
  readonly trail: Point[];
  /** The reasons why the cursor or the focus could not be restored. */
  readonly warnings: string[];
  /** Whether the pointer has come into a locator's target since the last aim. */
  entered: boolean;
  /** How long other hosts kept it waiting. */
  waitedMs: number;
}

export const noProgress = (): Progress => ({
  pressed: false,
  point: null,
  trail: [],
  warnings: [],
  entered: false,
  waitedMs: 0,
});

/** An event that a command sends to its host before the command ends. */
export type CommandEvent = { readonly done: number } | { readonly holds: Hold[] };

/** One action's hold on the desktop, as the engine's commands see it. */
export interface Turn {
  readonly desktop: Desktop;
  readonly held: Held;
  readonly pointerSync: PointerSync;
  readonly clipboardSync: ClipboardSync;
  readonly progress: Progress;
  tell(event: CommandEvent): void;
}
