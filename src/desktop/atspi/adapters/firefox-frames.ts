// Firefox 153 leaves CSS `zoom` out of the extents of all that is in an iframe. The iframe's own extents are right.
import type { Point, Rect } from '../../../contract.js';
import { lineageOf, type TreeNode } from '../node.js';
import { hasPlace } from '../protocol.js';
import type { Reader } from '../reader.js';
import { KIND, liesIn } from '../roles.js';

/** By how much a document and the inside of its iframe can differ through rounding. */
const ROUNDING_PX = 3;

export interface ZoomedDocument {
  readonly document: TreeNode;
  /** How much larger the document is drawn than it tells. */
  readonly zoom: number;
}

/** The documents of zoomed iframes among a node and its ancestors, from the inside out. */
export function zoomedDocumentsOf(reader: Reader, node: TreeNode): ZoomedDocument[] {
  const documents = lineageOf(node).filter((each) => each.kind === KIND.documentWeb && liesIn(each, KIND.documentWeb));
  return documents.flatMap((document) => {
    const [inner, outer] = reader.each([document.ref, document.parent!.ref], 'onScreen');
    if (!hasPlace(inner) || !hasPlace(outer)) return [];
    // An iframe's border and padding are taken to be alike on opposite sides. If they are not, the axes disagree.
    const [width, height] = [outer[2] - 2 * (inner[0] - outer[0]), outer[3] - 2 * (inner[1] - outer[1])];
    const zoom = (width + height) / (inner[2] + inner[3]);
    const fits = (factor: number): boolean =>
      Math.abs(inner[2] * factor - width) <= ROUNDING_PX && Math.abs(inner[3] * factor - height) <= ROUNDING_PX;
    return !fits(1) && fits(zoom) ? { document, zoom } : [];
  });
}

/** A point, with its distance from the top left corner of `around` multiplied by `zoom`. */
export const zoomPoint = ({ x, y }: Point, around: Rect, zoom: number): Point => ({
  x: Math.round(around.left + (x - around.left) * zoom),
  y: Math.round(around.top + (y - around.top) * zoom),
});

export function zoomRect({ left, top, right, bottom }: Rect, around: Rect, zoom: number): Rect {
  const start = zoomPoint({ x: left, y: top }, around, zoom);
  const end = zoomPoint({ x: right + 1, y: bottom + 1 }, around, zoom);
  return { left: start.x, top: start.y, right: Math.max(start.x, end.x - 1), bottom: Math.max(start.y, end.y - 1) };
}
