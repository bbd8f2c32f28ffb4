// What the tree needs to know of the windows that hold its providers. `elements/native.ts` asks user32.
import type { Hwnd, Rect } from '../../../contract.js';
import type { Clock } from '../../clock.js';
import type { Element, ElementNode, HitRegion, WindowsPort } from '../../ports/index.js';

export interface NativeWindows {
  readonly clock: Clock;
  readonly windows: WindowsPort;
  /** The outermost windows in `top` that have a provider. */
  providersIn(top: Hwnd): Hwnd[];
  isShown(hwnd: Hwnd): boolean;
  /** Whether the window has a classic menu bar. */
  hasMenuBar(hwnd: Hwnd): boolean;
  /** The screen rect that a window's ancestors, up to `top`, leave of its client area. */
  areaOf(hwnd: Hwnd, top: Hwnd): Rect | null;
  /** The classic control that holds the window, with its own ancestors up to `top`. */
  holderOf(hwnd: Hwnd, top: Hwnd): ElementNode | null;
  /** The window as a classic control. */
  describeControl(hwnd: Hwnd): ElementNode;
  /** The same with its states. */
  placeControl(hwnd: Hwnd, top: Hwnd): Element;
  /** The other windows in `top` that lie over a screen rect of this one. */
  coversOver(hwnd: Hwnd, top: Hwnd, rect: Rect): HitRegion[];
}
