import {
  ancestorsOf,
  ANSWER_LIMIT_MS,
  describeNode,
  hasRole,
  hasUnknownName,
  inputBlocked,
  isInView,
  need,
  TREE_GRACE_MS,
  unlessGone,
  type Desktop,
  type Element,
  type ElementNode,
  type ElementTree,
} from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { STATE_FIELDS } from '../../formats/maps/table-map-builder.js';
import { clamp, sameRect } from '../../geometry.js';
import { ROLES, type Role } from '../../roles.js';
import { checkChoice, checkFlag, checkString, nearestNames, show } from '../../validate.js';
import { placeOf } from '../raise.js';
import { explainCell, findCells, type CellAddress } from './cells.js';
import { hasChanged } from './evidence.js';
import { checkHit, findPressableArea } from './hit.js';
import { findFieldsOf, isLabel, LABELLED_ROLES } from './labels.js';
import { checkPattern, FIT, fitOf, fold, hasSameCase, tidy } from './names.js';
import { hasMadeRoom } from './reordering.js';
import {
  matchIn,
  OUTSIDE_SCOPE,
  SCROLLED_AWAY,
  type Found,
  type ResolvedMatch,
  type Resolver,
  type SearchContext,
  type SelectorBase,
} from './selector.js';

type StateField = (typeof STATE_FIELDS)[number];

export interface ElementSelector extends SelectorBase {
  readonly kind: 'element';
  readonly name: string | RegExp | null;
  readonly role: Role | null;
  readonly id: string | null;
  readonly states: readonly (readonly [StateField, boolean])[];
  readonly matchCase?: boolean;
  /** A label that matches stands for the field beside it. */
  readonly needsField?: boolean;
  /** Only the element that has this key. */
  readonly key?: string;
  /** Nothing matches once one of these elements has gone, or has another text. */
  readonly unchanged?: readonly Element[];
  /** In place of all the other fields: the cell at this place in the parent's match. */
  readonly cell?: CellAddress;
}

const NEAREST_NAMES = 5;
/** The least time that one search waits for a silent program. */
const LEAST_SILENCE_MS = 500;

/** A program that is asked again starts a long list from its beginning, so a search for all gets all the time. */
export function treeFor(context: SearchContext, { scope }: SelectorBase): ElementTree {
  const { desktop, leftMs, cutOffMs = Infinity, isSingleTry, listsAll } = context;
  const wantedMs = Math.max(leftMs, isSingleTry ? ANSWER_LIMIT_MS : LEAST_SILENCE_MS);
  return (context.tree ??= need(desktop, 'elements').treeOf(
    scope.hwnd,
    Math.min(wantedMs, cutOffMs - TREE_GRACE_MS - desktop.clock.now()),
    clamp(leftMs, LEAST_SILENCE_MS, listsAll ? Infinity : ANSWER_LIMIT_MS),
  ));
}

const isWanted = (selector: ElementSelector, element: Element): boolean =>
  fitOf(selector, element) > FIT.none &&
  (selector.key === undefined || selector.key === element.key) &&
  (!selector.matchCase || hasSameCase(selector.name as string, element)) &&
  (selector.id === null || element.id === selector.id) &&
  selector.states.every(([field, value]) => element.states[field] === value);

/** An element whose state is unknown is neither a match nor none. */
function checkStatesKnown(selector: ElementSelector, element: Element): void {
  const [unknown] = selector.states.find(([field]) => element.unknown?.includes(field)) ?? [];
  const others = selector.states.filter(([field]) => !element.unknown?.includes(field));
  if (unknown && isWanted({ ...selector, states: others }, element))
    throw new MousewrightError(
      'UNSUPPORTED',
      `The desktop cannot tell whether ${describeNode(element)} is ${unknown}. Leave that out of the query.`,
    );
}

/** An item whose text is unknown may be what is sought. So a search that has found nothing else cannot say that nothing is there. */
export function checkNamesKnown(elements: readonly Element[]): void {
  const unknown = elements.filter(hasUnknownName);
  if (unknown.length > 0)
    throw new MousewrightError(
      'NOT_FOUND',
      `No readable text matches, and a list has ${unknown.length} item(s) that its program draws and tells no text of. Locate those by picture or by nth, or search inside another list.`,
    );
}

/** Leaves out the matches that are no rivals for a better one. */
function keepBest(selector: ElementSelector, elements: readonly Element[], prefersLabels: boolean = false): Element[] {
  const isControl = (element: Element): boolean => !hasRole(element, 'generic') || !!element.states.editable;
  const nameOf = ({ name }: Element): string => fold(name);
  // A control wins over its own label or text. A label that names one control stands for that control.
  const controls = elements.filter(isControl);
  const isLoneLabel = (element: Element): boolean =>
    !isControl(element) &&
    !ancestorsOf<ElementNode>(element).some(({ key }) => controls.some((control) => control.key === key));
  if (prefersLabels && elements.some(isLoneLabel)) return elements.filter(isLoneLabel);
  if (controls.length === 1 && typeof selector.name === 'string' && fitOf(selector, controls[0]!) === FIT.alias)
    return controls;
  const names = new Set(selector.name === null ? [] : controls.map(nameOf));
  const rivals = elements.filter((element) => isControl(element) || !names.has(nameOf(element)));
  const best = rivals.reduce((most, element) => Math.max(most, fitOf(selector, element)), FIT.none);
  return typeof selector.name === 'string' ? rivals.filter((element) => fitOf(selector, element) === best) : rivals;
}

export function matchOf(desktop: Desktop, element: Element): ResolvedMatch | null {
  return isInView(element)
    ? unlessGone(() => ({ ...matchIn(placeOf(desktop, element.hwnd), element.bounds), element }))
    : null;
}

export const checkEnabled = ({ role, name, id, states }: Element): Refusal | null =>
  states.enabled
    ? null
    : inputBlocked(
        `the ${role} ${name || !id ? show(name) : `with the id ${show(id)}`} is disabled. Wait until its program enables it, or close its dialog`,
      );

/** A name alone goes on meaning a label, unless that ends in a colon or the call needs a field. */
function findLabelled(context: SearchContext, selector: ElementSelector, found: readonly Element[]): Element[] {
  const { name, role, needsField, key } = selector;
  const isForField = role === null ? found.every(isLabel) : found.length === 0 && LABELLED_ROLES.includes(role);
  if (name === null || key !== undefined || context.prefersLabels || !isForField) return [];
  const tree = treeFor(context, selector);
  const wanted = (node: ElementNode): boolean => isLabel(node) && fitOf({ name, role: null }, node) > FIT.none;
  const labels =
    role === null
      ? found.filter((label) => needsField || label.name.trimEnd().endsWith(':'))
      : tree.find({ wanted, name, under: context.under, inViewOnly: true });
  const fields = findFieldsOf(tree, labels).filter((field) => isWanted(selector, field));
  if (fields.length > 0) context.evidence?.push([...labels]);
  return fields;
}

function refresh(context: SearchContext, selector: ElementSelector, match: ResolvedMatch): ResolvedMatch | null {
  if (hasChanged(treeFor(context, selector), selector.unchanged)) return null;
  const now = treeFor(context, selector).refresh(match.element!);
  // An option of a combo box can be a menu's item.
  const wanted = selector.scope.listOf && now?.role === 'menuitem' ? { ...selector, role: now.role } : selector;
  // An alias can be that of a label beside the field, which is among the evidence.
  const { alias, evidence } = match.element!;
  const picked = now && { ...now, alias: now.alias ?? (evidence && alias), evidence };
  return picked && isWanted(wanted, picked) ? matchOf(context.desktop, picked) : null;
}

export const elementResolver: Resolver<ElementSelector> = {
  fields: { own: ['name', 'role', 'id', ...STATE_FIELDS], optional: [] },
  refresh,

  parse({ name, role, id, ...query }) {
    const own = {
      name: name === undefined ? null : checkPattern('name', name),
      role: role === undefined ? null : checkChoice('role', role, ROLES),
      id: id === undefined ? null : checkString('id', id),
      states: STATE_FIELDS.filter((field) => query[field] !== undefined).map(
        (field) => [field, checkFlag(field, query[field])] as const,
      ),
    };
    return async () => own;
  },

  describe: ({ role, name, id, states, cell }) =>
    [
      cell ? `the cell of row ${show(cell.row)} and column ${show(cell.column)}` : `the ${role ?? 'element'}`,
      name === null ? [] : show(name),
      id === null ? [] : `with the id ${show(id)}`,
      states.length === 0
        ? []
        : `that is ${states.map(([field, value]) => (value ? field : `not ${field}`)).join(' and ')}`,
    ]
      .flat()
      .join(' '),

  resolve(context, selector) {
    const { desktop, under, outOfView, accepts = () => true } = context;
    const { name, role, id, cell } = selector;
    const place = (element: Element): Found | null =>
      matchOf(desktop, element) ?? (outOfView && element.bounds !== 'hidden' ? { element } : null);
    const { unchanged = [] } = selector;
    if (hasChanged(treeFor(context, selector), unchanged)) return { matches: [] };
    context.evidence?.push(...unchanged.map((each) => [each]));
    if (cell) {
      const cells = (under ?? []).flatMap((table) =>
        findCells(treeFor(context, selector), table, cell, context.evidence),
      );
      return { matches: cells.flatMap((each) => place(each) ?? []) };
    }
    // A name alone can mean anything in the window, so only a role or a list as the scope asks for items.
    const mayFit = (node: ElementNode): boolean =>
      hasUnknownName(node) &&
      name !== null &&
      (role === null ? !!under?.some(({ key }) => key === node.parent?.key) : hasRole(node, role));
    const wanted = (node: ElementNode): boolean => fitOf(selector, node) > FIT.none || mayFit(node);
    const found = new Map<Element, Found>();
    const unread: Element[] = [];
    for (const element of treeFor(context, selector).find({
      wanted,
      under,
      name,
      role,
      inViewOnly: !outOfView,
      withIds: id !== null,
    })) {
      const each = place(element);
      if (each && element.unknown && accepts(each)) checkStatesKnown(selector, element);
      if (each && isWanted(selector, element) && accepts(each)) found.set(element, each);
      if (each && mayFit(element) && accepts(each)) unread.push(element);
    }
    const labelled = findLabelled(context, selector, [...found.keys()]).flatMap((field) => place(field) ?? []);
    if (labelled.some(accepts)) return { matches: labelled.filter(accepts) };
    if (found.size === 0) checkNamesKnown(unread);
    return {
      matches: keepBest(selector, [...found.keys()], context.prefersLabels).map((element) => found.get(element)!),
    };
  },

  recheck(desktop, located, { phase, at }) {
    const { selector, match, leftMs } = located;
    const context = { desktop, leftMs };
    const now = refresh(context, selector, match);
    if (now?.hwnd !== match.hwnd) return 'changed';
    const tree = treeFor(context, selector);
    if (!sameRect(now.rect, match.rect) && !hasMadeRoom(tree, located, now.rect)) return 'changed';
    const refusal = checkEnabled(now.element!);
    if (refusal || phase !== 'press') return refusal;
    return tree.checkPointer?.(now.element!, at) ?? checkHit(tree, { ...located, match: now }, at);
  },

  pressableArea: (context, located) => findPressableArea(treeFor(context, located.selector), located, context.isRetry),

  explain(context, selector) {
    if (selector.cell) return explainCell(treeFor(context, selector), context.under ?? [], selector.cell);
    const rolesByName = new Map<string, Set<Role>>();
    const unnamedItems: ElementNode[] = [];
    function wanted(node: ElementNode): boolean {
      const name = tidy(node.name || (node.alias ?? ''));
      if (!name && !node.content && node.role === 'option') unnamedItems.push(node);
      if (name) rolesByName.set(name, (rolesByName.get(name) ?? new Set<Role>()).add(node.role));
      return fitOf(selector, node) > FIT.none;
    }
    const tree = treeFor(context, selector);
    const named = tree.find({ wanted, under: context.under, name: selector.name, withIds: selector.id !== null });
    const found = named.filter((element) => selector.id === null || element.id === selector.id);
    const inState = found.filter((element) => isWanted(selector, element));
    if (selector.scope.within && inState.some(isInView)) return OUTSIDE_SCOPE;
    if (inState.some(({ bounds }) => bounds === 'scrolled out of view')) return SCROLLED_AWAY;
    if (inState.some(isInView)) return '';
    if (inState.length > 0) return 'It is hidden. If it is in a menu, a list or a tab, open that first.';
    const others = selector.states.filter(([field, value]) => found[0]?.states[field] !== value);
    if (found.length > 0 && others.length === 0) return 'Another element has that name now.';
    if (found.length > 0)
      return `It is there, but it is ${others.map(([field, value]) => (value ? `not ${field}` : field)).join(' and ')}.`;
    if (selector.name === null && selector.id !== null) return '"mousewright elements" lists the ids.';
    if (selector.name === null) return 'Nothing there has that role. "mousewright elements" lists the roles.';
    const name = typeof selector.name === 'string' ? selector.name : selector.name.source;
    const nearest = nearestNames(name, rolesByName.keys(), NEAREST_NAMES);
    const unnamed =
      unnamedItems.length > 0 ? ` ${unnamedItems.length} item(s) of a list tell no name, and need a picture.` : '';
    if (nearest.length === 0) return 'Nothing in it has a name. Locate by picture.';
    return `The nearest names are ${nearest.map((each) => `${show(each)} (${[...rolesByName.get(each)!].join(', ')})`).join(', ')}.${unnamed}`;
  },
};
