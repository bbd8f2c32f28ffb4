import type { Point, Rect } from '../../contract.js';
import {
  ANSWER_LIMIT_MS,
  isInView,
  need,
  type Desktop,
  type ElementTree,
  type Element,
  type ScrollBox,
} from '../../desktop/ports/index.js';
import { centreOf, heightOf, intersect, union, widthOf } from '../../geometry.js';
import { matchOf, treeFor } from './element.js';
import { hasChanged, type PickedElement } from './evidence.js';
import { searchContextOf, type SearchRequest } from './search.js';
import { planTabStep, type TabStep } from './tab-bar.js';
import { chooseWheelPoint, type Axis, type WheelPoint } from './wheel-point.js';

/** A list that is no larger than its viewport by more than this stays in its place, and only its rows move. */
const MAX_PADDING_PX = 40;
/** What is lower than this in a page is taken for a row, and not for the pane that scrolls. */
const LEAST_PANE_PX = 150;

/** Which pane has to scroll for an element to come nearer, and how far. */
export interface ScrollPlan {
  readonly is: 'out of view';
  /** Stands for the pane. */
  readonly key: string;
  readonly pane?: Element;
  readonly axis: Axis;
  /** In screen pixels, positive to the right and down. It can be an estimate, or null if the program tells nothing. */
  readonly distancePx: number | null;
  /** The place of something that moves with the content, which is exact. */
  readonly positionPx: number | null;
  /** Only on request. Null if the wheel cannot be turned there without changing a control. */
  readonly wheel?: WheelPoint | null;
}

export type ScrollState =
  | ScrollPlan
  | TabStep
  /** `centre` is that of the element's whole box, on the screen. */
  | { readonly is: 'in view'; readonly centre: Point | null }
  /** The element has gone, or its list has given it to another row. */
  | { readonly is: 'changed' }
  /** No pane around the element can scroll. */
  | { readonly is: 'stuck' };

/** How far `box` has to move to lie in the middle of `viewport`, along an axis on which none of it shows. */
function distanceAlong(axis: Axis, box: Rect, viewport: Rect): number {
  const [start, end] = axis === 'y' ? (['top', 'bottom'] as const) : (['left', 'right'] as const);
  return box[end] < viewport[start] || box[start] > viewport[end] ? centreOf(box)[axis] - centreOf(viewport)[axis] : 0;
}

/**
 * Shortens a distance down a pane whose notch is known, so that the turn does not run into the content's end. Only such a
 * turn ends at a place that is known beforehand. `contents` are the target's box, and those around it within the pane.
 */
function stopShortOfEnd(distancePx: number, { viewport, notchPx }: ScrollBox, contents: readonly Rect[]): number {
  if (!notchPx || distancePx <= 0) return distancePx;
  const [neededPx, roomPx] = [contents[0]!, union(contents)].map(({ bottom }) => bottom - viewport!.bottom);
  return roomPx! - neededPx! > 2 * notchPx ? Math.min(distancePx, roomPx! - notchPx / 2) : distancePx;
}

/** A page's fixed header or footer lies along an edge of its pane, and leaves the pane's middle free. */
function isBarOf(viewport: Rect, cover: Rect): boolean {
  const middle = centreOf(viewport).y;
  const isHeader = cover.top <= viewport.top + MAX_PADDING_PX && cover.bottom < middle;
  return isHeader || (cover.bottom >= viewport.bottom - MAX_PADDING_PX && cover.top > middle);
}

/** Brings an element that has scrolled beneath such a bar to the middle of its pane. Null if it lies beneath none. */
function planClearOfBar(desktop: Desktop, tree: ElementTree, element: Element, withWheel: boolean): ScrollPlan | null {
  const box = matchOf(desktop, element)?.screen;
  const covers = (box && tree.hitTest(element, { anyPart: true }).boxesOver?.(centreOf(box))) ?? [];
  const boxes = covers.length > 0 ? tree.scrollBoxes(element) : [];
  const pane = boxes.slice(1).find(({ viewport }) => viewport && covers.some((cover) => isBarOf(viewport, cover)));
  if (!box || !pane) return null;
  const positionPx = centreOf(box).y;
  const distancePx = positionPx - centreOf(pane.viewport!).y;
  const request = { tree, pane, inner: element, path: new Set(boxes.map(({ key }) => key)) };
  const wheel = withWheel ? chooseWheelPoint(desktop, request, 'y', distancePx) : undefined;
  return { is: 'out of view', key: pane.key, axis: 'y', distancePx, positionPx, wheel };
}

export function planScroll(
  desktop: Desktop,
  request: SearchRequest,
  old: PickedElement,
  withWheel: boolean,
): ScrollState {
  const { hwnd } = request.selector.scope;
  desktop.sync?.waitUntilRead(need(desktop, 'windows').root(hwnd), ANSWER_LIMIT_MS);
  const tree = treeFor(searchContextOf(desktop, request), request.selector);
  tree.catchUp?.(old);
  const element = tree.refresh(old);
  if (!element || element.bounds === 'hidden') return { is: 'changed' };
  if (element.name !== old.name || element.content !== old.content || hasChanged(tree, old.evidence ?? []))
    return { is: 'changed' };
  const boxes = tree.scrollBoxes(element);
  const isOnBar = element.role === 'tab' && !!boxes[1]?.isTabBar && !!boxes[1].viewport;
  const step = isOnBar && planTabStep(desktop, tree, request, element);
  if (step) return step;
  let box = boxes[0]?.box ?? null;
  if (isInView(element))
    return planClearOfBar(desktop, tree, element, withWheel) ?? { is: 'in view', centre: box && centreOf(box) };
  for (const [i, { viewport, bars, box: own }] of [...boxes.entries()].slice(1)) {
    // A pane that is out of view has to come into view first.
    if (!viewport) box = (bars ? own : box) ?? own;
    if (!viewport || (box ? intersect(box, viewport) : !bars)) continue;
    const pane = boxes.slice(i).find((each) => each.bars && each.viewport);
    if (!pane) break;
    const axis = box && distanceAlong('y', box, viewport) === 0 ? 'x' : 'y';
    const contents = boxes.slice(0, i).flatMap((each) => each.box ?? []);
    const toMiddlePx = box && distanceAlong(axis, box, viewport);
    const distancePx = toMiddlePx && axis === 'y' ? stopShortOfEnd(toMiddlePx, pane, [box!, ...contents]) : toMiddlePx;
    const sizeOf = axis === 'y' ? heightOf : widthOf;
    const moving = own && pane !== boxes[i] && sizeOf(own) > sizeOf(viewport) + MAX_PADDING_PX ? own : box;
    const path = new Set(boxes.map(({ key }) => key));
    const wheel = withWheel
      ? chooseWheelPoint(desktop, { tree, pane, inner: element, path }, axis, distancePx ?? 1)
      : undefined;
    return {
      is: 'out of view',
      key: pane.key,
      pane: box ? undefined : pane.element,
      axis,
      distancePx,
      positionPx: moving && centreOf(moving)[axis],
      wheel,
    };
  }
  return { is: 'stuck' };
}

/** The rows of a list that exist now. */
export interface ListPage {
  /** The place of each row in view, by its name. */
  readonly places: ReadonlyMap<string, number>;
  readonly viewportPx: number;
  /** The height of all the rows that exist, in view or not, as far as it is known. */
  readonly extentPx: number;
  readonly wheel?: WheelPoint | null;
}

/** `list` is the pane that scrolls, or lies in it or around it. With a `direction`, the page has a point for the wheel. */
export function readListPage(
  desktop: Desktop,
  request: SearchRequest,
  list: Element,
  direction: number | null,
): ListPage | null {
  const { hwnd } = request.selector.scope;
  desktop.sync?.waitUntilIdle(need(desktop, 'windows').root(hwnd), ANSWER_LIMIT_MS);
  const tree = treeFor(searchContextOf(desktop, request), request.selector);
  tree.catchUp?.(list);
  const rows = tree
    .find({ wanted: ({ name }) => name !== '', under: [list] })
    .filter(({ bounds }) => bounds !== 'hidden');
  const shown = rows.flatMap((row) => matchOf(desktop, row) ?? []);
  const inner = shown.at(-1)?.element ?? list;
  const boxes = tree.scrollBoxes(inner).slice(shown.length > 0 ? 1 : 0);
  // In a page every element counts as a pane, and the wheel finds the one that scrolls.
  const pane = boxes.find(({ bars, viewport, isInPage, key }) => bars && viewport && (!isInPage || key === list.key));
  if (!pane) return null;
  const ends = [rows[0], rows.at(-1)].flatMap((row) => (row && tree.scrollBoxes(row)[0]?.box) ?? []);
  const path = new Set(boxes.map(({ key }) => key));
  const viewportPx = heightOf(pane.viewport!);
  const rowPx = viewportPx / Math.max(1, shown.length);
  return {
    places: new Map(shown.map(({ element, screen }) => [element!.name, screen.top + screen.bottom])),
    viewportPx,
    extentPx: ends.length === 2 ? heightOf(union(ends)) : rowPx * rows.length,
    wheel: direction === null ? undefined : chooseWheelPoint(desktop, { tree, pane, inner, path }, 'y', direction),
  };
}

/** The nearest pane that is an element or holds it, and a point at which the wheel scrolls that up or down. */
export function findPaneAround(
  desktop: Desktop,
  request: SearchRequest,
  inner: Element,
  direction: number,
): { point: WheelPoint; viewportPx: number } | null {
  desktop.sync?.waitUntilIdle(need(desktop, 'windows').root(request.selector.scope.hwnd), ANSWER_LIMIT_MS);
  const tree = treeFor(searchContextOf(desktop, request), request.selector);
  const boxes = tree.scrollBoxes(inner);
  // In a page every element counts as a pane, and the wheel finds the one that scrolls.
  const panes = boxes.filter(({ bars, viewport }) => bars && viewport);
  const pane = panes.find(({ isInPage, bars }) => isInPage || bars!.y || !bars!.x);
  const path = new Set(boxes.map(({ key }) => key));
  const point = pane && chooseWheelPoint(desktop, { tree, pane, inner, path }, 'y', direction);
  if (!point) return null;
  const heights = (pane.isInPage ? panes.filter(({ isInPage }) => isInPage) : [pane]).map(({ viewport }) =>
    heightOf(viewport!),
  );
  return { point, viewportPx: heights.find((heightPx) => heightPx >= LEAST_PANE_PX) ?? heights.at(-1)! };
}
