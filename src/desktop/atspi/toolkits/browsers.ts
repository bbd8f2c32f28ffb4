import type { Point, Rect } from '../../../contract.js';
import { areaOf, sameRect, union } from '../../../geometry.js';
import type { Ref } from '../../linux/bus.js';
import { waitForHelpers } from '../../linux/child-processes.js';
import { ancestorsOf } from '../../ports/index.js';
import { rectOfExtents, toToolkitPoint, type Pane } from '../anchors.js';
import type { TreeNode } from '../node.js';
import { CALLS, isObject, keyOf, KIND } from '../protocol.js';
import type { Reader } from '../reader.js';
import { CHECK_BOXES, isShownByLabel, orBoxOfLabel } from './styled-boxes.js';
import { hasPlace, plainBoxOf, type Scene, type Toolkit } from './toolkit.js';

const MAX_DESCENTS = 64;
const MAX_ASKINGS = 6;
/** The rest of a panel's window is its shadow. */
const PANEL_SHARE = 0.8;
/** How long a browser gets to work out an answer. */
const WORK_LIMIT_MS = 1000;

const pageOf = (node: TreeNode): TreeNode | undefined =>
  [node, ...ancestorsOf(node)].findLast(({ kind }) => kind === KIND.documentWeb);

function descend(reader: Reader, page: Ref, at: Point): Ref | null {
  let found: Ref | null = null;
  for (let depth = 0; depth < MAX_DESCENTS; depth++) {
    const next: Ref | null = reader.call<Ref>(CALLS.atPoint(found ?? page, at));
    if (!isObject(next) || (found && keyOf(next) === keyOf(found))) break;
    found = next;
  }
  return found;
}

/**
 * A browser's first answer is a guess from boxes, or nothing, and sets its page's process to find the true one. So the
 * question is put again whenever the browser's processes have come to rest, until the answer stays.
 */
function askPage({ reader, anchor }: Scene, page: TreeNode, at: Point): Ref | null {
  let last = descend(reader, page.ref, at);
  for (let askings = 1; askings < MAX_ASKINGS; askings++) {
    waitForHelpers(anchor.pane.pid, WORK_LIMIT_MS);
    const next = descend(reader, page.ref, at);
    if (next && last && keyOf(next) === keyOf(last)) return next;
    last = next;
  }
  return last;
}

const browser: Toolkit = {
  collection: 'top',
  isShown: isShownByLabel,
  // A browser's own panels lie over each other without taking presses.
  tiles: () => true,
};

export const firefox: Toolkit = {
  ...browser,
  lagMs: 150,
  boxOf: (scene, node) => orBoxOfLabel(scene, node, (ref) => plainBoxOf(scene, { ref })),
  showsOnlyPressable: true,
  mayLackShowing: [...CHECK_BOXES, KIND.pushButton, KIND.heading, KIND.alert, KIND.notification, KIND.statusBar],
  // A panel, such as the offer to save a password, is a window of its own, and an ordinary child in the tree.
  popupOf(scene, node) {
    const popups = scene.panes.filter((pane) => pane !== scene.anchor.pane);
    const boxes = popups.length > 0 ? ancestorsOf(node).flatMap((each) => plainBoxOf(scene, each)?.rect ?? []) : [];
    const fills = (box: Rect, { bounds }: Pane): boolean =>
      sameRect(union([box, bounds]), bounds) && areaOf(box) >= PANEL_SHARE * areaOf(bounds);
    return popups.find((pane) => boxes.some((box) => fills(box, pane)));
  },
  objectAt(scene, node) {
    const page = pageOf(node);
    return page && ((at) => askPage(scene, page, toToolkitPoint(scene.anchor, at)));
  },
};

/** Chromium scales its own controls, but gives a page's elements in the screen's pixels. */
export const chromium: Toolkit = {
  ...browser,
  // Chromium sends new places twice a second.
  lagMs: 550,
  mayLackShowing: CHECK_BOXES,
  boxOf(scene, node) {
    if (!pageOf(node)) return plainBoxOf(scene, node);
    return orBoxOfLabel(scene, node, (ref) => {
      const extents = scene.reader.one(ref, 'onScreen');
      return hasPlace(extents) ? { rect: rectOfExtents(extents) } : null;
    });
  },
  objectAt(scene, node) {
    const page = pageOf(node);
    return page && ((at) => askPage(scene, page, at));
  },
};
