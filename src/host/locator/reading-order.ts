// Toolkits list widgets in the order of their making. A person reads them from the top down, and from left to right.
import type { Rect } from '../../contract.js';
import { isInView, type Element } from '../../desktop/ports/index.js';
import type { Role } from '../../roles.js';

type Placed = Element & { bounds: Rect };

/** The order of what lies in these has a meaning of its own. */
const ORDERED_ROLES: readonly Role[] = ['cell', 'list', 'menu', 'menubar', 'row', 'table', 'tablist', 'tree'];
/** How far the boxes of two neighbours may overlap. */
const OVERLAP_PX = 4;

/** Splits elements wherever a straight line passes between them. Each group keeps the tree's order. */
function split(elements: readonly Placed[], from: 'top' | 'left', to: 'bottom' | 'right'): Placed[][] {
  const groups: Set<Placed>[] = [];
  let end = -Infinity;
  for (const each of elements.toSorted((a, b) => a.bounds[from] - b.bounds[from])) {
    if (each.bounds[from] > end - OVERLAP_PX) groups.push(new Set());
    groups.at(-1)!.add(each);
    end = Math.max(end, each.bounds[to]);
  }
  return groups.map((group) => elements.filter((each) => group.has(each)));
}

function sort(elements: readonly Placed[]): readonly Placed[] {
  const lines = split(elements, 'top', 'bottom');
  const groups = lines.length > 1 ? lines : split(elements, 'left', 'right');
  return groups.length > 1 ? groups.flatMap(sort) : elements;
}

/** Those that are hidden or in a popup come last. A page keeps its order, as does a pane that has scrolled some away. */
export function inReadingOrder(parent: Element, children: readonly Element[]): readonly Element[] {
  const keepsOrder = ({ traits, bounds }: Element): boolean => !!traits?.isInPage || bounds === 'scrolled out of view';
  if (children.length < 2 || ORDERED_ROLES.includes(parent.role) || children.some(keepsOrder)) return children;
  const isPlaced = (each: Element): each is Placed => isInView(each) && each.hwnd === parent.hwnd;
  return [...sort(children.filter(isPlaced)), ...children.filter((each) => !isPlaced(each))];
}
