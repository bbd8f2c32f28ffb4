// A list of GTK 4 keeps up to some hundred items ready out of view. Those keep the place at which they were last seen.
import { grow, heightOf, intersect, widthOf } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { ancestorsOf } from '../../ports/index.js';
import { rectOfExtents } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, COORDINATES, isObject, keyOf, KIND, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import { hasPlace } from './toolkit.js';

const LISTS = [KIND.list, KIND.listBox, KIND.table, KIND.tree, KIND.treeTable];
const ITEMS = [KIND.listItem, KIND.tableRow, KIND.tableCell];
const MAX_DEPTH = 64;
/** GTK names nothing at a point where a decoration lies, so further points of an item are tried. */
const PROBED_SHARES = [0.5, 0.2, 0.8];
/** GTK's extents can be off by the padding of the containers. */
const MARGIN_PX = 100;

export const isListItem = ({ kind, parent }: TreeNode): boolean =>
  ITEMS.includes(kind) && LISTS.includes(parent?.kind ?? 0);

/** A list that makes its items as they show is its pane's own child, or lies in a table that is. Any other has a viewport. */
export const makesItemsAsTheyShow = ({ parent }: TreeNode): boolean =>
  !!parent && (parent.kind === KIND.scrollPane || LISTS.includes(parent.kind));

/** An object and its ancestors, up to `outer` if it lies in that. */
function lineageOf(reader: Reader, ref: Ref, outer: Ref): string[] {
  const keys: string[] = [];
  for (let each: Ref | null = ref; isObject(each) && keys.length < MAX_DEPTH; each = reader.one(each, 'parent'))
    if (keys.push(keyOf(each)) && keyOf(each) === keyOf(outer)) break;
  return keys;
}

const verdicts = new WeakMap<Reader, Map<string, boolean>>();

/** Leaves out the items at whose place the list finds something else. Only early versions of GTK answer that exactly. */
export function withoutStale(reader: Reader, list: Ref, items: readonly Ref[]): Ref[] {
  const isStale = verdicts.get(reader) ?? verdicts.set(reader, new Map()).get(reader)!;
  const area = reader.one(list, 'inWindow');
  const fresh = items.filter((ref) => !isStale.has(keyOf(ref)));
  let open = reader.ask(fresh, 'inWindow', 'states').flatMap(({ inWindow }, i) => {
    const part = hasPlace(inWindow) && hasPlace(area) && intersect(rectOfExtents(inWindow), rectOfExtents(area));
    isStale.set(keyOf(fresh[i]!), !part);
    // GTK finds nothing that is disabled.
    return part && reader.has(fresh[i]!, STATE.sensitive) ? { key: keyOf(fresh[i]!), part } : [];
  });
  for (const share of PROBED_SHARES) {
    const points = open.map(({ part }) => ({
      x: part.left + share * widthOf(part),
      y: part.top + share * heightOf(part),
    }));
    const found = reader.callAll<Ref>(points.map((at) => CALLS.atPoint(list, at, COORDINATES.window)));
    open = open.filter(({ key }, i) => {
      const ref = found[i];
      if (isObject(ref)) isStale.set(key, !lineageOf(reader, ref, list).includes(key));
      return !isObject(ref);
    });
  }
  return items.filter((ref) => !isStale.get(keyOf(ref)));
}

/** The children that lie in or near the pane that scrolls them. One question for each spares those about all that is in it. */
export function childrenNearView(reader: Reader, container: TreeNode): Ref[] | null {
  const pane = ancestorsOf(container).find(({ kind }) => kind === KIND.scrollPane);
  const extents = pane ? reader.one(pane.ref, 'inWindow') : null;
  if (!hasPlace(extents)) return null;
  const area = grow(rectOfExtents(extents), MARGIN_PX);
  const children = reader.one(container.ref, 'children') ?? [];
  // A stack's page has no extents of its own.
  return reader
    .ask(children, 'inWindow')
    .flatMap(({ inWindow }, i) =>
      inWindow === null || (hasPlace(inWindow) && intersect(rectOfExtents(inWindow), area)) ? [children[i]!] : [],
    );
}

export const isList = ({ kind }: TreeNode): boolean => LISTS.includes(kind);
