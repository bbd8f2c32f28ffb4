import type { MouseButton, Point } from '../../contract.js';
import type { KeyCombo } from '../../desktop/key-names.js';
import { checkOptions } from '../../validate.js';
import { submit, type Channel, type InputOptions } from './channel.js';
import {
  intents,
  type ClickOptions,
  type DragOptions,
  type Intent,
  type MoveOptions,
  type PointerOptions,
  type PressOptions,
  type TypeOptions,
} from './intents.js';

/** Steps that run as one action, on one clock. Each method checks its arguments, adds a step and returns the sequence. */
export interface Sequence {
  moveTo(point: Point, options?: MoveOptions): Sequence;
  moveBy(offset: Point, options?: MoveOptions): Sequence;
  buttonDown(button?: MouseButton, options?: PointerOptions): Sequence;
  buttonUp(button?: MouseButton, options?: PointerOptions): Sequence;
  click(button?: MouseButton, options?: ClickOptions): Sequence;
  scroll(notches: Partial<Point>, options?: PointerOptions): Sequence;
  drag(from: Point, to: Point, options?: DragOptions): Sequence;
  type(text: string, options?: TypeOptions): Sequence;
  press(combo: KeyCombo, options?: PressOptions): Sequence;
  keyDown(combo: KeyCombo): Sequence;
  keyUp(combo: KeyCombo): Sequence;
  wait(ms: number): Sequence;
  /** Plays the steps so far. It can be called again. */
  run(options?: InputOptions): Promise<void>;
}

export function createSequence(channel: Channel): Sequence {
  const steps: Intent[] = [];
  const adders = Object.entries<(...args: never[]) => Intent[]>(intents).map(([name, build]) => [
    name,
    (...args: never[]) => (steps.push(...build(...args)), sequence),
  ]);
  const sequence: Sequence = {
    ...(Object.fromEntries(adders) as Pick<Sequence, keyof typeof intents>),
    run: (options) => submit(channel, 'sequence', options, (own) => checkOptions('options', own, []) && [...steps]),
  };
  return sequence;
}
