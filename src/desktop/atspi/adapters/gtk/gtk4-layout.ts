// GTK 4 knows nothing of the screen, so all its extents count from the window. A popover is a window of its own.
import type { Point, Rect } from '../../../../contract.js';
import { shift } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf } from '../../../ports/index.js';
import { scaleExtents, type Anchor, type Fit, type Pane } from '../../anchors.js';
import { lineageOf, remember, type TreeNode } from '../../node.js';
import { hasPlace, keyOf, type Extents } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND, LISTS } from '../../roles.js';
import { isAboutSize } from '../../wayland.js';
import { Layout, type Box, type Placement } from '../base/layout.js';
import { excessOf, paddingOf, sumOf } from './gtk4-offsets.js';
import { findGtk4Tooltip } from './gtk4-tooltips.js';

const SCALES = [1, 2, 3];
/** A window without a compositor draws a border of up to this much around its content. */
const MAX_BORDER_PX = 8;
/** A popover's window can be this much higher than the popover, for its margin. */
const MAX_MARGIN_PX = 12;
const MAX_SHADOWS_PX = 80;
const MAX_SHORTFALL_PX = 80;
/** A box in doubt has to keep this share of its size, or the likeliest place is taken instead. */
const LEAST_SURE_SHARE = 0.4;
/** A program's own class, such as ClocksWindow or __main__+Window, after which 4.8 names a window. */
const OWN_CLASS_NAME = /^\w*[a-z][A-Z]\w*$|^\w+\+\w+$/;

/** A page is no widget, and every widget has actions. */
export const isStackPage = (reader: Reader, panel: Ref): boolean =>
  reader.one(panel, 'interfaces')?.includes('org.a11y.atspi.Action') === false;

export const isListItem = ({ kind, parent }: TreeNode): boolean =>
  [KIND.listItem, KIND.tableRow, KIND.tableCell].includes(kind) && LISTS.includes(parent?.kind ?? 0);

export class Gtk4Layout extends Layout {
  private readonly paddings: Map<string, Point> = new Map();

  static override fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    const [{ frame, title, shadow }, { inWindow, name }] = [pane, reader.ask([top], 'inWindow', 'name')[0]!];
    if (!inWindow || (name !== title && name && title && !OWN_CLASS_NAME.test(name))) return [];
    const [x, y, width, height] = inWindow;
    for (const scale of SCALES) {
      const spareX = frame.width - shadow.left - shadow.right - width * scale;
      const spareY = frame.height - shadow.top - shadow.bottom - height * scale;
      if (![spareX, spareY].every((spare) => spare >= 0 && spare <= 2 * MAX_BORDER_PX * scale)) continue;
      const screen = { x: frame.origin.x + shadow.left + spareX / 2, y: frame.origin.y + shadow.top + spareY / 2 };
      // A window with a border has a negative corner, and its children count from that corner instead of the content's.
      return [{ pane, scale: scale * frame.scale, own: { x: 2 * x, y: 2 * y }, screen }];
    }
    return [];
  }

  override prefetch(nodes: readonly TreeNode[]): void {
    super.prefetch(nodes, ['inWindow']);
  }

  /** A menu or a drop-down holds its children as any container does. Only a popover lies elsewhere. */
  override opensPopup(): boolean {
    return false;
  }

  /** A list that makes its items as they show keeps some ready out of view, with no place. It has no viewport. */
  override place(node: TreeNode): Placement {
    const [, , width, height] = this.extentsOf(node) ?? [];
    // An empty box has only one of its two sizes.
    if ((width === 0) !== (height === 0) && !node.childCount) return { hwnd: this.anchor.pane.hwnd, bounds: 'hidden' };
    const containers = this.containersOf(node);
    const list = [node, ...containers].findLast((each) => isListItem(each) && !this.boxOf(each))?.parent;
    if (!list) return super.place(node);
    const isScrolled =
      [KIND.scrollPane, ...LISTS].includes(list.parent?.kind ?? 0) &&
      this.isScrolledAway(node, containers) &&
      containers.slice(containers.indexOf(list)).every((each) => this.takesRoom(each));
    return { hwnd: this.anchor.pane.hwnd, bounds: isScrolled ? 'scrolled out of view' : 'hidden' };
  }

  /** The innermost popover around a node, which is known by its size, and the anchor for what lies in it. */
  findPopover(node: TreeNode): (Anchor & { popover: TreeNode }) | undefined {
    const [{ scale }, menus] = [this.anchor, this.panes.filter(({ isMenu }) => isMenu)];
    for (const popover of menus.length > 0 ? [node, ...ancestorsOf(node).slice(0, -1)] : []) {
      const [x, y, width, height] = this.extentsOf(popover) ?? [0, 0, 0, 0];
      for (const pane of menus) {
        if (pane.surface) {
          if (!this.startsSurface([x, y, width, height], pane)) continue;
          return { popover, pane, scale, own: { x, y }, screen: pane.surface };
        }
        const [{ origin }, marginPx] = [pane.frame, pane.frame.height - height * scale];
        if (pane.frame.width === width * scale && marginPx >= 0 && marginPx <= MAX_MARGIN_PX * scale)
          return { popover, pane, scale, own: { x, y }, screen: { x: origin.x, y: origin.y + marginPx } };
      }
    }
    return undefined;
  }

  /**
   * On Wayland, a popover's extents are those of its surface, and count from the surface that it has come from.
   * They can fall short by its ancestors' padding, so only their size is then exact.
   */
  private startsSurface([x, y, width, height]: Extents, { frame, surface }: Pane): boolean {
    const { scale } = this.anchor;
    const slackPx = isAboutSize({ width, height }, surface!) ? MAX_SHORTFALL_PX : 2;
    const isFrom = ({ surface: from }: Pane): boolean =>
      !!from && Math.hypot(from.x + x * scale - surface!.x, from.y + y * scale - surface!.y) <= slackPx * scale;
    const spares = [width - frame.width, height - frame.height];
    return spares.every((px) => px >= -MAX_MARGIN_PX && px <= MAX_SHADOWS_PX) && this.panes.some(isFrom);
  }

  protected override measure(node: TreeNode): Box | null {
    const extents = this.extentsOf(node);
    if (!hasPlace(extents) || this.isHiddenPage(node) || this.liesInTooltip(node)) return null;
    const { popover, ...anchor } = this.findPopover(node) ?? { ...this.anchor, popover: undefined };
    const lineage = lineageOf(node);
    const inSurface = lineage.slice(0, popover ? lineage.indexOf(popover) : -1);
    const [excess, doubt] = [
      sumOf(inSurface.map((each) => excessOf(this.reader, each))),
      this.shortfallOf(inSurface.slice(1)),
    ];
    const [x, y, width, height] = [extents[0] - excess.x, extents[1] - excess.y, extents[2], extents[3]];
    const sure = (size: number, doubtPx: number): number => Math.max(size - doubtPx, size * LEAST_SURE_SHARE, 1);
    const rect = scaleExtents(anchor, [x + doubt.x, y + doubt.y, sure(width, doubt.x), sure(height, doubt.y)]);
    const outer = scaleExtents(anchor, [x, y, width + doubt.x, height + doubt.y]);
    return { rect, outer, pane: anchor.pane, isPopup: popover === node };
  }

  /** The most by which extents fall short of a place inside some containers. 4.18 sums up their places, and leaves out their padding. */
  protected shortfallOf(containers: readonly TreeNode[]): Point {
    return sumOf(containers.map((each) => remember(this.paddings, each.key, () => paddingOf(this.reader, each))));
  }

  private liesInTooltip(node: TreeNode): boolean {
    const [part, top] = lineageOf(node).slice(-2);
    const tooltip = top && top.childCount > 1 && findGtk4Tooltip(this.reader, top.ref);
    return !!tooltip && keyOf(tooltip.ref) === part!.key;
  }

  /** A stack's page keeps its last place when it is hidden, and loses its child. */
  private isHiddenPage({ ref, kind }: TreeNode): boolean {
    return kind === KIND.panel && this.reader.one(ref, 'childCount') === 0 && isStackPage(this.reader, ref);
  }

  /** An item that is kept ready out of view is placed by counting on from one column in view. */
  protected override estimate(node: TreeNode): Rect | null {
    const item = lineageOf(node).findLast((each) => isListItem(each) && !this.boxOf(each));
    const box = item && this.boxOf(item.parent!)?.rect;
    if (!box || !this.clip(item.parent!, box)) return null;
    const keys = (this.reader.one(item.parent!.ref, 'children') ?? []).map(keyOf);
    const placed = (this.walker.childrenInView(item.parent!) ?? []).flatMap((ref) => {
      const rect = this.boxOf({ ...item, ref, key: keyOf(ref) })?.rect;
      return rect ? { i: keys.indexOf(keyOf(ref)), rect } : [];
    });
    const [first, second, ...rest] = placed.filter(({ rect }) => rect.left === placed[0]!.rect.left);
    if (!first || !second || !keys.includes(item.key)) return null;
    const [last, inRow] = [rest.at(-1) ?? second, second.i - first.i];
    const pitch = (last.rect.top - first.rect.top) / (last.i - first.i);
    const rowsOn = Math.floor((keys.indexOf(item.key) - first.i) / inRow);
    return shift(first.rect, { x: 0, y: Math.round(rowsOn * inRow * pitch) });
  }

  /** A tab bar has buttons while its tabs do not fit. */
  protected override isBeyondArrows({ kind, parent }: TreeNode): boolean {
    if (kind !== KIND.pageTab || !parent || !this.boxOf(parent)) return false;
    return this.reader.each(this.reader.one(parent.ref, 'children') ?? [], 'kind').includes(KIND.pushButton);
  }

  /** A stack's page has no extents of its own. */
  protected override takesRoom(node: TreeNode): boolean {
    return this.boxOf(node) !== null || this.extentsOf(node) === null;
  }

  protected extentsOf({ ref }: { ref: Ref }): Extents | null {
    return this.reader.one(ref, 'inWindow');
  }
}
