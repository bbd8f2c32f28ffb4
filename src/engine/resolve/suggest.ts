import { ancestorsOf, hasRole, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { show } from '../../validate.js';
import { treeFor } from './element.js';
import type { SearchContext, SelectorBase } from './selector.js';

const MAX_SUGGESTED = 8;

/** A query or a chain of calls that would match only the first of several elements. Null if none is found. */
export function suggestSelector(
  context: SearchContext,
  selector: SelectorBase,
  rivals: readonly Element[],
): string | null {
  const tree = treeFor(context, selector);
  const keys = new Set(rivals.slice(0, MAX_SUGGESTED).map(({ key }) => key));
  const all = tree.find({ wanted: () => true, inViewOnly: true, withIds: true });
  const [first, ...others] = all.filter(({ key }) => keys.has(key));
  if (!first) return null;
  const differs = (read: (element: Element) => unknown): boolean =>
    !!read(first) && others.every((other) => read(other) !== read(first));
  if (differs(({ role }) => role)) return `add role: '${first.role}'`;
  if (differs(({ name }) => name)) return `add name: ${show(first.name)}`;
  if (differs(({ id }) => id)) return `add id: ${show(first.id)}`;

  const isIn = (node: ElementNode, { key }: ElementNode): boolean => ancestorsOf(node).some((each) => each.key === key);
  const own = ancestorsOf<ElementNode>(first).filter((ancestor) => !others.some((other) => isIn(other, ancestor)));
  const named = own.find(({ name }) => name && name !== first.name);
  if (named) return `start from locate({ role: '${named.role}', name: ${show(named.name)} })`;
  for (const row of own.filter(({ role }) => role !== 'generic')) {
    const text = all.find(
      (each) => each.name && isIn(each, row) && all.every((other) => other.name !== each.name || isIn(other, row)),
    );
    if (text)
      return `start from locate({ role: '${hasRole(row, 'row') ? 'row' : row.role}' }).filter({ hasText: ${show(text.name)} })`;
  }
  return null;
}
