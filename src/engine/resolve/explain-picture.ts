import type { Rect } from '../../contract.js';
import { systemClock, throwIfAborted } from '../../desktop/clock.js';
import { rectToScreen } from '../../desktop/frame.js';
import { formatHwnd } from '../../desktop/ports/index.js';
import { cropImage, type Image } from '../../formats/pictures/image.js';
import { formatRect, shift, topLeft } from '../../geometry.js';
import { pixelsOf } from '../../vision/pattern.js';
import { findAtOtherScales, type ScaledPlace } from '../../vision/scale.js';
import { closestPlace, type Shades } from '../../vision/similarity.js';
import {
  describeDifference,
  difference,
  percent,
  screenshotWindows,
  shadesFor,
  type WindowScreenshot,
} from './screenshots.js';
import type { SearchContext, SelectorBase } from './selector.js';

export interface PictureQuery {
  readonly picture: Image;
  readonly tolerance: number;
}

/** How far a picture search, and the explanation of its failure, may go beyond the time limit. */
export const OVERRUN_MS = 250;

type ByPicture = SelectorBase & PictureQuery;
type View = { pane: WindowScreenshot; shades: [Shades, Shades] };

/** A window of up to this many pixels is explained in full whatever the time, so that a busy machine gives the same error. */
const QUICK_PIXELS = 500_000;

/** Runs `work`, and tells whether it has ended before its `pause` was called after `deadlineMs`. */
function finishesBy(deadlineMs: number, work: (pause: () => void) => void): boolean {
  const late = new Error('The time is up.');
  function pause(): void {
    throwIfAborted();
    if (systemClock.now() > deadlineMs) throw late;
  }
  try {
    work(pause);
  } catch (error) {
    if (error !== late) throw error;
    return false;
  }
  return true;
}

function viewsOf({ desktop, leftMs }: SearchContext, selector: ByPicture): { views: View[]; deadlineMs: number } {
  const deadlineMs = systemClock.now() + leftMs + OVERRUN_MS;
  const views = screenshotWindows(desktop, selector).map((pane) => ({
    pane,
    shades: shadesFor(pane.image, selector.picture),
  }));
  const pixels = views.reduce((sum, { pane: { image } }) => sum + image.width * image.height, 0);
  return { views, deadlineMs: pixels <= QUICK_PIXELS ? Infinity : deadlineMs };
}

/** The client rect that is most like the picture, and its pane. */
function findClosest(views: readonly View[], pause: () => void): { pane: WindowScreenshot; rect: Rect } | undefined {
  const places = views.flatMap(({ pane, shades }) => {
    const place = closestPlace(...shades, pause);
    return place ? { ...place, pane, rect: shift(place.rect, topLeft(pane.area)) } : [];
  });
  return places.sort((a, b) => b.correlation - a.correlation)[0];
}

function describeClosest(views: readonly View[], selector: ByPicture, pause: () => void): string {
  const closest = findClosest(views, pause);
  if (!closest) return 'It is larger than the area that was searched.';
  const { picture, tolerance } = selector;
  const [shown, own] = pixelsOf(
    cropImage(closest.pane.image, shift(closest.rect, { x: -closest.pane.area.left, y: -closest.pane.area.top })),
    picture,
  );
  const { hwnd } = closest.pane.target;
  const place = formatRect(closest.rect) + (hwnd === selector.scope.hwnd ? '' : ` in popup ${formatHwnd(hwnd)}`);
  const off = difference(shown, (i) => own.values[i]!, tolerance);
  return `The closest place is ${place}, where ${describeDifference(off, tolerance)}.`;
}

function describeScale({ scale, rect }: ScaledPlace): string {
  const cause = scale > 1 ? `the window shows it at ${percent(scale)}` : `it was taken at ${percent(1 / scale)}`;
  return `It would match at another scale, at ${formatRect(rect)}: ${cause}. Take the picture again at this scale.`;
}

export function explainPicture(context: SearchContext, selector: ByPicture): string {
  const { views, deadlineMs } = viewsOf(context, selector);
  const scaled: ScaledPlace[] = [];
  const sentences: string[] = [];
  const triedScales = finishesBy(deadlineMs, (pause) => {
    for (const { pane, shades } of views)
      for (const place of findAtOtherScales(...shades, pause))
        scaled.push({ ...place, rect: shift(place.rect, topLeft(pane.area)) });
  });
  finishesBy(deadlineMs, (pause) => sentences.push((pause(), describeClosest(views, selector, pause))));
  const [best] = scaled.sort((a, b) => a.error - b.error);
  if (best) sentences.push(describeScale(best));
  else if (!triedScales || sentences.length === 0)
    sentences.push(
      'The area is too large to say why in time. Check the scale and the theme, or narrow it with within.',
    );
  return sentences.join(' ');
}

/** The screen rect that is most like a picture. Null if there is none, or no time to find it. */
export function closestOnScreen(context: SearchContext, selector: ByPicture): Rect | null {
  const { views, deadlineMs } = viewsOf(context, selector);
  let closest: ReturnType<typeof findClosest>;
  finishesBy(deadlineMs, (pause) => (closest = findClosest(views, pause)));
  return closest ? rectToScreen(closest.pane.frame, closest.rect) : null;
}
