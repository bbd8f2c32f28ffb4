import type { Hwnd } from '../../contract.js';
import { isRefusal, MousewrightError, type Refusal } from '../../errors.js';
import type { Ref } from '../linux/bus.js';
import {
  ancestorsOf,
  describeWindow,
  infoOf,
  type Element,
  type ElementQuery,
  type ElementTree,
  type HitTest,
  type ScrollBox,
  type WindowsPort,
} from '../ports/index.js';
import { panesOf, type Pane } from './anchors.js';
import type { ContextMenus } from './context-menus.js';
import { findAnchors } from './find-anchors.js';
import { isFocusedField, withoutLentFocus } from './focus.js';
import { hitTest, hoverLagOf } from './hit-test.js';
import { Layout } from './layout.js';
import { topOf, type TreeNode } from './node.js';
import type { Programs } from './programs.js';
import { keyOf, RELATION, STATE } from './protocol.js';
import { readNodes } from './read-nodes.js';
import { Reader } from './reader.js';
import { scrollBoxesOf } from './scrolling.js';
import { detectToolkit } from './toolkits/index.js';
import { readTree } from './tree.js';
import { readIds, readRange, readValues, statesOf, traitsOf } from './values.js';
import { checkHighlighted } from './wayland.js';

const TURN_ON =
  'Start it with host.launch. Or start GTK programs without NO_AT_BRIDGE, Qt ones with QT_LINUX_ACCESSIBILITY_ALWAYS_ON=1, and Chromium or Electron with ACCESSIBILITY_ENABLED=1 and --force-renderer-accessibility. A GTK 2 program also needs the packages libgail-common and libatk-adaptor. Or locate by picture';
/** How long a program that may not be the window's gets to say so. */
const STRANGER_LIMIT_MS = 250;

export interface TreeParts {
  readonly programs: Programs;
  readonly contextMenus: ContextMenus;
  readonly windows: WindowsPort;
  isOnWayland(root: Hwnd): boolean;
}

const nodeOf = ({ handle }: Element): TreeNode => handle as TreeNode;

/** The accessible objects of one window and its popups, at one moment. */
export class WindowTree implements ElementTree {
  private readonly reader: Reader;
  private readonly root: Hwnd;
  private readonly panes: Pane[];
  private readonly layouts: Map<string, Layout> = new Map();

  constructor(
    private readonly parts: TreeParts,
    hwnd: Hwnd,
    private readonly limitMs: number,
  ) {
    this.reader = new Reader(parts.programs.bus, limitMs);
    this.root = parts.windows.root(hwnd);
    this.panes = panesOf(parts.windows, this.root);
  }

  find(query: ElementQuery): Element[] {
    const { reader } = this;
    const nodes = query.under
      ? [
          ...(query.inclusive ? this.outermost(query.under) : []),
          ...readTree(reader, this.outermost(query.under), query),
        ]
      : this.readAll(query);
    const elements = this.toElements(nodes.filter(query.wanted), query);
    const fields = elements.filter(isFocusedField);
    return elements.map((element) => withoutLentFocus(element, () => fields));
  }

  refresh(element: Element): Element | null {
    const old = nodeOf(element);
    if (!this.layoutOf(old)) return null;
    const [node] = old.cells ? [{ ...old }] : readNodes(this.reader, old.toolkit, [old]);
    if (!node || this.reader.has(node.ref, STATE.defunct)) return null;
    // A list can give a row's objects to another row.
    if (old.content !== undefined)
      readTree(this.reader, [Object.assign(node, { content: undefined, parts: undefined })], { wanted: () => true });
    return this.toElements([node], { withIds: element.id !== undefined })[0]!;
  }

  read(element: Element): Element | null {
    const told = this.refresh(element);
    if (!told) return null;
    const fields = (): Element[] =>
      this.find({ wanted: ({ role }) => role === 'textbox', role: 'textbox', inViewOnly: true });
    const now = withoutLentFocus(told, fields);
    const node = nodeOf(now);
    if (now.states.password) return { ...now, length: this.reader.one(node.ref, 'length') ?? undefined };
    const [value] = readValues(this.reader, [node], { nested: true });
    const relations = node.role === 'combobox' ? this.reader.one(node.ref, 'relations') : null;
    const controls = relations?.find(([type]) => type === RELATION.controls)?.[1].map(keyOf);
    return { ...now, value, range: readRange(this.reader, node), controls };
  }

  hitTest(element: Element, { anyPart }: { anyPart: boolean }): HitTest {
    const layout = this.layoutOf(nodeOf(element));
    return layout ? hitTest(layout, nodeOf(element), anyPart) : { covers: [] };
  }

  scrollBoxes(element: Element): ScrollBox[] {
    const layout = this.layoutOf(nodeOf(element));
    return layout ? scrollBoxesOf(layout, nodeOf(element), (node) => this.toElements([node], {})[0]) : [];
  }

  checkPointer(element: Element): Refusal | null {
    return element.traits?.estimatedBounds ? checkHighlighted(this.reader, element) : null;
  }

  /** A search beneath an element takes in any other element that lies inside it. */
  private outermost(elements: readonly Element[]): TreeNode[] {
    const keys = new Set(elements.map(({ key }) => key));
    return elements.map(nodeOf).filter((node) => !ancestorsOf(node).some(({ key }) => keys.has(key)));
  }

  private toElements(nodes: readonly TreeNode[], { withIds, withValues }: Partial<ElementQuery>): Element[] {
    const { reader } = this;
    const placed = nodes.filter((node) => this.layoutOf(node));
    for (const layout of this.layouts.values())
      layout.prefetch(placed.filter((node) => this.layoutOf(node) === layout));
    const ids = withIds ? readIds(reader, placed) : [];
    const states = placed.map((node) => statesOf(reader, node));
    const readable = withValues ? placed.filter((_, i) => !states[i]!.password) : [];
    const values = new Map(readValues(reader, readable).map((value, i) => [readable[i], value]));
    return placed.map((node, i) => {
      const { key, parent, role, otherRoles, name, alias, content, parts } = node;
      const identity = { key, parent, role, otherRoles, name, alias, content, parts, id: ids[i] };
      const place = this.layoutOf(node)!.place(node);
      return {
        ...identity,
        ...place,
        states: states[i]!,
        value: values.get(node),
        traits: { ...node.traits, ...place.traits, ...traitsOf(reader, node), hoverDelayMs: hoverLagOf(node) },
        handle: node,
      };
    });
  }

  private layoutOf(node: TreeNode): Layout | undefined {
    const top = topOf(node);
    if (!this.layouts.has(top.key)) this.anchor(this.reader, [top.ref]);
    return this.layouts.get(top.key);
  }

  /** The top-level objects among `refs` that stand for the window or one of its popups. */
  private anchor(reader: Reader, refs: readonly Ref[]): TreeNode[] {
    const { panes, parts, root } = this;
    const anchors = findAnchors(reader, refs, panes, {
      isOnWayland: parts.isOnWayland(root),
      focused: () => parts.windows.foreground(),
    });
    return [...anchors].flatMap(([ref, anchor]) => {
      const tops = readNodes(this.reader, detectToolkit(reader, ref), [{ ref, parent: null }]);
      for (const top of tops) this.layouts.set(top.key, new Layout({ reader: this.reader, anchor, panes }, top));
      return tops;
    });
  }

  private readAll(query: ElementQuery): TreeNode[] {
    const { reader } = this;
    // An open list is in its combo box and in a window of its own. The first tells more.
    const seen = new Set<string>();
    const nodes = this.readTops().flatMap((top) => [top, ...readTree(reader, [top], query, seen)]);
    const menu = this.parts.contextMenus.findMissing(nodes, (node) => this.layoutOf(node));
    // A context menu can share its items with the menu bar's menus.
    const tops = menu ? this.anchor(reader, [menu]) : [];
    return nodes.concat(tops, readTree(reader, tops, query));
  }

  private readTops(): TreeNode[] {
    const { programs, windows } = this.parts;
    // A dialog can be another process's, as those of GIMP's plug-ins are.
    const own = [...new Set(this.panes.map(({ pid }) => pid))].flatMap((pid) => programs.topsOf(this.reader, pid));
    const tops = own.length > 0 ? this.anchor(this.reader, own) : this.readProxiedTops();
    if (tops.length > 0) return tops;
    throw new MousewrightError(
      'NOT_FOUND',
      `The ${describeWindow(windows, this.root)} shows no accessibility tree. ${TURN_ON}.`,
    );
  }

  /** Under Flatpak, the process on the bus is a proxy, which has no window of its own. */
  private readProxiedTops(): TreeNode[] {
    const { programs, windows } = this.parts;
    const owners = new Set(infoOf(windows, windows.list()).map(({ pid }) => pid));
    const reader = new Reader(programs.bus, Math.min(this.limitMs, STRANGER_LIMIT_MS));
    const found = programs.list().flatMap(({ root, pid }) => {
      try {
        const tops = owners.has(pid) ? [] : this.anchor(reader, reader.one(root, 'children') ?? []);
        return tops.some((top) => top.name === this.panes[0]!.title) ? [tops] : [];
      } catch (error) {
        if (isRefusal(error) && error.code === 'INPUT_BLOCKED') return [];
        throw error;
      }
    });
    return found.length === 1 ? found[0]! : [];
  }
}
