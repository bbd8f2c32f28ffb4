import { NAMED_BY_CONTENT, type Role } from '../../../../roles.js';
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf, type ElementQuery } from '../../../ports/index.js';
import { EMBEDDED } from '../../nested-text.js';
import { MAX_CHILDREN, MAX_DEPTH, range, refsOf, remember, type NodeSource, type TreeNode } from '../../node.js';
import { CALLS, isObject, keyOf, QUESTIONS, RELATION, STATE } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { FIELDS, KIND, kindsOf, liesIn, LISTS, rolesOf } from '../../roles.js';

/** Some toolkits take seconds to list more children than this, and a question cannot be taken back once it is put. */
const MAX_LISTED_AT_ONCE = 1000;
const BUTTONS = [KIND.pushButton, KIND.toggleButton, KIND.pushButtonMenu];
const isListedAtOnce = ({ childCount }: TreeNode): boolean => childCount <= MAX_LISTED_AT_ONCE;

/** What an object is, before its label and its ancestors are allowed for. */
export interface Identity {
  readonly kind: number;
  readonly name: string;
  readonly otherRoles?: readonly Role[];
  readonly alias?: string;
}

/** `kinds` are those that the query can match. Null stands for all. */
export type Search = ElementQuery & { readonly kinds: readonly number[] | null };

/** Gives each row or item that has no name the names of what lies in it. `nodes` is in the tree's order. */
function fillContents(nodes: readonly TreeNode[]): void {
  const texts = new Map<TreeNode, string[]>();
  for (const node of nodes) {
    const ancestors = node.name ? ancestorsOf(node) : [];
    if (ancestors.some(({ name, role }) => name === node.name && role !== 'combobox')) continue;
    for (const outer of ancestors)
      if (!outer.name && NAMED_BY_CONTENT.includes(outer.role)) remember(texts, outer, () => []).push(node.name);
  }
  for (const [node, names] of texts) Object.assign(node, { content: names.join(' '), parts: names });
}

/** Finds a program's objects, and tells their roles and names. */
export class Walker {
  constructor(readonly reader: Reader) {}

  isShown({ ref }: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean {
    return this.reader.has(ref, STATE.showing);
  }

  mayBeModal(top: Ref): boolean {
    return this.reader.has(top, STATE.modal);
  }

  /** Whether a node is a list, a tree or a table whose children are all its cells. */
  isFlatTable(_node: TreeNode): boolean {
    return false;
  }

  /** The children in view of a container with many, and perhaps a few more. Null where there is no quick way to them. */
  childrenInView(_container: TreeNode): Ref[] | null {
    return null;
  }

  listChildren(parents: readonly TreeNode[]): NodeSource[] {
    const why = `an element has more than ${MAX_CHILDREN} children`;
    const listed = parents.filter(({ childCount }) => childCount <= MAX_CHILDREN || this.reader.doubt(why, false));
    this.reader.ask(refsOf(listed.filter(isListedAtOnce)), 'children');
    return listed.flatMap((parent) => this.childRefsOf(parent).map((ref) => ({ ref, parent })));
  }

  /** The first and the last child of each container. A table is left out, since a search reads rows beyond its view. */
  readEnds(containers: readonly TreeNode[]): TreeNode[] {
    const ends = containers
      .filter((node) => node.childCount <= MAX_CHILDREN && !this.isFlatTable(node))
      .flatMap((parent) => [0, parent.childCount - 1].map((index) => ({ parent, index })));
    const refs = this.reader.callAll<Ref>(ends.map(({ parent, index }) => CALLS.childAt(parent.ref, index)));
    return this.read(refs.flatMap((ref, i) => (isObject(ref) ? { ref, parent: ends[i]!.parent } : [])));
  }

  /** Reads what these objects are, leaving out those that are gone. With `kinds`, objects of other kinds get no name. */
  read(sources: readonly NodeSource[], kinds: readonly number[] | null = null): TreeNode[] {
    const { reader } = this;
    const basics = reader.ask(refsOf(sources), 'kind', 'childCount', ...(kinds ? [] : (['name'] as const)));
    const named = sources.filter((_, i) => !kinds || kinds.includes(basics[i]!.kind!));
    const names = new Map(reader.each(refsOf(named), 'name').map((name, i) => [named[i]!, name]));
    const labelled = named.filter((each) => this.mayHaveLabel(reader.one(each.ref, 'kind')!, names.get(each) ?? ''));
    const labels = new Map(this.readLabels(refsOf(labelled)).map((label, i) => [labelled[i], label]));
    // A button that has no name goes by its description, which toolkits fill with its tooltip.
    const buttons = named.filter(
      (each) => BUTTONS.includes(reader.one(each.ref, 'kind')!) && this.isNoName(names.get(each)),
    );
    const tips = new Map(reader.each(refsOf(buttons), 'description').map((tip, i) => [buttons[i], tip]));

    return sources.flatMap((source, i): TreeNode[] => {
      const [{ ref, parent, cell }, { kind: told, childCount }] = [source, basics[i]!];
      if (told === null) return [];
      const label = labels.get(source) ?? '';
      const given = { kind: told, name: names.get(source) ?? '' };
      const { kind, name: own, otherRoles = [], alias } = this.identify(given, source, label);
      const labelComesFirst = label !== '' && (!own || (kind === KIND.comboBox && !liesIn(source, KIND.documentWeb)));
      const [name, other] = labelComesFirst ? [label, own] : [own, label];
      const isAlias = other && other !== name && !(labelComesFirst && this.isNamedByChoice(ref, own));
      const [role, ...more] = rolesOf({ kind, parent }, name);
      const traits = {
        takesWheel: kind === KIND.dial,
        takesPress: kind === KIND.scrollBar,
        hidesRows: this.hidesRows(given, source, childCount),
      };
      const identity = {
        role: role!,
        otherRoles: [...more, ...otherRoles],
        name,
        alias: isAlias ? other : (alias ?? (tips.get(source) || undefined)),
      };
      return [{ key: keyOf(ref), ref, parent, kind, childCount: childCount ?? 0, cell, traits, ...identity }];
    });
  }

  /** Reads objects that lie somewhere below `root`, with their ancestors. Those that do not lie below it are left out. */
  readDescendants(root: TreeNode, refs: readonly Ref[], kinds: readonly number[] | null = null): TreeNode[] {
    const children = new Map<string, Ref[]>();
    const seen = new Set([root.key]);
    for (let level = refs; level.length > 0;) {
      const fresh = level.filter((ref) => !seen.has(keyOf(ref)) && seen.add(keyOf(ref)));
      level = this.reader.ask(fresh, 'parent').flatMap(({ parent }, i) => {
        if (isObject(parent)) remember(children, keyOf(parent), () => []).push(fresh[i]!);
        return isObject(parent) ? [parent] : [];
      });
    }
    this.reader.ask([...children.values()].flat(), 'kind', 'childCount');
    const nodes = new Map([[root.key, root]]);
    for (let level = [root]; this.goesOn(level);) {
      const sources = level.flatMap((parent) => (children.get(parent.key) ?? []).map((ref) => ({ ref, parent })));
      level = this.read(sources, kinds);
      for (const node of level) nodes.set(node.key, node);
    }
    return refs.flatMap((ref) => nodes.get(keyOf(ref)) ?? []);
  }

  /** The descendants of `roots`, in the tree's order. Each level is asked for at once. */
  walk(roots: readonly TreeNode[], query: Partial<ElementQuery> = {}, seen: Set<string> = new Set()): TreeNode[] {
    const { role, roles, inViewOnly } = query;
    const kinds =
      roles?.flatMap((each) => kindsOf(each) ?? []) ?? (role && NAMED_BY_CONTENT.includes(role) ? null : kindsOf(role));
    const search = { wanted: () => true, ...query, kinds };
    const below = new Map<TreeNode, TreeNode[]>();
    const add = (parent: TreeNode, node: TreeNode): number => remember(below, parent, () => []).push(node);
    const isNew = ({ ref }: NodeSource): boolean => !seen.has(keyOf(ref)) && Boolean(seen.add(keyOf(ref)));
    for (let level = roots; this.goesOn(level);) {
      const all = level.filter(({ childCount, kind, cells }) => childCount !== 0 || cells || kind === KIND.table);
      const parents = new Set(inViewOnly ? this.mayShowChildren(all) : all);
      const special: NodeSource[][] = [];
      const plain = [...parents].filter((node) => {
        const children = this.childrenOf(node, search);
        const descendants = !children && inViewOnly ? this.descendantsInView(node, search) : null;
        special.push(children ?? []);
        for (const found of descendants?.filter(isNew) ?? []) add(node, found);
        return !children && !descendants;
      });
      level = this.read([...special.flat(), ...this.listChildren(plain)].filter(isNew), kinds);
      // A row of our own making comes in with the first of its cells.
      for (const node of level)
        if (add(node.parent!, node) === 1 && !parents.has(node.parent!)) add(node.parent!.parent!, node.parent!);
    }
    const nodes: TreeNode[] = [];
    const visit = (parent: TreeNode): void => below.get(parent)?.forEach((node) => nodes.push(node) && visit(node));
    roots.forEach(visit);
    if (!kinds) fillContents(nodes);
    return nodes;
  }

  protected identify(given: Identity, _source: NodeSource, _label: string): Identity {
    return given;
  }

  /** Whether an object is a list or a tree that does not tell its rows. */
  protected hidesRows(_given: Identity, _source: NodeSource, _childCount: number | null): boolean {
    return false;
  }

  protected isNoName(name: string | null | undefined): boolean {
    return !name;
  }

  /** A field can have a label beside its name. Switches and lists often have no name but their label. */
  protected mayHaveLabel(kind: number, name: string): boolean {
    return [...FIELDS, KIND.text, ...(name ? [] : [...LISTS, KIND.toggleButton, KIND.checkBox, KIND.switch])].includes(
      kind,
    );
  }

  /** Toolkits name a combo box after its choice, unless its program has named it. */
  protected isNamedByChoice(comboBox: Ref, name: string): boolean {
    const choice = this.reader.one(comboBox, 'selection');
    return isObject(choice) && this.reader.one(choice, 'name') === name;
  }

  /** Those of these containers in which something may be in view. */
  protected mayShowChildren(containers: TreeNode[]): TreeNode[] {
    return containers;
  }

  /** The children that a search needs, where those are not simply all that the node lists. */
  protected childrenOf(_node: TreeNode, _search: Search): NodeSource[] | null {
    return null;
  }

  /** The descendants in view, where asking the program for them is quicker than walking. */
  protected descendantsInView(_node: TreeNode, _search: Search): TreeNode[] | null {
    return null;
  }

  private childRefsOf({ ref, childCount }: TreeNode): Ref[] {
    const { reader } = this;
    if (childCount <= MAX_LISTED_AT_ONCE) return (reader.one(ref, 'children') ?? []).filter(isObject);
    const refs = reader.objects(range(0, childCount).map((i) => CALLS.childAt(ref, i)));
    const isSteady = reader.call(QUESTIONS.childCount(ref)) === childCount;
    return isSteady ? refs : reader.doubt('a long list has changed while it was read', refs);
  }

  /** Whether a walk has more to read, and may. */
  private goesOn([first]: readonly TreeNode[]): boolean {
    const why = `its elements are nested more than ${MAX_DEPTH} deep`;
    return !!first && (ancestorsOf(first).length < MAX_DEPTH || this.reader.doubt(why, false));
  }

  /** The text of each object's label, or `''`. */
  private readLabels(refs: readonly Ref[]): string[] {
    const { reader } = this;
    reader.ask(refs, 'relations');
    const labels = refs.map((ref) => reader.related(ref, RELATION.labelledBy)[0]);
    const found = labels.filter(isObject);
    const names = reader.each(found, 'name');
    const nameless = found.filter((ref, i) => !names[i] && reader.one(ref, 'kind') !== KIND.passwordText);
    const texts = new Map(
      reader.texts(nameless).map((text, i) => [nameless[i], text?.replaceAll(EMBEDDED, '').trim()]),
    );
    return labels.map((ref) => (ref && (reader.one(ref, 'name') || texts.get(ref))) ?? '');
  }
}
