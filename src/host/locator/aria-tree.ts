// From the elements in view to the nodes of a snapshot: what a person sees, and nothing twice.
import {
  ancestorsOf,
  hasRole,
  isControl,
  isInView,
  type Element,
  type ElementNode,
} from '../../desktop/ports/index.js';
import type { InView } from '../../engine/resolve/in-view.js';
import { fold, tidy } from '../../engine/resolve/names.js';
import { isBlankPart } from '../../engine/resolve/unreadable.js';
import { isComment, type AriaAttribute, type AriaAttributes, type AriaNode } from '../../formats/aria/node.js';
import { formatRect } from '../../geometry.js';
import { FIELD_ROLES, NAMED_BY_CONTENT, type Role } from '../../roles.js';
import { inReadingOrder } from './reading-order.js';

/** A comment and a field's text have no element. */
export interface SeenNode extends AriaNode {
  readonly element?: Element;
  readonly children: readonly SeenNode[];
}

/** With no name, an element of these roles only holds others. */
const PLAIN_ROLES: readonly Role[] = ['generic', 'group', 'img', 'tabpanel'];
/** With no name and nothing in it, an element of these roles still tells something. */
const KEPT_WHEN_EMPTY: readonly Role[] = ['dialog', 'list', 'progressbar', 'table', 'tree'];
const UNKNOWN_AS = { enabled: 'disabled', focused: 'active' } as const;
const GOES_ON = 'goes on out of view';
const OF_SHEET = `${GOES_ON}. Empty cells are left out, and each cell is named by its address`;
const BULLET = /^[•◦▪■▸‣](\s+|$)/;

const comment = (name: string): SeenNode => ({ role: 'comment', name, children: [] });
const textNode = (name: string, element?: Element): SeenNode => ({ role: 'text', name, element, children: [] });
const isText = ({ role }: AriaNode): boolean => role === 'text';
const isSame = (a: string, b: string): boolean => fold(a).replace(/ ?:$/, '') === fold(b).replace(/ ?:$/, '');

const isField = (element: Element): boolean =>
  FIELD_ROLES.includes(element.role) || ['slider', 'progressbar'].includes(element.role) || !!element.states.editable;

const isTextUnknown = (element: Element): boolean => isField(element) && element.value === undefined && !element.range;

/** A scroll bar that is not drawn, and a part that a control or a row cuts off, do not count. */
const isScrolledAway = ({ bounds, traits, parent }: Element): boolean =>
  bounds === 'scrolled out of view' && !traits?.takesPress && !['row', 'cell', 'button'].includes(parent?.role ?? '');

function attributesOf({ role, states, level }: Element): AriaAttributes {
  const checked = states.mixed ? 'mixed' : states.checked;
  const { enabled, expanded, focused, selected } = states;
  return {
    [role === 'button' ? 'pressed' : 'checked']: checked,
    disabled: !enabled,
    expanded,
    active: focused,
    level,
    selected,
  };
}

/** A program can build a dock's content as a dialog. That has no name, and lies in a named part of its window. */
function isDocked({ role, name, alias, parent, traits }: Element): boolean {
  const liesInPart = parent?.role === 'generic' && !!parent.name && !!parent.parent;
  return role === 'dialog' && !name && !alias && liesInPart && !traits?.isInPage;
}

/** Of an element's roles, the one that tells most. */
function roleOf(element: Element): Role {
  if (isDocked(element)) return 'generic';
  if (hasRole(element, 'dialog')) return 'dialog';
  if (element.role === 'generic' && hasRole(element, 'textbox')) return 'textbox';
  return element.role === 'option' && !element.name && hasRole(element, 'listitem') ? 'listitem' : element.role;
}

/** A combo box that is named after its choice goes by its label, and a dialog by its title. */
function nameOf(element: Element): string {
  const { role, name, alias, content, value } = element;
  if (hasRole(element, 'dialog')) return tidy(alias || name || (content ?? ''));
  const prefersAlias = !name || (role === 'combobox' && name === value);
  return tidy((prefersAlias && alias) || name);
}

function nodeOf(element: Element, name: string, children: readonly SeenNode[]): SeenNode {
  const { role, otherRoles = [], alias, content, unknown = [] } = element;
  return {
    role: roleOf(element),
    name,
    otherRoles: [role, ...otherRoles],
    otherNames: [element.name, alias, content].filter((each) => !!each) as string[],
    attributes: attributesOf(element),
    unknown: [
      ...unknown.map((each) => (UNKNOWN_AS[each as keyof typeof UNKNOWN_AS] ?? each) as AriaAttribute),
      ...(isTextUnknown(element) ? (['text'] as const) : []),
    ],
    showsName: !isField(element),
    element,
    children,
  };
}

/** A field's parts are left out, apart from the options of its open list. */
function fieldOf(element: Element, inside: readonly SeenNode[]): SeenNode {
  const { value, range, states, role } = element;
  const text = states.password ? '' : (value ?? range?.now.toString() ?? '');
  const listIn = (nodes: readonly SeenNode[]): SeenNode[] =>
    nodes.flatMap((node) => (node.element && hasRole(node.element, 'option') ? node : listIn(node.children)));
  const name = role === 'combobox' && nameOf(element) === tidy(text) ? '' : nameOf(element);
  return nodeOf(element, name, [
    ...(text ? [textNode(text)] : []),
    ...(role === 'combobox' ? listIn(inside) : []),
    ...(states.password ? [comment('a password, which is not read')] : []),
    ...(!states.password && isTextUnknown(element) ? [comment('does not tell its value')] : []),
  ]);
}

/** Leaves out a label that its neighbour has as its name, and all but the last remark that the container goes on. */
function withoutRepeats(nodes: readonly SeenNode[]): SeenNode[] {
  const fieldNames = nodes.flatMap(({ element, name }) => (element && isField(element) && name ? name : []));
  const lastGoesOn = nodes.findLastIndex((node) => isComment(node) && node.name === GOES_ON);
  return nodes.filter((node, i) => {
    if (isComment(node)) return node.name !== GOES_ON || i === lastGoesOn || !isComment(nodes[i + 1]!);
    if (!isText(node)) return true;
    const neighbours = [nodes[i - 1], nodes[i + 1]].flatMap((each) =>
      each?.element && !isText(each) ? each.name : [],
    );
    return ![...neighbours, ...fieldNames].some((name) => name && isSame(name, node.name));
  });
}

function withoutBullet(element: Element, nodes: readonly SeenNode[]): readonly SeenNode[] {
  const [first, ...rest] = nodes;
  if (!first || !isText(first) || !hasRole(element, 'listitem')) return nodes;
  const name = first.name.replace(BULLET, '');
  return name ? [{ ...first, name }, ...rest] : rest;
}

/** A page tells each run of a paragraph's text on its own. */
function joinTextRuns(nodes: readonly SeenNode[]): SeenNode[] {
  const isRun = (node?: SeenNode): boolean => !!node && isText(node) && !!node.element?.traits?.isInPage;
  return nodes.reduce<SeenNode[]>((joined, node) => {
    const last = joined.at(-1);
    if (isRun(last) && isRun(node) && last!.element!.parent?.key === node.element!.parent?.key)
      joined[joined.length - 1] = { ...last!, name: `${last!.name} ${node.name}` };
    else joined.push(node);
    return joined;
  }, []);
}

/** The nodes of an element's children, with the pieces of its own text in their places between them. */
function withInlineText(
  element: Element,
  children: readonly Element[],
  nodesOf: (child: Element) => SeenNode[],
): SeenNode[] {
  if (!element.inline || isField(element)) return children.flatMap(nodesOf);
  const { texts, keys } = element.inline;
  const isShown = (i: number): boolean => children.some((each) => each.key === keys[i] && isInView(each));
  const hasPlaces = children.some(isInView);
  const pieces = texts.flatMap((text, i) => [
    ...(tidy(text) && (!hasPlaces || isShown(i - 1) || isShown(i)) ? [textNode(tidy(text), element)] : []),
    ...children.filter(({ key }) => key === keys[i]).flatMap(nodesOf),
  ]);
  return [...pieces, ...children.filter(({ key }) => !keys.includes(key)).flatMap(nodesOf)];
}

/** A label, a paragraph or a container that has no role. */
function plainOf(element: Element, inside: readonly SeenNode[], isEmpty: boolean): SeenNode[] {
  const [name, value] = [tidy(element.name), tidy(element.value ?? '')];
  const text = element.role === 'img' || element.traits?.takesPress ? '' : value || name;
  if (inside.length === 0 && text) return [textNode(text, element)];
  if (element.traits?.hidesRows) return [...inside, comment(`the list at ${placeOf(element)} tells no rows`)];
  if (isEmpty && isBlankPart(element)) return [comment(`the part at ${placeOf(element)} has no elements`)];
  // Some programs tell a paragraph's text only in the paragraph, and others in its children too.
  return value && !inside.some(isText) ? [textNode(value, element), ...inside] : [...inside];
}

const placeOf = (element: Element): string => (isInView(element) ? formatRect(element.bounds) : '');

/** Leaves out the headers of a table's rows that only count them. */
function withoutRowNumbers(children: readonly Element[]): readonly Element[] {
  const numbers = new Set(
    children.flatMap(({ role, position }) => (role === 'row' && position ? `${position.row + 1}` : [])),
  );
  return children.filter(({ role, name, position }) => role !== 'generic' || !!position || !numbers.has(name));
}

/** An icon's part of a cell has no name, and shares the focus and the selection of the whole cell. */
const isBlankCell = ({ role, name, children, attributes }: SeenNode): boolean =>
  role === 'cell' && !name && children.length === 0 && attributes?.checked === undefined;

/** A row or an item with no name goes by its one text. Where a cell holds one named cell, that stands for both. */
function itemOf(element: Element, all: readonly SeenNode[], keepsEmpty: boolean): SeenNode[] {
  const { role, states, traits } = element;
  const inside = role === 'cell' ? all.filter((node) => !isBlankCell(node)) : all;
  const [name, [only, second]] = [nameOf(element), inside];
  const hasState = states.focused || states.expanded !== undefined || states.checked !== undefined;
  if (traits?.namesCellsByAddress && inside.length === 0 && !states.focused && !keepsEmpty) return [];
  if (!name && !only && !hasState && !keepsEmpty) return [];
  if (!name && only && !second && isText(only) && element.content) return [nodeOf(element, only.name, [])];
  if (!name && role === 'cell' && only?.role === 'cell' && !second) {
    const expandsAlone = states.expanded !== undefined && only.attributes?.expanded === undefined;
    const node = expandsAlone ? nodeOf(element, only.name, only.children) : only;
    return [{ ...node, attributes: { ...only.attributes, ...definedIn(attributesOf(element)) } }];
  }
  return [nodeOf(element, name, inside)];
}

const definedIn = (attributes: AriaAttributes): AriaAttributes =>
  Object.fromEntries(Object.entries(attributes).filter(([, value]) => value !== undefined));

/** The nodes for a window, or for `root` and what lies in it. `forRefs` keeps each piece of a text apart, and spares a lone cell its row. */
export function buildAriaTree(
  { elements, gap, unreadDialogs }: InView,
  root: Element | null,
  { forRefs = false } = {},
): SeenNode[] {
  const byKey = new Map(elements.map((each) => [each.key, each]));
  const childrenOf = new Map<Element | undefined, Element[]>();
  for (const each of byKey.values()) {
    const outer = each.key === root?.key ? undefined : ancestorsOf<ElementNode>(each).find(({ key }) => byKey.has(key));
    const parent = outer && byKey.get(outer.key);
    (childrenOf.get(parent) ?? childrenOf.set(parent, []).get(parent)!).push(each);
  }
  // The empty cells of a table matter only to whoever asks about that table.
  const keepsEmpty = !!root && ['table', 'tree', 'row', 'cell'].includes(root.role);

  function nodesOf(element: Element): SeenNode[] {
    const children = childrenOf.get(element) ?? [];
    const runs = withInlineText(element, inReadingOrder(element, withoutRowNumbers(children)), nodesOf);
    const all = withoutRepeats(forRefs ? runs : joinTextRuns(runs));
    // An open menu can lie in an item that is hidden itself.
    if (!isInView(element)) {
      if (all.some((node) => !isComment(node))) return all;
      return isScrolledAway(element) ? [comment(GOES_ON)] : [];
    }
    if (isField(element)) return [fieldOf(element, all)];
    const { role, states, unknown, parent } = element;
    const [name, value] = [nameOf(element), tidy(element.value ?? '')];
    const isOperable = states.checked !== undefined || states.expanded !== undefined;
    const isPlain = !name || (role === 'generic' && (all.length === 0 || !parent || !!value));
    if (PLAIN_ROLES.includes(roleOf(element)) && isPlain && !isOperable)
      return plainOf(element, all, children.length === 0);

    const own = withoutBullet(element, value && !all.some(isText) ? [textNode(value), ...all] : all);
    const repeatsName = (node: SeenNode): boolean =>
      (isText(node) || node.role === 'img' || (node.role === role && node.children.length === 0)) &&
      (isSame(name, node.name) || (isControl(element) && fold(name).includes(fold(node.name))));
    const inside = [
      ...own.filter((node) => !name || !repeatsName(node)),
      ...(element.traits?.hidesRows ? [comment('tells no rows')] : []),
      ...(element.traits?.namesCellsByAddress && role === 'table' ? [comment(OF_SHEET)] : []),
      ...(unknown?.length ? [comment(`does not tell its ${unknown.includes('name') ? 'text' : 'state'}`)] : []),
    ];
    if (forRefs && role === 'row' && !name && inside.length === 1 && inside[0]!.role === 'cell') return inside;
    if (NAMED_BY_CONTENT.includes(role)) return itemOf(element, inside, keepsEmpty || role === 'tab');
    const isTelling = !!name || inside.length > 0 || isControl(element) || KEPT_WHEN_EMPTY.includes(roleOf(element));
    return isTelling ? [nodeOf(element, name, inside)] : [];
  }

  const own = root && byKey.get(root.key);
  const nodes = withoutRepeats((childrenOf.get(undefined) ?? []).flatMap(nodesOf));
  return [
    ...(nodes.length === 0 && own && own.role !== 'generic' ? [nodeOf(own, nameOf(own), [])] : nodes),
    ...unreadDialogs.map((title) => comment(`the dialog ${JSON.stringify(title)} tells no elements`)),
    ...(gap ? [comment(`a part cannot be read. ${gap}`)] : []),
  ];
}
