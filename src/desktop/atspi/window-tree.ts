import type { Hwnd } from '../../contract.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { show } from '../../validate.js';
import type { Ref } from '../linux/bus.js';
import {
  ancestorsOf,
  describeWindow,
  infoOf,
  inputBlocked,
  isInView,
  keepsChanging,
  unreadable,
} from '../ports/index.js';
import type { Element, ElementQuery, ElementTree, Hit, HitTest, ScrollBox, WindowsPort } from '../ports/index.js';
import { adapterOf, attach, walkerOf, type Attached } from './adapters/index.js';
import { panesOf, type Fit, type Pane } from './anchors.js';
import type { Events } from './events.js';
import { explainNoTree } from './no-tree.js';
import { remember, topOf, type TreeNode } from './node.js';
import { unlessSilent, type Programs } from './programs.js';
import { STATE } from './protocol.js';
import { Reader } from './reader.js';
import { KIND } from './roles.js';
import { scrollBoxesOf } from './scrolling.js';
import { waitForHighlight } from './wayland.js';

/** How long a program that may not be the window's gets to say so. */
const STRANGER_LIMIT_MS = 250;

const nodeOf = ({ handle }: Element): TreeNode => handle as TreeNode;

/** The accessible objects of one window and its popups, at one moment. */
export class WindowTree implements ElementTree {
  /** The names on the bus of the programs that have been read. */
  readonly programs: Set<string> = new Set();
  private readonly reader: Reader;
  private readonly panes: Pane[];
  /** The adapter of each top-level object, by its key. */
  private readonly adapters: Map<string, Attached> = new Map();

  constructor(
    private readonly parts: { programs: Programs; events: Events; windows: WindowsPort; reader: Reader },
    private readonly root: Hwnd,
    isOnWayland: boolean,
  ) {
    this.reader = parts.reader;
    this.panes = panesOf(parts.windows, root, isOnWayland);
  }

  find(query: ElementQuery): Element[] {
    const search = (): Element[] =>
      this.toElements((query.under ? this.readUnder(query) : this.readAll(query)).filter(query.wanted), query);
    return this.trusting(search, (found) => found.length > 0);
  }

  findEnds(found: readonly Element[]): Element[] {
    const counts = new Map<string | undefined, number>();
    for (const { parent } of found) counts.set(parent?.key, (counts.get(parent?.key) ?? 0) + 1);
    const partial = found
      .filter(isInView)
      .map(nodeOf)
      .filter(({ key, childCount }) => (counts.get(key) ?? Infinity) < childCount);
    const ends = [...this.byAdapter(partial)].flatMap(([{ walker }, own]) => walker.readEnds(own));
    return this.toElements(ends, {});
  }

  whyIncomplete(): Refusal | null {
    const why = this.reader.doubts.at(-1);
    return why ? unreadable(why) : null;
  }

  refresh(element: Element): Element | null {
    const reread = (): Element | null => {
      const old = nodeOf(element);
      const walker = this.adapterOf(old)?.walker;
      const [node] = !walker ? [] : old.cells ? [{ ...old }] : walker.read([old]);
      if (!node || this.reader.has(node.ref, STATE.defunct)) return null;
      // A list can give a row's objects to another row.
      if (old.content !== undefined) walker!.walk([Object.assign(node, { content: undefined, parts: undefined })]);
      const own = node.parent ? node : this.asDialog(node, this.adapterOf(old)!.layout.anchor.pane);
      return this.toElements([own], { withIds: element.id !== undefined })[0]!;
    };
    return this.trusting(reread, (now) => !!now && now.bounds !== 'hidden' && !now.unknown);
  }

  read(element: Element): Element | null {
    const now = this.refresh(element);
    const fields = (): Element[] =>
      this.find({ wanted: ({ role }) => role === 'textbox', role: 'textbox', inViewOnly: true });
    const describer = now && this.adapterOf(nodeOf(now))!.describer;
    if (!describer) return null;
    const complete = (): Element => ({
      ...describer.amongFields(now, fields),
      ...describer.contentOf(nodeOf(now), now.states),
    });
    return this.trusting(complete, () => false);
  }

  hitTest(element: Element, { anyPart }: { anyPart: boolean }): HitTest {
    const { reader } = this;
    const unknown = (): Hit => ({ is: 'unknown', why: reader.doubts.at(-1) ?? 'it has left its window' });
    const test = reader.known(() => this.adapterOf(nodeOf(element))?.hitTester.test(nodeOf(element), anyPart));
    if (!test || test === 'unknown') return { regions: [], hitAt: unknown };
    const { hitAt, hitUnderPointer } = test;
    const knownHit = (hit: Hit | null | 'unknown'): Hit | null => (hit === 'unknown' ? unknown() : hit);
    return {
      ...test,
      hitAt: hitAt && ((at) => knownHit(reader.known(() => hitAt(at)))),
      hitUnderPointer: hitUnderPointer && ((at) => knownHit(reader.known(() => hitUnderPointer(at)))),
    };
  }

  scrollBoxes(element: Element): ScrollBox[] {
    const layout = this.adapterOf(nodeOf(element))?.layout;
    return layout ? scrollBoxesOf(layout, nodeOf(element), (node) => this.toElements([node], {})[0]) : [];
  }

  catchUp(element: Element): void {
    this.adapterOf(nodeOf(element))?.hitTester.catchUp(nodeOf(element));
  }

  checkPointer(element: Element): Refusal | null {
    if (!element.traits?.estimatedBounds || waitForHighlight(this.reader, nodeOf(element).ref)) return null;
    return inputBlocked(
      `the ${element.role} ${show(element.name)} is not where its program says. Choose it with the arrow keys`,
    );
  }

  whyStale(element: Element, isStillMatch?: () => boolean): Refusal | null {
    const isSettled = this.adapterOf(nodeOf(element))?.hitTester.settle(nodeOf(element), isStillMatch) ?? true;
    return isSettled ? null : keepsChanging(element);
  }

  /** Where some of what `read` has asked is unknown, its result stands only if it `isPositive`: nothing is taken to be absent. */
  private trusting<T>(read: () => T, isPositive: (result: T) => boolean): T {
    let result!: T;
    if (this.reader.known(() => void (result = read())) === 'unknown' && !isPositive(result))
      throw this.whyIncomplete();
    return result;
  }

  private toElements(nodes: readonly TreeNode[], query: Partial<ElementQuery>): Element[] {
    const elements = new Map<TreeNode, Element>();
    for (const [{ layout, describer }, own] of this.byAdapter(nodes)) {
      layout.prefetch(own);
      describer.describe(own, query).forEach((described, i) => {
        const { key, parent, role, otherRoles, name, alias, content, parts } = own[i]!;
        const [identity, place] = [
          { key, parent, role, otherRoles, name, alias, content, parts },
          layout.place(own[i]!),
        ];
        const traits = { ...described.traits, ...place.traits };
        elements.set(own[i]!, { ...identity, ...described, ...place, traits, handle: own[i] });
      });
    }
    const fields = [...elements.values()].filter(({ role, states }) => role === 'textbox' && states.focused);
    return nodes.flatMap(
      (node) => this.adapterOf(node)?.describer.amongFields(elements.get(node)!, () => fields) ?? [],
    );
  }

  /** The nodes that each adapter reads. A node that has left the window has none. */
  private byAdapter(nodes: readonly TreeNode[]): Map<Attached, TreeNode[]> {
    const groups = new Map<Attached, TreeNode[]>();
    for (const node of nodes) {
      const adapter = this.adapterOf(node);
      if (adapter) remember(groups, adapter, () => []).push(node);
    }
    return groups;
  }

  private adapterOf(node: TreeNode): Attached | undefined {
    const top = topOf(node);
    if (!this.adapters.has(top.key)) this.anchor(this.reader, [top.ref]);
    return this.adapters.get(top.key);
  }

  /** The top-level objects among `refs` that stand for the window or one of its popups. */
  private anchor(reader: Reader, refs: readonly Ref[]): TreeNode[] {
    const { panes, parts } = this;
    reader.ask(refs, 'name', 'states', 'toolkit', 'version', 'program');
    const shown = refs.filter((ref) => walkerOf(reader, ref).isShown({ ref, kind: KIND.frame, parent: null }));
    const open = new Set(shown);
    const fitsOf = (ref: Ref, pane: Pane): Fit[] => adapterOf(reader, ref).Layout.fit(reader, ref, pane);
    return panes.flatMap((pane) => {
      // A dialog at its owner's corner can fit the owner too, at some other scale.
      const fitsBetterElsewhere = (ref: Ref, { cost = -Infinity }: Fit): boolean =>
        cost > 0 &&
        panes.some((other) => other !== pane && fitsOf(ref, other).some((fit) => (fit.cost ?? Infinity) < cost));
      const fits = shown.flatMap((ref) =>
        fitsOf(ref, pane).flatMap((fit) => (fitsBetterElsewhere(ref, fit) ? [] : { ref, ...fit })),
      );
      // Without a position, two windows that are alike can be told apart only by the focus.
      const isBlind = fits.length > 1 && fits.some(({ cost }) => cost === undefined);
      const agrees = ({ ref }: { ref: Ref }): boolean =>
        reader.has(ref, STATE.active) === (pane.hwnd === parts.windows.foreground());
      const [best, rival] = isBlind ? fits.filter(agrees) : fits.sort((a, b) => a.cost! - b.cost!);
      if (!best || (isBlind && rival) || !open.delete(best.ref)) return [];
      const adapter = attach(adapterOf(reader, best.ref), this.reader, best, panes, parts.events);
      const tops = adapter.walker.read([{ ref: best.ref, parent: null }]).map((top) => this.asDialog(top, pane));
      for (const top of tops) this.adapters.set(top.key, adapter);
      this.programs.add(best.ref[0]);
      return tops;
    });
  }

  /** A window that another owns is a dialog and goes by its title, whatever its toolkit calls it. */
  private asDialog(top: TreeNode, { hwnd, isMenu, title }: Pane): TreeNode {
    if (hwnd === this.root || isMenu || (!title && top.kind !== KIND.alert)) return top;
    return { ...top, otherRoles: [...(top.otherRoles ?? []), 'dialog'], alias: title || undefined };
  }

  /** A search beneath an element takes in any other element that lies inside it. */
  private readUnder(query: ElementQuery): TreeNode[] {
    const keys = new Set(query.under!.map(({ key }) => key));
    const roots = query.under!.map(nodeOf).filter((node) => !ancestorsOf(node).some(({ key }) => keys.has(key)));
    const below = [...this.byAdapter(roots)].flatMap(([{ walker }, own]) => walker.walk(own, query));
    return query.inclusive ? [...roots, ...below] : below;
  }

  private readAll(query: ElementQuery): TreeNode[] {
    const walk = (tops: TreeNode[], seen?: Set<string>): TreeNode[] =>
      tops.flatMap((top) => [top, ...this.adapterOf(top)!.walker.walk([top], query, seen)]);
    // An open list is in its combo box and in a window of its own. The first tells more.
    const nodes = walk(this.readTops(), new Set());
    const menu = nodes[0] && this.adapterOf(nodes[0])!.layout.findUnlistedMenu(nodes);
    // A context menu can share its items with the menu bar's menus.
    return menu ? nodes.concat(walk(this.anchor(this.reader, [menu]))) : nodes;
  }

  private readTops(): TreeNode[] {
    const { programs, windows } = this.parts;
    // A dialog can be another process's, as those of GIMP's plug-ins are.
    const own = [...new Set(this.panes.map(({ pid }) => pid))].flatMap((pid) => programs.topsOf(this.reader, pid));
    const tops = own.length > 0 ? this.anchor(this.reader, own) : this.readProxiedTops();
    if (tops.length > 0) return tops;
    const { pid } = this.panes[0]!;
    const isUnlisted = own.length === 0 && programs.isUnlisted(this.strangersReader(), pid);
    const why = explainNoTree(pid, { tops: own.length, hasRegistry: programs.hasRegistry, isUnlisted });
    const message = `The ${describeWindow(windows, this.root)} ${why}. Or locate by picture.`;
    throw this.whyIncomplete() ?? new MousewrightError('NOT_FOUND', message);
  }

  /** A reader for programs that the registry does not list as the window's. */
  private strangersReader(): Reader {
    return new Reader(this.parts.programs.bus, this.reader.leftMs, STRANGER_LIMIT_MS);
  }

  /** Under Flatpak, the process on the bus is a proxy, which has no window of its own. */
  private readProxiedTops(): TreeNode[] {
    const { programs, windows } = this.parts;
    const owners = new Set(infoOf(windows, windows.list()).map(({ pid }) => pid));
    const reader = this.strangersReader();
    const found = programs.list().flatMap(({ root, pid }) => {
      const tops = owners.has(pid) ? [] : unlessSilent(() => this.anchor(reader, reader.one(root, 'children') ?? []));
      return tops?.some((top) => top.name === this.panes[0]!.title) ? [tops] : [];
    });
    return found.length === 1 ? found[0]! : [];
  }
}
