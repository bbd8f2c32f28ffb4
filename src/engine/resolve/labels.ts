// A field that has no name of its own goes by the label on its left, or else by the one above it.
import type { Rect } from '../../contract.js';
import { ancestorsOf, isControl, isInView, isWithin } from '../../desktop/ports/index.js';
import type { Element, ElementNode, ElementTree } from '../../desktop/ports/index.js';
import { centreOf, heightOf } from '../../geometry.js';
import { FIELD_ROLES, type Role } from '../../roles.js';
import type { PickedElement } from './evidence.js';

export const LABELLED_ROLES: readonly Role[] = [...FIELD_ROLES, 'slider', 'checkbox', 'switch'];
/** The widest gap between a label and its field, in heights of the label. */
const MOST_GAP = { left: 20, above: 1.5 };
/** How far the boxes of two neighbours may overlap. */
const OVERLAP_PX = 4;

type Placed = Element & { bounds: Rect };

export const isLabel = (node: ElementNode): boolean =>
  node.role === 'generic' && node.name !== '' && !ancestorsOf(node).some(isControl);

/** A text in a table, a tree or a list is a part of that, and names no field outside it. */
function mayName(label: Element, field: Element): boolean {
  const holder = ancestorsOf<ElementNode>(label).find(({ role }) => ['list', 'table', 'tree'].includes(role));
  return isLabel(label) && (!holder || isWithin(field, [holder.key]));
}

/** The nearest label or control on one side of a field. A control in between leaves the field without a label there. */
function labelOn(side: 'left' | 'above', field: Placed, others: readonly Placed[]): Placed | undefined {
  const own = field.bounds;
  const gapOf = ({ bounds }: Placed): number => (side === 'left' ? own.left - bounds.right : own.top - bounds.bottom);
  const isInLine = ({ bounds }: Placed): boolean =>
    side === 'left'
      ? centreOf(bounds).y >= own.top && centreOf(bounds).y <= own.bottom
      : bounds.left <= centreOf(own).x && bounds.right >= own.left;
  const [nearest] = others
    .filter((each) => isInLine(each) && gapOf(each) >= -OVERLAP_PX)
    .sort((a, b) => gapOf(a) - gapOf(b));
  return nearest && mayName(nearest, field) && gapOf(nearest) <= MOST_GAP[side] * heightOf(nearest.bounds)
    ? nearest
    : undefined;
}

/** Each field that has no name of its own, with the label that it goes by. */
function pairWithLabels(elements: readonly Element[]): [field: Element, label: Element][] {
  const all = elements.filter(isInView).filter((each) => isControl(each) || isLabel(each));
  const texts = new Set(all.filter(isLabel).map(({ name }) => name));
  // A combo box that nothing names is named after its choice.
  const lacksName = ({ role, name, alias }: Element): boolean =>
    !alias && (!name || (role === 'combobox' && !texts.has(name)));
  const fields = all.filter(
    (each) => LABELLED_ROLES.includes(each.role) && !ancestorsOf<ElementNode>(each).some(isControl),
  );
  return fields.filter(lacksName).flatMap((field) => {
    const others = all.filter(
      (each) => each.hwnd === field.hwnd && !isWithin(each, [field.key]) && !isWithin(field, [each.key]),
    );
    const label = labelOn('left', field, others) ?? labelOn('above', field, others);
    return label ? [[field, label]] : [];
  });
}

/** The fields that go by one of these labels, each with the label's text as its alias. */
export function findFieldsOf(tree: ElementTree, labels: readonly Element[]): Element[] {
  if (!labels.some(isInView)) return [];
  return pairWithLabels(tree.find({ wanted: (node) => isControl(node) || isLabel(node), inViewOnly: true }))
    .filter(([, label]) => labels.some(({ key }) => key === label.key))
    .map(([field, label]) => ({ ...field, alias: label.name }));
}

/** The same elements, where each field that goes by a label has that as its alias and its evidence. */
export function withLabels(elements: readonly Element[]): PickedElement[] {
  const labels = new Map(pairWithLabels(elements));
  return elements.map((each) => {
    const label = labels.get(each);
    return label ? { ...each, alias: label.name, evidence: [label] } : each;
  });
}
