// Snapshots and their changes as an agent reads them: dialogs first, and nothing too long.
import { isComment } from '../../formats/aria/node.js';
import { linesOf, writeKey, writeSnapshot } from '../../formats/aria/write.js';
import type { SeenNode } from '../../host/locator/aria-tree.js';

export const MOST_CHARACTERS = 20_000;
const MOST_PER_TEXT = 1500;
const MOST_GONE = 12;
const NARROWING =
  'Narrow it: snapshot takes a ref to show only that element, or find to show only the lines with some text.';

/** Cuts an answer at the end of a line. */
export function limit(text: string): string {
  if (text.length <= MOST_CHARACTERS) return text;
  const start = text.slice(0, MOST_CHARACTERS - NARROWING.length - 100);
  const kept = start.includes('\n') ? start.slice(0, start.lastIndexOf('\n')) : start;
  return `${kept}\n# ${text.length - kept.length} more characters are left out. ${NARROWING}`;
}

/** Keeps the start and the end of each long text. */
export function shortenTexts(nodes: readonly SeenNode[], most: number = MOST_PER_TEXT): SeenNode[] {
  return nodes.map((node) => {
    const { name } = node;
    const cut = `${name.slice(0, most * 0.7)} [… ${name.length - most} characters left out …] ${name.slice(-most * 0.3)}`;
    return { ...node, name: name.length > most + 50 ? cut : name, children: shortenTexts(node.children, most) };
  });
}

const isDialog = ({ role }: SeenNode): boolean => role === 'dialog';

/** Takes the outermost dialogs out of a tree, and puts them before it. */
export function withDialogsFirst(nodes: readonly SeenNode[]): SeenNode[] {
  const dialogs: SeenNode[] = [];
  const without = (own: readonly SeenNode[]): SeenNode[] =>
    own.flatMap((node) => (isDialog(node) ? (dialogs.push(node), []) : { ...node, children: without(node.children) }));
  const rest = without(nodes);
  return [...dialogs, ...rest];
}

/** A node with only the children that its own line shows. */
const alone = (node: SeenNode): SeenNode => ({
  ...node,
  children: node.children.filter((each) => !each.ref && each.role === 'text'),
});

const lineOf = (node: SeenNode): string => writeSnapshot([alone(node)]);

/** The nodes that pass `test`, under those that hold them. */
export function keepMatching(
  nodes: readonly SeenNode[],
  test: (node: SeenNode, parent?: SeenNode) => boolean,
  parent?: SeenNode,
): SeenNode[] {
  return nodes.flatMap((node) => {
    const isOwnText = (each: SeenNode): boolean => !each.ref && each.role === 'text';
    const children = keepMatching(node.children, test, node);
    if (!test(node, parent)) return children.length > 0 ? { ...node, children } : [];
    return { ...node, children: [...node.children.filter(isOwnText), ...children.filter((each) => !isOwnText(each))] };
  });
}

export const flatten = (nodes: readonly SeenNode[]): SeenNode[] =>
  nodes.flatMap((node) => [node, ...flatten(node.children)]);

/** The nodes that were there before too, in each container whose order has changed, with all that lies in them. */
function findReordered(before: readonly SeenNode[], after: readonly SeenNode[]): Set<SeenNode> {
  const places = new Map(flatten(before).map(({ ref }, i) => [ref, i]));
  const groups = [after, ...flatten(after).map(({ children }) => children)];
  const isReordered = (nodes: readonly SeenNode[]): boolean =>
    nodes
      .flatMap(({ ref }) => (ref && places.has(ref) ? places.get(ref)! : []))
      .some((place, i, all) => place < all[i - 1]!);
  return new Set(flatten(groups.filter(isReordered).flat()));
}

/** Empty if nothing has changed. */
export function describeChanges(before: readonly SeenNode[], after: readonly SeenNode[]): string {
  const keyOf = (node: SeenNode, parent?: SeenNode): string => `${isDialog(node) ? '' : parent?.ref} ${lineOf(node)}`;
  const keysIn = (nodes: readonly SeenNode[], parent?: SeenNode): string[] =>
    nodes.flatMap((node) => [keyOf(node, parent), ...keysIn(node.children, node)]);
  const [oldKeys, newKeys] = [new Set(keysIn(before)), new Set(keysIn(after))];
  const ordered = withDialogsFirst(after);
  const reordered = findReordered(withDialogsFirst(before), ordered);
  const changed = keepMatching(ordered, (node, parent) => reordered.has(node) || !oldKeys.has(keyOf(node, parent)));

  const refs = new Set(flatten(after).map(({ ref }) => ref));
  const goneIn = (nodes: readonly SeenNode[], parent?: SeenNode): SeenNode[] =>
    nodes.flatMap((node) => {
      const isGone = node.ref ? !refs.has(node.ref) : !!node.element && !newKeys.has(keyOf(node, parent));
      return isGone ? node : goneIn(node.children, node);
    });
  const briefly = (node: SeenNode): string => {
    const text =
      (['row', 'listitem', 'cell'].includes(node.role) ? flatten([node]) : [node]).find(
        (each) => each.name && !isComment(each),
      )?.name ?? '';
    return writeKey({
      role: node.role === 'text' ? 'generic' : node.role,
      name: text.slice(0, 60),
      ref: node.ref,
      children: [],
    });
  };
  const gone = goneIn(before).map(briefly);
  const more = gone.length > MOST_GONE ? `, and ${gone.length - MOST_GONE} more` : '';
  return [
    ...(changed.length > 0
      ? ['New, changed or moved:', ...linesOf(shortenTexts(changed)).map(({ text }) => text)]
      : []),
    ...(gone.length > 0 ? [`No longer shown: ${gone.slice(0, MOST_GONE).join(', ')}${more}`] : []),
  ].join('\n');
}
