// What a person did, before it is known which steps say that best.
import { MouseButton, type Point } from '../../contract.js';
import type { Element } from '../../desktop/ports/index.js';
import type { Dialog, RecordedSelector, RecordedStep } from './steps.js';
import type { Reading } from './watcher.js';

/** What lay under the pointer. */
export interface Target {
  readonly selector: RecordedSelector | null;
  /** Set for a target that goes by an element: that element, where in it the pointer was, and the reading that it is from. */
  readonly element?: Element;
  readonly position?: Point;
  readonly reading?: Reading;
}

/** `held` names the modifier keys that were down, such as `Ctrl+Shift`. `isLong` marks a button that was held down in one place. */
export type Input =
  | {
      readonly type: 'click';
      readonly button: MouseButton;
      clicks: number;
      readonly held: string;
      readonly isLong?: boolean;
    }
  | { readonly type: 'drag'; readonly held: string }
  | { readonly type: 'scroll'; notches: Point; readonly held: string; readonly begunMs: number }
  | { readonly type: 'text'; text: string; readonly dialog: Dialog | undefined }
  | { readonly type: 'keys'; readonly keys: string; readonly dialog: Dialog | undefined }
  /** What is known to be this step, such as a press on the title bar that has closed the window. */
  | { readonly type: 'step'; step: RecordedStep };

export type Gesture = Input & {
  endMs: number;
  /** Whether a menu or a list was open when it began. */
  readonly inMenu: boolean;
  /** A press's target, or the two ends of a drag. They are filled in once the window has been read again. */
  readonly targets: Target[];
  /** The last reading that ended before the next gesture began. */
  latest?: Reading;
  /** The first reading that began after its end. The next gesture may have had its effect by then. */
  next?: Reading;
  /** Whether a password field had the focus while this was the latest gesture. */
  sawPassword?: boolean;
};

/** The reading that shows a gesture's effect, and no later one's. */
export const settled = ({ latest, endMs }: Gesture): Reading | undefined =>
  latest && latest.begunMs >= endMs ? latest : undefined;

export const findAgain = (reading: Reading | undefined, { key }: { key: string }): Element | undefined =>
  reading?.elements?.find((each) => each.key === key);

export const isPlainPress = (gesture: Gesture): boolean =>
  (gesture.type === 'drag' ||
    (gesture.type === 'click' && gesture.button === MouseButton.Left && gesture.clicks === 1)) &&
  !gesture.held;

export const hasPasswordFocus = (reading: Reading | undefined): boolean =>
  reading?.elements?.some(({ states }) => states.password && states.focused !== false) ?? false;
