// Whole views of a window, for the report, the recorder and the editor.
import type { Hwnd, Point, Rect } from '../contract.js';
import {
  ANSWER_LIMIT_MS,
  describeWindow,
  hasRole,
  infoOf,
  isInView,
  need,
  type Desktop,
  type Element,
} from '../desktop/ports/index.js';
import { orNull } from '../errors.js';
import { fromBgra, type Image } from '../formats/pictures/image.js';
import { centreOf, intersect, union } from '../geometry.js';
import { FIELD_ROLES } from '../roles.js';
import { nearestNames, show } from '../validate.js';
import { capture } from './queries.js';
import { matchOf } from './resolve/element.js';
import { closestOnScreen } from './resolve/explain-picture.js';
import { resolve } from './resolve/resolve.js';
import type { Selector } from './resolve/resolvers.js';
import { tidy } from './resolve/names.js';
import { findMatches } from './resolve/scopes.js';
import { searchContextOf, type SearchRequest } from './resolve/search.js';
import { screenshotWindow } from './resolve/screenshots.js';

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
const MAX_NEAREST = 3;

export function listElements(desktop: Desktop, hwnd: Hwnd, limitMs: number = Infinity): Element[] {
  return need(desktop, 'elements')
    .treeOf(hwnd, limitMs, Math.min(limitMs, ANSWER_LIMIT_MS))
    .find({ wanted: () => true, withIds: true })
    .map((each) => ({ ...each, handle: null }));
}

/** The elements that match and are in view, in the tree's order. */
export const listMatches = (desktop: Desktop, request: SearchRequest): Element[] =>
  findMatches(searchContextOf(desktop, request), request.selector).matches.map(({ element }) => element!);

/** All of a window, whatever its covered parts hold. */
export function opaqueScreenshot(desktop: Desktop, hwnd: Hwnd): Image {
  const { image } = screenshotWindow(desktop, hwnd, null);
  return fromBgra(image.data, image, { format: 'bgra', threshold: 0 });
}

/** The elements in view, with the values of the fields. Null where the program tells none. */
export const readElementsInView = (desktop: Desktop, hwnd: Hwnd): Element[] | null =>
  orNull(() => {
    const tree = need(desktop, 'elements').treeOf(hwnd, Infinity, ANSWER_LIMIT_MS);
    const hasValue = ({ role, states }: Element): boolean => FIELD_ROLES.includes(role) && !states.password;
    return tree
      .find({ wanted: () => true, withIds: true, inViewOnly: true })
      .filter(isInView)
      .map((each) => ({ ...each, value: hasValue(each) ? tree.read(each)?.value : undefined, handle: null }));
  });

/** Where a scope is missing, the nearest elements are the scope's. */
function findNearest(desktop: Desktop, selector: Selector): Snapshot['nearest'] {
  if (selector.kind !== 'element') return [];
  const { parent, hwnd } = selector.scope;
  if (parent && findMatches({ desktop, leftMs: 0 }, parent).matches.length === 0)
    return findNearest(desktop, parent as Selector);
  const { name, role } = selector;
  const named = listElements(desktop, hwnd, ELEMENTS_LIMIT_MS).filter(
    (each) => isInView(each) && each.name.trim() && (name !== null || !role || hasRole(each, role)),
  );
  const sought = typeof name === 'string' ? name : (name?.source ?? selector.id ?? '');
  return nearestNames(sought, new Set(named.map((each) => tidy(each.name))), MAX_NEAREST)
    .flatMap((near) => named.filter((each) => tidy(each.name) === near))
    .flatMap((each) => matchOf(desktop, each) ?? [])
    .slice(0, MAX_NEAREST)
    .map(({ screen, element }) => ({ rect: screen, label: show(tidy(element!.name)) }));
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
