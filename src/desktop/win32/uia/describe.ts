// An element's identity, from its adapter.
import type { Role } from '../../../roles.js';
import type { ElementNode, ElementStates } from '../../ports/index.js';
import { adapterOf } from './adapters/index.js';
import { childrenOf, hasType, type Item } from './item.js';
import type { Properties, Snapshot } from './protocol.js';
import { ROLES_WITH_CONTENT } from './roles.js';

/** The texts in an element. Those of a tree's inner items are their own. */
const textsIn = (item: Item): string[] =>
  childrenOf(item).flatMap((child) =>
    hasType(child, 'TreeItem') ? [] : adapterOf(child).nameOf(child).name || textsIn(child),
  );

export function identify(item: Item): Omit<ElementNode, 'key' | 'parent'> {
  const adapter = adapterOf(item);
  const [role, ...otherRoles] = adapter.rolesOf(item) as [Role, ...Role[]];
  const parts = ROLES_WITH_CONTENT.includes(role) ? textsIn(item) : [];
  return { role, otherRoles, ...adapter.nameOf(item), ...(parts.length > 0 && { content: parts.join(' '), parts }) };
}

/** The roles that usually have each state, and the property that tells it. */
const USUAL_STATES = [
  ['checked', 'ToggleToggleState', ['checkbox', 'menuitem']],
  ['checked', 'SelectionItemIsSelected', ['radio']],
  ['selected', 'SelectionItemIsSelected', ['cell', 'option', 'tab', 'treeitem']],
  ['expanded', 'ExpandCollapseExpandCollapseState', ['combobox', 'treeitem']],
] as const;

/** Where no element of a window tells any of these, the system may lack the patterns. This gives a role's unknown states then. */
export function unknownStatesIn(root: Snapshot): (role: Role) => (keyof ElementStates)[] {
  const tells = (each: Snapshot, name: keyof Properties): boolean =>
    each[name] !== undefined || each.children.some((child) => tells(child, name));
  const hasPatterns = USUAL_STATES.some(([, property]) => tells(root, property));
  return (role) =>
    USUAL_STATES.flatMap(([state, , roles]) =>
      !hasPatterns && (roles as readonly Role[]).includes(role) ? state : [],
    );
}
