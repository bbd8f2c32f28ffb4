// Where one match is needed: which of several elements of the same name are no rivals for a better one.
import { ancestorsOf, hasRole, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { COMPOSITE_ROLES } from '../../roles.js';
import type { ElementSelector } from './element.js';
import { preferSameCase } from './names.js';
import type { ResolvedMatch, SelectorBase } from './selector.js';

/** A cell or a link that takes its name from the control in it is no rival for that control. Nor is a combo box's own field for the box. */
function withoutHolders(elements: readonly Element[]): readonly Element[] {
  const keys = new Set(elements.map(({ key }) => key));
  const losers = new Set<string>();
  for (const inner of elements)
    for (const outer of ancestorsOf<ElementNode>(inner))
      if (inner.name && outer.name === inner.name && keys.has(outer.key))
        losers.add(COMPOSITE_ROLES.includes(outer.role) ? inner.key : outer.key);
  return elements.filter(({ key }) => !losers.has(key));
}

/** A control wins over its secondary namesakes, and a list, a tree or a table over its label. */
function winsOver(own: Element, other: Element): boolean {
  if (own.name !== other.name) return false;
  if (other.traits?.secondary && !own.traits?.secondary && !hasRole(own, 'generic')) return true;
  return other.role === 'generic' && !!own.name && ['list', 'table', 'tree'].includes(own.role);
}

export function withoutLesserRivals(selector: SelectorBase, matches: ResolvedMatch[]): ResolvedMatch[] {
  if (matches.length < 2 || selector.kind !== 'element') return matches;
  const rivals = withoutHolders(matches.map(({ element }) => element!));
  const winner = rivals.find((own) => rivals.every((other) => other === own || winsOver(own, other)));
  const exact = preferSameCase((selector as ElementSelector).name, rivals);
  const kept = new Set(winner ? [winner] : exact.length === 1 ? exact : rivals);
  return matches.filter(({ element }) => kept.has(element!));
}
