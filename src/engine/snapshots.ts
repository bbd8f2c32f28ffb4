// Whole views of a window, for the report, the recorder and the editor.
import type { Hwnd, Point, Rect } from '../contract.js';
import type { Frame } from '../desktop/frame.js';
import {
  ANSWER_LIMIT_MS,
  describeNode,
  describeWindow,
  hasRole,
  infoOf,
  isInView,
  need,
  unlessGone,
  type Desktop,
  type Element,
} from '../desktop/ports/index.js';
import { isRefusal } from '../errors.js';
import { fromBgra, type Image } from '../formats/pictures/image.js';
import { centreOf, intersect, union } from '../geometry.js';
import { nearestNames } from '../validate.js';
import { matchOf } from './resolve/element.js';
import { findMatches } from './resolve/scopes.js';
import { capture } from './queries.js';
import { closestOnScreen } from './resolve/explain-picture.js';
import { resolve } from './resolve/resolve.js';
import type { Selector } from './resolve/resolvers.js';
import { screenshotWindow } from './resolve/screenshots.js';

/** A window and its popups at one moment. */
export interface Overview {
  /** Front first. `image` is null where the window cannot be seen. */
  readonly panes: readonly { readonly hwnd: Hwnd; readonly frame: Frame; readonly image: Image | null }[];
  /** Null where the program tells none. */
  readonly elements: readonly Element[] | null;
  readonly cursor: Point;
}

/** The screen where a window was, for the report. Rects are on the screen. */
export interface Snapshot {
  readonly window: string;
  readonly area: Rect;
  readonly image: Image | null;
  readonly matches: readonly Rect[];
  readonly closest: Rect | null;
  /** For a name that was not found, the elements in view whose names are most like it. */
  readonly nearest: readonly { readonly rect: Rect; readonly label: string }[];
  readonly covers: readonly Rect[];
}

const ELEMENTS_LIMIT_MS = 1000;
const MAX_MATCHES = 100;
const MAX_NEAREST = 5;

function orNull<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (isRefusal(error)) return null;
    throw error;
  }
}

export function listElements(desktop: Desktop, hwnd: Hwnd, limitMs: number = ANSWER_LIMIT_MS): Element[] {
  return need(desktop, 'elements')
    .treeOf(hwnd, limitMs)
    .find({ wanted: () => true, withIds: true })
    .map((each) => ({ ...each, handle: null }));
}

/** All of a window, whatever its covered parts hold. */
export function opaqueScreenshot(desktop: Desktop, hwnd: Hwnd): Image {
  const { image } = screenshotWindow(desktop, hwnd, null);
  return fromBgra(image.data, image, { format: 'bgra', threshold: 0 });
}

export function takeOverview(desktop: Desktop, hwnd: Hwnd): Overview {
  const windows = need(desktop, 'windows');
  const cursor = desktop.screen.cursor();
  const panes = [...windows.popups(windows.root(hwnd)), hwnd].flatMap(
    (each) =>
      unlessGone(() => ({
        hwnd: each,
        frame: windows.frame(each),
        image: orNull(() => opaqueScreenshot(desktop, each)),
      })) ?? [],
  );
  return { panes, cursor, elements: orNull(() => listElements(desktop, hwnd, ELEMENTS_LIMIT_MS)) };
}

/** Where a scope is missing, the nearest elements are the scope's. */
function findNearest(desktop: Desktop, selector: Selector): Snapshot['nearest'] {
  if (selector.kind !== 'element') return [];
  const { parent, hwnd } = selector.scope;
  if (parent && findMatches({ desktop, leftMs: 0 }, parent).matches.length === 0)
    return findNearest(desktop, parent as Selector);
  const { name, role } = selector;
  const named = listElements(desktop, hwnd, ELEMENTS_LIMIT_MS).filter(
    (each) => isInView(each) && each.name && (name !== null || !role || hasRole(each, role)),
  );
  const sought = typeof name === 'string' ? name : (name?.source ?? selector.id ?? '');
  return nearestNames(sought, new Set(named.map((each) => each.name)), MAX_NEAREST)
    .flatMap((near) => named.filter((each) => each.name === near))
    .flatMap((each) => matchOf(desktop, each) ?? [])
    .slice(0, MAX_NEAREST)
    .map(({ screen, element }) => ({ rect: screen, label: describeNode(element!).replace(/^the /, '') }));
}

/** `failed` adds what can explain a refusal. */
export function takeSnapshot(
  desktop: Desktop,
  hwnd: Hwnd,
  failed: { selector: Selector | null; at: Point | null } | null,
): Snapshot {
  const windows = need(desktop, 'windows');
  const root = windows.root(hwnd);
  const popups = windows.popups(root);
  const whole = union(infoOf(windows, [root, ...popups]).map(({ bounds }) => bounds));
  const shown = windows.state(root) === 'shown' ? intersect(whole, union(desktop.screen.monitorRects())) : null;
  const image = shown && orNull(() => capture(desktop, null, shown, { format: 'rgba', threshold: 0 }));
  const { selector = null, at = null } = failed ?? {};
  const resolution = selector && orNull(() => resolve({ desktop, leftMs: 0 }, selector));
  const matches = (resolution?.matches ?? []).slice(0, MAX_MATCHES).map(({ screen }) => screen);
  const closest =
    selector?.kind === 'picture' && matches.length === 0
      ? orNull(() => closestOnScreen({ desktop, leftMs: 0 }, selector))
      : null;
  const nearest = (selector && matches.length === 0 && orNull(() => findNearest(desktop, selector))) || [];
  const points = [at, resolution?.obstacle?.raise?.probe, ...matches.map(centreOf)].filter((point) => !!point);
  const covering = new Set(points.flatMap((point) => windows.coverAt(hwnd, point) ?? []));
  const covers = infoOf(
    windows,
    [...covering].filter((cover) => !popups.includes(cover)),
  ).map(({ bounds }) => bounds);
  return { window: describeWindow(windows, root), area: shown ?? whole, image, matches, closest, nearest, covers };
}
