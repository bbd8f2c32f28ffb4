import type { Rect } from '../../contract.js';
import { heed } from '../../desktop/clock.js';
import { rectToScreen } from '../../desktop/frame.js';
import { formatHwnd, type Desktop } from '../../desktop/ports/index.js';
import type { Image } from '../../formats/pictures/image.js';
import { formatRect, shift, topLeft } from '../../geometry.js';
import { closestPlace, resize } from '../../vision/likeness.js';
import { pixelsOf } from '../../vision/pattern.js';
import { explainName } from './names.js';
import { colorDifference, cutOut, difference, shadesFor, shootPane, shootPanes, type Glimpse } from './panes.js';
import { formatColor, type Sought } from './sought.js';

const SCALES = [1.25, 1.5, 2];
/** A program draws itself anew at each scale, so its shapes agree with a stretched picture only this well. */
const SCALED_CORRELATION = 0.8;
const SCALED_LEAD = 0.05;

const percent = (share: number): string => `${share > 0 && share < 0.01 ? 'under 1' : Math.round(share * 100)}%`;

function howFar({ share, most }: ReturnType<typeof difference>, tolerance: number): string {
  return `${percent(share)} of the pixels differ, by up to ${most}; the tolerance is ${tolerance}`;
}

function explainPicture(desktop: Desktop, sought: Sought & { picture: Image }): string {
  const { picture, tolerance } = sought;
  const views = shootPanes(desktop, sought).map((pane) => ({
    pane,
    shades: shadesFor(pane.image, picture),
    shrunk: new Map(),
  }));
  function closestAt(scale: number): { pane: Glimpse; rect: Rect; correlation: number; scale: number } | undefined {
    const places = views.flatMap(({ pane, shades: [shown, own], shrunk }) => {
      heed();
      const place = closestPlace(shown, scale === 1 ? own : resize(own, scale), shrunk);
      return place
        ? [{ pane, rect: shift(place.rect, topLeft(pane.area)), correlation: place.correlation, scale }]
        : [];
    });
    return places.sort((a, b) => b.correlation - a.correlation)[0];
  }
  const closest = closestAt(1);
  let text = 'It is larger than the area that was searched.';
  if (closest) {
    const [shown, own] = pixelsOf(cutOut(closest.pane, closest.rect), picture);
    const { hwnd } = closest.pane.target;
    const place = formatRect(closest.rect) + (hwnd === sought.hwnd ? '' : ` in popup ${formatHwnd(hwnd)}`);
    text = `The closest place is ${place}, where ${howFar(
      difference(shown, (i) => own.values[i]!, tolerance),
      tolerance,
    )}.`;
  }
  const least = Math.max(SCALED_CORRELATION, (closest?.correlation ?? 0) + SCALED_LEAD);
  const others =
    least > 1 ? [] : SCALES.flatMap((scale) => [scale, 1 / scale]).flatMap((scale) => closestAt(scale) ?? []);
  const [best] = others.filter(({ correlation }) => correlation >= least).sort((a, b) => b.correlation - a.correlation);
  if (!best) return text;
  const larger =
    best.scale > 1 ? `the window shows it at ${percent(best.scale)}` : `it was taken at ${percent(1 / best.scale)}`;
  return `${text} It would match at another scale, at ${formatRect(best.rect)}: ${larger}. Take the picture again at this scale.`;
}

/** The screen rect that is most like a picture. */
export function closestOnScreen(desktop: Desktop, sought: Sought & { picture: Image }): Rect | null {
  const places = shootPanes(desktop, sought).flatMap((pane) => {
    const place = closestPlace(...shadesFor(pane.image, sought.picture));
    return place ? { ...place, rect: rectToScreen(pane.frame, shift(place.rect, topLeft(pane.area))) } : [];
  });
  return places.sort((a, b) => b.correlation - a.correlation)[0]?.rect ?? null;
}

/** What to add to `NOT_FOUND`. This costs far more than a search, so it is asked once, at the end of a wait. */
export function explainAbsence(desktop: Desktop, sought: Sought): string {
  if ('role' in sought) return explainName(desktop, sought);
  if ('picture' in sought) return explainPicture(desktop, sought);
  if (sought.color === null) return 'It does not lie within the area that was named.';
  const { image } = shootPane(desktop, sought.hwnd, sought.rect);
  const first = formatColor(pixelsOf(image, image)[0].values[0]! & 0xffffff);
  return `Its first pixel is ${first}, and ${howFar(colorDifference(image, sought.color, sought.tolerance), sought.tolerance)}.`;
}
