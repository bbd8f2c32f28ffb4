import type { Rect } from '../../../../contract.js';
import { grow, heightOf, intersect, subtract, topLeft, widthOf } from '../../../../geometry.js';
import { COMPOSITE_ROLES } from '../../../../roles.js';
import type { Ref } from '../../../linux/bus.js';
import { describeNode, hitOn, isControl, partAt, unknownHitTest } from '../../../ports/index.js';
import type { Hit, HitRegion, HitTest } from '../../../ports/index.js';
import { hidesMenus, rectOfExtents, scaleExtents } from '../../anchors.js';
import type { Events } from '../../events.js';
import { MANY_CHILDREN, refsOf, topOf, type NodeSource, type TreeNode } from '../../node.js';
import { CALLS, hasPlace, keyOf, STATE, type Extents } from '../../protocol.js';
import type { Reader } from '../../reader.js';
import { KIND, liesIn, OPENERS } from '../../roles.js';
import type { Layout } from './layout.js';
import type { Walker } from './walker.js';

/** No toolkit's extents are further off than this. */
const NEAR_PX = 50;

/** All of `rect` but `part`. */
export const allBut = (rect: Rect, part: Rect, name: string): HitRegion[] =>
  subtract(rect, part).map((each) => partAt(each, name));

export const isHitIn = (hit: Hit, node: TreeNode): boolean =>
  hit.is === 'element' && hit.path.some(({ key }) => key === node.key);

/** Tells what else lies in an object's box. Most toolkits cannot be asked what is in front, so the base goes by boxes. */
export class HitTester {
  protected readonly reader: Reader;
  protected readonly walker: Walker;

  constructor(
    protected readonly layout: Layout,
    protected readonly events: Events,
  ) {
    ({ reader: this.reader, walker: this.walker } = layout);
  }

  /** With `anyPart`, what lies inside the node is left out. */
  test(node: TreeNode, anyPart: boolean): HitTest {
    const rect = this.layout.boxOf(node)?.rect;
    if (!rect) return unknownHitTest('it tells no place for the element');
    return this.isInMenu(node) ? { regions: [] } : this.testIn(node, rect, anyPart);
  }

  /** Waits until the answers about a node are as fresh as the screen. False if they keep changing. */
  settle(_node: TreeNode, _isStillMatch?: () => boolean): boolean {
    return true;
  }

  /** Asks a program that tells new places late to tell those around a node now. */
  catchUp(_node: TreeNode): void {}

  protected testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    const inside = anyPart ? [] : [...this.deadPartsOf(node, rect), ...this.innerControlsOf(node, rect)];
    return { regions: [...inside, ...this.coversOf(node, rect)] };
  }

  /** The items of a menu lie side by side, and hold nothing that takes a press. */
  protected isInMenu(node: TreeNode): boolean {
    return !!this.layout.menuOf(node) || (hidesMenus(this.layout.anchor.pane) && liesIn(node, ...OPENERS));
  }

  /** The parts of a control that have no element, and ignore a press or take it for something else. */
  protected deadPartsOf(node: TreeNode, rect: Rect): HitRegion[] {
    if (node.role !== 'spinbutton') return [];
    // A spin button is one object with its arrows. All of it but the place of its text counts as arrows.
    const length = this.reader.one(node.ref, 'length');
    const characters = this.characterRects(node, length ? [0, length - 1] : []);
    const [first] = characters.flatMap((each) => intersect(each, rect) ?? []);
    const [width, height] = [widthOf(rect), heightOf(rect)];
    const guess = this.reader.has(node.ref, STATE.vertical)
      ? { ...rect, top: rect.top + Math.round(0.4 * height), bottom: rect.top + Math.round(0.6 * height) }
      : { ...rect, right: rect.left + Math.round(Math.max(width - 2.4 * height, width / 5)) };
    // A long text can run on beneath the arrows, so only its first character is sure.
    return allBut(rect, first && !intersect(first, guess) ? first : guess, 'its own arrows');
  }

  /** The things in a node that take a press for themselves. */
  protected innerControlsOf(node: TreeNode, rect: Rect): HitRegion[] {
    if (COMPOSITE_ROLES.includes(node.role) || this.drawsChildrenElsewhere(node) || this.walker.isFlatTable(node))
      return [];
    const parts = this.walker.walk([node], { inViewOnly: true });
    const controls = parts.filter((part) => isControl(part) && !(node.role === 'textbox' && part.role === 'textbox'));
    const isOpen = node.role === 'button' && this.reader.has(node.ref, STATE.expanded);
    const contents = (isOpen ? this.contentsOfExpander(node, parts) : []).filter(({ kind }) => kind !== KIND.label);
    return [
      ...this.regionsOf(controls, rect),
      ...this.regionsOf(contents, rect).map((each) => partAt(each.rect, 'its own contents')),
    ];
  }

  /** A tab holds its page, and a menu's item its submenu. */
  protected drawsChildrenElsewhere({ kind }: TreeNode): boolean {
    return OPENERS.includes(kind) || kind === KIND.pageTab;
  }

  /** An open expander's box holds its contents, which follow its label if that is an object. `parts` is all that lies in it. */
  protected contentsOfExpander(node: TreeNode, parts: readonly TreeNode[]): TreeNode[] {
    const [first, second] = parts.filter(({ parent }) => parent === node);
    return first ? [second ?? first] : [];
  }

  /** The siblings of a node and of its ancestors that may lie in front of it. */
  protected coversOf(node: TreeNode, rect: Rect): HitRegion[] {
    const crowded = [node, ...this.layout.containersOf(node)].filter(
      ({ parent }) => parent && !parent.cells && parent.childCount > 1 && this.childrenMayOverlap(parent),
    );
    const inFront = crowded.flatMap((own) => this.near(own, this.inFrontOf(own, this.siblingsOf(own))));
    return this.regionsOf(this.walker.read(inFront, []), rect);
  }

  /** The node and all its siblings that may be in view, in their order. */
  protected siblingsOf({ parent }: TreeNode): NodeSource[] {
    return this.walker.listChildren([parent!]);
  }

  protected childrenMayOverlap(container: TreeNode): boolean {
    return !this.walker.isFlatTable(container) && !OPENERS.includes(container.kind);
  }

  /** Later siblings are drawn over earlier ones. If the node is not among them, any may be. */
  protected inFrontOf(node: TreeNode, siblings: readonly NodeSource[]): NodeSource[] {
    return siblings.slice(siblings.findIndex(({ ref }) => keyOf(ref) === node.key) + 1);
  }

  /** Where those of these nodes that are on show lie over `rect`. */
  protected regionsOf(nodes: readonly TreeNode[], rect: Rect): HitRegion[] {
    this.layout.prefetch(nodes);
    return nodes.flatMap((node) => {
      const box = this.layout.boxOf(node);
      const part = box && !box.isPopup && this.walker.isShown(node) && this.layout.clip(node, box.outer ?? box.rect);
      return part && intersect(part, rect) ? { rect: part, hit: hitOn(node, this.nameOf(node)) } : [];
    });
  }

  /** A container that has no name is named after the first thing in it that has one. */
  protected nameOf(cover: TreeNode): string {
    const [node = cover] = this.walker.read([cover]);
    const isSearched = !node.name && node.childCount <= MANY_CHILDREN;
    const inner = isSearched && this.walker.walk([node], { inViewOnly: true }).find(({ name }) => name);
    return inner ? `the element that holds ${describeNode(inner)}` : describeNode(node);
  }

  /** The hit on an object that the program has named at a point of `node`. */
  protected hitOnObject(node: TreeNode, found: Ref): Hit {
    const [hit] = this.walker.readDescendants(topOf(node), [found]);
    return hit ? hitOn(hit) : { is: 'unknown', why: 'it names nothing of its window at that point' };
  }

  protected characterRects(node: TreeNode, offsets: readonly number[]): Rect[] {
    const [own, box] = [this.reader.one(node.ref, 'onScreen'), this.layout.boxOf(node)?.rect];
    if (!hasPlace(own) || !box) return [];
    const anchor = { own: { x: own[0], y: own[1] }, screen: topLeft(box), scale: widthOf(box) / own[2] };
    const extents = this.reader.callAll<Extents>(offsets.map((offset) => CALLS.characterExtents(node.ref, offset)));
    return extents.filter(hasPlace).map((each) => scaleExtents(anchor, each));
  }

  /** Of many siblings, those whose extents come near the node's own. One question for each spares the others. */
  private near(node: TreeNode, siblings: NodeSource[]): NodeSource[] {
    const own = siblings.length > MANY_CHILDREN && this.reader.one(node.ref, 'onScreen');
    if (!own || !hasPlace(own)) return siblings;
    const [area, places] = [grow(rectOfExtents(own), NEAR_PX), this.reader.each(refsOf(siblings), 'onScreen')];
    return siblings.filter((_, i) => !places[i] || intersect(rectOfExtents(places[i]), area));
  }
}
