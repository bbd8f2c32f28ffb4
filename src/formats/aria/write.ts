// Names and texts come from other programs, so each is quoted in a way that keeps it on its own line.
import { escapeLine } from '../../control-characters.js';
import { isComment, type AriaAttribute, type AriaNode } from './node.js';

const WRITTEN: readonly AriaAttribute[] = ['checked', 'disabled', 'expanded', 'active', 'level', 'pressed', 'selected'];

const inDoubleQuotes = (text: string): string => escapeLine(JSON.stringify(text));

/** Whether YAML reads a text as itself, and as no number or flag. */
const isPlain = (text: string): boolean =>
  /^\p{L}/u.test(text) && !/[\p{C}\p{Zl}\p{Zp}{}`]|:(\s|$)|\s#|\s$|^(y|n|yes|no|true|false|on|off|null)$/iu.test(text);

const writeText = (text: string): string => (isPlain(text) ? text : inDoubleQuotes(text));

/** The focus, and what can be checked or expanded, matter to whoever acts by refs. A stored template is steadier without them. */
function writeAttribute({ role, attributes = {}, ref }: AriaNode, name: AriaAttribute): string {
  const value = attributes[name];
  if (value === undefined || (name === 'active' && !ref)) return '';
  const isImplied = !ref || !['checked', 'expanded'].includes(name) || ['checkbox', 'radio', 'switch'].includes(role);
  if (value === false) return isImplied ? '' : ` [${name}=false]`;
  return value === true ? ` [${name}]` : ` [${name}=${value}]`;
}

/** The part of a line before its colon, such as `button "Add" [disabled]`. */
export function writeKey(node: AriaNode): string {
  const { role, name, ref } = node;
  const ending = ref ? ` [ref=${ref}]` : '';
  if (role === 'text') return ref ? `generic${ending}` : role;
  const attributes = WRITTEN.map((each) => writeAttribute(node, each)).join('');
  const key = `${role}${name ? ` ${inDoubleQuotes(name)}` : ''}${attributes}${ending}`;
  return isPlain(key) ? key : `'${key.replaceAll("'", "''")}'`;
}

export interface SnapshotLine<Node> {
  readonly text: string;
  readonly node: Node;
}

type Tree<Node> = AriaNode & { readonly children: readonly Node[] };

/** The lines of a snapshot, each with the node that it starts. */
export function linesOf<Node extends Tree<Node>>(nodes: readonly Node[], indent: string = ''): SnapshotLine<Node>[] {
  return nodes.flatMap((node) => {
    const children: readonly Node[] = node.children;
    const lines = (text: string, below: readonly Node[] = []): SnapshotLine<Node>[] => [
      { text: indent + text, node },
      ...linesOf(below, `${indent}  `),
    ];
    if (isComment(node)) return lines(`# ${escapeLine(node.name)}`);
    const start = `- ${writeKey(node)}`;
    if (node.role === 'text') return lines(`${start}: ${writeText(node.name)}`);
    const [first, second] = children.filter((each) => !isComment(each));
    if (!first) return lines(start, children);
    if (first.role !== 'text' || first.ref || second) return lines(`${start}:`, children);
    return lines(`${start}: ${writeText(first.name)}`, children.filter(isComment));
  });
}

export const writeSnapshot = (nodes: readonly AriaNode[]): string =>
  linesOf(nodes)
    .map(({ text }) => text)
    .join('\n');
