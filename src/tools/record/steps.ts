import type { MouseButton, Point, Rect } from '../../contract.js';
import type { Image } from '../../formats/pictures/image.js';
import type { Role } from '../../roles.js';

/** How a step finds its place again. */
export type RecordedSelector =
  { readonly role: Role; readonly name?: string } | { readonly picture: Image } | { readonly rect: Rect };

/** `dialog` is the title of the dialog that had the keyboard, if one had. */
export type RecordedStep =
  | {
      readonly type: 'click';
      readonly selector: RecordedSelector;
      readonly button: MouseButton;
      readonly clicks: number;
      /** For a field, where a click puts the caret. */
      readonly position?: Point;
      /** For a check box, the state that one click gives it. */
      readonly checks?: boolean;
    }
  | { readonly type: 'hover'; readonly selector: RecordedSelector }
  | { readonly type: 'drag'; readonly from: RecordedSelector; readonly to: RecordedSelector }
  | { readonly type: 'scroll'; readonly selector: RecordedSelector; readonly notches: Point }
  | { readonly type: 'type'; readonly text: string; readonly dialog: string | null }
  | { readonly type: 'press'; readonly keys: string; readonly dialog: string | null }
  | { readonly type: 'gap'; readonly reason: string };
