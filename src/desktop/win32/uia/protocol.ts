// What the engine and the reading process tell each other, as one line of JSON each.
import type { Hwnd, Point } from '../../../contract.js';

/** An element's properties. One that its provider does not support is left out. */
export interface Properties {
  readonly RuntimeId?: readonly number[];
  /** Left, top, width and height, in physical pixels. */
  readonly BoundingRectangle?: readonly number[];
  readonly ControlType?: number;
  readonly Name?: string;
  readonly HasKeyboardFocus?: boolean;
  readonly IsEnabled?: boolean;
  readonly AutomationId?: string;
  readonly ClassName?: string;
  readonly IsPassword?: boolean;
  readonly NativeWindowHandle?: number;
  readonly IsOffscreen?: boolean;
  readonly FrameworkId?: string;
  readonly IsTextPatternAvailable?: boolean;
  readonly ValueValue?: string;
  readonly ValueIsReadOnly?: boolean;
  readonly RangeValueValue?: number;
  readonly RangeValueMinimum?: number;
  readonly RangeValueMaximum?: number;
  readonly ScrollHorizontallyScrollable?: boolean;
  readonly ScrollVerticallyScrollable?: boolean;
  readonly GridItemRow?: number;
  readonly GridItemColumn?: number;
  readonly ExpandCollapseExpandCollapseState?: number;
  readonly SelectionItemIsSelected?: boolean;
  readonly ToggleToggleState?: number;
  readonly AriaRole?: string;
  /** Such as `multiline=true;required=false`. */
  readonly AriaProperties?: string;
  readonly HeadingLevel?: number;
  readonly IsDialog?: boolean;
  /** The names of what the Selection pattern gives. This is read only for a combo box that has no Value. */
  readonly Selection?: readonly string[];
}

export interface Snapshot extends Properties {
  /** The same for the same element in every snapshot. */
  readonly key: string;
  readonly children: readonly Snapshot[];
  /** Set in the root of a subtree from which elements have been left out. */
  readonly isFiltered?: boolean;
}

/** What a search needs. The rest may be left out. */
export interface Needs {
  /** `texts` leaves out the choices of combo boxes, each of which costs further calls. */
  readonly values: 'none' | 'texts' | 'all';
  /** The control types that it has no use for. */
  readonly without?: readonly number[];
  /** Set if it has no use for what lies in rows that are out of view. */
  readonly inViewOnly?: boolean;
}

/** A reading of one element of an earlier answer. Each comes inside its ancestors. */
export interface ElementRequest extends Needs {
  /** `lineage` is the element alone, `branch` adds its descendants, and `surroundings` also its ancestors' children. */
  readonly type: 'lineage' | 'branch' | 'surroundings';
  readonly hwnd: Hwnd;
  readonly key: string;
}

export type Question =
  | (Needs & { readonly type: 'subtree'; readonly hwnd: Hwnd })
  | ElementRequest
  | { readonly type: 'point'; readonly at: Point };

/** The answer to each is a snapshot, or null for what is gone. For a point, each node has at most one child. */
export type Request = Question & {
  /** For how long the provider may be silent. */
  readonly limitMs: number;
  /** After this long nobody waits for the answer, and the reading stops. */
  readonly leftMs?: number;
};

/** An empty line before an answer shows that the provider is still answering. */
export type Answer = { readonly snapshot: Snapshot | null } | { readonly result: number; readonly message: string };
