import type { Hwnd, Point, Rect } from '../../contract.js';
import { clientArea, rectToScreen, toClient } from '../../desktop/frame.js';
import { isInView, type Element, type ElementNode } from '../../desktop/ports/index.js';
import { FIT, fitOf } from '../../engine/resolve/names.js';
import { shadesFor } from '../../engine/resolve/screenshots.js';
import type { Overview } from '../../engine/snapshots.js';
import { isRefusal } from '../../errors.js';
import { cropImage, type Image } from '../../formats/pictures/image.js';
import { areaOf, contains, grow, rectAround, sameSize } from '../../geometry.js';
import { BASIC_ROLES, type Role } from '../../roles.js';
import { findPicture } from '../../vision/find.js';
import { DEFAULT_TOLERANCE, pixelDistance, pixelsOf } from '../../vision/pattern.js';
import { similarityOf } from '../../vision/similarity.js';
import type { RecordedSelector } from './steps.js';

/** A screen point in one pane of the latest overview. */
export interface Hit {
  readonly pane: Overview['panes'][number];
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
/** Where in these a press lands is what counts. */
const POSITIONAL: readonly Role[] = ['generic', 'slider', 'spinbutton'];

/** The smallest control at a point. */
export function controlAt({ elements }: Overview, { pane, at }: Hit): (Element & { bounds: Rect }) | undefined {
  return (elements ?? [])
    .filter(isInView)
    .filter(
      ({ hwnd, bounds, role }) =>
        hwnd === pane.hwnd &&
        role !== 'generic' &&
        (BASIC_ROLES as readonly Role[]).includes(role) &&
        contains(bounds, toClient(pane.frame, at)),
    )
    .sort((a, b) => areaOf(a.bounds) - areaOf(b.bounds))[0];
}

export function selectorByName(overview: Overview, hit: Hit): RecordedSelector | null {
  const control = controlAt(overview, hit);
  return control && !POSITIONAL.includes(control.role) ? uniqueNameOf(overview, control) : null;
}

export function uniqueNameOf({ elements }: Overview, node: ElementNode): RecordedSelector | null {
  const shown = (elements ?? []).filter(isInView);
  const [role, name] = [node.role, node.name.trim() || undefined];
  return shown.filter((other) => fitOf({ role, name: name ?? null }, other) > FIT.none).length === 1
    ? { role, name }
    : null;
}

/** The picture around a point, if the picture has detail and matches only once. */
function uniquePicture({ panes }: Overview, image: Image, rect: Rect): Image | null {
  const picture = cropImage(image, rect);
  const [{ values }] = pixelsOf(picture, picture);
  if (values.every((value) => pixelDistance(value, values[0]!) <= 2 * DEFAULT_TOLERANCE)) return null;
  try {
    const matches = panes.flatMap((pane) => (pane.image ? findPicture(pane.image, picture) : []));
    return matches.length === 1 ? picture : null;
  } catch (error) {
    if (isRefusal(error) && error.code === 'AMBIGUOUS') return null;
    throw error;
  }
}

/** `history` is latest first. The picture comes from the last overview in which the pointer was still away. */
export function selectorByPicture(history: readonly Overview[], { pane, at }: Hit): RecordedSelector | null {
  const point = toClient(pane.frame, at);
  for (const [across, down] of PICTURE_REACH) {
    // The picture stays centred on the point, since that is where a replay aims.
    const [x, y] = [
      Math.min(across, point.x, pane.frame.width - 1 - point.x),
      Math.min(down, point.y, pane.frame.height - 1 - point.y),
    ];
    if (!pane.image || x < 2 || y < 2) return null;
    const rect = { left: point.x - x, top: point.y - y, right: point.x + x, bottom: point.y + y };
    const paneIn = ({ panes }: Overview): Hit['pane'] | undefined =>
      panes.find(({ hwnd, frame }) => hwnd === pane.hwnd && sameSize(frame, pane.frame));
    const before = history.find(
      (each) => paneIn(each)?.image && !contains(grow(rectToScreen(pane.frame, rect), HOVER_REACH_PX), each.cursor),
    );
    const picture = before && uniquePicture(before, paneIn(before)!.image!, rect);
    if (picture && similarityOf(...shadesFor(cropImage(pane.image, rect), picture)).correlation >= SAME_SHAPES)
      return { picture };
  }
  return null;
}

/** A rect can only be the named window's own. */
export function selectorByPoint(hwnd: Hwnd, { pane, at }: Hit): RecordedSelector | null {
  const point = toClient(pane.frame, at);
  return pane.hwnd === hwnd && contains(clientArea(pane.frame), point) ? { rect: rectAround(point) } : null;
}
