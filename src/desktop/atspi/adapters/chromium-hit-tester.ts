// Chromium 156 tells the true object at a point only if that object's own box holds the point. A stretched link's does not.
import type { Point } from '../../../contract.js';
import { centreOf, clamp, contains, intersect, topLeft } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { hitOn, type Hit } from '../../ports/index.js';
import { rectOfExtents } from '../anchors.js';
import { lineageOf, topOf, type TreeNode } from '../node.js';
import { CALLS, hasPlace, keyOf } from '../protocol.js';
import { KIND } from '../roles.js';
import { isHitIn } from './base/hit-tester.js';
import { PageHitTester } from './pages.js';

const PSEUDO_ELEMENTS = ['::before', '::after'];

export class ChromiumHitTester extends PageHitTester {
  /** The stretched element that has proved to lie in front of each node. Proving it again for each point takes long. */
  private readonly covers: Map<string, string> = new Map();

  /** Chromium holds new places back for half a second or more, unless a hit test comes. One on a scroll bar does not count. */
  override catchUp(node: TreeNode): void {
    for (const document of lineageOf(node).filter(({ kind }) => kind === KIND.documentWeb)) {
      const box = this.layout.boxOf(document);
      const part = box && this.layout.clip(document, box.rect);
      if (part) this.reader.callAll([topLeft(part), centreOf(part)].map((at) => CALLS.atPoint(document.ref, at)));
    }
  }

  protected override toPagePoint(at: Point): Point {
    return at;
  }

  protected override askPage(page: TreeNode, node: TreeNode, at: Point): Hit {
    const owners = this.findStretchedOver(node, at);
    const proven = owners.find(({ key }) => key === this.covers.get(node.key));
    if (proven) return hitOn(proven);
    const hit = super.askPage(page, node, at);
    const cover = isHitIn(hit, node) && owners.find((each) => !isHitIn(hit, each) && this.takesPress(page, each, at));
    if (cover) this.covers.set(node.key, cover.key);
    return cover ? hitOn(cover) : hit;
  }

  /** The elements whose `::before` or `::after` lies at a point outside their own box, in front of the node or behind it. */
  private findStretchedOver(node: TreeNode, at: Point): TreeNode[] {
    const { reader } = this;
    const holdsPoint = (ref: Ref): boolean => {
      const extents = reader.one(ref, 'onScreen');
      return hasPlace(extents) && contains(rectOfExtents(extents), at);
    };
    const refs = reader.call<Ref[]>(CALLS.tagged(topOf(node).ref, KIND.section, PSEUDO_ELEMENTS)) ?? [];
    reader.ask(refs, 'onScreen');
    const here = refs.filter((ref) => holdsPoint(ref) && PSEUDO_ELEMENTS.includes(reader.attribute(ref, 'tag') ?? ''));
    return this.walker
      .readDescendants(topOf(node), here)
      .flatMap(({ parent }) => (parent && !holdsPoint(parent.ref) ? parent : []));
  }

  /**
   * Chromium keeps the last true answer, and gives it for any point of that object's box. Its guess from boxes would be
   * something inside `owner`. The first question makes `owner` the kept answer, so a page that is slow errs towards a refusal.
   */
  private takesPress(page: TreeNode, owner: TreeNode, at: Point): boolean {
    const inOwner = this.pointIn(owner);
    // Without such a point, Chromium cannot be asked. Only a link is stretched in order to take presses.
    if (!inOwner) return owner.kind === KIND.link;
    for (const point of [inOwner, at]) {
      this.reader.call(CALLS.atPoint(page.ref, point));
      this.waitForPage();
    }
    return this.reader.objects([CALLS.atPoint(page.ref, inOwner)]).some((ref) => keyOf(ref) === owner.key);
  }

  /** A point that a node's box shares with a child's. Chromium moves a box that is scrolled out of view to the nearest edge of its pane. */
  private pointIn(node: TreeNode): Point | undefined {
    const { layout } = this;
    const own = layout.boxOf(node)?.rect;
    const children = this.walker.read(this.walker.listChildren([node]), []);
    const [rect] = children.flatMap((child) => {
      const box = layout.boxOf(child);
      return (own && box && intersect(own, box.rect)) ?? [];
    });
    if (!rect) return undefined;
    const panes = lineageOf(node).flatMap((each, i) => (i > 0 && layout.boxOf(each)?.rect) || []);
    return panes.reduce(
      ({ x, y }, pane) => ({ x: clamp(x, pane.left, pane.right), y: clamp(y, pane.top, pane.bottom) }),
      centreOf(rect),
    );
  }
}
