import type { Hwnd, Point, Rect } from '../../contract.js';
import { clientArea } from '../../desktop/frame.js';
import type { Desktop } from '../../desktop/ports/index.js';
import type { Image } from '../../formats/pictures/image.js';
import { contains, formatRect, grow, intersect, nearestPoint, pixel, probesOf, subtract } from '../../geometry.js';
import { checkInteger, checkRect } from '../../validate.js';
import { checkTolerance } from '../../vision/find.js';
import { pixelDistance, pixelsOf } from '../../vision/pattern.js';
import { placeOf } from '../raise.js';
import { outsideWindow } from '../refusals.js';
import { checkAppearance, HOVER_COLOR_DISTANCE } from './appearance.js';
import { describeDifference, difference, hides, screenshotWindow, type Difference } from './screenshots.js';
import { matchIn, OUTSIDE_SCOPE, type Resolver, type SelectorBase } from './selector.js';

export interface RectSelector extends SelectorBase {
  readonly kind: 'rect';
  readonly rect: Rect;
  /** 0xRRGGBB, which all of the rect has to have. */
  readonly color: number | null;
  readonly tolerance: number;
}

export const formatColor = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;

const colorDifference = (image: Image, { color, tolerance }: RectSelector): Difference =>
  difference(pixelsOf(image, image)[0], () => 0xff000000 | color!, tolerance);

/** A control's face reaches no farther than this from a rect on it. */
const FACE_REACH_PX = 200;

/** Whether the way from a rect to the pointer has mostly the rect's present colour, and that is not the window's background. */
function restsOnSameControl(desktop: Desktop, hwnd: Hwnd, rect: Rect, at: Point): boolean {
  if (contains(rect, at) || !contains(grow(rect, FACE_REACH_PX), at)) return contains(rect, at);
  const { image, area } = screenshotWindow(desktop, hwnd, null);
  const { values } = pixelsOf(image, image)[0];
  const from = nearestPoint(at, [rect]);
  const colorAt = ({ x, y }: Point): number => values[pixel(y) * image.width + pixel(x)] ?? 0;
  const isFace = (point: Point): boolean => pixelDistance(colorAt(point), colorAt(from)) <= HOVER_COLOR_DISTANCE / 4;
  const way = Array.from({ length: 20 }, (_, i) => ({
    x: at.x + ((from.x - at.x) * i) / 20,
    y: at.y + ((from.y - at.y) * i) / 20,
  }));
  return (
    way.slice(0, 3).some(isFace) &&
    way.filter(isFace).length > way.length / 2 &&
    probesOf(area).slice(1).filter(isFace).length < 2
  );
}

export const rectResolver: Resolver<RectSelector> = {
  fields: { own: ['rect'], optional: ['color', 'tolerance'] },

  parse(query) {
    const color = query.color === undefined ? null : checkInteger('color', query.color, 0, 0xffffff);
    const own = { rect: checkRect('rect', query.rect), color, tolerance: checkTolerance(query.tolerance) };
    return async () => own;
  },

  describe: ({ rect, color }) =>
    `${color === null ? 'the region' : `the colour ${formatColor(color)} at`} ${formatRect(rect)}`,

  resolve({ desktop }, selector) {
    const { rect, color, scope } = selector;
    if (scope.within && subtract(rect, scope.within).length > 0) return { matches: [] };
    if (color === null) {
      const window = placeOf(desktop, scope.hwnd);
      if (!intersect(rect, clientArea(window.frame)))
        throw outsideWindow(`The region ${formatRect(rect)}`, window.frame);
      return { matches: [matchIn(window, rect)] };
    }
    const screenshot = screenshotWindow(desktop, scope.hwnd, rect);
    const hasColor = !hides(screenshot, rect) && colorDifference(screenshot.image, selector).share === 0;
    return { matches: hasColor ? [matchIn(screenshot, rect)] : [], screenshot };
  },

  recheck(desktop, target, moment) {
    const { color, tolerance } = target.selector;
    if (color === null || moment.phase === 'drop') return null;
    return checkAppearance(desktop, target, moment, (image, isHidden) => {
      // A colour is a state, so only a drag over it excuses a change. For a press, the pointer steps aside to see.
      const most = tolerance + (target.dragged ? HOVER_COLOR_DISTANCE / 2 : 0);
      const isNear = (value: number): boolean => pixelDistance(value, color) <= most;
      const { values } = pixelsOf(image, image)[0];
      return { correlation: Number(values.every((value, i) => isNear(value) || isHidden(i))), contrast: 1 };
    });
  },

  explain({ desktop }, selector) {
    if (selector.color === null) return OUTSIDE_SCOPE;
    const { image } = screenshotWindow(desktop, selector.scope.hwnd, selector.rect);
    const first = formatColor(pixelsOf(image, image)[0].values[0]! & 0xffffff);
    return `Its first pixel is ${first}, and ${describeDifference(colorDifference(image, selector), selector.tolerance)}.`;
  },

  mayBeHovered: (desktop, { scope, rect, color }, { target }, at, matches) =>
    matches.length === 0 &&
    color !== null &&
    target.hwnd === scope.hwnd &&
    restsOnSameControl(desktop, scope.hwnd, rect, at),
};
