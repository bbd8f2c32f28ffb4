// A ref stands for one element, for as long as that keeps its name and its surroundings. It never finds another.
import type { Hwnd } from '../../contract.js';
import { describeNode, type Element } from '../../desktop/ports/index.js';
import { evidentText, textOf, type PickedElement } from '../../engine/resolve/evidence.js';
import { MousewrightError } from '../../errors.js';
import type { SeenNode } from '../../host/locator/aria-tree.js';
import { pinned, readQuery, sourceIn, type SelectorSource } from '../../host/locator/query.js';
import { FIELD_ROLES } from '../../roles.js';
import { show } from '../../validate.js';
import { surroundingsIn, type Surroundings } from './surroundings.js';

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
const isField = ({ role, states }: Element): boolean =>
  FIELD_ROLES.includes(role) || role === 'slider' || !!states.editable;

/** A combo box that is named after its choice stays the same one whatever is chosen. */
const lastingNameOf = (element: Element): string =>
  isField(element) && element.role !== 'cell' && element.name === element.value ? '' : element.name;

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

/** The elements whose texts have to be as they were. */
export function evidenceOf({ element, surroundings }: Ref): PickedElement[] {
  const around = (surroundings?.texts ?? []).filter((each) => each.key !== element.key || each.byValue);
  return [...around, ...(element.evidence ?? []), ...(isItsText(element) ? [element] : [])];
}

/** What has to be there still. A field can be named after its content. */
export const partsOf = (ref: Ref): PickedElement[] => [
  ...(isByAddress(ref.element) || isField(ref.element) ? [] : [{ ...ref.element, value: undefined }]),
  ...evidenceOf(ref),
];

export function sourceOf(ref: Ref, hwnd: Hwnd): SelectorSource {
  const { element } = ref;
  const source = isByAddress(element)
    ? readQuery(hwnd, { role: 'cell', name: element.name })
    : pinned({ hwnd }, { ...element, name: lastingNameOf(element) });
  const all = evidenceOf(ref);
  // An action may change its own row. Once it has pressed, the row goes by its first text alone.
  const first = all.slice(0, 1).filter(({ key }) => key !== element.key);
  return sourceIn(source, async (action) => ({
    ...(await source.load(action)),
    unchanged: action.pressed ? first : all,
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
    const firstOf = (surroundings?: Surroundings | null): string | undefined =>
      surroundings?.isDistinct ? `${surroundings.texts[0]!.key} ${textOf(surroundings.texts[0]!)}` : undefined;

    function meansSame(old: Surroundings | null, now: Surroundings | null): boolean {
      if (old && now)
        // A row that an action has changed is still that row, if its first text tells it from the others.
        return (
          textsOf(old) === textsOf(now) ||
          (!!firstOf(old) && [now, acted?.surroundings].every((each) => firstOf(each) === firstOf(old)))
        );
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
      return { ...node, ref, children: node.children.map(visit) };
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
