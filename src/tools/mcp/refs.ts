// A ref stands for one element, for as long as that keeps its name and its surroundings. It never finds another.
import type { Hwnd } from '../../contract.js';
import { describeNode, type Element } from '../../desktop/ports/index.js';
import { evidentText, textOf, type PickedElement } from '../../engine/resolve/evidence.js';
import { MousewrightError } from '../../errors.js';
import type { SeenNode } from '../../host/locator/aria-tree.js';
import { pinned, readQuery, sourceIn, type SelectorSource } from '../../host/locator/query.js';
import { show } from '../../validate.js';
import { isField, surroundingsIn, type Surroundings } from './surroundings.js';

export interface Ref {
  readonly id: string;
  /** The id of the window whose snapshot has shown it. */
  readonly windowId: string;
  readonly element: PickedElement;
  readonly surroundings: Surroundings | null;
}

/** Beyond this many, the oldest are forgotten. */
const MOST_REFS = 20_000;

const isByAddress = ({ role, traits }: Element): boolean => role === 'cell' && !!traits?.namesCellsByAddress;

/** Outside pages, a combo box or a tab bar may be named after its choice. It stays the same one whatever is chosen. */
function lastingNameOf(element: Element): string {
  const { role, name, value, traits } = element;
  if (['combobox', 'tablist'].includes(role) && !traits?.isInPage) return '';
  return isField(element) && role !== 'cell' && name === value ? '' : name;
}

/** A text that has no name stands for what it says. */
const isItsText = (element: Element): boolean =>
  !element.name &&
  !isField(element) &&
  ['generic', 'cell', 'button', 'link', 'tab'].includes(element.role) &&
  !!textOf(element);

/** A sheet makes its cells anew for each question. */
function identityOf(windowId: string, element: Element): string {
  const key = isByAddress(element) ? element.parent?.parent?.key : element.key;
  return JSON.stringify([windowId, key, element.role, isItsText(element) ? textOf(element) : lastingNameOf(element)]);
}

const textsOf = (surroundings: Surroundings | null): string =>
  JSON.stringify(surroundings?.texts.map(evidentText) ?? []);

const withoutNumbers = (surroundings: Surroundings): string => textsOf(surroundings).replace(/[\d.,]+/g, '0');

/** The elements whose texts have to be as they were. */
function evidenceOf({ element, surroundings }: Ref): PickedElement[] {
  const around = (surroundings?.texts ?? []).filter((each) => each.key !== element.key || each.byValue);
  return [...around, ...(element.evidence ?? []), ...(isItsText(element) ? [element] : [])];
}

/** Beside a ref, `[checked=false]` says that a click checks the item. Some programs call every menu item unchecked. */
function attributesBesideRef({ role, attributes, element }: SeenNode): SeenNode['attributes'] {
  const mayNotToggle = role === 'menuitem' && attributes?.checked === false && !element?.traits?.toggles;
  return mayNotToggle ? { ...attributes, checked: undefined } : attributes;
}

export function sourceOf(ref: Ref, hwnd: Hwnd): SelectorSource {
  const { element } = ref;
  const source = isByAddress(element)
    ? readQuery(hwnd, { role: 'cell', name: element.name })
    : pinned({ hwnd }, { ...element, name: lastingNameOf(element) });
  const all = evidenceOf(ref);
  // An action may change its own row. Once it has pressed, the row goes by its title alone.
  const title = ref.surroundings?.title;
  const lasting = all.filter(({ key }) => key !== element.key && (!title || key === title.key));
  return sourceIn(source, async (action) => ({
    ...(await source.load(action)),
    unchanged: action.pressed ? lasting : all,
  }));
}

export function staleRef({ id, element, surroundings }: Ref): MousewrightError {
  const texts = surroundings?.texts.slice(0, 3).map((each) => show(evidentText(each))) ?? [];
  const where = texts.length > 0 ? ` beside ${texts.join(', ')}` : '';
  return new MousewrightError(
    'NOT_FOUND',
    `The ref ${id} is stale: ${describeNode(element)}${where} has gone, or now stands for something else.`,
  );
}

export class Refs {
  private readonly byId: Map<string, Ref> = new Map();
  private readonly byIdentity: Map<string, string[]> = new Map();
  /** For each window: the texts of its rows, as they were last seen. */
  private readonly rows: Map<string, Set<string>> = new Map();
  private count: number = 0;

  get(id: string): Ref {
    const ref = this.byId.get(id);
    if (ref) return ref;
    throw new MousewrightError('INVALID_ARGUMENT', `There is no ref ${show(id)}. Take one such as e7 from a snapshot.`);
  }

  /** Gives each node its ref. `elements` are all that the window shows, and `acted` is the target of the latest action. */
  assign(windowId: string, nodes: readonly SeenNode[], elements: readonly Element[], acted?: Ref): SeenNode[] {
    const surroundingsOf = surroundingsIn(elements);
    const textsNow = new Map(elements.map((each) => [each.key, each]));
    const rows = new Set(elements.map((each) => textsOf(surroundingsOf(each))));
    const lost = [...(this.rows.get(windowId) ?? [])].filter((each) => !rows.has(each));
    const counted = acted && lost.length === 1 && lost[0] === textsOf(acted.surroundings) ? acted.surroundings : null;
    this.rows.set(windowId, rows);

    /** A row is still the same if an action on it has changed only its numbers, and no other row. */
    const hasOnlyCounted = (old: Surroundings, now: Surroundings): boolean =>
      !!counted?.title &&
      textsOf(old) === textsOf(counted) &&
      textOf(counted.title) === (now.title && textOf(now.title)) &&
      withoutNumbers(old) === withoutNumbers(now);

    function meansSame(old: Surroundings | null, now: Surroundings | null): boolean {
      if (old && now) return textsOf(old) === textsOf(now) || hasOnlyCounted(old, now);
      const isKept = (each: PickedElement): boolean =>
        textsNow.has(each.key) &&
        evidentText({ ...textsNow.get(each.key)!, byValue: each.byValue }) === evidentText(each);
      return !old || old.texts.every(isKept);
    }

    const refOf = (element: Element): string => {
      const [identity, surroundings] = [identityOf(windowId, element), surroundingsOf(element)];
      const known = (this.byIdentity.get(identity) ?? []).flatMap((id) => this.byId.get(id) ?? []);
      const old = known.findLast((each) => meansSame(each.surroundings, surroundings));
      const id = old?.id ?? `e${++this.count}`;
      this.byId.delete(id);
      this.byId.set(id, { id, windowId, element, surroundings: surroundings ?? old?.surroundings ?? null });
      if (!old) this.byIdentity.set(identity, [...known.map((each) => each.id), id]);
      return id;
    };
    const visit = (node: SeenNode): SeenNode => {
      const isPiece = node.role === 'text' && !!node.element?.inline;
      const ref = node.element && !isPiece ? refOf(node.element) : undefined;
      return { ...node, ref, attributes: attributesBesideRef(node), children: node.children.map(visit) };
    };
    const named = nodes.map(visit);
    this.forgetOldest();
    return named;
  }

  private forgetOldest(): void {
    for (const { id, windowId, element } of this.byId.values()) {
      if (this.byId.size <= MOST_REFS) return;
      this.byId.delete(id);
      const identity = identityOf(windowId, element);
      if (!this.byIdentity.get(identity)?.some((each) => this.byId.has(each))) this.byIdentity.delete(identity);
    }
  }
}
