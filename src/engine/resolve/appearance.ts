import type { Point, Rect } from '../../contract.js';
import { rectToClient, type Frame } from '../../desktop/frame.js';
import { need, type Desktop } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { contains, sameRect, shift } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { similarityOf, type Similarity } from '../../vision/similarity.js';
import { accepts, pixelDistance, pixelsOf, toPattern } from '../../vision/pattern.js';
import { checkPlace } from '../checks.js';
import { checkElement, checkHighlighted } from './element.js';
import { difference, shadesFor, screenshotWindow } from './screenshots.js';
import { see } from './resolve.js';
import { changed, choose, isByName, type LocatedTarget } from './selector.js';

/** What a hover effect leaves of a picture. Greying out takes more of the contrast, and anything else more of the shapes. */
const HOVERED = { correlation: 0.8, contrast: 0.75, colorDistance: 64 };
/** A place that offers to take a drop can change far more. */
const INVITING_CORRELATION = 0.4;
/** With less than this share of a destination in view, its look says nothing. */
const TELLING_SHARE = 0.25;

/** Why the target is no longer the only one, as it was and where it was. */
export function checkUnchanged(desktop: Desktop, located: LocatedTarget): Refusal | null {
  if (isByName(located)) return checkElement(desktop, located);
  const { matches, obstacle } = see(desktop, located.selector);
  const now = obstacle?.incomplete ? fromFailure(obstacle.failure) : choose(located.selector, matches);
  if (isRefusal(now)) return now;
  return now.hwnd === located.match.hwnd && sameRect(now.screen, located.match.screen) ? null : changed(located);
}

function countIndexes(length: number, counts: (i: number) => boolean): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (counts(i)) count++;
  return count;
}

/** How like its target a match's place still is, leaving out a client rect. Null if there is nothing to go by. */
function compare(
  desktop: Desktop,
  { selector, match }: LocatedTarget,
  hidden: (frame: Frame) => Rect | null,
): Similarity | null {
  if ('role' in selector || ('rect' in selector && selector.color === null)) return null;
  const pane = screenshotWindow(desktop, match.hwnd, match.rect);
  const drawn = desktop.screen.pointerOcclusion?.(match.hwnd);
  const pointer = drawn ? rectToClient(pane.frame, shift(drawn, desktop.screen.cursor())) : [];
  const parts = [hidden(pane.frame) ?? [], pointer, pane.obscured.map(({ rect }) => rect)].flat();
  const isHidden = (i: number): boolean =>
    parts.some((part) =>
      contains(part, {
        x: match.rect.left + (i % pane.image.width),
        y: match.rect.top + Math.floor(i / pane.image.width),
      }),
    );
  const count = pane.image.width * pane.image.height;
  const hiddenCount = parts.length === 0 ? 0 : countIndexes(count, isHidden);
  if (count - hiddenCount < TELLING_SHARE * count) return null;
  const allInView = (passes: (i: number) => boolean): boolean =>
    countIndexes(count, (i) => !passes(i) && !isHidden(i)) === 0;

  if ('rect' in selector) {
    const [{ values }] = pixelsOf(pane.image, pane.image);
    const near = allInView(
      (i) => pixelDistance(values[i]!, selector.color!) <= selector.tolerance + HOVERED.colorDistance / 2,
    );
    return { correlation: Number(near), contrast: 1 };
  }
  const [shown, own] = pixelsOf(pane.image, selector.picture);
  const { least, most } = toPattern(own, selector.tolerance);
  if (allInView((i) => accepts(least[i]!, most[i]!, shown.values[i]!))) return { correlation: 1, contrast: 1 };
  const [shades, ownShades] = shadesFor(pane.image, selector.picture);
  if (parts.length > 0) ownShades.values.forEach((_, i) => isHidden(i) && (ownShades.values[i] = NaN));
  const similarity = similarityOf(shades, ownShades);
  // Another colour with the same shapes is another state, however much contrast it has.
  const recolored = difference(shown, (i) => own.values[i]!, HOVERED.colorDistance).share > 0.5;
  return recolored ? { ...similarity, contrast: 0 } : similarity;
}

const isHoverAtMost = (similarity: Similarity | null): boolean =>
  !similarity || (similarity.correlation >= HOVERED.correlation && similarity.contrast >= HOVERED.contrast);

/** Why the target, which the pointer is on, has changed by more than hovering explains. */
export function checkUnderPointer(desktop: Desktop, located: LocatedTarget): Refusal | null {
  if (isByName(located)) return checkElement(desktop, located) ?? checkHighlighted(desktop, located);
  return isHoverAtMost(compare(desktop, located, () => null)) ? null : changed(located);
}

/** Why a drag's destination is lost: as the pointer comes to it from `pointer`, or with `dropping`, as it is let go there. */
export function checkDestination(
  desktop: Desktop,
  located: LocatedTarget,
  pointer: Point,
  { dropping }: { dropping: boolean },
): Refusal | null {
  const { selector, match, dragged } = located;
  const target = { hwnd: match.hwnd, root: need(desktop, 'windows').root(match.hwnd) };
  const refusal = dropping ? checkPlace(desktop, target, match.rect, pointer, 'drop') : null;
  if (refusal || (dropping && 'rect' in selector)) return refusal;
  if (isByName(located)) return checkElement(desktop, located);
  const holds = (similarity: Similarity | null): boolean =>
    dropping ? !similarity || Math.abs(similarity.correlation) >= INVITING_CORRELATION : isHoverAtMost(similarity);
  const rest = (): Similarity | null =>
    compare(desktop, located, (frame) => rectToClient(frame, shift(dragged!, pointer)));
  // At the drop, what is dragged may hide all of the destination. On the way there, that would excuse anything.
  const excused = (similarity: Similarity | null): boolean => (dropping || similarity !== null) && holds(similarity);
  return holds(compare(desktop, located, () => null)) || excused(rest()) ? null : changed(located);
}
