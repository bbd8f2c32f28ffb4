import type { Rect } from '../../contract.js';
import { centreOf, contains, intersect, union } from '../../geometry.js';
import { clientArea, rectToClient, rectToScreen } from '../frame.js';
import type { Ref } from '../linux/bus.js';
import { ancestorsOf, type Element } from '../ports/index.js';
import { toScreenRect, type Pane } from './anchors.js';
import { OPENERS, type TreeNode } from './node.js';
import { CALLS, isObject, KIND, STATE } from './protocol.js';
import { liesIn } from './roles.js';
import { isFlatTable } from './tables.js';
import { isListItem, makesItemsAsTheyShow } from './toolkits/gtk4-lists.js';
import { toolkitOf } from './toolkits/index.js';
import { hasPlace, isShown, plainBoxOf, type Box, type Scene, type Toolkit } from './toolkits/toolkit.js';
import { placeInMenu } from './wayland.js';

export type Placement = Pick<Element, 'hwnd' | 'bounds' | 'traits'>;

const MAX_HIDDEN_HEADERS = 8;

/** A menu with a name is also the item that opens it. */
const isItem = (node: TreeNode): boolean =>
  node.role === 'menuitem' ||
  node.role === 'option' ||
  (node.kind === KIND.menu && !!node.name && liesIn(node, KIND.comboBox));

/** Where the objects of one top-level object are, at one moment. */
export class Layout {
  readonly toolkit: Toolkit;
  private readonly boxes: Map<string, Box | null> = new Map();
  private readonly viewports: Map<string, Rect | null> = new Map();

  constructor(
    readonly scene: Scene,
    top: TreeNode,
  ) {
    this.toolkit = toolkitOf(top);
  }

  /** Asks for all that placing these nodes takes, in one batch. */
  prefetch(nodes: readonly TreeNode[]): void {
    const refs = [...new Set(nodes.flatMap((node) => [node, ...ancestorsOf(node)]))].flatMap(
      ({ ref, cells }) => cells ?? [ref],
    );
    this.scene.reader.ask(refs, 'states', ...(this.toolkit.extents ?? (['onScreen', 'inWindow'] as const)));
  }

  boxOf(node: TreeNode): Box | null {
    if (!this.boxes.has(node.key)) this.boxes.set(node.key, this.measure(node));
    return this.boxes.get(node.key)!;
  }

  /** The part of a container in which its children show. A table's headers and scroll bars hide its cells. */
  viewportOf(node: TreeNode): Rect | null {
    if (!this.viewports.has(node.key)) this.viewports.set(node.key, this.measureViewport(node));
    return this.viewports.get(node.key)!;
  }

  /** The ancestors that can cut a node off. A tab's extents are only those of its label. */
  containersOf(node: TreeNode): TreeNode[] {
    if (this.boxOf(node)?.isPopup) return [];
    const ancestors = ancestorsOf(node).filter(
      ({ kind, parent, cells }) => kind !== KIND.pageTab && parent !== null && !cells,
    );
    const end = ancestors.findIndex(
      (each) => (OPENERS.includes(each.kind) && !this.toolkit.anchor) || this.boxOf(each)?.isPopup,
    );
    return end < 0 ? ancestors : ancestors.slice(0, end);
  }

  /** The part of a node's screen rect that its containers leave. */
  clip(node: TreeNode, rect: Rect): Rect | null {
    const containers = this.containersOf(node);
    const page = containers.findIndex(({ kind }) => kind === KIND.documentWeb);
    const shown = isShown(this.toolkit, this.scene.reader, node);
    const isInBody = [node, ...ancestorsOf(node)].some(({ cell }) => cell);
    return containers.reduce<Rect | null>((part, container, i) => {
      const box = this.boxOf(container);
      const limit =
        isInBody && isFlatTable(this.scene.reader, container) ? this.viewportOf(container) : (box?.outer ?? box?.rect);
      // In a web page, an element can show outside its parent.
      return !part || !limit ? part : (intersect(part, limit) ?? (i < page && shown ? part : null));
    }, rect);
  }

  /** The open menu or list that shows a node, if one does. */
  menuOf(node: TreeNode): Pane | undefined {
    const { panes, anchor } = this.scene;
    const box = this.boxOf(node);
    if (box?.pane !== anchor.pane && box?.pane?.isMenu) return box.pane;
    if (!box || !isItem(node) || !liesIn(node, ...OPENERS) || this.toolkit.anchor) return undefined;
    // An option can be wider than its list.
    const part = this.clip(node, box.rect) ?? box.rect;
    return panes.find(({ isMenu, bounds }) => isMenu && contains(bounds, centreOf(part)));
  }

  /** The screen rect in which an open menu shows `node` and its siblings. */
  viewportOfMenu({ frame }: Pane, node: TreeNode): Rect {
    const whole = rectToScreen(frame, clientArea(frame));
    return (node.parent?.kind === KIND.menu && this.toolkit.withoutArrows?.(this.scene, node, whole)) || whole;
  }

  place(node: TreeNode): Placement {
    const { reader, anchor, panes } = this.scene;
    const hidden = { hwnd: anchor.pane.hwnd, bounds: 'hidden' } as const;
    const scrolledAway = { ...hidden, bounds: 'scrolled out of view' } as const;
    const containers = this.containersOf(node);
    const inPage = containers.some(({ kind }) => kind === KIND.documentWeb);
    const item = this.toolkit.anchor && [node, ...containers].findLast((each) => isListItem(each) && !this.boxOf(each));
    if (item) {
      const isScrolled = makesItemsAsTheyShow(item.parent!) && this.isScrolledAway(node, containers);
      return isScrolled && containers.slice(containers.indexOf(item.parent!)).every((each) => this.takesRoom(each))
        ? scrolledAway
        : hidden;
    }
    // Qt has the items of a closed list on show, in a list that has no extents.
    if (!inPage && !containers.every((each) => this.takesRoom(each))) return hidden;
    // GTK 3 goes on telling the old places of the cells of a table that no longer shows.
    const table = containers.find((each) => isFlatTable(reader, each));
    const box = table && !this.boxOf(table) ? null : this.boxOf(node);
    if (!box)
      return this.isScrolledAway(node, containers) && !this.toolkit.isPutAway?.(this.scene, node)
        ? scrolledAway
        : hidden;
    const shown = node.cells !== undefined || isShown(this.toolkit, reader, node);

    if (anchor.isOnWayland && isItem(node) && liesIn(node, ...OPENERS))
      return shown ? { ...hidden, bounds: placeInMenu(this.scene, node), traits: { estimatedBounds: true } } : hidden;
    const menu = this.menuOf(node);
    if (!menu && node.role === 'option' && liesIn(node, KIND.comboBox))
      return panes.some(({ isMenu }) => isMenu) &&
        ancestorsOf(node).every((each) => isShown(this.toolkit, reader, each) || each.kind === KIND.panel)
        ? scrolledAway
        : hidden;

    const { hwnd, frame } = menu ?? (inPage ? undefined : this.toolkit.popupOf?.(this.scene, node)) ?? anchor.pane;
    const part = this.clip(node, box.rect);
    const area = menu ? rectToClient(frame, this.viewportOfMenu(menu, node)) : clientArea(frame);
    const bounds = part && intersect(rectToClient(frame, part), area);
    if (!bounds) {
      const isInClosedMenu = isItem(node) && liesIn(node, ...OPENERS) && !shown;
      return isInClosedMenu || this.toolkit.isPutAway?.(this.scene, node) ? hidden : { ...scrolledAway, hwnd };
    }
    return shown || this.letsClicksThrough(node, containers) ? { hwnd, bounds } : hidden;
  }

  /**
   * Whether a node that lies in view lacks `showing` for no other reason. What has no room may have collapsed, and what is
   * not opaque may have faded out, unless it is a greyed control.
   */
  private letsClicksThrough(node: TreeNode, containers: readonly TreeNode[]): boolean {
    const { reader } = this.scene;
    const page = containers.findLastIndex(({ kind }) => kind === KIND.documentWeb);
    return (
      !!this.toolkit.showsOnlyPressable &&
      page >= 0 &&
      reader.has(containers[page]!.ref, STATE.showing) &&
      reader.has(node.ref, STATE.visible) &&
      (reader.has(node.ref, STATE.opaque) || !reader.has(node.ref, STATE.enabled)) &&
      containers.slice(0, page).every((each) => this.boxOf(each) && reader.has(each.ref, STATE.opaque))
    );
  }

  /** GTK 3 keeps the size of what is scrolled away, but gives it no position. */
  private takesRoom(node: TreeNode): boolean {
    const { ref, kind } = node;
    if (this.boxOf(node)) return true;
    if (this.toolkit.anchor) return this.scene.reader.one(ref, 'inWindow') === null;
    if (kind === KIND.tableCell) return true;
    const [, , width, height] = this.scene.reader.one(ref, 'onScreen') ?? [0, 0, 0, 0];
    return width > 1 && height > 1;
  }

  private isScrolledAway(node: TreeNode, containers: readonly TreeNode[]): boolean {
    const { reader } = this.scene;
    const pane = containers.findIndex(
      (each) => (each.kind === KIND.scrollPane || isFlatTable(reader, each)) && this.boxOf(each),
    );
    // A table's cells lack the state `visible` while they are scrolled away.
    const isVisible = ({ ref, kind }: TreeNode): boolean => kind === KIND.tableCell || reader.has(ref, STATE.visible);
    return pane >= 0 && [node, ...containers.slice(0, pane)].every(isVisible);
  }

  private measure(node: TreeNode): Box | null {
    const boxOf = this.toolkit.boxOf ?? plainBoxOf;
    // A viewport of GTK 3 loses its place once it has scrolled. It fills its pane.
    const fillsParent = node.kind === KIND.viewport && node.parent?.kind === KIND.scrollPane;
    if (!node.cells) return boxOf(this.scene, node) ?? (fillsParent ? this.boxOf(node.parent!) : null);
    const rects = node.cells.flatMap((ref) => boxOf(this.scene, { ...node, ref })?.rect ?? []);
    return rects.length > 0 ? { rect: union(rects) } : null;
  }

  /** The rect of one of a table's headers. The first can be that of a hidden column, which has no width. */
  private findHeader(table: TreeNode, headerAt: typeof CALLS.columnHeader): Rect | undefined {
    const { reader, anchor, panes } = this.scene;
    // Qt 5 crashes when it is asked for the header of a row that does not exist.
    const count = reader.one(table.ref, headerAt === CALLS.rowHeader ? 'rows' : 'columns') ?? 0;
    for (let index = 0; index < Math.min(count, MAX_HIDDEN_HEADERS); index++) {
      const ref = reader.call<Ref>(headerAt(table.ref, index));
      if (!isObject(ref)) break;
      const { onScreen, inWindow } = reader.ask([ref], 'onScreen', 'inWindow', 'states')[0]!;
      if (!onScreen || !inWindow || !reader.has(ref, STATE.visible)) continue;
      const [x, y, width, height] = onScreen;
      const widened = [x, y, width || Number(height > 0), height || Number(width > 0)] as const;
      if (hasPlace(widened)) return toScreenRect(anchor, panes, widened, inWindow).rect;
    }
    return undefined;
  }

  private measureViewport(node: TreeNode): Rect | null {
    const { reader } = this.scene;
    const rect = this.boxOf(node)?.rect ?? null;
    if (!rect || !isFlatTable(reader, node)) return rect;
    const [above, beside] =
      node.kind === KIND.list ? [] : [CALLS.columnHeader, CALLS.rowHeader].map((call) => this.findHeader(node, call));
    const body = {
      ...rect,
      top: Math.max(rect.top, (above?.bottom ?? -Infinity) + 1),
      left: Math.max(rect.left, (beside?.right ?? -Infinity) + 1),
    };
    return this.toolkit.withoutBars?.(this.scene, node, body) ?? body;
  }
}
