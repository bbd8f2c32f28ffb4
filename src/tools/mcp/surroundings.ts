// A list gives a row's objects to other rows, so a "Delete" means the same only while the texts around it stay the same.
import { ancestorsOf, hasRole, isInView, isWithin, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { textOf, type PickedElement } from '../../engine/resolve/evidence.js';
import { FIELD_ROLES, type Role } from '../../roles.js';

/** The row, card or question that an element belongs to. */
export interface Surroundings {
  /** The elements whose texts tell it from others, in the tree's order. */
  readonly texts: readonly PickedElement[];
  /** The first of those that has a word, and that the window shows only once. */
  readonly title?: Element;
}

const ROW_ROLES: readonly Role[] = ['listitem', 'option', 'row', 'treeitem'];
const MOST_TEXTS = 12;
const MOST_BEFORE = 6;

const isRow = (node: ElementNode): boolean => node.role !== 'cell' && ROW_ROLES.some((role) => hasRole(node, role));
export const isField = ({ role, states }: Element): boolean =>
  FIELD_ROLES.includes(role) || role === 'slider' || !!states.editable;
const lineageOf = (node: ElementNode): ElementNode[] => [node, ...ancestorsOf(node)];

function isLevelWith(a: Element, b: Element): boolean {
  if (!isInView(a) || !isInView(b)) return false;
  const middle = (a.bounds.top + a.bounds.bottom) / 2;
  return b.bounds.top <= middle && middle <= b.bounds.bottom;
}

function groupBy(elements: readonly Element[], keysOf: (element: Element) => string[]): Map<string, Element[]> {
  const groups = new Map<string, Element[]>();
  for (const each of elements)
    for (const key of keysOf(each)) (groups.get(key) ?? groups.set(key, []).get(key)!).push(each);
  return groups;
}

/** Twins have one name and role, at the same depth of one window. */
const likenessOf = (element: Element): string =>
  JSON.stringify([element.hwnd, element.name, element.alias, lineageOf(element).map(({ role }) => role)]);

/** Gives the function that finds an element's surroundings among all that a window shows. */
export function surroundingsIn(all: readonly Element[]): (element: Element) => Surroundings | null {
  const shown = all.filter(isInView);
  const inside = groupBy(shown, (each) => lineageOf(each).map(({ key }) => key));
  const twinsOf = groupBy(shown, (each) => [likenessOf(each)]);
  const isLeaf = ({ key }: Element): boolean => !inside.get(key)!.some((each) => each.key !== key && textOf(each));
  const hasOwnText = (each: Element): boolean => /[\p{L}\p{N}]/u.test(textOf(each)) && (isLeaf(each) || !!each.inline);
  const byText = groupBy(shown.filter(hasOwnText), (each) => [textOf(each)]);

  /** A table that has no rows has cells side by side, and a tree's item can hold further rows. */
  function rowOf(element: Element): Element[] | null {
    const row = lineageOf(element).find(isRow);
    if (row) return (inside.get(row.key) ?? []).filter((each) => lineageOf(each).find(isRow)!.key === row.key);
    const cell = lineageOf(element).findLast(({ role }) => role === 'cell');
    return cell?.parent ? (inside.get(cell.parent.key) ?? []).filter((each) => isLevelWith(element, each)) : null;
  }

  /** The largest container without a twin. Where that has no other text, what lies beside the element, and in a page before it. */
  function cardOf(element: Element): Element[] | null {
    const twins = (twinsOf.get(likenessOf(element)) ?? []).filter(({ key }) => key !== element.key);
    if (twins.length === 0) return null;
    const shared = new Set(twins.flatMap((twin) => ancestorsOf<ElementNode>(twin).map(({ key }) => key)));
    const lineage = lineageOf(element);
    const split = lineage.findIndex(({ key }) => shared.has(key));
    const isTelling = (each: Element): boolean => !!textOf(each) && textOf(each) !== textOf(element);
    const card = inside.get(lineage[split - 1]?.key ?? '') ?? [];
    if (card.some(isTelling)) return card;
    const around = (inside.get(lineage[split]?.key ?? '') ?? []).filter((each) => each.key !== lineage[split]!.key);
    const at = around.findIndex(({ key }) => key === element.key);
    const beside = around.filter((each) => isLevelWith(element, each) && !lineage.some(({ key }) => key === each.key));
    // A page's tree leaves out the containers that have no role.
    const previous = around.findLastIndex((each, i) => i < at && twins.includes(each));
    const before = element.traits?.isInPage ? around.slice(Math.max(previous + 1, at - MOST_BEFORE), at) : [];
    const parts = around.filter((each) => beside.includes(each) || before.includes(each));
    return parts.some(isTelling) ? parts : null;
  }

  /** A program can show one dialog again with another question. */
  function questionOf(element: Element): Element[] | null {
    const dialog = element.role === 'button' && lineageOf(element).find((each) => hasRole(each, 'dialog'));
    const parts = dialog ? (inside.get(dialog.key) ?? []) : [];
    if (parts.length === 0 || parts.some((each) => isField(each) || isRow(each))) return null;
    return parts.filter((each) => each.role === 'generic' && hasOwnText(each)).slice(0, 1);
  }

  return (element) => {
    const sheet = element.traits?.namesCellsByAddress && element.role === 'cell' && element.parent?.parent;
    if (sheet) return { texts: shown.filter(({ key }) => key === sheet.key) };
    const row = rowOf(element);
    // The texts around an editor's pane, such as its line and column, change with its use.
    const isEditor = !!element.states.multiline && !element.traits?.isInPage;
    const standsAlone = isEditor || (element.role === 'generic' && !!textOf(element));
    const parts = row ?? (standsAlone ? null : cardOf(element)) ?? questionOf(element);
    if (!parts) return null;
    const isAlike = (each: Element): boolean => each.role === 'button' && twinsOf.get(likenessOf(each))!.length > 1;
    const fields = parts.filter(isField).map(({ key }) => key);
    const labels = parts.filter((each) => !isWithin(each, fields) && !isAlike(each) && hasOwnText(each));
    const title = labels.find((each) => /\p{L}/u.test(textOf(each)) && byText.get(textOf(each))!.length === 1);
    // A field is there to be changed, so its content counts only where nothing else tells the row.
    const needsContents = !title && (!!row || parts.some(isAlike));
    const contents = parts.filter((each) => needsContents && isField(each) && each.value);
    return { title, texts: [...labels.slice(0, MOST_TEXTS), ...contents.map((each) => ({ ...each, byValue: true }))] };
  };
}
