// What a host asks of its code inside KWin or GNOME Shell, and the answers. Both go as JSON, so no text is ever source.
import type { Hwnd, Point, Size } from '../../../contract.js';
import type { WindowState } from '../../ports/index.js';

/** In the compositor's layout. KWin's can be fractional. */
export type Box = Point & Size;

export interface Surface {
  /** An X window's id, or a number from 0x40000000 on. */
  readonly hwnd: Hwnd;
  /** A popup is a menu, a list or a tooltip. A panel is any part of the desktop itself. */
  readonly kind: 'window' | 'splash' | 'popup' | 'tooltip' | 'panel';
  readonly title: string;
  readonly className: string;
  readonly pid: number | null;
  /** The name on the session bus that a GTK program has told for the window. */
  readonly busName?: string | null;
  readonly parent: Hwnd | null;
  readonly isModal: boolean;
  readonly state: WindowState;
  /** With the title bar and the borders. */
  readonly frame: Box;
  /** Without those that the compositor draws. */
  readonly client: Box;
  /** With the shadow that the program draws. */
  readonly buffer: Box;
  /** Pixels of the layout to one of the window's own. */
  readonly scale: number;
  /** Set while a person or an animation moves it. */
  readonly isMoving: boolean;
}

/** A window, a part of the desktop that is none, or nothing. */
export type Hit = Hwnd | { readonly part: string } | null;

export interface Scene {
  readonly monitors: readonly (Box & { readonly scale: number; readonly primary: boolean })[];
  /** Front first. */
  readonly surfaces: readonly Surface[];
  readonly focus: Hwnd | null;
  /** The part of the desktop that has taken the keyboard from all windows, such as `the overview`. */
  readonly keyboardHolder: string | null;
  readonly isLocked: boolean;
  /** What would get a press at the point that was asked about. */
  readonly hit: Hit;
}

/** Each request's fields, and its answer. */
export interface Requests {
  scene: [{ at?: Point }, Scene];
  hit: [{ at: Point }, Hit];
  cursor: [object, Point];
  activate: [{ hwnd: Hwnd }, null];
  close: [{ hwnd: Hwnd }, null];
  setFrame: [{ hwnd: Hwnd; frame: Box }, null];
}

export type Handlers<All extends { [Name in keyof All]: [object, unknown] }> = {
  [Name in keyof All]: (request: All[Name][0]) => All[Name][1] | Promise<All[Name][1]>;
};

export type Ask<All extends { [Name in keyof All]: [object, unknown] }> = <Name extends keyof All & string>(
  type: Name,
  request: All[Name][0],
) => All[Name][1];
