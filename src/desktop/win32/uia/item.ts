// An element of a snapshot in its place, as the adapters see it.
import type { Rect } from '../../../contract.js';
import { CONTROL_TYPE, EXPAND_COLLAPSE_STATE } from './constants.js';
import type { Properties, Snapshot } from './protocol.js';

/** An item always has its ancestors. It has its children in a search, and whenever its role goes by its content. */
export interface Item {
  readonly snapshot: Snapshot;
  readonly outer: Item | null;
}

export type TypeName = keyof typeof CONTROL_TYPE;

export const hasType = (item: Item | null | undefined, ...names: TypeName[]): boolean =>
  !!item && names.some((name) => CONTROL_TYPE[name] === item.snapshot.ControlType);

export const childrenOf = (item: Item): Item[] => item.snapshot.children.map((snapshot) => ({ snapshot, outer: item }));

/** The item, then those around it. */
export function lineageOf<Own extends { readonly outer: Own | null }>(item: Own | null): Own[] {
  const lineage: Own[] = [];
  for (let each = item; each; each = each.outer) lineage.push(each);
  return lineage;
}

export const isInside = ({ outer }: Item, ...names: TypeName[]): boolean =>
  lineageOf(outer).some((each) => hasType(each, ...names));

/** Undefined for an item that does not expand, or does not tell. */
export function isExpanded({ snapshot }: Item): boolean | undefined {
  const state = snapshot.ExpandCollapseExpandCollapseState;
  if (state === undefined || state === EXPAND_COLLAPSE_STATE.LeafNode) return undefined;
  return state !== EXPAND_COLLAPSE_STATE.Collapsed;
}

/** Null for an element that has no place. */
export function rectOf({ BoundingRectangle: box }: Properties): Rect | null {
  const [left = 0, top = 0, width = 0, height = 0] = box ?? [];
  const rect = {
    left: Math.round(left),
    top: Math.round(top),
    right: Math.round(left + width) - 1,
    bottom: Math.round(top + height) - 1,
  };
  return rect.right >= rect.left && rect.bottom >= rect.top ? rect : null;
}
