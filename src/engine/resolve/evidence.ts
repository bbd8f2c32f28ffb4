// A list can give a row's objects to another row at any time. So an element is the named one only while the texts that
// have picked it out stay as they were. Reading those again takes a moment, where a whole search can take long.
import { ancestorsOf, type Element, type ElementNode, type ElementTree } from '../../desktop/ports/index.js';

/** An element, with the scopes, the filters' texts and the neighbours by which a search has picked it out. */
export type PickedElement = Element & {
  readonly evidence?: readonly Element[];
  /** Set for a field that is evidence by its content, whatever its name. */
  readonly byValue?: boolean;
};

const MOST_PER_GROUP = 4;

/** Each group holds what one part of a selector has matched. Of each, this keeps what is nearest to the element in the tree. */
export function withEvidence(element: Element, groups: readonly (readonly Element[])[]): PickedElement {
  const own = new Set([element, ...ancestorsOf<ElementNode>(element)].map(({ key }) => key));
  const sharedDepth = (other: ElementNode): number =>
    [other, ...ancestorsOf(other)].filter(({ key }) => own.has(key)).length;
  const nearest = groups.flatMap((group) => {
    const depths = group.map(sharedDepth);
    const most = depths.reduce((a, b) => Math.max(a, b), 0);
    return group.filter((_, i) => depths[i] === most).slice(0, MOST_PER_GROUP);
  });
  return { ...element, evidence: nearest };
}

export const textOf = ({ name, value, content }: Element): string => name || value || content || '';

export const evidentText = (element: PickedElement): string =>
  element.byValue ? (element.value ?? '') : textOf(element);

export function hasChanged(tree: ElementTree, evidence: readonly PickedElement[] = []): boolean {
  return evidence.some((old) => {
    if (old.byValue) return tree.read(old)?.value !== old.value;
    const now = !old.name && old.value ? tree.read(old) : tree.refresh(old);
    if (!now) return true;
    if (textOf(old.value ? now : { ...now, value: undefined }) === textOf(old)) return false;
    // A search leaves the elements inside a text out of it, and a single reading takes them in.
    const own = { wanted: ({ key }: ElementNode) => key === old.key, under: [now], inclusive: true, withValues: true };
    return !old.inline || tree.find(own)[0]?.value !== old.value;
  });
}
