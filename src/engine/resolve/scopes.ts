// A selector's parent, filters, neighbours and index, which every kind of selector has.
import type { Rect } from '../../contract.js';
import { rectToScreen } from '../../desktop/frame.js';
import { ancestorsOf, isWithin, need, unlessGone, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { subtract } from '../../geometry.js';
import { placeOf } from '../raise.js';
import { checkNamesKnown, matchOf, treeFor } from './element.js';
import { textOf, withEvidence, type PickedElement } from './evidence.js';
import { containsText } from './names.js';
import { goesByPixels, resolverOf } from './resolvers.js';
import {
  inReadingOrder,
  isPlaced,
  isRefined,
  type Filter,
  type Found,
  type ResolvedMatch,
  type Resolver,
  type SearchContext,
  type SelectorBase,
} from './selector.js';

const isElement = (found: Found): found is Found & { element: Element } => found.element !== undefined;
const liesWithin = (found: Found, area: Rect): boolean => isPlaced(found) && subtract(found.screen, area).length === 0;

export const applyNth = ({ nth }: SelectorBase, matches: Found[]): Found[] =>
  nth === null ? matches : inReadingOrder(matches.filter(isPlaced)).slice(nth, nth + 1);

/** A selector's matches as another selector's parent or neighbour, with its `nth` applied. */
function matchesOfOther(context: SearchContext, selector: SelectorBase, under?: readonly Element[]): Found[] {
  const inner = { ...context, listsAll: true, accepts: undefined, under };
  const { matches } = findMatches(inner, selector);
  context.tree ??= inner.tree;
  const chosen = applyNth(selector, matches);
  if ('name' in selector && selector.name !== null) context.evidence?.push(chosen.map(({ element }) => element!));
  return chosen;
}

function holdersOf(inner: readonly Found[], outer: readonly Found[]): Found[] {
  const keys = new Set(
    inner.flatMap(({ element }) => (element ? ancestorsOf<ElementNode>(element).map(({ key }) => key) : [])),
  );
  return outer.filter(
    (each) =>
      keys.has(each.element?.key ?? '') ||
      (isPlaced(each) && inner.some((one) => !(one.element && each.element) && liesWithin(one, each.screen))),
  );
}

function applyFilter(
  context: SearchContext,
  selector: SelectorBase,
  { has, hasText }: Filter,
  found: Found[],
): Found[] {
  const under = found.every(isElement) ? found.map(({ element }) => element) : undefined;
  if (found.length === 0) return found;
  const kept = has ? holdersOf(matchesOfOther({ ...context, outOfView: true }, has, under), found) : found;
  if (hasText === undefined) return kept;

  const parts = treeFor(context, selector)
    .find({ wanted: () => true, under, inclusive: true, withValues: true })
    .filter(({ bounds }) => bounds !== 'hidden');
  const partsByAncestor = new Map<string, Element[]>();
  for (const part of parts)
    for (const { key } of [part, ...ancestorsOf<ElementNode>(part)])
      (partsByAncestor.get(key) ?? partsByAncestor.set(key, []).get(key)!).push(part);
  context.evidence?.push(parts.filter((part) => textOf(part) && containsText(hasText, textOf(part))));
  const holders = kept.filter((each) => {
    const inside = each.element
      ? (partsByAncestor.get(each.element.key) ?? [])
      : parts.filter(
          (part) => isPlaced(each) && liesWithin(matchOf(context.desktop, part) ?? { element: part }, each.screen),
        );
    const texts = inside.flatMap(({ name, value }) => [name, value ?? '']).filter(Boolean);
    return [...new Set(texts), [...new Set(texts)].join(' ')].some((text) => containsText(hasText, text));
  });
  if (holders.length === 0) checkNamesKnown(kept.filter(isElement).map(({ element }) => element));
  return holders;
}

/** For each match of the neighbour, the nearest match on that side of it and in line with it. */
function nearestBeside(neighbours: readonly Found[], side: 'rightOf' | 'below', found: readonly Found[]): Found[] {
  const [start, end, from, to] =
    side === 'rightOf' ? (['left', 'right', 'top', 'bottom'] as const) : (['top', 'bottom', 'left', 'right'] as const);
  const nearest = neighbours.filter(isPlaced).flatMap(({ screen: own, hwnd }) => {
    const beyond = found
      .filter(isPlaced)
      .filter((each) => each.hwnd === hwnd && each.screen[start] >= own[end] - OVERLAP_PX);
    const reaches = (low: number, high: number): ResolvedMatch[] =>
      beyond.filter(({ screen }) => screen[from] <= high && screen[to] >= low);
    const level = reaches((own[from] + own[to]) / 2, (own[from] + own[to]) / 2);
    const inLine = side === 'rightOf' && level.length > 0 ? level : reaches(own[from], own[to]);
    const gapOf = ({ screen }: ResolvedMatch): number => screen[start] - own[end];
    // Matches that are equally near stay rivals.
    const least = Math.min(...inLine.map(gapOf));
    return inLine.filter((each) => gapOf(each) === least);
  });
  return found.filter((each) => nearest.includes(each as ResolvedMatch));
}

/** How far the boxes of two neighbours may overlap. */
const OVERLAP_PX = 2;

/** The context in which a selector's own resolver searches: narrowed to its area and its parent's matches. */
export function narrowToScope(context: SearchContext, { scope }: SelectorBase): SearchContext {
  const area = scope.within && rectToScreen(placeOf(context.desktop, scope.hwnd).frame, scope.within);
  const parents = scope.parent && matchesOfOther(context, scope.parent, context.under);
  const under = parents?.every(isElement) ? parents.map(({ element }) => element) : context.under;
  const isInParent = (found: Found): boolean =>
    !parents ||
    (isElement(found) && parents.every(isElement)) ||
    parents.some((parent) => isPlaced(parent) && liesWithin(found, parent.screen));
  return {
    ...context,
    under,
    accepts: (found) => (!area || !isElement(found) || liesWithin(found, area)) && isInParent(found),
  };
}

/** A toolkit puts a combo box's options into the box, into a list that the box points to, or into a popup. */
function findInList(given: SearchContext, selector: SelectorBase, combo: Element): Found[] {
  const windows = need(given.desktop, 'windows');
  const inside = findMatches(given, { ...selector, scope: { ...selector.scope, listOf: undefined } }).matches;
  if (inside.length > 0) return inside;
  const { controls = [] } = treeFor(given, selector).read(combo) ?? {};
  const menus = windows
    .popups(windows.root(selector.scope.hwnd))
    .filter((each) => unlessGone(() => windows.isMenu(each)));
  for (const role of controls.length + menus.length > 0 ? ['option', 'menuitem'] : []) {
    const anywhere = { ...selector, role, scope: { ...selector.scope, listOf: undefined, parent: undefined } };
    const listed = findMatches(given, anywhere).matches.filter(
      ({ element }) => isWithin(element!, controls) || menus.includes(element!.hwnd),
    );
    if (listed.length > 0) return listed;
  }
  return [];
}

/** With more matches than this, none is about to be pressed. */
const MOST_WITH_EVIDENCE = 64;

/** All that a selector matches, apart from its `nth`. Elements come in the tree's order, and the rest in reading order. */
export function findMatches(
  given: SearchContext,
  selector: SelectorBase,
): ReturnType<Resolver<SelectorBase>['resolve']> {
  const { scope, refinements = [], neighbours = [] } = selector;
  if (scope.listOf) return { matches: findInList(given, selector, scope.listOf) };
  // An index counts the matches that are out of view too.
  const outOfView = given.outOfView || refinements.some((each) => 'index' in each);
  const evidence = given.evidence ?? [];
  const listsAll = given.listsAll || (isRefined(selector) && goesByPixels(selector));
  const context = narrowToScope({ ...given, outOfView, listsAll, evidence }, selector);
  const { matches, screenshot } = resolverOf(selector).resolve(context, selector);
  let found = goesByPixels(selector) ? inReadingOrder(matches.filter(isPlaced).filter(context.accepts!)) : matches;
  for (const { side, of } of neighbours)
    found = nearestBeside(
      matchesOfOther({ ...given, tree: context.tree, prefersLabels: true, evidence }, of),
      side,
      found,
    );
  for (const refinement of refinements)
    found =
      'index' in refinement
        ? [found.at(refinement.index) ?? []].flat()
        : applyFilter(context, selector, refinement, found);
  given.tree ??= context.tree;
  if (!given.evidence && evidence.length > 0 && found.length <= MOST_WITH_EVIDENCE)
    found = found.map((each) => (each.element ? { ...each, element: withEvidence(each.element, evidence) } : each));
  return { matches: given.outOfView ? found : found.filter(isPlaced), screenshot };
}

/** The elements that a selector names, in view or not, whatever states input has given them since. */
export function findInAnyState(context: SearchContext, selector: SelectorBase): PickedElement[] {
  const { matches } = findMatches({ ...context, outOfView: true }, { ...selector, states: [] } as SelectorBase);
  return applyNth(selector, matches).map(({ element }) => element!);
}

export const isNamedBy = (context: SearchContext, selector: SelectorBase, { key }: Element): boolean =>
  findInAnyState(context, selector).some((each) => each.key === key);
