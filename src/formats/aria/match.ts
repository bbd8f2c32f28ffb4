// Playwright's rules: a template matches at any depth, its children in their order with others between them, and what it
// leaves out matches anything.
import { hasPattern } from '../../patterns.js';
import { isComment, type AriaAttribute, type AriaNode } from './node.js';
import type { Children, Template } from './template.js';

const squeeze = (text: string): string =>
  text
    .replace(/[\u00ad\u200b]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
const childrenOf = ({ children }: Pick<AriaNode, 'children'>): AriaNode[] =>
  children.filter((each) => !isComment(each));

/** `unknownMatches` says how to count what cannot be read. A template surely matches only if it does without that. */
export class Matcher {
  constructor(private readonly unknownMatches: boolean) {}

  matches(nodes: readonly AriaNode[], template: Children): boolean {
    const { mode = 'contain' } = template;
    // A strict template is about the top level, or else any small container would satisfy it.
    if (mode !== 'contain') return this.matchesChildren({ children: nodes }, template, false);
    const visit = (parent: Pick<AriaNode, 'children'>): boolean =>
      this.matchesChildren(parent, template, false) || parent.children.some(visit);
    return visit({ children: nodes });
  }

  /** Whether a node matches a template's own line, whatever its children are. */
  matchesLine(node: AriaNode, template: Template): boolean {
    const { role, name, pattern, attributes = {} } = template;
    const isUnknown = (field: AriaAttribute | 'name'): boolean => !!node.unknown?.includes(field);
    const fits = (text: string): boolean =>
      (name !== undefined && squeeze(text) === squeeze(name)) || (!!pattern && hasPattern(squeeze(text), pattern));
    const hasName = (name ?? pattern) === undefined || [node.name, ...(node.otherNames ?? [])].some(fits);
    return (
      (node.role === role || !!node.otherRoles?.includes(role)) &&
      (hasName || (this.unknownMatches && isUnknown('name'))) &&
      (Object.entries(attributes) as [AriaAttribute, unknown][]).every(([field, value]) =>
        isUnknown(field) ? this.unknownMatches : node.attributes?.[field] === value,
      )
    );
  }

  matchesNode(node: AriaNode, template: Template, isDeep: boolean = false): boolean {
    if (!this.matchesLine(node, template)) return false;
    const [text, other] = template.children;
    if (text?.role !== 'text' || other) return this.matchesChildren(node, template, isDeep);
    if (node.unknown?.includes('text')) return this.unknownMatches;
    if (text.name === '') return childrenOf(node).length === 0;
    // A text that only repeats the name has been left out of the snapshot.
    const isName = node.showsName && !node.children.some(({ role }) => role === 'text');
    return isName ? this.matchesLine({ ...node, role: 'text' }, text) : this.matchesChildren(node, template, isDeep);
  }

  private matchesChildren(parent: Pick<AriaNode, 'children'>, template: Children, isDeep: boolean): boolean {
    const { children: wanted, mode = isDeep ? 'deep-equal' : 'contain' } = template;
    const nodes = childrenOf(parent);
    if (mode !== 'contain')
      return (
        nodes.length === wanted.length &&
        wanted.every((each, i) => this.matchesNode(nodes[i]!, each, mode === 'deep-equal'))
      );
    let found = 0;
    for (const node of nodes) if (found < wanted.length && this.matchesNode(node, wanted[found]!)) found++;
    return found === wanted.length;
  }
}
