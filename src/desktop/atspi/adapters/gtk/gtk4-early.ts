// GTK 4 before 4.10, as tried in 4.8. An object's extents are its content box, and a hit test answers as for a press.
import type { Point, Rect } from '../../../../contract.js';
import { contains, heightOf, intersect, widthOf } from '../../../../geometry.js';
import type { Ref } from '../../../linux/bus.js';
import { ancestorsOf, hitOn, isControl } from '../../../ports/index.js';
import type { Hit, HitRegion, HitTest, ScrollBox } from '../../../ports/index.js';
import { rectOfExtents, toToolkitPoint } from '../../anchors.js';
import { lineageOf, MAX_DEPTH, refsOf, topOf, type TreeNode } from '../../node.js';
import { CALLS, COORDINATES, hasPlace, isObject, keyOf, STATE } from '../../protocol.js';
import { KIND, LISTS } from '../../roles.js';
import { isHitIn } from '../base/hit-tester.js';
import type { Box } from '../base/layout.js';
import { Gtk4Layout, isListItem } from './gtk4-layout.js';
import { gtk4, Gtk4HitTester, Gtk4Walker } from './gtk4.js';

/** The most by which a control reaches beyond its extents, in the toolkit's pixels. */
const PADDING = { x: 18, y: 13 };
/** GTK names nothing at a point where a decoration lies, so further points of an item are tried. */
const PROBED_SHARES = [0.5, 0.2, 0.8];

class EarlyWalker extends Gtk4Walker {
  private readonly isStale: Map<string, boolean> = new Map();

  /** Only a plain window has the state `showing`. */
  override isShown({ ref }: Pick<TreeNode, 'ref'>): boolean {
    return this.reader.has(ref, STATE.visible);
  }

  override childrenInView(container: TreeNode): Ref[] | null {
    const near = super.childrenInView(container);
    return near && LISTS.includes(container.kind) ? this.withoutStale(container.ref, near) : near;
  }

  /** An item out of view keeps the place at which it was last seen. This leaves out those at whose place the list finds another. */
  withoutStale(list: Ref, items: readonly Ref[]): Ref[] {
    const { reader, isStale } = this;
    const area = reader.one(list, 'inWindow');
    const fresh = items.filter((ref) => !isStale.has(keyOf(ref)));
    let open = reader.ask(fresh, 'inWindow', 'states').flatMap(({ inWindow }, i) => {
      const part = hasPlace(inWindow) && hasPlace(area) && intersect(rectOfExtents(inWindow), rectOfExtents(area));
      isStale.set(keyOf(fresh[i]!), !part);
      // GTK finds nothing that is disabled.
      return part && reader.has(fresh[i]!, STATE.sensitive) ? { key: keyOf(fresh[i]!), part } : [];
    });
    const isIn = (ref: Ref | null, key: string, depth: number = 0): boolean =>
      isObject(ref) &&
      keyOf(ref) !== keyOf(list) &&
      depth < MAX_DEPTH &&
      (keyOf(ref) === key || isIn(reader.one(ref, 'parent'), key, depth + 1));
    for (const share of PROBED_SHARES) {
      const points = open.map(({ part }) => ({
        x: part.left + share * widthOf(part),
        y: part.top + share * heightOf(part),
      }));
      const found = reader.callAll<Ref>(points.map((at) => CALLS.atPoint(list, at, COORDINATES.window)));
      open.forEach(({ key }, i) => isObject(found[i]) && isStale.set(key, !isIn(found[i], key)));
      open = open.filter((_, i) => !isObject(found[i]));
    }
    return items.filter((ref) => !isStale.get(keyOf(ref)));
  }
}

class EarlyLayout extends Gtk4Layout {
  override scrollBoxOf(node: TreeNode): Pick<ScrollBox, 'key' | 'box' | 'paddingPx'> {
    return { ...super.scrollBoxOf(node), paddingPx: Math.round(PADDING.y * this.anchor.scale) };
  }

  protected override measure(node: TreeNode): Box | null {
    const box = this.liesInStale(node) ? null : super.measure(node);
    // A popover is placed at its parent, so one whose window has yet to show has no place.
    const isInPopover = box && lineageOf(node).some(({ ref }) => this.reader.one(ref, 'name') === 'GtkPopoverContent');
    return isInPopover && !this.findPopover(node) ? null : box;
  }

  protected override shortfallOf(): Point {
    return { x: 0, y: 0 };
  }

  /** Whether a node lies in a list's item or a stack's page that does not show. A stack's child gives its page as its parent. */
  private liesInStale(node: TreeNode): boolean {
    const lineage = lineageOf(node).filter(({ parent }) => parent && parent.childCount > 1);
    return this.reader.ask(refsOf(lineage), 'parent').some(({ parent: told }, i) => {
      const { ref, parent } = lineage[i]!;
      const isPage = isObject(told) && keyOf(told) !== parent!.key && this.extentsOf({ ref: told }) === null;
      const mayBeStale = isPage || isListItem(lineage[i]!);
      return mayBeStale && (this.walker as EarlyWalker).withoutStale(parent!.ref, [ref]).length === 0;
    });
  }
}

class EarlyHitTester extends Gtk4HitTester {
  /** The hit test does not reach into popovers, and cannot name every object. Where it names none, the siblings' boxes decide. */
  protected override testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    if ((this.layout as Gtk4Layout).findPopover(node)) return super.testIn(node, rect, anyPart);
    // The padding that is allowed for around a close button would leave nothing of a short tab, so a tab is asked instead.
    const isTab = node.kind === KIND.pageTab;
    const regions = anyPart || isTab ? [] : [...this.deadPartsOf(node, rect), ...this.innerControlsOf(node, rect)];
    let covers: HitRegion[] | undefined;
    const hitAt = (at: Point): Hit | null => {
      const [found] = this.reader.objects([
        CALLS.atPoint(topOf(node).ref, toToolkitPoint(this.layout.anchor, at), COORDINATES.window),
      ]);
      // A container is what GTK finds around a rounded corner, and in place of a part that passes its presses on.
      const holder = found && ancestorsOf(node).find(({ key }) => key === keyOf(found));
      // A button that has faded out keeps its states and its place.
      const takesPress = (each: TreeNode): boolean => isControl(each) || each.kind === KIND.listItem;
      if (holder && node.role === 'button' && !lineageOf(holder).some(takesPress))
        return { is: 'part', name: 'the background behind it' };
      if (!found || holder)
        return (covers ??= this.coversOf(node, rect)).find((each) => contains(each.rect, at))?.hit ?? null;
      const hit = this.hitOnObject(node, found);
      return !isTab && isHitIn(hit, node) ? hitOn(node) : hit;
    };
    return { regions, hitAt };
  }

  protected override regionsOf(nodes: readonly TreeNode[], area: Rect): HitRegion[] {
    const [dx, dy] = [PADDING.x * this.layout.anchor.scale, PADDING.y * this.layout.anchor.scale];
    return super.regionsOf(nodes, area).map(({ rect, hit }) => {
      const padded = { left: rect.left - dx, top: rect.top - dy, right: rect.right + dx, bottom: rect.bottom + dy };
      return { rect: hit.is === 'element' && isControl(hit.path[0]!) ? padded : rect, hit };
    });
  }
}

export const earlyGtk4 = { ...gtk4, Walker: EarlyWalker, Layout: EarlyLayout, HitTester: EarlyHitTester };
