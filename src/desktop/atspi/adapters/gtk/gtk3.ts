// GTK 3.24.
import type { Rect } from '../../../../contract.js';
import { grow, heightOf, shift } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf, hitOn, partAt, type HitRegion } from '../../../ports/index.js';
import { scaleExtents, type Pane } from '../../anchors.js';
import { lineageOf, MANY_CHILDREN, topOf, type NodeSource, type TreeNode } from '../../node.js';
import { CALLS, hasPlace, keyOf, STATE } from '../../protocol.js';
import { KIND } from '../../roles.js';
import { HitTester } from '../base/hit-tester.js';
import type { Box } from '../base/layout.js';
import type { Identity, Search } from '../base/walker.js';
import { WidgetWalker } from '../widgets.js';
import { AtkDescriber, AtkLayout, isBox } from './atk.js';
import { readListView, X_RANGE_PX } from './gtk3-lists.js';

const [EXPANDER_ARROW_PX, NARROW_LETTER_PX] = [14, 3];
/** The height of a menu's arrow with its padding, and how unevenly a menu that has no arrows may be padded. */
const [MENU_ARROW_PX, MENU_SLACK_PX] = [28, 3];
/** The error that the guess at a menu's shadow can have. */
const SHADOW_DOUBT_PX = 2;
/** `Collection` takes time by the square of a container's children, and cannot be stopped: 10 s for 10,000. */
const MAX_COLLECTED = 5000;

export class Gtk3Walker extends WidgetWalker {
  /** A viewport counts itself among what it has scrolled away. */
  override isShown({ ref, kind }: Pick<TreeNode, 'ref' | 'kind'>): boolean {
    return this.reader.has(ref, kind === KIND.viewport ? STATE.visible : STATE.showing);
  }

  override childrenInView(container: TreeNode): Ref[] | null {
    return readListView(this.reader, container)?.children ?? null;
  }

  /** wxWidgets draws its lists and trees itself, on a panel that scrolls and takes the focus. */
  protected override hidesRows({ kind }: Identity, { ref, parent }: NodeSource, childCount: number | null): boolean {
    const scrolls = [parent, parent?.parent].some((each) => each?.kind === KIND.scrollPane);
    return childCount === 0 && kind === KIND.panel && scrolls && this.reader.has(ref, STATE.focusable);
  }

  /** A menu bar's item is selected for as long as its menu is open. */
  protected override mayShowChildren(containers: TreeNode[]): TreeNode[] {
    const isClosed = ({ ref, kind, parent }: TreeNode): boolean =>
      kind === KIND.menu && parent?.kind === KIND.menuBar && !this.reader.has(ref, STATE.selected);
    return super.mayShowChildren(containers).filter((node) => !isClosed(node));
  }

  protected override descendantsInView(node: TreeNode, { kinds }: Search): TreeNode[] | null {
    if (node.childCount <= MANY_CHILDREN || node.childCount > MAX_COLLECTED) return null;
    const refs = this.reader.call<Ref[]>(CALLS.showing(node.ref, kinds ?? []));
    return refs && this.readDescendants(node, refs, kinds);
  }
}

export class Gtk3Describer extends AtkDescriber {
  /** A cell with a check box differs from an empty cell only by its action. */
  protected override isCheckable(node: TreeNode): boolean {
    const isEmptyCell = node.kind === KIND.tableCell && !node.name;
    return super.isCheckable(node) || (isEmptyCell && this.reader.call(CALLS.firstAction(node.ref)) === 'toggle');
  }
}

export class Gtk3Layout extends AtkLayout {
  /** A menu button has the items of its menu as its children. An expander is a toggle button too. */
  override opensPopup(node: TreeNode): boolean {
    const isMenuButton = node.kind === KIND.toggleButton && !this.reader.has(node.ref, STATE.expandable);
    return isMenuButton ? node.childCount > 0 : super.opensPopup(node);
  }

  /** A menu that does not fit on the screen has an arrow at each end. Its items scroll beneath those. */
  override viewportOfMenu(pane: Pane, item: TreeNode): Rect {
    const { reader, anchor } = this;
    const menu = super.viewportOfMenu(pane, item);
    const siblings = (item.parent?.kind === KIND.menu && reader.one(item.parent.ref, 'children')) || [];
    const boxes = reader.each(siblings, 'inWindow').filter(hasPlace);
    // On Wayland, the extents count from the corner of the menu's shadow.
    const shadowPx = pane.surface ? (pane.frame.origin.y - pane.surface.y) / anchor.scale : 0;
    const abovePx = Math.min(...boxes.map(([, y]) => y)) - shadowPx;
    const belowPx = heightOf(menu) / anchor.scale + shadowPx - Math.max(...boxes.map(([, y, , height]) => y + height));
    if (boxes.length === 0 || (abovePx >= 0 && belowPx >= -1 && Math.abs(abovePx - belowPx) <= MENU_SLACK_PX))
      return menu;
    const arrowPx = Math.round(MENU_ARROW_PX * anchor.scale);
    return { ...menu, top: menu.top + arrowPx, bottom: menu.bottom - arrowPx };
  }

  /** A notebook also gives no place to the tab of a hidden page, and to all its tabs if it shows none. */
  protected override isBeyondArrows({ ref, kind, parent }: TreeNode): boolean {
    const { reader } = this;
    if (kind !== KIND.pageTab || !parent || !this.walker.isShown(parent)) return false;
    const [page] = reader.one(ref, 'children') ?? [];
    const tabs = reader.one(parent.ref, 'children') ?? [];
    const isOnBar = (tab: Ref): boolean => reader.has(tab, STATE.showing) && hasPlace(reader.one(tab, 'onScreen'));
    return !!page && reader.has(page, STATE.visible) && tabs.some(isOnBar);
  }

  /** X has 16 bits for a place, so content that is scrolled up by more than half their range seems to lie far below. */
  protected override measure(node: TreeNode): Box | null {
    const [box, { pane, scale }] = [super.measure(node), this.anchor];
    if (!box) return null;
    // A list that is taller than the whole range can lie in several places, and only its children tell which.
    const view = heightOf(box.rect) >= X_RANGE_PX ? readListView(this.reader, node) : null;
    if (view) return { ...box, rect: shift(box.rect, { x: 0, y: Math.round(view.wrapPx * scale) }) };
    const lowest = heightOf(box.rect) >= X_RANGE_PX / 2 ? pane.bounds.bottom : X_RANGE_PX / 2;
    const wraps = pane.isOnWayland ? 0 : Math.ceil((box.rect.top - lowest) / X_RANGE_PX);
    return wraps > 0 ? { ...box, rect: shift(box.rect, { x: 0, y: -wraps * X_RANGE_PX }) } : box;
  }

  /** A submenu has the extents of the item that opens it, and so is known only by its depth. Its items count from its surface. */
  protected override measureInWaylandPopup(node: TreeNode): Box | null {
    const isWholeMenu = node.kind === KIND.menu && !node.name;
    const holders = (isWholeMenu ? lineageOf(node) : ancestorsOf(node)).filter((each) => this.isMenuHolder(each));
    const pane = this.menus[holders.length - 1];
    const extents = this.reader.one(node.ref, 'inWindow')!;
    return pane?.surface
      ? { pane, rect: scaleExtents({ own: { x: 0, y: 0 }, screen: pane.surface, scale: this.anchor.scale }, extents) }
      : null;
  }

  /** A menu button holds the items of its menu itself. */
  private isMenuHolder(node: TreeNode): boolean {
    return node.kind === KIND.menu || (node.kind === KIND.toggleButton && this.opensPopup(node));
  }

  /** Extents count from the menu bar, and as if the menu had no shadow. An item lies that far into its own surface. */
  protected override placeInWaylandMenu(item: TreeNode): Rect {
    const bar = ancestorsOf(item).find(({ kind }) => kind === KIND.menuBar);
    const [x, y] = (bar && this.reader.one(bar.ref, 'onScreen')) ?? [0, 0];
    const [shadowPx] = this.reader.one(item.ref, 'inWindow')!;
    return grow(shift(super.placeInWaylandMenu(item), { x: x - shadowPx, y: y - shadowPx }), -SHADOW_DOUBT_PX);
  }
}

export class Gtk3HitTester extends HitTester {
  /** An expander takes a press only on its arrow and its label, and does not tell how long those are. */
  protected override deadPartsOf(node: TreeNode, rect: Rect): HitRegion[] {
    if (node.kind !== KIND.toggleButton || !this.reader.has(node.ref, STATE.expandable))
      return super.deadPartsOf(node, rect);
    const left =
      rect.left + Math.round((EXPANDER_ARROW_PX + NARROW_LETTER_PX * node.name.length) * this.layout.anchor.scale);
    return left > rect.right ? [] : [partAt({ ...rect, left }, 'the space beside its label')];
  }

  /** A popover is a child of the window. While a modal one shows, a press outside it only closes it. */
  protected override coversOf(node: TreeNode, rect: Rect): HitRegion[] {
    const { reader, walker } = this;
    const children = walker.listChildren([topOf(node)]);
    const front = children.findLast(({ ref }) => reader.has(ref, STATE.modal) && reader.has(ref, STATE.showing));
    const [popover] = front && !lineageOf(node).some(({ key }) => key === keyOf(front.ref)) ? walker.read([front]) : [];
    return popover
      ? [{ rect, hit: hitOn(popover, `an open popover, ${this.nameOf(popover)},`) }]
      : super.coversOf(node, rect);
  }

  /** Listing thousands of children takes seconds, so `Collection` is asked for those that show. */
  protected override siblingsOf(node: TreeNode): NodeSource[] {
    const parent = node.parent!;
    if (parent.childCount <= MANY_CHILDREN) return super.siblingsOf(node);
    return this.walker.walk([parent], { inViewOnly: true }).filter((each) => each.parent === parent);
  }

  protected override childrenMayOverlap(container: TreeNode): boolean {
    return !isBox(container) && super.childrenMayOverlap(container);
  }
}

export const gtk3 = { Walker: Gtk3Walker, Describer: Gtk3Describer, Layout: Gtk3Layout, HitTester: Gtk3HitTester };
