// Whatever expands and collapses: a tree's item, an expander or a section.
import { ancestorsOf, describeNode, hasRole, type Element, type ElementNode } from '../../../desktop/ports/index.js';
import { find, keys, noEffect, unsupported, waitFor, type Driver } from '../gesture.js';
import { pinned, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { takeFocus } from './focus.js';

/** How long a key gets, where another may follow. Neither would undo the other. */
const KEY_LIMIT_MS = 1000;
/** How far from a name the element that has the state can lie. */
const MOST_LEVELS = 3;

const isTreeItem = (node: ElementNode): boolean =>
  (['treeitem', 'cell', 'row'] as const).some((role) => hasRole(node, role));

/** A name can be that of a label or a part of a cell, inside the item that has the state. An outer item is another one. */
function* findHolder(on: SelectorSource, element: Element): Driver<[SelectorSource, Element] | null> {
  if (element.states.expanded !== undefined) return [on, element];
  if (element.role === 'treeitem') return null;
  for (const node of ancestorsOf<ElementNode>(element).slice(0, MOST_LEVELS)) {
    const outer = pinned(on, node);
    const holder = (yield { on: outer, wants: [] }).element;
    if (holder?.states.expanded !== undefined && (isTreeItem(node) || node.name === element.name))
      return [outer, holder];
    if (hasRole(node, 'row') || node.role === 'treeitem') break;
  }
  return null;
}

export function* setExpanded(on: SelectorSource, expanded: boolean): Driver {
  const element = yield* find(on, expanded ? 'be expanded' : 'be collapsed');
  const what = describeNode(element);
  const found = yield* findHolder(on, element);
  if (!found) throw unsupported(`The program does not tell that ${what} can be expanded. It may have nothing inside.`);
  const [source, holder] = found;
  const isDone = (now: Element | null): boolean => !!now && !!now.states.expanded === expanded;
  if (isDone(holder)) return;
  if (!isTreeItem(holder)) {
    yield* click(on);
    if (isDone(yield* waitFor(source, isDone))) return;
    throw noEffect(`The click landed, and ${what} is still ${expanded ? 'collapsed' : 'expanded'}.`);
  }
  // A click on an item can fire it, and the place of its arrow is not told.
  yield* takeFocus(source, holder);
  const [sign, arrow] = expanded ? ['NumpadAdd', 'Right'] : ['NumpadSubtract', 'Left'];
  for (const key of holder.traits?.isInPage ? [arrow] : [sign, arrow]) {
    const limitMs = key === arrow ? undefined : KEY_LIMIT_MS;
    if (isDone((yield { on: source, input: keys([key]), until: (seen) => isDone(seen.element), limitMs }).element))
      return;
  }
  throw noEffect(`The keys have left ${what} ${expanded ? 'collapsed' : 'expanded'}.`);
}
