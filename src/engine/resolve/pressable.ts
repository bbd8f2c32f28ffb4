// Where in an element's box a press reaches the element itself.
import type { Point, Rect } from '../../contract.js';
import { rectToClient } from '../../desktop/frame.js';
import { describeNode, formatHwnd, type Cover, type ElementTree, type HitTest } from '../../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import {
  areaOf,
  centreOf,
  contains,
  grow,
  heightOf,
  intersect,
  pixel,
  rectAround,
  subtract,
  widthOf,
} from '../../geometry.js';
import type { LocatedTarget } from './selector.js';

/** A part that is thinner than this may be only the rounding of two boxes that are meant to coincide. */
const LEAST_PX = 3;
/** Half the side of the area around a point that a program has vouched for. */
const AROUND_PX = 2;
const GRID = { across: [0.5, 0.25, 0.75, 0.08, 0.92], down: [0.5, 0.2, 0.8] };

const hitTestOf = (tree: ElementTree, { match, press }: LocatedTarget): HitTest =>
  press?.force ? { covers: [] } : tree.hitTest(match.element!, { anyPart: !!press?.anyPart });

const coveredBy = ({ match }: LocatedTarget, cover: string): Refusal =>
  new MousewrightError(
    'TARGET_COVERED',
    `In window ${formatHwnd(match.hwnd)}, ${cover} would take a press meant for ${describeNode(match.element!)}. Move or close it. If it lets clicks through, pass force.`,
  );

/** Why a press at a screen point would reach something else in the element's window. */
export function checkHit(tree: ElementTree, located: LocatedTarget, at: Point): Refusal | null {
  const { covers, probe } = hitTestOf(tree, located);
  const cover = covers.find(({ rect }) => contains(rect, at))?.name ?? probe?.(at);
  return cover ? coveredBy(located, cover) : null;
}

function largestClearPart(whole: Rect, covers: readonly Cover[]): Rect | undefined {
  const isUsable = (part: Rect): boolean =>
    widthOf(part) >= Math.min(LEAST_PX, widthOf(whole)) && heightOf(part) >= Math.min(LEAST_PX, heightOf(whole));
  return covers
    .reduce((parts, { rect }) => parts.flatMap((part) => subtract(part, rect)).filter(isUsable), [whole])
    .sort((a, b) => areaOf(b) - areaOf(a))[0];
}

/**
 * The client rect to aim at. Where the program has to be asked point by point, all of the box is taken if its middle will
 * do, and the guard checks the plugin's own point. With `narrow`, as after the guard has refused one, only a proven point is.
 */
export function findPressableArea(tree: ElementTree, located: LocatedTarget, narrow: boolean = false): Rect | Refusal {
  const { match } = located;
  const { covers, probe, hints } = hitTestOf(tree, located);
  const clear = largestClearPart(match.screen, covers);
  const overlap = ({ rect }: Cover): number => {
    const shared = intersect(rect, match.screen);
    return shared ? areaOf(shared) : 0;
  };
  if (!clear) return coveredBy(located, [...covers].sort((a, b) => overlap(b) - overlap(a))[0]!.name);
  const toClientRect = (rect: Rect): Rect => (rect === match.screen ? match.rect : rectToClient(match.frame, rect));
  const cover = probe?.(centreOf(clear));
  if (!probe || (!cover && !narrow)) return toClientRect(clear);

  const grid = GRID.down.flatMap((down) =>
    GRID.across.map((across) => ({
      x: pixel(clear.left + across * (clear.right - clear.left)),
      y: pixel(clear.top + down * (clear.bottom - clear.top)),
    })),
  );
  const proven = cover
    ? [...(hints?.() ?? []), ...grid.slice(1)].find((at) => contains(clear, at) && !probe(at))
    : centreOf(clear);
  return proven ? toClientRect(intersect(grow(rectAround(proven), AROUND_PX), clear)!) : coveredBy(located, cover!);
}
