import type { Hwnd, Point, Rect } from '../../contract.js';
import { rectToClient } from '../../desktop/frame.js';
import type { Desktop } from '../../desktop/ports/index.js';
import type { Image } from '../../formats/pictures/image.js';
import { areaOf, contains, shift, subtract } from '../../geometry.js';
import type { Similarity } from '../../vision/similarity.js';
import { screenshotWindow } from './screenshots.js';
import type { LocatedTarget, Match, Moment } from './selector.js';

/** The least similarity that a hover effect leaves. Greying out lowers the contrast more, and other changes the correlation. */
const HOVERED = { correlation: 0.8, contrast: 0.75 };
export const HOVER_COLOR_DISTANCE = 64;
/** A place that offers to take a drop can change far more. */
const DROP_CORRELATION = 0.4;
/** With less than this share of a match in view, its pixels prove nothing. */
const LEAST_SHARE_IN_VIEW = 0.25;

/** Compares a match's pixels with its selector's, leaving out those at the indexes that `isHidden`. */
type Comparison = (image: Image, isHidden: (index: number) => boolean) => Similarity;

/** The screen rects that the pointer hides in a window's screenshots. */
export const hiddenByPointer = ({ screen }: Desktop, hwnd: Hwnd, at?: Point): Rect[] =>
  [screen.pointerOcclusion?.(hwnd) ?? []].flat().map((rect) => shift(rect, at ?? screen.cursor()));

/** Null if too little is left outside the screen rects `hidden`. */
function measure(desktop: Desktop, { hwnd, rect }: Match, compare: Comparison, hidden: Rect[] = []): Similarity | null {
  const { image, frame, obscured } = screenshotWindow(desktop, hwnd, rect);
  const parts = [...hidden, ...hiddenByPointer(desktop, hwnd)].map((part) => rectToClient(frame, part));
  parts.push(...obscured.map((part) => part.rect));
  const isHidden = (i: number): boolean =>
    parts.some((part) =>
      contains(part, { x: rect.left + (i % image.width), y: rect.top + Math.floor(i / image.width) }),
    );
  const areaInView = parts
    .reduce((rest, part) => rest.flatMap((each) => subtract(each, part)), [rect])
    .reduce((sum, each) => sum + areaOf(each), 0);
  return areaInView < LEAST_SHARE_IN_VIEW * areaOf(rect) ? null : compare(image, isHidden);
}

/** Tells whether a match's pixels have changed by more than hovering, or a drag over them, explains. */
export function checkAppearance(
  desktop: Desktop,
  { match, dragged }: LocatedTarget,
  { phase, at }: Moment,
  compare: Comparison,
): 'changed' | null {
  const holds = (similarity: Similarity | null): boolean =>
    !similarity ||
    (phase === 'drop'
      ? Math.abs(similarity.correlation) >= DROP_CORRELATION
      : similarity.correlation >= HOVERED.correlation && similarity.contrast >= HOVERED.contrast);
  if (holds(measure(desktop, match, compare))) return null;
  if (!dragged) return 'changed';
  // At the drop, the dragged thing may hide all of the destination. On the way there, that would excuse any change.
  const rest = measure(desktop, match, compare, [shift(dragged, at)]);
  return (phase === 'drop' || rest !== null) && holds(rest) ? null : 'changed';
}
