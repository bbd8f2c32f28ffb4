import type { Hwnd, Point, Rect, Size } from '../../contract.js';
import { rectToScreen } from '../../desktop/frame.js';
import type { Desktop, Element, ElementTree } from '../../desktop/ports/index.js';
import type { Refusal } from '../../errors.js';
import type { Span } from '../../geometry.js';
import type { Placed } from '../raise.js';
import type { PickedElement } from './evidence.js';
import type { WindowScreenshot } from './screenshots.js';

/** Where a locator's target is. `hwnd` is the window that was named, or the popup of it that shows the target. */
export interface Match {
  readonly hwnd: Hwnd;
  /** In that window's client coordinates. */
  readonly rect: Rect;
}

export interface ResolvedMatch extends Match, Placed {
  readonly screen: Rect;
  readonly element?: PickedElement;
}

/** A match, which for an element may be out of view. */
export type Found = ResolvedMatch | { readonly element: PickedElement };

export const isPlaced = (found: Found): found is ResolvedMatch => 'screen' in found;

export const inReadingOrder = <T extends ResolvedMatch>(matches: readonly T[]): T[] =>
  matches.toSorted((a, b) => a.screen.top - b.screen.top || a.screen.left - b.screen.left);

export interface Filter {
  readonly has?: SelectorBase;
  readonly hasText?: string | RegExp;
}

/** The fields of every selector. A selector is a checked query, as plain data that can cross to the engine. */
export interface SelectorBase {
  readonly kind: string;
  /** The window to search with its popups, the client rect that a match has to lie in, and the selector whose matches it has to lie in. */
  readonly scope: {
    readonly hwnd: Hwnd;
    readonly within: Rect | null;
    readonly parent?: SelectorBase;
    /** A combo box, whose open list counts as a part of the parent wherever in the tree it lies. */
    readonly listOf?: Element;
  };
  /** Which of the matches in view, in reading order. */
  readonly nth: number | null;
  readonly neighbours?: readonly { readonly side: 'rightOf' | 'below'; readonly of: SelectorBase }[];
  /** The calls of `filter` and `nth` on a locator, in their order. */
  readonly refinements?: readonly (Filter | { readonly index: number })[];
}

export const hasIndex = ({ nth, refinements, scope, cell }: SelectorBase & { cell?: { row: unknown } }): boolean =>
  nth !== null ||
  typeof cell?.row === 'number' ||
  !!refinements?.some((each) => 'index' in each) ||
  (!!scope.parent && hasIndex(scope.parent));

/** Whether a selector goes by more than its match's own fields. */
export const isRefined = ({ scope, refinements = [], neighbours = [] }: SelectorBase): boolean =>
  scope.parent !== undefined || refinements.length + neighbours.length > 0;

/** How an action presses its target. */
export interface TargetOptions {
  /** Counts from the match's top left. */
  readonly position?: Point;
  /** The size that `position` is meant for, if the match may be scaled. */
  readonly positionIn?: Size;
  /** For a drag along the match: its ends, as shares of the match's width. */
  readonly span?: Span;
  /** Skips the check for a cover inside the program. */
  readonly force?: boolean;
  /** Whether the controls inside the target count as parts of it. */
  readonly anyPart?: boolean;
}

export interface SearchContext {
  readonly desktop: Desktop;
  /** What is left of the call's time. It is negative once that has run out. */
  readonly leftMs: number;
  /** When, on the desktop's clock, every reading of a tree has to end, however late it has begun. */
  readonly cutOffMs?: number;
  /** Set for a call whose limit is 0. Its one search of a tree may take as long as a program may take to answer. */
  readonly isSingleTry?: boolean;
  /** Set where every match is wanted, and not just the only one. */
  readonly listsAll?: boolean;
  /** Whether elements that are scrolled out of view count. */
  readonly outOfView?: boolean;
  /** The elements to search beneath, and a test for the rest of the scope. */
  readonly under?: readonly Element[];
  readonly accepts?: (found: Found) => boolean;
  /** Set for a neighbour, whose label is meant rather than the field that the label names. */
  readonly prefersLabels?: boolean;
  /** Whether an earlier aim of the same call has come to nothing. */
  readonly isRetry?: boolean;
  /** Collects, for each part of a selector, the elements that it has matched. */
  readonly evidence?: Element[][];
  /** The window's elements, once a resolver has needed them. */
  tree?: ElementTree;
}

/** A selector with its one match, which playback checks again on its way there. */
export interface LocatedTarget<S extends SelectorBase = SelectorBase> {
  readonly selector: S;
  readonly match: ResolvedMatch;
  readonly leftMs: number;
  readonly isSingleTry?: boolean;
  readonly press?: TargetOptions;
  /** Where the pointer was when the match was seen. From there it does not change the match's pixels. */
  readonly seenFrom: Point;
  /** For a drag's destination: the screen rect that the dragged thing may hide, while the pointer is at (0, 0). */
  readonly dragged?: Rect;
  /** For a drag's destination: the element that is dragged, as it was at the press. */
  readonly draggedElement?: Element;
}

/** The pointer is about to enter the target from the screen point `at`, or to press or drop at that point. */
export interface Moment {
  readonly phase: 'approach' | 'press' | 'drop';
  readonly at: Point;
}

/** All that the engine and the host know about one kind of selector. */
export interface Resolver<S extends SelectorBase> {
  /** The fields of a query that choose this kind, and those that may come with them. */
  readonly fields: { readonly own: readonly string[]; readonly optional: readonly string[] };
  /** Checks a query's fields. The function that it returns may read a file. */
  parse(query: Readonly<Record<string, unknown>>): () => Promise<Omit<S, keyof SelectorBase>>;
  describe(selector: S): string;
  /** `screenshot` is that of the scope's own window, if the search took one. */
  resolve(context: SearchContext, selector: S): { matches: Found[]; screenshot?: WindowScreenshot };
  /** Where one match can be checked without a search: the match as it is now, or null if it is none any more. */
  refresh?(context: SearchContext, selector: S, match: ResolvedMatch): ResolvedMatch | null;
  /** The client rect in which a press reaches the match. Default: all of it. */
  pressableArea?(context: SearchContext, target: LocatedTarget<S>): Rect | Refusal;
  recheck(desktop: Desktop, target: LocatedTarget<S>, moment: Moment): Refusal | 'changed' | null;
  /** Why nothing matches. This costs far more than a search, so it is asked once, at the end of a wait. */
  explain(context: SearchContext, selector: S): string;
  /** Only a kind that goes by pixels has this: whether hovering at a client point may have changed a match's pixels. */
  mayBeHovered?(desktop: Desktop, selector: S, window: Placed, at: Point, matches: readonly Match[]): boolean;
}

export const matchIn = ({ target, frame }: Placed, rect: Rect): ResolvedMatch => ({
  hwnd: target.hwnd,
  rect,
  screen: rectToScreen(frame, rect),
  target,
  frame,
});

export const SCROLLED_AWAY =
  'It is scrolled out of view. An action or scrollIntoView brings it into view, if a pane around it scrolls.';
export const OUTSIDE_SCOPE = 'It does not lie within the area that was named.';
