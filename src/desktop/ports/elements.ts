import type { Hwnd, Rect } from '../../contract.js';
import type { Refusal } from '../../errors.js';
import type { Role } from '../../roles.js';
import { inputBlocked } from './input.js';

export interface Named {
  readonly role: Role;
  readonly name: string;
}

export interface Element extends Named {
  /** How many elements it lies in. */
  readonly depth: number;
  /** The window that was asked about, or the popup of it that shows the element. */
  readonly hwnd: Hwnd;
  /** The part that is in view, in that window's client coordinates; or why none is. A menu bar lies above y = 0. */
  readonly place: Rect | 'hidden' | 'scrolled out of view';
  readonly enabled: boolean;
  readonly secret: boolean;
  /** Whether keys go to it. Left out where the desktop cannot tell. */
  readonly focused?: boolean;
  /**
   * Set for an item of a menu that is no window of the desktop's. Its place may lie outside the client area, and is
   * proved only by the item's being highlighted under the pointer.
   */
  readonly adrift?: { readonly highlighted: boolean };
  /** The desktop's own way back to it, as data that can cross threads. */
  readonly handle: unknown;
}

/** `limitMs` is how long the program may stay silent. After that, a method throws `silent`. */
export interface ElementsPort {
  /** The wanted elements of a window and its popups, in the tree's order. `wanted` is asked about every element. */
  find(hwnd: Hwnd, wanted: (element: Named) => boolean, limitMs: number): Element[];
  /** An element that `find` gave for `hwnd`, as it is now. Null if it is gone. */
  refresh(hwnd: Hwnd, element: Element, limitMs: number): Element | null;
  /** What it holds, or else its name. Null if it is gone. */
  text(element: Element, limitMs: number): string | null;
  /** Why no program's elements can be read. */
  whyUnavailable(): string | null;
}

export const silent = (limitMs: number): Refusal =>
  inputBlocked(`its program has not told its elements for ${Math.round(limitMs)} ms. It is busy, suspended or hung`);
