import type { Hwnd, Point, Rect } from '../../contract.js';
import type { Refusal } from '../../errors.js';
import type { Role } from '../../roles.js';
import { inputBlocked } from './input.js';

/** What an element is, and where it is in its tree. This much is cheap to read. */
export interface ElementNode {
  /** The same for the same element in every search. */
  readonly key: string;
  readonly parent: ElementNode | null;
  readonly role: Role;
  readonly name: string;
}

/** A state is left out where it does not apply, or the desktop cannot tell. */
export interface ElementStates {
  readonly enabled: boolean;
  readonly password: boolean;
  readonly focused?: boolean;
}

/** One record for the elements of every desktop. It is plain data, and crosses threads. */
export interface Element extends ElementNode {
  /** The window that was asked about, or the popup of it that shows the element. */
  readonly hwnd: Hwnd;
  /** The part that is in view, in that window's client coordinates; or why none is. A menu bar lies above y = 0. */
  readonly bounds: Rect | 'hidden' | 'scrolled out of view';
  readonly states: ElementStates;
  /** The content of a field, or else the element's text. Only `read` fills it. */
  readonly value?: string;
  /** Set in a popup that the desktop cannot list. The bounds are then an estimate, which only `checkPointer` proves. */
  readonly inUnlistedPopup?: boolean;
  /** The desktop's own way back to the element. */
  readonly handle: unknown;
}

/** The elements of one window and its popups, at one moment. */
export interface ElementTree {
  /** The wanted elements, in the tree's order. `wanted` is asked about every element. */
  find(wanted: (node: ElementNode) => boolean): Element[];
  /** An element of an earlier search, as it is now. Null if it is gone. */
  refresh(element: Element): Element | null;
  /** The element with its value. Null if it is gone. */
  read(element: Element): Element | null;
  /** Why a press at the screen point `at`, where the pointer is, would miss the element. */
  checkPointer?(element: Element, at: Point): Refusal | null;
}

export interface ElementsPort {
  /** `limitMs` is how long the program may stay silent. After that, a method of the tree throws `silent`. */
  treeOf(hwnd: Hwnd, limitMs: number): ElementTree;
  /** Why no program's elements can be read. */
  whyUnavailable(): string | null;
}

/** The parent comes first. */
export const ancestorsOf = <Node extends { readonly parent: Node | null }>({ parent }: Node): Node[] =>
  parent ? [parent, ...ancestorsOf(parent)] : [];

export const isInView = (element: Element): element is Element & { bounds: Rect } => typeof element.bounds !== 'string';

export const silent = (limitMs: number): Refusal =>
  inputBlocked(`its program has not told its elements for ${Math.round(limitMs)} ms. It is busy, suspended or hung`);
