// A browser can be asked what lies at a point of its page.
import type { Point, Rect } from '../../../contract.js';
import { centreOf, clamp } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { waitForHelpers } from '../../linux/child-processes.js';
import type { Hit, HitTest } from '../../ports/index.js';
import { toToolkitPoint } from '../anchors.js';
import { lineageOf, type TreeNode } from '../node.js';
import { CALLS, keyOf, RELATION } from '../protocol.js';
import { CHECK_BOXES, KIND } from '../roles.js';
import { HitTester, isHitIn } from './base/hit-tester.js';
import { isMoving, observe, waitUntilFresh } from './freshness.js';

const MAX_ASKINGS = 6;
/** How long a browser gets to work out an answer. */
const WORK_LIMIT_MS = 1000;

export const pageOf = (node: TreeNode): TreeNode | undefined =>
  lineageOf(node).findLast(({ kind }) => kind === KIND.documentWeb);

export class PageHitTester extends HitTester {
  override settle(node: TreeNode, isStillMatch?: () => boolean): boolean {
    const [page, box] = [pageOf(node), this.layout.boxOf(node)];
    if (!page || !box) return true;
    const catchUp = (): unknown => this.reader.call(CALLS.atPoint(page.ref, this.toPagePoint(centreOf(box.rect))));
    return waitUntilFresh(this.reader, this.events, node, { catchUp, isStillMatch });
  }

  protected override testIn(node: TreeNode, rect: Rect, anyPart: boolean): HitTest {
    const page = pageOf(node);
    if (!page) return super.testIn(node, rect, anyPart);
    const seen = observe(this.reader, this.events, node);
    let hasMissed = false;
    const labels = [...(node.parent ? [node.parent.ref] : []), ...this.reader.related(node.ref, RELATION.labelledBy)];
    const own = lineageOf(node).map(({ key }) => key);
    const hitAt = (at: Point): Hit => {
      const hit = isMoving(seen) && hasMissed ? null : this.askPage(page, node, at);
      if (hit && isHitIn(hit, node)) return hit;
      // What seems to be a cover can be a neighbour that has just taken the node's place.
      hasMissed = true;
      return hit && !isMoving(observe(this.reader, this.events, node))
        ? hit
        : { is: 'unknown', why: 'its elements keep moving' };
    };
    return {
      regions: anyPart ? [] : this.deadPartsOf(node, rect),
      hitAt,
      labelKeys: labels.filter((ref) => this.reader.one(ref, 'kind') === KIND.label).map(keyOf),
      boxesOver: (at) => {
        const hit = hitAt(at);
        const path = hit.is === 'element' && !isHitIn(hit, node) ? (hit.path as TreeNode[]) : [];
        return path.flatMap((each) => (!own.includes(each.key) && this.layout.boxOf(each)?.rect) || []);
      },
      hints: () => {
        const length = this.reader.one(node.ref, 'length');
        const offsets = length ? [1, length - 2, length >> 1].map((i) => clamp(i, 0, length - 1)) : [];
        if (length) return this.characterRects(node, offsets).map(centreOf);
        // A check box's label can be nearly all a link.
        return CHECK_BOXES.includes(node.kind) ? [{ x: rect.left + 2, y: centreOf(rect).y }] : [];
      },
    };
  }

  /** A browser's own panels lie over each other without taking presses. */
  protected override childrenMayOverlap(): boolean {
    return false;
  }

  protected toPagePoint(at: Point): Point {
    return toToolkitPoint(this.layout.anchor, at);
  }

  /**
   * A browser's first answer is a guess from boxes, or nothing, and sets its page's process to find the true one. So the
   * question is put again whenever the browser's processes have come to rest, until the answer stays.
   */
  protected askPage(page: TreeNode, node: TreeNode, at: Point): Hit {
    let last = this.objectAt(page, node, at);
    for (let askings = 1; askings < MAX_ASKINGS; askings++) {
      this.waitForPage();
      const [before, found] = [last, (last = this.objectAt(page, node, at))];
      if (!found || !before || keyOf(found) !== keyOf(before)) continue;
      // The page holds a text that lies straight in it, but is also what lies behind everything.
      const isBackground = node.parent?.kind === KIND.documentWeb && keyOf(found) === node.parent.key;
      return isBackground ? { is: 'part', name: 'the page behind it' } : this.hitOnObject(node, found);
    }
    return { is: 'unknown', why: last ? 'its answers keep changing' : 'it names nothing at that point' };
  }

  /** Waits until the browser's processes have come to rest. */
  protected waitForPage(): void {
    waitForHelpers(this.layout.anchor.pane.pid, Math.min(WORK_LIMIT_MS, this.reader.leftMs / 3));
  }

  /** What the browser names at a screen point of `node`. */
  protected objectAt(page: TreeNode, _node: TreeNode, at: Point): Ref | undefined {
    return this.descend(page, at);
  }

  /** The innermost object at a screen point. */
  protected descend(page: TreeNode, at: Point): Ref | undefined {
    const path: Ref[] = [];
    for (;;) {
      const [next] = this.reader.objects([CALLS.atPoint(path.at(-1) ?? page.ref, this.toPagePoint(at))]);
      if (!next || path.some((ref) => keyOf(ref) === keyOf(next))) return path.at(-1);
      path.push(next);
    }
  }
}
