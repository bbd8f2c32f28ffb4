// Where a press reaches an element. Desktops tell what lies where, and this one verdict holds for them all.
import type { Point, Rect } from '../../contract.js';
import { rectToClient } from '../../desktop/frame.js';
import {
  ancestorsOf,
  describeNode,
  formatHwnd,
  isControl,
  type ElementNode,
  type ElementTree,
  type Hit,
  type HitTest,
} from '../../desktop/ports/index.js';
import { MousewrightError, orNull, type Refusal } from '../../errors.js';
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
import { COMPOSITE_ROLES } from '../../roles.js';
import type { LocatedTarget } from './selector.js';

/** A part that is thinner than this may be only the rounding of two boxes that are meant to coincide. */
const LEAST_PX = 3;
/** Half the side of the area around a point that a program has vouched for. */
const AROUND_PX = 2;
const GRID = { across: [0.5, 0.25, 0.75, 0.08, 0.92], down: [0.5, 0.2, 0.8] };

/** What would take a press in the target's place. */
interface Cover {
  /** On the screen. */
  readonly rect: Rect;
  readonly refusal: Refusal;
}

/** How an error names what would take a press meant for `target`, at a point where `hit` lies. Null if the press reaches the target. */
export function findInterceptor(
  target: ElementNode,
  hit: Exclude<Hit, { is: 'unknown' }>,
  { anyPart = false, labelKeys = [] }: { anyPart?: boolean; labelKeys?: readonly string[] } = {},
): string | null {
  if (hit.is === 'part') return hit.name;
  const { path, description } = hit;
  const [innermost, depth] = [path[0]!, path.findIndex(({ key }) => key === target.key)];
  const control = path.slice(0, depth < 0 ? undefined : depth).find(isControl);
  // A control inside the target takes the press for itself, unless the target is made of such controls.
  if (depth >= 0) return control && !anyPart && !COMPOSITE_ROLES.includes(target.role) ? describeNode(control) : null;
  // Text and images pass a press on to what holds them, and a label passes it on to its field.
  const holders = ancestorsOf(target).filter((each, i) => i === 0 || isControl(each));
  if (!isControl(target) && holders.some(({ key }) => key === innermost.key)) return null;
  if (!control && path.some(({ key }) => labelKeys.includes(key))) return null;
  return description ?? describeNode(control && (control.name || !innermost.name) ? control : innermost);
}

/** The verdicts on the desktop's facts. What is unknown is refused. */
function examine(
  tree: ElementTree,
  { match, press }: LocatedTarget,
): {
  covers: Cover[];
  checkAt?(at: Point): Refusal | null;
  checkUnderPointer(at: Point): Refusal | null;
  hints?(): Point[];
} {
  const [target, anyPart] = [match.element!, !!press?.anyPart];
  const { regions, hitAt, hitUnderPointer, labelKeys, hints }: HitTest = press?.force
    ? { regions: [] }
    : tree.hitTest(target, { anyPart });
  const refuse = (sentences: string): Refusal =>
    new MousewrightError('TARGET_COVERED', `In window ${formatHwnd(match.hwnd)}, ${sentences}`);
  const what = describeNode(target);
  function check(hit: Hit | null): Refusal | null {
    if (hit?.is === 'unknown')
      return refuse(
        `the program does not tell whether a press would reach ${what}: ${hit.why}. Try again when it is at rest.`,
      );
    const name = hit && findInterceptor(target, hit, { anyPart, labelKeys });
    return name
      ? refuse(`${name} would take a press meant for ${what}. Move or close it. If it lets clicks through, pass force.`)
      : null;
  }
  const covers = regions.flatMap(({ rect, hit }) => {
    const refusal = intersect(rect, match.screen) && check(hit);
    return refusal ? { rect, refusal } : [];
  });
  return {
    covers,
    checkAt: hitAt && ((at) => check(hitAt(at))),
    checkUnderPointer: (at) => check(hitUnderPointer?.(at) ?? null),
    hints,
  };
}

/** Why a press at the screen point `at`, where the pointer is, would reach something else in the element's window. */
export function checkHit(tree: ElementTree, located: LocatedTarget, at: Point): Refusal | null {
  const { covers, checkAt, checkUnderPointer } = examine(tree, located);
  return covers.find(({ rect }) => contains(rect, at))?.refusal ?? checkAt?.(at) ?? checkUnderPointer(at);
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
  const { covers, checkAt, hints } = examine(tree, located);
  const clear = largestClearPart(match.screen, covers);
  const overlap = ({ rect }: Cover): number => {
    const shared = intersect(rect, match.screen);
    return shared ? areaOf(shared) : 0;
  };
  if (!clear) return covers.sort((a, b) => overlap(b) - overlap(a))[0]!.refusal;
  const toClientRect = (rect: Rect): Rect => (rect === match.screen ? match.rect : rectToClient(match.frame, rect));
  const refusal = checkAt?.(centreOf(clear));
  if (!checkAt || (!refusal && !narrow)) return toClientRect(clear);

  const grid = GRID.down.flatMap((down) =>
    GRID.across.map((across) => ({
      x: pixel(clear.left + across * (clear.right - clear.left)),
      y: pixel(clear.top + down * (clear.bottom - clear.top)),
    })),
  );
  // If the tree's time runs out among the other points, the refusal at the middle stands.
  const proven = refusal
    ? orNull(() => [...(hints?.() ?? []), ...grid.slice(1)].find((at) => contains(clear, at) && !checkAt(at)))
    : centreOf(clear);
  if (proven) return toClientRect(intersect(grow(rectAround(proven), AROUND_PX), clear)!);
  // The program may have shown meanwhile that its first answer was out of date.
  return orNull(() => checkAt(centreOf(clear))) ?? refusal!;
}
