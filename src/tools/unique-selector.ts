// Chooses the shortest selector that matches one element and no other, for the editor and the recorder.
import type { Hwnd } from '../contract.js';
import {
  ancestorsOf,
  testOf,
  type Desktop,
  type Element,
  type ElementNode,
  type ElementTree,
} from '../desktop/ports/index.js';
import type { ElementSelector } from '../engine/resolve/element.js';
import { tidy } from '../engine/resolve/names.js';
import { findMatches } from '../engine/resolve/scopes.js';
import { quote } from '../formats/source.js';
import type { HostContext } from '../host/action.js';
import type { Role } from '../roles.js';

/** One call of `locate`, with the `filter` and the `nth` that follow it. */
export interface SelectorStep {
  readonly query: { readonly role?: Role; readonly name?: string; readonly id?: string };
  readonly hasText?: string;
  readonly nth?: number;
}

/** The outermost scope comes first, and the element's own step last. */
export type SelectorChain = readonly SelectorStep[];

/** How many of the texts in a container are tried as its filter. */
const MAX_TEXTS = 6;
/** How many selectors are tried in the live window. */
const MAX_CONFIRMED = 4;
const CONFIRM_LIMIT_MS = 5000;

function formatStep({ query, hasText, nth }: SelectorStep): string {
  const fields = (['role', 'name', 'id'] as const).flatMap((key) => (query[key] ? `${key}: ${quote(query[key])}` : []));
  const filter = hasText === undefined ? '' : `.filter({ hasText: ${quote(hasText)} })`;
  return `locate({ ${fields.join(', ')} })${filter}${nth === undefined ? '' : `.nth(${nth})`}`;
}

/** The code to put after `app.`, such as `locate({ name: 'Save' })`. With `hwnd`, a variable's name, it goes after `host.`. */
export function formatChain(chain: SelectorChain, hwnd?: string): string {
  const code = chain.map(formatStep).join('.');
  return hwnd === undefined ? code : `locate(${hwnd}, ${code.slice('locate('.length)}`;
}

function toSelector(hwnd: Hwnd, chain: SelectorChain): ElementSelector {
  const { query, hasText, nth } = chain.at(-1)!;
  const { role = null, name = null, id = null } = query;
  const scope = { hwnd, within: null, parent: chain.length > 1 ? toSelector(hwnd, chain.slice(0, -1)) : undefined };
  const refinements = [...(hasText === undefined ? [] : [{ hasText }]), ...(nth === undefined ? [] : [{ index: nth }])];
  return { kind: 'element', role, name, id, states: [], scope, nth: null, refinements };
}

const byLength = (a: SelectorChain, b: SelectorChain): number =>
  a.length - b.length || formatChain(a).length - formatChain(b).length;

/** The steps that fit an element, best first. A scope says its role, and a role alone comes last, since it tells least. */
function stepsFor({ role, name: own, id }: Element, names: readonly string[], use: 'target' | 'scope'): SelectorStep[] {
  const isBare = use === 'target' || role === 'generic';
  const named = names.map((name) => ({ query: { role, name } }));
  const middle = [...(id ? [[{ query: { id } }]] : []), ...(named.length > 0 ? [named] : [])];
  return [
    ...(isBare && tidy(own) ? [{ query: { name: tidy(own) } }] : []),
    ...(isBare ? middle.sort(byLength) : middle.reverse()).flat(),
    ...(id ? [{ query: { role, id } }] : []),
    ...(role === 'generic' ? [] : [{ query: { role } }]),
  ];
}

/**
 * The selectors that match only `target` among `elements`, best first: one step, then a scope, and `nth` last.
 * `elements` is a window's whole list, which may be old: the window is not asked. Rivals that are scrolled away count.
 */
export function* uniqueSelectors(
  desktop: Desktop,
  elements: readonly Element[],
  target: Element,
): Generator<SelectorChain, void> {
  // The resolver measures the window of each element that is in view, and that window may have closed.
  const listed = elements.flatMap((each) =>
    each.bounds === 'hidden' ? [] : { ...each, bounds: 'scrolled out of view' as const },
  );
  const byKey = new Map(listed.map((each) => [each.key, each]));
  const tree = { find: (query) => listed.filter(testOf(query)) } as Pick<ElementTree, 'find'> as ElementTree;

  function keysOf(chain: SelectorChain, scope?: Element): string[] {
    const context = { desktop, leftMs: 0, listsAll: true, outOfView: true, tree, under: scope && [scope] };
    return findMatches(context, toSelector(target.hwnd, chain)).matches.map(({ element }) => element!.key);
  }
  function isOnly(element: Element, step: SelectorStep, scope?: Element): boolean {
    const keys = keysOf([step], scope);
    return keys.length === 1 && keys[0] === element.key;
  }
  function textsIn({ key }: Element): string[] {
    const inside = listed.filter((each) => ancestorsOf<ElementNode>(each).some((outer) => outer.key === key));
    return [...new Set(inside.map(({ name }) => tidy(name)).filter(Boolean))].slice(0, MAX_TEXTS);
  }
  const filtersFor = (element: Element): SelectorStep[] =>
    element.role === 'generic' ? [] : textsIn(element).map((hasText) => ({ query: { role: element.role }, hasText }));
  /** A row goes by a cell that shows. Its whole text can hold a time that changes, or a hidden column's secret. */
  function namesOf(element: Element): string[] {
    const { name, content = '', parts = [] } = element;
    if (name || parts.length < 2) return [tidy(name || content)].filter(Boolean);
    return textsIn(element).filter((text) => parts.some((part) => tidy(part) === text));
  }
  const scopesOf = (element: Element): Element[] =>
    ancestorsOf<ElementNode>(element).flatMap(({ key }) => byKey.get(key) ?? []);

  const scopeChains = new Map<string, SelectorChain | undefined>();
  function chainOfScope(scope: Element): SelectorChain | undefined {
    if (!scopeChains.has(scope.key)) {
      const [best] = chainsOf(scope, [...stepsFor(scope, namesOf(scope), 'scope'), ...filtersFor(scope)]);
      scopeChains.set(scope.key, best);
    }
    return scopeChains.get(scope.key);
  }

  function* chainsOf(element: Element, steps: readonly SelectorStep[]): Generator<SelectorChain, void> {
    for (const step of steps) if (isOnly(element, step)) yield [step];
    const scoped: SelectorChain[] = [];
    for (const scope of scopesOf(element)) {
      const step = steps.find((each) => isOnly(element, each, scope));
      // A wider scope holds the same rivals.
      if (!step) break;
      const outer = chainOfScope(scope);
      if (outer) scoped.push([...outer, step]);
    }
    const vagueness = (chain: SelectorChain): number =>
      chain.filter(({ query, hasText }) => !(query.name ?? query.id ?? hasText)).length;
    yield* scoped.sort((a, b) => vagueness(a) - vagueness(b) || byLength(a, b));
  }

  const steps = stepsFor(target, namesOf(target), 'target');
  yield* chainsOf(target, [...steps, ...filtersFor(target)]);
  for (const step of steps.length > 0 ? steps : [{ query: { role: target.role } }]) {
    const nth = keysOf([step]).indexOf(target.key);
    if (nth >= 0) yield [{ ...step, nth }];
  }
}

/** The best selector that, resolved in the live window, matches `target` and nothing else. Null if none does. */
export async function confirmedSelector(
  { desktop, engine }: HostContext,
  hwnd: Hwnd,
  elements: readonly Element[],
  target: Element,
): Promise<SelectorChain | null> {
  let tries = 0;
  for (const chain of uniqueSelectors(desktop, elements, target)) {
    const request = { selector: toSelector(hwnd, chain), timeoutMs: CONFIRM_LIMIT_MS, state: {}, listsAll: true };
    const matches = await engine.query('listMatches', request);
    if (matches.length === 1 && matches[0]!.key === target.key) return chain;
    if (++tries === MAX_CONFIRMED) break;
  }
  return null;
}
