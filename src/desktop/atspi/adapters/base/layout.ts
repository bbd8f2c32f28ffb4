import type { Rect } from '../../../../contract.js';
import { centreOf, contains, intersect, shift, union } from '../../../../geometry.js';
import { clientArea, rectToClient, rectToScreen } from '../../../frame.js';
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf, type Element, type ScrollBox } from '../../../ports/index.js';
import {
  fitOnScreen,
  hidesMenus,
  rectOfExtents,
  scaleExtents,
  type Anchor,
  type Fit,
  type Pane,
} from '../../anchors.js';
import { lineageOf, refsOf, remember, type TreeNode } from '../../node.js';
import { hasPlace, STATE, type Extents } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND, liesIn, OPENERS } from '../../roles.js';
import { fitOnWayland, isAboutSize } from '../../wayland.js';
import type { Walker } from './walker.js';

/** Where an object is on the screen, before its containers cut it off. */
export interface Box {
  readonly rect: Rect;
  /** Where the toolkit leaves the place in doubt: all that the object may take up. `rect` is then the part that it surely does. */
  readonly outer?: Rect;
  /** The window that shows it, if that is known. */
  readonly pane?: Pane;
  /** Set for the outermost object of a popup, which the object's ancestors do not cut off. */
  readonly isPopup?: boolean;
}

export type Placement = Pick<Element, 'hwnd' | 'bounds' | 'traits'>;

const POPUP_KINDS = [KIND.menu, KIND.popupMenu, KIND.list];

/** Whether a node is an item of a menu or a drop-down list. A menu with a name is also the item that opens it. */
const isMenuItem = (node: TreeNode): boolean =>
  (['menuitem', 'option'].includes(node.role) && liesIn(node, ...OPENERS, KIND.toggleButton)) ||
  (node.kind === KIND.menu && !!node.name && liesIn(node, KIND.comboBox));

/** Tells where the objects of one top-level object are. */
export class Layout {
  readonly reader: Reader;
  /** For how long the program may go on telling old places after a scroll. */
  protected readonly lagMs: number | undefined;
  /** How far one notch of the wheel usually scrolls, in the toolkit's pixels. */
  protected readonly notchPx: number | undefined;
  private readonly boxes: Map<string, Box | null> = new Map();
  private readonly viewports: Map<string, Rect | null> = new Map();

  /** `panes` are the window and its popups. */
  constructor(
    readonly walker: Walker,
    readonly anchor: Anchor,
    readonly panes: readonly Pane[],
  ) {
    this.reader = walker.reader;
  }

  /** The ways in which a top-level object fits a window. */
  static fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    if (pane.isOnWayland) return fitOnWayland(reader, top, pane);
    const { name, onScreen } = reader.ask([top], 'name', 'onScreen')[0]!;
    return onScreen ? fitOnScreen(pane, name, onScreen) : [];
  }

  /** Asks for all that placing these nodes takes, in one batch. */
  prefetch(nodes: readonly TreeNode[], extents: ('onScreen' | 'inWindow')[] = ['onScreen', 'inWindow']): void {
    const all = new Set<TreeNode>();
    for (let node of nodes as (TreeNode | null)[]) for (; node && !all.has(node); node = node.parent) all.add(node);
    const refs = [...all].flatMap(({ ref, cells }) => cells ?? [ref]);
    this.reader.ask(refs, 'states', ...extents);
  }

  boxOf(node: TreeNode): Box | null {
    return remember(this.boxes, node.key, () => {
      // A viewport can lose its place once it has scrolled. It fills its pane.
      const fillsParent = node.kind === KIND.viewport && node.parent?.kind === KIND.scrollPane;
      if (!node.cells) return this.measure(node) ?? (fillsParent ? this.boxOf(node.parent!) : null);
      const rects = node.cells.flatMap((ref) => this.measure({ ...node, ref })?.rect ?? []);
      return rects.length > 0 ? { rect: union(rects) } : null;
    });
  }

  /** The part of a container in which its children show. */
  viewportOf(node: TreeNode): Rect | null {
    const rect = this.boxOf(node)?.rect;
    return rect ? remember(this.viewports, node.key, () => this.bodyOf(node, rect)) : null;
  }

  /** The screen rect in which an open menu shows `item` and its siblings. */
  viewportOfMenu({ frame }: Pane, _item: TreeNode): Rect {
    return rectToScreen(frame, clientArea(frame));
  }

  /** All of a node, in view or not. */
  scrollBoxOf(node: TreeNode): Pick<ScrollBox, 'key' | 'box' | 'paddingPx' | 'lagMs' | 'notchPx'> {
    const notchPx = this.notchPx && this.notchPx * this.anchor.scale;
    return { key: node.key, box: this.boxOf(node)?.rect ?? this.estimate(node), lagMs: this.lagMs, notchPx };
  }

  /** The ancestors that can cut a node off. A tab's extents are only those of its label. */
  containersOf(node: TreeNode): TreeNode[] {
    if (this.boxOf(node)?.isPopup) return [];
    // The window cuts everything off anyway, but a table that is itself the window also scrolls.
    const ancestors = ancestorsOf(node).filter(
      (each) => each.kind !== KIND.pageTab && !each.cells && (each.parent || this.walker.isFlatTable(each)),
    );
    const end = ancestors.findIndex((each) => this.opensPopup(each) || this.boxOf(each)?.isPopup);
    return end < 0 ? ancestors : ancestors.slice(0, end);
  }

  /** The part of a node's screen rect that its containers leave. */
  clip(node: TreeNode, rect: Rect): Rect | null {
    const containers = this.containersOf(node);
    const page = containers.findIndex(({ kind }) => kind === KIND.documentWeb);
    const [shown, isInCell] = [this.walker.isShown(node), lineageOf(node).some(({ cell }) => cell)];
    return containers.reduce<Rect | null>((part, container, i) => {
      const box = this.boxOf(container);
      const limit =
        isInCell && this.walker.isFlatTable(container) ? this.viewportOf(container) : (box?.outer ?? box?.rect);
      // In a web page, an element can show outside its parent.
      return !part || !limit ? part : (intersect(part, limit) ?? (i < page && shown ? part : null));
    }, rect);
  }

  /** Whether a node's children are drawn in a menu or a list of their own. */
  opensPopup({ kind }: TreeNode): boolean {
    return OPENERS.includes(kind);
  }

  /** The open menu or list that shows a node, if one does. */
  menuOf(node: TreeNode): Pane | undefined {
    const box = this.boxOf(node);
    if (box?.pane !== this.anchor.pane && box?.pane?.isMenu) return box.pane;
    if (!box || !isMenuItem(node) || !ancestorsOf(node).some((each) => this.opensPopup(each))) return undefined;
    // An option can be wider than its list.
    const part = this.clip(node, box.rect) ?? box.rect;
    return this.panes.find(({ isMenu, bounds }) => isMenu && contains(bounds, centreOf(part)));
  }

  /** An open menu that the program leaves out of its tree. `nodes` are all that a search has read. */
  findUnlistedMenu(_nodes: readonly TreeNode[]): Ref | null {
    return null;
  }

  place(node: TreeNode): Placement {
    const { walker, anchor, panes } = this;
    const outOfView = (isScrolled: boolean, hwnd = anchor.pane.hwnd): Placement =>
      isScrolled ? { hwnd, bounds: 'scrolled out of view' } : { hwnd: anchor.pane.hwnd, bounds: 'hidden' };
    const containers = this.containersOf(node);
    const inPage = containers.some(({ kind }) => kind === KIND.documentWeb);
    // The items of a closed list can be on show, in a list that has no extents.
    if (!inPage && !containers.every((each) => this.takesRoom(each))) return outOfView(false);
    // The cells of a table that no longer shows can keep their old places.
    const table = containers.find((each) => walker.isFlatTable(each));
    const box = table && !this.boxOf(table) ? null : this.boxOf(node);
    if (!box) return outOfView(this.isBeyondArrows(node) || this.isScrolledAway(node, containers));
    const shown = node.cells !== undefined || walker.isShown(node);

    if (hidesMenus(anchor.pane) && isMenuItem(node))
      return shown
        ? { hwnd: anchor.pane.hwnd, bounds: this.placeInWaylandMenu(node), traits: { estimatedBounds: true } }
        : outOfView(false);
    const menu = this.menuOf(node);
    const isOnShow = (each: TreeNode): boolean => walker.isShown(each) || each.kind === KIND.panel;
    if (!menu && node.role === 'option' && liesIn(node, KIND.comboBox))
      return outOfView(panes.some(({ isMenu }) => isMenu) && ancestorsOf(node).every(isOnShow));

    const { hwnd, frame } = menu ?? this.paneOf(node);
    const part = this.clip(node, box.rect);
    const area = menu ? rectToClient(frame, this.viewportOfMenu(menu, node)) : clientArea(frame);
    const bounds = part && intersect(rectToClient(frame, part), area);
    if (!bounds) return outOfView(shown || !isMenuItem(node) || (!!menu && node.role === 'option'), hwnd);
    return shown || this.isDrawnUnshown(node, containers) ? { hwnd, bounds } : outOfView(false);
  }

  protected measure(node: Pick<TreeNode, 'ref'> | TreeNode): Box | null {
    const { onScreen, inWindow } = this.reader.ask([node.ref], 'onScreen', 'inWindow')[0]!;
    if (!hasPlace(onScreen) || !inWindow) return null;
    const inPopup = this.anchor.pane.surface && 'parent' in node && this.measureInWaylandPopup(node);
    return inPopup || this.toBox(onScreen, inWindow);
  }

  /** The open menus and lists, the first to have opened first. */
  protected get menus(): Pane[] {
    return this.panes.filter(({ isMenu }) => isMenu).reverse();
  }

  /** The compositor places a popup, and its program may not know where. So a node counts from the menu or list of a popup's size. */
  protected measureInWaylandPopup(node: TreeNode): Box | null {
    const lineage = this.menus.length > 0 ? lineageOf(node) : [];
    for (const holder of lineage.filter(({ kind }) => POPUP_KINDS.includes(kind))) {
      const [extents, own] = this.reader.each(refsOf([holder, node]), 'onScreen');
      if (!hasPlace(extents) || !this.walker.isShown(holder)) continue;
      const [x, y, width, height] = extents;
      const told = scaleExtents(this.anchor, extents);
      const distanceOf = ({ frame: { origin } }: Pane): number => Math.hypot(origin.x - told.left, origin.y - told.top);
      const [pane] = this.menus
        .filter(({ frame }) => isAboutSize(frame, { width, height }))
        .sort((a, b) => distanceOf(a) - distanceOf(b));
      if (pane)
        return {
          pane,
          rect: scaleExtents({ own: { x, y }, screen: pane.frame.origin, scale: this.anchor.scale }, own!),
        };
    }
    return null;
  }

  /** An object's screen rect, and the pane that its extents count from, if one does. */
  protected toBox(onScreen: Extents, inWindow: Extents): Box {
    const { scale, own, screen } = this.anchor;
    // Qt 5's extents in a window are nonsense, which shows in their size.
    const sound = inWindow[2] === onScreen[2] && inWindow[3] === onScreen[3];
    const [x, y, width, height] = sound
      ? inWindow
      : [onScreen[0] - own.x, onScreen[1] - own.y, onScreen[2], onScreen[3]];
    const rough = { x: screen.x + (onScreen[0] - x - own.x) * scale, y: screen.y + (onScreen[1] - y - own.y) * scale };
    const pane = [this.anchor.pane, ...this.panes].find(
      ({ frame: { origin } }) => Math.hypot(origin.x - rough.x, origin.y - rough.y) <= 2 * scale,
    );
    // A scaled toolkit rounds its window's position, and the desktop does not.
    const origin = pane?.frame.origin ?? rough;
    return { rect: scaleExtents({ own: { x: 0, y: 0 }, screen: origin, scale }, [x, y, width, height]), pane };
  }

  /** A guess at the rect of a node that is scrolled away and tells no place. */
  protected estimate(_node: TreeNode): Rect | null {
    return null;
  }

  /** The part of a container's rect that its headers and scroll bars leave. */
  protected bodyOf(_container: TreeNode, rect: Rect): Rect {
    return rect;
  }

  /** The window that shows a node that is in no menu. */
  protected paneOf(_node: TreeNode): Pane {
    return this.anchor.pane;
  }

  /** Whether a node that lies in view is drawn although it does not call itself shown. */
  protected isDrawnUnshown(_node: TreeNode, _containers: readonly TreeNode[]): boolean {
    return false;
  }

  /** The client rect of an item in an open menu or list of a native Wayland window. */
  protected placeInWaylandMenu({ ref }: TreeNode): Rect {
    const { onScreen, inWindow } = this.reader.ask([ref], 'onScreen', 'inWindow')[0]!;
    return shift(rectOfExtents(onScreen ?? inWindow!), { x: -this.anchor.own.x, y: -this.anchor.own.y });
  }

  /** What is scrolled away can keep its size, and have no position. */
  protected takesRoom(node: TreeNode): boolean {
    if (this.boxOf(node) || node.kind === KIND.tableCell) return true;
    const [, , width, height] = this.reader.one(node.ref, 'onScreen') ?? [0, 0, 0, 0];
    return width > 1 && height > 1;
  }

  /** Whether a node that has no place is a tab for which its bar has no room. */
  protected isBeyondArrows(_node: TreeNode): boolean {
    return false;
  }

  protected isScrolledAway(node: TreeNode, containers: readonly TreeNode[]): boolean {
    const pane = containers.findIndex(
      (each) => (each.kind === KIND.scrollPane || this.walker.isFlatTable(each)) && this.boxOf(each),
    );
    // A table's cells lack the state `visible` while they are scrolled away.
    const isVisible = ({ ref, kind }: TreeNode): boolean =>
      kind === KIND.tableCell || this.reader.has(ref, STATE.visible);
    return pane >= 0 && [node, ...containers.slice(0, pane)].every(isVisible);
  }
}
