// What lay under the pointer at a press: an element, else a picture, else a point.
import type { Hwnd, Point, Rect } from '../../contract.js';
import { clientArea, rectToScreen, toClient } from '../../desktop/frame.js';
import { ancestorsOf, hasRole, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { shadesFor } from '../../engine/resolve/screenshots.js';
import { orNull } from '../../errors.js';
import { cropImage, fromBgra, type Image } from '../../formats/pictures/image.js';
import { contains, grow, heightOf, intersect, rectAround, sameSize, widthOf } from '../../geometry.js';
import { COMPOSITE_ROLES, CONTROL_ROLES, NAMED_BY_CONTENT, type Role } from '../../roles.js';
import { findPicture } from '../../vision/find.js';
import { DEFAULT_TOLERANCE, pixelDistance, pixelsOf } from '../../vision/pattern.js';
import { similarityOf, type Shades } from '../../vision/similarity.js';
import type { Target } from './gestures.js';
import type { Selectors } from './selectors.js';
import type { RecordedSelector } from './steps.js';
import { isInClient, type Evidence, type Overview, type Pane, type Screen } from './watcher.js';

/** A screen point in one pane of the evidence's screen. */
export interface Hit extends Evidence {
  readonly pane: Pane;
  readonly at: Point;
}

/** Half the width and half the height of the pictures to try, smallest first. */
const PICTURE_REACH = [
  [16, 10],
  [28, 12],
  [48, 14],
  [80, 30],
] as const;
/** A control that lights up can reach this far beyond its picture. */
const HOVER_REACH_PX = 24;
const SAME_SHAPES = 0.7;
const EDGE_CONTRAST = 24;
/** A control's border is left out of a comparison, since it stays when the label changes. */
const BORDER_PX = 4;
const NAMED_ROLES: readonly Role[] = [...CONTROL_ROLES, ...NAMED_BY_CONTENT, 'columnheader', 'heading'];

function cropOf({ panes }: Screen, pane: Pane, rect: Rect): Image | null {
  const image = panes.find(({ hwnd, frame }) => hwnd === pane.hwnd && sameSize(frame, pane.frame))?.image;
  const crop = image && cropImage(image, rect);
  return crop ? fromBgra(crop.data, crop, { format: 'bgra', threshold: 0 }) : null;
}

function isFlat(image: Image): boolean {
  const [{ values }] = pixelsOf(image, image);
  return values.every((value) => pixelDistance(value, values[0]!) <= 2 * DEFAULT_TOLERANCE);
}

/** White where the brightness changes towards the next pixel, and black elsewhere. */
function edgesOf({ width, height, values }: Shades): Shades {
  const differs = (i: number, other: number): boolean =>
    Math.abs(values[i]! - (values[other] ?? values[i]!)) > EDGE_CONTRAST;
  return {
    width,
    height,
    values: values.map((_, i) => (((i + 1) % width !== 0 && differs(i, i + 1)) || differs(i, i + width) ? 255 : 0)),
  };
}

/** Hovering changes colours, and can invert a label's and not its icon's. It keeps the edges. */
function haveSameShapes(a: Image, b: Image): boolean {
  const [first, second] = shadesFor(a, b).map(edgesOf);
  return (isFlat(a) && isFlat(b)) || similarityOf(first!, second!).correlation >= SAME_SHAPES;
}

/** The innermost control at the point. Where two overlap that do not hold each other, nothing tells which is in front. */
export function elementAt({ reading }: Overview, { pane, at }: Pick<Hit, 'pane' | 'at'>): Element | undefined {
  const point = toClient(pane.frame, at);
  const under = (reading.elements ?? []).filter(
    (each) =>
      each.hwnd === pane.hwnd &&
      contains(each.bounds as Rect, point) &&
      NAMED_ROLES.some((role) => hasRole(each, role)),
  );
  const holds = (outer: Element, inner: Element): boolean =>
    ancestorsOf<ElementNode>(inner).some(({ key }) => key === outer.key);
  const [inner, rival] = under.filter((each) => !under.some((other) => holds(each, other)));
  if (!inner || rival) return undefined;
  // An empty cell has no name of its own, and its row has.
  if (inner.role === 'cell' && !inner.name && !inner.content) return under.find(({ role }) => role === 'row') ?? inner;
  return (inner.role === 'button' && under.find((each) => COMPOSITE_ROLES.includes(each.role))) || inner;
}

/** Whether the element looked at the press as it did when it was read. */
function wasOnScreen({ screen }: Overview, element: Element, hit: Hit): boolean {
  const box = element.bounds as Rect;
  const inner = Math.min(widthOf(box), heightOf(box)) > 4 * BORDER_PX ? grow(box, -BORDER_PX) : box;
  const rect = intersect(inner, clientArea(hit.pane.frame));
  // A menu bar on Windows lies outside the client area, and outside every screenshot.
  if (!rect) return true;
  const [then, now] = [screen, hit.screen].map((each) => cropOf(each, hit.pane, rect));
  return !!then && !!now && haveSameShapes(then, now);
}

/** The reading before a press may be out of date, and the one after it may show the press's effect. */
function findElement(hit: Hit, after: Overview): [Overview, Element] | undefined {
  const [earlier, later] = [elementAt(hit.overview, hit), elementAt(after, hit)];
  const isSame = earlier?.key === later?.key && earlier?.name === later?.name;
  if (earlier && (isSame || wasOnScreen(hit.overview, earlier, hit))) return [hit.overview, earlier];
  return later && wasOnScreen(after, later, hit) ? [after, later] : undefined;
}

/** A replay looks for the picture before its pointer comes, unless the picture has appeared under the resting pointer. */
function pictureIn(hit: Hit, rect: Rect): [Screen, Image] {
  const { screen, pane, trail, rested } = hit;
  const now = cropOf(screen, pane, rect)!;
  const reach = grow(rectToScreen(pane.frame, rect), HOVER_REACH_PX);
  const away = trail.find(({ cursor }) => !contains(reach, cursor));
  const [before, atRest] = [away, rested].map((each) => each && cropOf(each, pane, rect));
  const hasChanged = atRest && Buffer.compare(atRest.data, now.data) !== 0;
  return before && !hasChanged && !isFlat(before) && haveSameShapes(before, now) ? [away!, before] : [screen, now];
}

function byPicture(hit: Hit): RecordedSelector | null {
  const { frame, image } = hit.pane;
  const point = toClient(frame, hit.at);
  for (const [across, down] of PICTURE_REACH) {
    // The picture stays centred on the point, since that is where a replay aims.
    const x = Math.min(across, point.x, frame.width - 1 - point.x);
    const y = Math.min(down, point.y, frame.height - 1 - point.y);
    if (!image || x < 2 || y < 2) return null;
    const [{ panes }, picture] = pictureIn(hit, {
      left: point.x - x,
      top: point.y - y,
      right: point.x + x,
      bottom: point.y + y,
    });
    const matches = isFlat(picture)
      ? []
      : orNull(() => panes.flatMap((each) => (each.image ? findPicture(each.image, picture) : [])));
    if (matches?.length === 1) return { kind: 'picture', picture };
  }
  return null;
}

/** A rect can only be the recorded window's own. */
const byPoint = (hwnd: Hwnd, { pane, at }: Hit): RecordedSelector | null =>
  pane.hwnd === hwnd && isInClient(pane, at) ? { kind: 'rect', rect: rectAround(toClient(pane.frame, at)) } : null;

/** `after` is the first overview that began after the press. */
export function targetOf(selectors: Selectors, hwnd: Hwnd, hit: Hit, after: Overview): Target {
  const [{ reading }, element] = findElement(hit, after) ?? [hit.overview];
  const selector = element && selectors.of(reading, element);
  const picture = !selector || selector.kind === 'index' ? byPicture(hit) : null;
  const isField = element && (element.role === 'textbox' || COMPOSITE_ROLES.includes(element.role));
  if (!selector || (picture && !isField)) return { selector: picture ?? byPoint(hwnd, hit) };
  const [{ x, y }, { left, top }] = [toClient(hit.pane.frame, hit.at), element.bounds as Rect];
  return { selector, element, reading, position: { x: x - left, y: y - top } };
}
