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
  readonly IsPassword?: boolean;
  readonly NativeWindowHandle?: number;
  readonly IsOffscreen?: boolean;
  readonly ValueValue?: string;
  readonly ValueIsReadOnly?: boolean;
  readonly RangeValueValue?: number;
  readonly RangeValueMinimum?: number;
  readonly RangeValueMaximum?: number;
  readonly ScrollHorizontallyScrollable?: boolean;
  readonly ScrollVerticallyScrollable?: boolean;
  readonly ExpandCollapseExpandCollapseState?: number;
  readonly SelectionItemIsSelected?: boolean;
  readonly ToggleToggleState?: number;
}

export interface Snapshot extends Properties {
  /** The same for the same element in every snapshot. */
  readonly key: string;
  readonly children: readonly Snapshot[];
  /** Set in the root of a subtree from which elements have been left out. */
  readonly isFiltered?: boolean;
}

export interface SubtreeRequest {
  readonly type: 'subtree';
  readonly hwnd: Hwnd;
  readonly withValues: boolean;
  /** The control types that may be left out. */
  readonly without?: readonly number[];
  /** The key of an element. Only its descendants, its ancestors and their children need be read. */
  readonly around?: string;
}

/** The answer to each is a snapshot, or null for what is gone. For a lineage and a point, each node has at most one child. */
export type Request = {
  /** For how long the provider may be silent. */
  readonly limitMs: number;
  /** After this long nobody waits for the answer, and the reading stops. */
  readonly leftMs?: number;
} & (
  | SubtreeRequest
  | { readonly type: 'lineage'; readonly hwnd: Hwnd; readonly key: string; readonly withValues: boolean }
  | { readonly type: 'point'; readonly at: Point }
);

/** An empty line before an answer shows that the provider is still answering. */
export type Answer = { readonly snapshot: Snapshot | null } | { readonly result: number; readonly message: string };
