import type { MouseButton, Point, Rect, Size } from '../../contract.js';
import type { WindowInfo } from '../../desktop/ports/index.js';
import type { Image } from '../../formats/pictures/image.js';
import type { Role } from '../../roles.js';
import type { SelectorChain } from '../unique-selector.js';

/** How a step finds its place again. */
export type RecordedSelector =
  | { readonly kind: 'names'; readonly chain: SelectorChain }
  | { readonly kind: 'neighbour'; readonly role: Role; readonly rightOf: SelectorChain }
  /** The index counts the matches in view, in reading order. An empty scope is the whole window. */
  | { readonly kind: 'index'; readonly scope: SelectorChain; readonly role: Role; readonly nth: number }
  | { readonly kind: 'picture'; readonly picture: Image }
  | { readonly kind: 'rect'; readonly rect: Rect };

/** The dialog that a step is for. Null stands for the recorded window itself. */
export type Dialog = Pick<WindowInfo, 'hwnd' | 'title' | 'pid'> | null;

/** The calls that take one text or nothing. */
type LocatorCall =
  'hover' | 'check' | 'uncheck' | 'expand' | 'collapse' | 'fill' | 'selectOption' | 'press' | 'waitUntilStill';
type Assertion = 'toBeFocused' | 'toHaveText' | 'toContainText' | `${'' | 'not.'}${'toBeVisible' | 'toBeChecked'}`;

export type RecordedStep =
  | {
      readonly type: 'click';
      readonly selector: RecordedSelector;
      readonly button: MouseButton;
      readonly clicks: number;
      readonly position?: Point;
    }
  | { readonly type: 'call'; readonly selector: RecordedSelector; readonly call: LocatorCall; readonly text?: string }
  | { readonly type: 'expect'; readonly selector: RecordedSelector; readonly call: Assertion; readonly text?: string }
  | { readonly type: 'password'; readonly selector: RecordedSelector }
  /** Without an `opener`, the path begins in the menu bar. */
  | { readonly type: 'menu'; readonly opener?: RecordedSelector; readonly path: readonly string[] }
  | { readonly type: 'file'; readonly path: string }
  /** An end that has no position is its target's middle. */
  | {
      readonly type: 'drag';
      readonly from: RecordedSelector;
      readonly to: RecordedSelector;
      readonly position?: Point;
      readonly targetPosition?: Point;
    }
  /** With `pauseMs`, the notches come one by one. */
  | { readonly type: 'scroll'; readonly notches: Point; readonly pauseMs?: number }
  | {
      readonly type: 'keyboard';
      readonly call: 'type' | 'press' | 'down' | 'up';
      readonly text: string;
      /** Undefined for keys that go wherever the focus is. */
      readonly dialog: Dialog | undefined;
    }
  /** Waits for the window to have this title. */
  | { readonly type: 'title'; readonly title: string }
  | { readonly type: 'pause'; readonly ms: number }
  /** With `asks`, the program shows a dialog, and the window stays for now. */
  | { readonly type: 'close'; readonly dialog: Dialog; readonly asks?: boolean }
  | { readonly type: 'resize'; readonly dialog: Dialog; readonly size: Size }
  /** What the script cannot do. A replay fails there, unless it is `harmless`. */
  | { readonly type: 'gap'; readonly reason: string; readonly harmless?: boolean };

export const gap = (reason: string): RecordedStep => ({ type: 'gap', reason });
