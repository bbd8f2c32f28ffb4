import type { Ref } from '../linux/bus.js';
import { EMBEDDED } from './nested-text.js';
import { refsOf, type NodeSource, type TreeNode } from './node.js';
import { isObject, keyOf, KIND, RELATION } from './protocol.js';
import type { Reader } from './reader.js';
import { liesIn, rolesOf } from './roles.js';
import { toolkitOf } from './toolkits/index.js';
import type { Identity, Toolkit } from './toolkits/toolkit.js';

const FIELDS = [KIND.text, KIND.entry, KIND.passwordText, KIND.comboBox, KIND.slider, KIND.spinButton];
/** These kinds often have no name but their label. */
const UNNAMED = [
  KIND.toggleButton,
  KIND.checkBox,
  KIND.switch,
  KIND.list,
  KIND.listBox,
  KIND.table,
  KIND.treeTable,
  KIND.tree,
];
const CONTROLS = [...UNNAMED, KIND.pushButton, KIND.radioButton, KIND.menuItem, KIND.checkMenuItem, KIND.radioMenuItem];

/** The text of each object's label, or `''`. */
function readLabels(reader: Reader, refs: readonly Ref[]): string[] {
  const labels = reader
    .ask(refs, 'relations')
    .map(({ relations }) => relations?.find(([type]) => type === RELATION.labelledBy)?.[1][0]);
  const present = labels.filter(isObject);
  reader.ask(present, 'name');
  const nameless = present.filter((ref) => !reader.one(ref, 'name') && reader.one(ref, 'kind') !== KIND.passwordText);
  const texts = new Map(reader.texts(nameless).map((text, i) => [nameless[i], text]));
  return labels.map((ref) =>
    isObject(ref) ? reader.one(ref, 'name') || withoutEmbedded(texts.get(ref) ?? '').trim() : '',
  );
}

/** Removes the characters that stand for a web element's children. */
export const withoutEmbedded = (text: string): string => text.replaceAll(EMBEDDED, '');

/** Toolkits name a combo box after its choice, unless its program has named it. */
function isNamedByChoice(reader: Reader, toolkit: Toolkit, ref: Ref, name: string): boolean {
  if (toolkit.namesComboByChoice) return true;
  const choice = reader.one(ref, 'selection');
  return isObject(choice) && reader.one(choice, 'name') === name;
}

/** Reads what these objects are, leaving out those that are gone. With `kinds`, objects of other kinds get no name. */
export function readNodes(
  reader: Reader,
  toolkitName: string,
  sources: readonly NodeSource[],
  kinds: readonly number[] | null = null,
): TreeNode[] {
  const toolkit = toolkitOf({ toolkit: toolkitName });
  const basics = reader.ask(refsOf(sources), 'kind', 'childCount', ...(kinds ? [] : (['name'] as const)));
  const named = sources.filter((_, i) => !kinds || kinds.includes(basics[i]!.kind!));
  const names = new Map(reader.ask(refsOf(named), 'name').map(({ name }, i) => [named[i], name ?? '']));
  const labelled = named.filter((source) => {
    const kind = reader.one(source.ref, 'kind')!;
    return (
      FIELDS.includes(kind) || (!names.get(source) && (toolkit.labelsAnything ? CONTROLS : UNNAMED).includes(kind))
    );
  });
  const labels = new Map(readLabels(reader, refsOf(labelled)).map((label, i) => [labelled[i], label]));

  return sources.flatMap((source, i): TreeNode[] => {
    if (basics[i]!.kind === null) return [];
    const { ref, parent, cell } = source;
    const [label, childCount] = [labels.get(source) ?? '', basics[i]!.childCount ?? 0];
    const firstChildName = (): string => {
      const [child] = reader.one(ref, 'children') ?? [];
      return (child && reader.one(child, 'name')) ?? '';
    };
    const given = { kind: basics[i]!.kind, name: names.get(source) ?? '', childCount, firstChildName };
    const { kind, name: own, otherRoles = [] }: Identity = toolkit.identify?.(given, parent, label) ?? given;
    const labelComesFirst = label !== '' && (!own || (kind === KIND.comboBox && !liesIn(source, KIND.documentWeb)));
    const [name, other] = labelComesFirst ? [label, own] : [own, label];
    const isAlias = other && other !== name && !(labelComesFirst && isNamedByChoice(reader, toolkit, ref, own));
    const [role, ...more] = rolesOf({ kind, parent }, name);
    const identity = {
      role: role!,
      otherRoles: [...more, ...otherRoles],
      name,
      alias: isAlias ? other : undefined,
      ...(kind === KIND.dial && { traits: { takesWheel: true } }),
    };
    return [{ key: keyOf(ref), ref, parent, kind, childCount, toolkit: toolkitName, cell, ...identity }];
  });
}

const MAX_DEPTH = 256;

/** Reads objects that lie somewhere below `root`, with their ancestors. Those that do not lie below it are left out. */
export function readDescendants(
  reader: Reader,
  root: TreeNode,
  refs: readonly Ref[],
  kinds: readonly number[] | null = null,
): TreeNode[] {
  const children = new Map<string, Ref[]>();
  const seen = new Set([root.key]);
  for (let level = refs, depth = 0; level.length > 0 && depth < MAX_DEPTH; depth++) {
    const fresh = level.filter((ref) => !seen.has(keyOf(ref)) && seen.add(keyOf(ref)));
    level = reader.ask(fresh, 'parent').flatMap(({ parent }, i) => {
      if (!isObject(parent)) return [];
      (children.get(keyOf(parent)) ?? children.set(keyOf(parent), []).get(keyOf(parent))!).push(fresh[i]!);
      return [parent];
    });
  }
  reader.ask([...children.values()].flat(), 'kind', 'childCount');
  const nodes = new Map([[root.key, root]]);
  for (let level = [root]; level.length > 0;) {
    const sources = level.flatMap((parent) => (children.get(parent.key) ?? []).map((ref) => ({ ref, parent })));
    level = readNodes(reader, root.toolkit, sources, kinds);
    for (const node of level) nodes.set(node.key, node);
  }
  return refs.flatMap((ref) => nodes.get(keyOf(ref)) ?? []);
}
