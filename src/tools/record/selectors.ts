// The selector by which a script finds an element again.
import type { Rect } from '../../contract.js';
import { ancestorsOf, hasRole, type Desktop, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { centreOf } from '../../geometry.js';
import { FIELD_ROLES } from '../../roles.js';
import { uniqueSelectors, type SelectorChain } from '../unique-selector.js';
import type { RecordedSelector } from './steps.js';
import type { Reading } from './watcher.js';

const boxOf = ({ bounds }: Element): Rect => bounds as Rect;

/** Each step says its role, so that it cannot match something else of that name while a replay waits for a dialog. */
function chainOf(desktop: Desktop, elements: readonly Element[], element: Element): SelectorChain | undefined {
  const [chain] = uniqueSelectors(desktop, elements, element);
  if (!chain || chain.some(({ nth }) => nth !== undefined)) return undefined;
  const { query, ...rest } = chain.at(-1)!;
  return element.role === 'generic'
    ? chain
    : [...chain.slice(0, -1), { ...rest, query: { ...query, role: element.role } }];
}

/** The label just left of a field, with no other such field between them. */
function labelOf(elements: readonly Element[], element: Element): Element | undefined {
  const own = boxOf(element);
  const [nearest] = elements
    .filter((each) => each.hwnd === element.hwnd && (each.role === 'generic' ? each.name : hasRole(each, element.role)))
    .filter(
      (each) =>
        boxOf(each).right < own.left && centreOf(boxOf(each)).y >= own.top && centreOf(boxOf(each)).y <= own.bottom,
    )
    .sort((a, b) => boxOf(b).right - boxOf(a).right);
  return nearest?.role === 'generic' ? nearest : undefined;
}

function byIndex(desktop: Desktop, elements: readonly Element[], element: Element): RecordedSelector | null {
  const keysAbove = (each: ElementNode): string[] => ancestorsOf(each).map(({ key }) => key);
  for (const outer of keysAbove(element).flatMap((key) => elements.find((each) => each.key === key) ?? [])) {
    // A window's title is a poor scope, since typing can change it.
    const isWindow = !outer.parent && elements.every(({ hwnd }) => hwnd === outer.hwnd);
    const scope = isWindow ? [] : chainOf(desktop, elements, outer);
    const rivals = elements.filter((each) => hasRole(each, element.role) && keysAbove(each).includes(outer.key));
    if (!scope || rivals.some(({ hwnd }) => hwnd !== element.hwnd)) continue;
    rivals.sort((a, b) => boxOf(a).top - boxOf(b).top || boxOf(a).left - boxOf(b).left);
    return { kind: 'index', scope, role: element.role, nth: rivals.indexOf(element) };
  }
  return null;
}

/** Some toolkits name an editable combo box after its text, which a replay has yet to type. */
function withoutTypedNames(elements: readonly Element[]): Element[] {
  const editable = new Set(elements.flatMap(({ role, parent }) => (role === 'textbox' && parent ? parent.key : [])));
  return elements.map((each) =>
    each.role === 'combobox' && each.name === each.value && (each.states.editable || editable.has(each.key))
      ? { ...each, name: each.alias ?? '', alias: undefined }
      : each,
  );
}

/** Keeps its answers, since the steps are worked out anew after each gesture. */
export class Selectors {
  private known: WeakMap<Element, RecordedSelector | null> = new WeakMap();
  /** The name of each field with an id, by its key. Null once that name has changed, as a placeholder's can. */
  private readonly fieldNames: Map<string, string | null> = new Map();

  constructor(private readonly desktop: Desktop) {}

  note({ elements }: Reading): void {
    for (const { key, name } of elements?.filter(({ role, id }) => id && FIELD_ROLES.includes(role)) ?? []) {
      const old = this.fieldNames.get(key);
      if (old === null || old === name) continue;
      this.fieldNames.set(key, old === undefined ? name : null);
      if (old !== undefined) this.known = new WeakMap();
    }
  }

  /** `element` is one of the reading's. */
  of(reading: Reading, element: Element): RecordedSelector | null {
    if (!this.known.has(element)) this.known.set(element, this.choose(reading.elements!, element));
    return this.known.get(element)!;
  }

  private choose(told: readonly Element[], { key, role, id }: Element): RecordedSelector | null {
    const elements = withoutTypedNames(told);
    const element = elements.find((each) => each.key === key)!;
    if (this.fieldNames.get(key) === null && elements.filter((each) => each.id === id).length === 1)
      return { kind: 'names', chain: [{ query: { role, id } }] };
    const chain = chainOf(this.desktop, elements, element);
    if (chain) return { kind: 'names', chain };
    const label = labelOf(elements, element);
    const rightOf = label && chainOf(this.desktop, elements, label);
    return rightOf ? { kind: 'neighbour', role: element.role, rightOf } : byIndex(this.desktop, elements, element);
  }
}
