import type { Rect } from '../../contract.js';
import { throwIfAborted } from '../../desktop/clock.js';
import { formatHwnd } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import { convert, type Image } from '../../formats/pictures/image.js';
import { loadPicture } from '../../formats/pictures/picture.js';
import { formatRect, formatSize, grow, intersect, rectAt, shift, topLeft } from '../../geometry.js';
import { checkTolerance, searchPicture } from '../../vision/find.js';
import { accepts, checkPicture, pixelsOf, toPattern } from '../../vision/pattern.js';
import { PAUSE_MS } from '../../vision/scan.js';
import { closestPlace, similarityOf } from '../../vision/similarity.js';
import { checkAppearance, HOVER_COLOR_DISTANCE } from './appearance.js';
import { explainPicture, OVERRUN_MS, type PictureQuery } from './explain-picture.js';
import {
  difference,
  hides,
  screenshotWindow,
  screenshotWindows,
  shadesFor,
  type WindowScreenshot,
} from './screenshots.js';
import { matchIn, type Resolver, type SearchContext, type SelectorBase } from './selector.js';

export interface PictureSelector extends SelectorBase, PictureQuery {
  readonly kind: 'picture';
}

/** A search may do this much work however late it is, so that `timeoutMs: 0` works on a busy machine. */
const GRANTED_WORK_MS = 60;
/** A control can reach this far beyond its picture. */
const REACH_PX = 16;
/** How like the picture the place under the pointer has to be: if the picture is nowhere else, and if it is. */
const HOVER_CORRELATION = { alone: 0.6, beside: 0.9 };

const describe = ({ picture }: PictureSelector): string => `the ${formatSize(picture)} picture`;

/** Throws `TIMEOUT` after `deadlineMs`, and `AMBIGUOUS` if the matches are too many to list. */
function findIn(context: SearchContext, selector: PictureSelector, shot: WindowScreenshot, deadlineMs: number): Rect[] {
  const { clock } = context.desktop;
  const toClient = (rect: Rect): Rect => shift(rect, topLeft(shot.area));
  const isSeen = (rect: Rect): boolean => !hides(shot, toClient(rect));
  const window = formatHwnd(shot.target.hwnd);
  function pause(workMs: number): void {
    throwIfAborted();
    clock.spend?.(PAUSE_MS);
    if (workMs <= GRANTED_WORK_MS || clock.now() <= deadlineMs) return;
    throw new MousewrightError(
      'TIMEOUT',
      `The search for ${describe(selector)} in window ${window} has not ended in time: too many places are like it. Lower the tolerance, narrow the search with within, or raise timeoutMs.`,
    );
  }
  const counts = selector.nth === null && !context.listsAll ? isSeen : undefined;
  const { places, complete } = searchPicture(shot.image, selector.picture, {
    tolerance: selector.tolerance,
    pause,
    counts,
  });
  const rects = places.filter(isSeen).map(toClient);
  if (complete) return rects;
  throw new MousewrightError(
    'AMBIGUOUS',
    `Window ${window} shows ${describe(selector)} at least twice: ${rects.map(formatRect).join(', ')}. Take in something distinct, lower the tolerance, or narrow the search with within.`,
  );
}

export const pictureResolver: Resolver<PictureSelector> = {
  fields: { own: ['picture'], optional: ['tolerance'] },
  describe,
  explain: explainPicture,

  parse({ picture, ...query }) {
    const tolerance = checkTolerance(query.tolerance);
    const isPath = typeof picture === 'string' || picture instanceof URL;
    let copy = isPath ? undefined : convert(checkPicture('picture', picture), 'bgra');
    const load = async (): Promise<Image> =>
      convert(checkPicture(String(picture), await loadPicture(picture as string)), 'bgra');
    return async () => ({ picture: (copy ??= await load()), tolerance });
  },

  resolve(context, selector) {
    const deadlineMs = context.desktop.clock.now() + context.leftMs + OVERRUN_MS;
    const shots = screenshotWindows(context.desktop, selector);
    return {
      matches: shots.flatMap((shot) => findIn(context, selector, shot, deadlineMs).map((rect) => matchIn(shot, rect))),
      screenshot: shots.find(({ target }) => target.hwnd === selector.scope.hwnd),
    };
  },

  recheck: (desktop, target, moment) =>
    checkAppearance(desktop, target, moment, (image, isHidden) => {
      const { picture, tolerance } = target.selector;
      const [shown, own] = pixelsOf(image, picture);
      const { least, most } = toPattern(own, tolerance);
      if (shown.values.every((value, i) => accepts(least[i]!, most[i]!, value) || isHidden(i)))
        return { correlation: 1, contrast: 1 };
      const [shades, ownShades] = shadesFor(image, picture);
      ownShades.values.forEach((_, i) => isHidden(i) && (ownShades.values[i] = NaN));
      // Another colour with the same shapes is another state, however much contrast it has.
      const recolored = difference(shown, (i) => own.values[i]!, HOVER_COLOR_DISTANCE).share > 0.5;
      return { ...similarityOf(shades, ownShades), ...(recolored && { contrast: 0 }) };
    }),

  mayBeHovered(desktop, { picture }, { target, frame }, { x, y }, matches) {
    const around = {
      left: x - picture.width,
      top: y - picture.height,
      right: x + picture.width,
      bottom: y + picture.height,
    };
    const area = intersect(grow(around, REACH_PX), rectAt({ x: 0, y: 0 }, frame));
    if (!area) return false;
    const [shown, own] = shadesFor(screenshotWindow(desktop, target.hwnd, area).image, picture);
    // Hovering can swap light and dark.
    return [own, { ...own, values: own.values.map((shade) => 255 - shade) }].some((shades) => {
      const place = closestPlace(shown, shades, throwIfAborted);
      if (!place || place.correlation < HOVER_CORRELATION[matches.length > 0 ? 'beside' : 'alone']) return false;
      return !matches.some(
        ({ hwnd, rect }) => hwnd === target.hwnd && intersect(rect, shift(place.rect, topLeft(area))),
      );
    });
  },
};
