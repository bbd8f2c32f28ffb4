import type { Hwnd, Point, Rect } from '../../contract.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { BASIC_ROLES, CONTROL_ROLES, type Role } from '../../roles.js';
import { show } from '../../validate.js';
import { inputBlocked } from './input.js';
import { formatHwnd } from './windows.js';

/** What could not be read is never an empty list, a zero or a false. */
export type Known<T> = T | 'unknown';

/** A search that is nearly through when its tree's time is up may go on for this long. */
export const TREE_GRACE_MS = 400;

/** How an element behaves, where its role does not tell that. A trait that is left out does not apply. */
export interface ElementTraits {
  /** The wheel changes the element's value. */
  readonly takesWheel?: boolean;
  /** The element takes a press for itself, as a scroll bar does, though its role is no control's. */
  readonly takesPress?: boolean;
  /** The Tab key types a tab in the element, instead of moving the focus. */
  readonly takesTab?: boolean;
  /** The field does not tell whether it takes several lines. Enter might send its form, and a line feed would not. */
  readonly takesLineFeed?: boolean;
  /** The field garbles characters that follow each other more closely than this. */
  readonly typingDelayMs?: number;
  /** The cell takes its text in an editor, which F2 opens and Enter commits. */
  readonly opensEditor?: boolean;
  /** A click is known to check or uncheck this item of a menu. */
  readonly toggles?: boolean;
  /** One click on this row or item fires it, and does not only select it. */
  readonly activatesOnClick?: Known<boolean>;
  /** The control passes the focus on to a field, and so never gets keys. */
  readonly delegatesFocus?: boolean;
  /** The element is a list or a tree that does not tell its rows. */
  readonly hidesRows?: boolean;
  /** The list of this combo box has only the options that are near its view. */
  readonly virtualizesOptions?: boolean;
  /** The field does not tell when it has the focus. */
  readonly hidesFocus?: boolean;
  /** The options of this combo box have no true places, so only keys can choose one. */
  readonly keyboardOnly?: boolean;
  /** The element lies in a web page, whose scripts can make a widget work in any way. */
  readonly isInPage?: boolean;
  /** This combo box lists the options that fit its text. */
  readonly filtersOptions?: boolean;
  /** The menu bar of this item has the keyboard, although no item tells of the focus. */
  readonly isInActiveBar?: boolean;
  /** A click on the element opens a menu. */
  readonly opensMenu?: boolean;
  /** The element is a file dialog, or the part of one that shows the files. */
  readonly choosesFiles?: boolean;
  /** The element is a file dialog's field for the file's name or path. */
  readonly takesPath?: boolean;
  /** The field acts on each part of a path as it is typed, so its program has to come to rest after each key. */
  readonly completesPaths?: boolean;
  /** The element is a sheet or one of its cells, which go by their addresses and not by their texts. */
  readonly namesCellsByAddress?: boolean;
  /** The program calls the element enabled whether it is or not. */
  readonly mayBeDisabled?: boolean;
  /** The element is no rival for a control of the same name that lacks this trait. */
  readonly secondary?: boolean;
  /** The element is in a popup that the desktop cannot list. Its bounds are an estimate, which only the pointer can prove. */
  readonly estimatedBounds?: boolean;
  /** Hovering may reveal a control inside the element. This is how long its program takes to tell of that. */
  readonly hoverDelayMs?: number;
  /** The program tells of some covers only once the pointer is on them. */
  readonly needsHover?: boolean;
}

/** An element's identity, and its place in its tree. This much is cheap to read. */
export interface ElementNode {
  /** The same for the same element in every search. */
  readonly key: string;
  readonly parent: ElementNode | null;
  readonly role: Role;
  /** Other roles that the element answers to, as a tree's cell does to `treeitem`. */
  readonly otherRoles?: readonly Role[];
  readonly name: string;
  /** A field's label, where the field has a name of its own too; or the reverse. */
  readonly alias?: string;
  /** The text in a row or an item that has no name, or the title of a dialog that has none. */
  readonly content?: string;
  /** The pieces of that text, such as a row's cells. */
  readonly parts?: readonly string[];
  readonly traits?: ElementTraits;
  /** What the element may well have, and the desktop cannot read. The name is then empty, and a state tells nothing. */
  readonly unknown?: readonly ('name' | keyof ElementStates)[];
}

/** A state is left out where it does not apply, or the desktop cannot tell. */
export interface ElementStates {
  readonly enabled: boolean;
  readonly password: boolean;
  readonly focused?: boolean;
  readonly checked?: boolean;
  /** Set in place of `checked` for a box that is partly checked. */
  readonly mixed?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly editable?: boolean;
  readonly multiline?: boolean;
}

export interface DatePart {
  /** `period` is 1 before noon and 2 after. */
  readonly kind: 'year' | 'month' | 'week' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'period';
  readonly name: string;
  /** Null while the part is empty. */
  readonly now: number | null;
  readonly min?: number;
  readonly max?: number;
}

/** A page's field for a date or a time. It has no parts if the desktop cannot tell them apart. */
export interface DateField {
  readonly type: 'date' | 'datetime-local' | 'month' | 'time' | 'week';
  readonly parts: readonly DatePart[];
}

/** One record for the elements of every desktop. It is plain data, and crosses threads. */
export interface Element extends ElementNode {
  /** The window that was asked about, or the popup of it that shows the element. */
  readonly hwnd: Hwnd;
  /** The part that is in view, in that window's client coordinates; or why none is. A menu bar lies above y = 0. */
  readonly bounds: Rect | 'hidden' | 'scrolled out of view';
  readonly states: ElementStates;
  /** Where a row or a cell lies in its table, if the program tells. A huge table has only some of them. */
  readonly position?: { readonly row: number; readonly column: number };
  /** A heading's level, from 1, if the program tells. */
  readonly level?: number;
  /** The program's own name for the element. A search fills it only on request. */
  readonly id?: string;
  /** A field's content, a combo box's choice or a label's text. A search fills it only on request, and never for a password. */
  readonly value?: string;
  /** Where `value` is a text with elements in it: its pieces, and the keys of those elements, one between each two pieces. */
  readonly inline?: { readonly texts: readonly string[]; readonly keys: readonly string[] };
  /** The number of characters in a password field. Only `read` fills it. */
  readonly length?: number;
  /** A slider's or a spin button's number. Only `read` fills it. A slider whose limits are unknown has none. */
  readonly range?: { readonly min: number; readonly max: number; readonly now: number };
  /** The keys of the lists that a combo box opens elsewhere in its window. Only `read` fills it. */
  readonly controls?: readonly string[];
  /** Only `read` fills it. `value` is then the ISO form. */
  readonly date?: DateField;
  /** The desktop's own way back to the element. */
  readonly handle: unknown;
}

/** Only `wanted`, `under` and `inclusive` decide the result. The other fields let a desktop ask its program for less. */
export interface ElementQuery {
  wanted(node: ElementNode): boolean;
  /** Search only the descendants of these elements. */
  readonly under?: readonly Element[];
  /** Whether those elements count too. */
  readonly inclusive?: boolean;
  readonly role?: Role | null;
  /** Any of these roles, in place of one. */
  readonly roles?: readonly Role[];
  readonly name?: string | RegExp | null;
  /** Elements that are not in view may be left out. */
  readonly inViewOnly?: boolean;
  /** The empty cells of a sheet may be left out, apart from one that has the focus. */
  readonly skipsEmptyCells?: boolean;
  readonly withIds?: boolean;
  readonly withValues?: boolean;
}

/** What takes a press at some point of a window. */
export type Hit =
  /** The path starts with the innermost element. `description` is how an error names it, where its own name would not do. */
  | { readonly is: 'element'; readonly path: readonly ElementNode[]; readonly description?: string }
  /** Something that has no element, such as `its own arrows`. */
  | { readonly is: 'part'; readonly name: string }
  /** `why` is a clause about the program, such as `it names nothing at that point`. */
  | { readonly is: 'unknown'; readonly why: string };

export interface HitRegion {
  /** On the screen. */
  readonly rect: Rect;
  readonly hit: Hit;
}

/** The facts about what lies in an element's box. The engine decides from them whether a press would reach the element. */
export interface HitTest {
  /** What is known to lie over parts of the box. */
  readonly regions: readonly HitRegion[];
  /** Where the program has to be asked about each screen point: its answer. Null if it knows of nothing beyond the regions. */
  hitAt?(at: Point): Hit | null;
  /** What the program shows to be under the pointer, which is at that screen point. Null if it shows nothing more. */
  hitUnderPointer?(at: Point): Hit | null;
  /** The keys of the labels that pass a press on to the element. */
  readonly labelKeys?: readonly string[];
  /** In a page: the screen rects of what lies over the element at a screen point, and of its containers that do not hold the element. */
  boxesOver?(at: Point): Rect[];
  /** Screen points at which the element is likely to be hit. */
  hints?(): Point[];
}

/** An element, or one of the containers around it. Rects are on the screen. */
export interface ScrollBox {
  readonly key: string;
  /** All of it, in view or not. For what is far out of view, this can be an estimate, or null. */
  readonly box: Rect | null;
  /** The most by which a control can reach beyond that box. */
  readonly paddingPx?: number;
  /** The part in which its children show. Null if that is out of view. */
  readonly viewport: Rect | null;
  /** Set if the wheel can scroll it: its scroll bar for each axis, where that is known. */
  readonly bars?: { readonly x?: Rect; readonly y?: Rect };
  /** Set if the upright wheel scrolls it to the side, and no other does. */
  readonly scrollsAcross?: boolean;
  /** Set for a tab bar that its arrows scroll, and not the wheel. */
  readonly isTabBar?: boolean;
  /** The pane that scrolls, if it is an element. */
  readonly element?: Element;
  /** Set in a web page, where any element may scroll, and the wheel changes no control that it passes over. */
  readonly isInPage?: boolean;
  /** For how long the program may go on telling old places after a scroll. */
  readonly lagMs?: number;
  /** How far one notch of the wheel usually scrolls it, where that is known. */
  readonly notchPx?: number;
}

/** The elements of one window and its popups, at one moment. */
export interface ElementTree {
  /** The wanted elements, in the tree's order. */
  find(query: ElementQuery): Element[];
  /** The first and the last child of each container of which a search in view has left some out. */
  findEnds?(found: readonly Element[]): Element[];
  /** Why the searches so far may have missed an element. A search that may have, and has found none, throws this. */
  whyIncomplete?(): Refusal | null;
  /** Lets later searches use what the previous tree of this window has read. That is quick, and good enough for advice. */
  reuseLastReading?(): void;
  /** An element of an earlier search, as it is now. Null if it is gone. */
  refresh(element: Element): Element | null;
  /** The same, with its value. */
  read(element: Element): Element | null;
  /** With `anyPart`, what lies inside the element need not be told. */
  hitTest(element: Element, options: { anyPart: boolean }): HitTest;
  /** The element, then its containers from the inside out. */
  scrollBoxes(element: Element): ScrollBox[];
  /** Asks a program that tells new places late to tell those around the element now. A later tree has them. */
  catchUp?(element: Element): void;
  /** Why a press at the screen point `at`, where the pointer is, would miss the element. */
  checkPointer?(element: Element, at: Point): Refusal | null;
  /**
   * Waits until the program's answers about an element are as fresh as its screen, or tells why they do not get so.
   * While the element's surroundings keep changing, `isStillMatch` is asked whether it still is the one that was meant.
   */
  whyStale?(element: Element, isStillMatch?: () => boolean): Refusal | null;
}

export interface ElementsPort {
  /**
   * `limitMs` holds for all the tree's reads together, which throw `tooSlow` soon after it. They throw `silent` once the
   * program has not answered for `silenceMs`, which by default is as long.
   */
  treeOf(hwnd: Hwnd, limitMs: number, silenceMs?: number): ElementTree;
  /** Blocks until the window's program has told of a change since the last `treeOf` for it. False if it has not by the limit. */
  waitForChange?(hwnd: Hwnd, limitMs: number): boolean;
  /** Why no program's elements can be read. */
  whyUnavailable(): string | null;
  /** What a program may need whose window has nothing inside, as sentences. */
  readonly adviceIfEmpty?: string;
  /** How far elements can be read, for `doctor`. */
  describe?(): string;
  /** The keys that select all of a field's text, one combination after another. Default: Ctrl+A. */
  readonly selectAllKeys?: readonly string[];
}

/** The parent comes first. */
export function ancestorsOf<Node extends { readonly parent: Node | null }>(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let each = node.parent; each; each = each.parent) ancestors.push(each);
  return ancestors;
}

/** Whether a node is one of the nodes with these keys, or lies inside one. */
export const isWithin = (node: ElementNode, keys: readonly string[]): boolean =>
  [node, ...ancestorsOf(node)].some(({ key }) => keys.includes(key));

export const hasUnknownName = ({ unknown }: ElementNode): boolean => unknown?.includes('name') ?? false;

export const isControl = ({ role, traits }: ElementNode): boolean =>
  CONTROL_ROLES.includes(role) || !!traits?.takesPress;

export const hitOn = (node: ElementNode, description?: string): Hit => ({
  is: 'element',
  path: [node, ...ancestorsOf(node)],
  description,
});

export const partAt = (rect: Rect, name: string): HitRegion => ({ rect, hit: { is: 'part', name } });

export const unknownHitTest = (why: string): HitTest => ({ regions: [], hitAt: () => ({ is: 'unknown', why }) });

export const isInView = (element: Element): element is Element & { bounds: Rect } => typeof element.bounds !== 'string';

export function hasRole({ role, otherRoles = [] }: ElementNode, wanted: Role): boolean {
  const roles = [role, ...otherRoles];
  const isBasic = (each: Role): boolean => (BASIC_ROLES as readonly Role[]).includes(each);
  return roles.includes(wanted) || (wanted === 'generic' && !roles.some(isBasic));
}

/** A query's `wanted` and `under` as one test, for a desktop that reads its whole tree. */
export function testOf({ wanted, under, inclusive }: ElementQuery): (node: ElementNode) => boolean {
  const keys = under && new Set(under.map(({ key }) => key));
  return (node) =>
    (!keys || [...(inclusive ? [node] : []), ...ancestorsOf(node)].some(({ key }) => keys.has(key))) && wanted(node);
}

export const describeNode = ({ role, name, content, alias }: ElementNode): string =>
  name || content || alias
    ? `the ${role === 'generic' ? 'element' : role} ${show(name || content || alias)}`
    : `an unnamed ${role === 'generic' ? 'element' : role}`;

export const silent = (limitMs: number): Refusal =>
  inputBlocked(`its program has not told its elements for ${Math.round(limitMs)} ms. It is busy, suspended or hung`);

export const tooSlow = (limitMs: number): Refusal =>
  new MousewrightError(
    'TIMEOUT',
    `Reading the window's elements takes longer than the ${Math.max(0, Math.round(limitMs))} ms that were left, though its program answers. Allow more time, or search inside a smaller element.`,
  );

export const unreadable = (why: string): Refusal =>
  inputBlocked(`its program does not tell all of its elements: ${why}`);

export const keepsChanging = (element: Element): Refusal =>
  new MousewrightError(
    'WINDOW_MOVED',
    `In window ${formatHwnd(element.hwnd)}, ${describeNode(element)} keeps changing, too often for a safe press. Try again when it stands still.`,
  );
