import type { Point, Rect } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import type { Desktop, Element } from '../../desktop/ports/index.js';
import { isRefusal, type ErrorCode, type Refusal } from '../../errors.js';
import { grow } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { treeFor } from './element.js';
import { findParkingPoint } from './hover.js';
import { resolve, type Resolution } from './resolve.js';
import { describeSelector, goesByPixels, resolverOf } from './resolvers.js';
import { applyNth, findMatches, narrowToScope } from './scopes.js';
import { dismissTooltip } from './screenshots.js';
import type { ResolvedMatch, SearchContext, SelectorBase } from './selector.js';
import { suggestSelector } from './suggest.js';

/** One frame of the screen. A target stands still if two searches that are this far apart find it in one place. */
export const STILL_MS = 17;
/** How often a wait raises a window that stays covered, or checks whether the pointer hides its target. */
export const REPEAT_MS = 500;
/** How long a hover effect can outlast the pointer. Common themes fade it for 200 ms. */
export const FADE_MS = 300;
/** A move that was cut short can have ended this far from its target, and still on the same control. */
const CONTROL_REACH_PX = 64;

/** What one call's searches hand on to each other. The engine changes it, and the host only carries it. */
export interface SearchState {
  deadlineMs?: number;
  /** When the latest search began, and how long a search takes. */
  startedMs?: number;
  durationMs?: number;
  raisedMs?: number;
  hoverCheckedMs?: number;
  /** The number of matches before the pointer was sent away, until the search after that. */
  countWhileHovered?: number;
  /** The screen rect that the call has last aimed at. */
  aimedAt?: Rect;
}

export interface SearchRequest {
  readonly selector: SelectorBase;
  readonly timeoutMs: number;
  /** Limits this one search further. */
  readonly searchLimitMs?: number;
  readonly cutOffMs?: number;
  readonly state: SearchState;
  readonly isSingleTry?: boolean;
  readonly listsAll?: boolean;
  readonly outOfView?: boolean;
  /** Set if the pointer may be sent away. `visited` is the screen rect to which the same selector has last led it. */
  readonly hover?: { readonly visited: Rect | null };
}

/** With `parkAt`, the host has to move the pointer to that screen point, and then ask again. */
export type Searched<T> = { readonly state: SearchState } & ({ readonly result: T } | { readonly parkAt: Point });

export function searchContextOf(
  desktop: Desktop,
  { state, timeoutMs, searchLimitMs = Infinity, cutOffMs, isSingleTry, listsAll, outOfView }: SearchRequest,
): SearchContext {
  const nowMs = desktop.clock.now();
  const leftMs = Math.min(searchLimitMs, (state.deadlineMs ??= nowMs + timeoutMs) - nowMs);
  return { desktop, isSingleTry, listsAll, outOfView, leftMs, cutOffMs };
}

/** Searches beneath the window's own tooltip. That waits for the program, so the desktop must not be held still. */
export function searchOnce(desktop: Desktop, request: SearchRequest, known?: ResolvedMatch): Resolution {
  const { selector, state } = request;
  const startedMs = (state.startedMs = desktop.clock.now());
  const run = (): Resolution => resolve(searchContextOf(desktop, request), selector, known);
  const first = run();
  const resolution = dismissTooltip(desktop, selector.scope.hwnd, first.obstacle?.cover) ? run() : first;
  // One slow search, such as a thread's first, says little about the next.
  if (!known)
    state.durationMs = Math.min(desktop.clock.now() - startedMs, 1.25 * (state.durationMs ?? Infinity) + 0.25);
  return resolution;
}

/** If the pointer has just been sent away, this gives its hover effect the time to fade. */
export function searchAfterFade(desktop: Desktop, request: SearchRequest): Resolution {
  const { countWhileHovered = -1 } = request.state;
  const { clock } = desktop;
  let resolution!: Resolution;
  const hasMore = (): boolean => (resolution = searchOnce(desktop, request)).matches.length > countWhileHovered;
  waitFor(clock, FADE_MS, hasMore, () => clock.sleepUntil(clock.now() + STILL_MS));
  return resolution;
}

/** Where the pointer has to go before the search can be trusted. */
export function checkHover(desktop: Desktop, request: SearchRequest, { matches, obstacle }: Resolution): Point | null {
  const { selector, state, hover } = request;
  const { hoverCheckedMs, countWhileHovered } = state;
  const nowMs = desktop.clock.now();
  state.countWhileHovered = undefined;
  // At the very end of a wait there is no time for a hover effect to fade.
  const isDue =
    hoverCheckedMs === undefined || (nowMs - hoverCheckedMs >= REPEAT_MS && nowMs + FADE_MS < state.deadlineMs!);
  if (!hover || !isDue || countWhileHovered !== undefined || obstacle?.incomplete || !goesByPixels(selector))
    return null;
  state.hoverCheckedMs = nowMs;
  const visited = state.aimedAt ? grow(state.aimedAt, CONTROL_REACH_PX) : hover.visited;
  const parkAt = findParkingPoint(desktop, selector, matches, visited);
  if (parkAt) state.countWhileHovered = matches.length;
  return parkAt;
}

/** The search of a call that presses nothing. */
export function search(desktop: Desktop, request: SearchRequest): Searched<Resolution> {
  const result = searchAfterFade(desktop, request);
  const parkAt = checkHover(desktop, request, result);
  return { state: request.state, ...(parkAt ? { parkAt } : { result }) };
}

/** The sentences to add to `NOT_FOUND` or `AMBIGUOUS`. Null if there are none, or the search now has another outcome. */
export function explainRefusal(desktop: Desktop, request: SearchRequest, code: ErrorCode): string | null {
  const { selector } = request;
  if (code === 'AMBIGUOUS' && selector.kind !== 'element') return null;
  // The search and its explanation share one tree, so that a slow program is read only once.
  const context = searchContextOf(desktop, request);
  if (selector.kind === 'element') treeFor(context, selector).reuseLastReading?.();
  const { matches, obstacle } = selector.kind === 'element' ? resolve(context, selector) : searchOnce(desktop, request);
  if (obstacle?.incomplete) return null;
  if (code === 'AMBIGUOUS') {
    const advice =
      matches.length > 1 &&
      suggestSelector(
        context,
        selector,
        matches.map(({ element }) => element!),
      );
    return advice ? `For the first, ${advice}.` : null;
  }
  if (matches.length > 0) return null;
  const wide = { ...context, outOfView: true };
  const others = [selector.scope.parent, ...(selector.neighbours ?? []).map(({ of }) => of)];
  const parent = others.find((other) => other && findMatches(wide, other).matches.length === 0);
  if (parent)
    return `It does not show ${describeSelector(parent)} either. ${explainRefusal(desktop, { ...request, selector: parent }, code) ?? ''}`.trim();
  const reason = resolverOf(selector).explain(narrowToScope(wide, selector), selector);
  return (
    reason ||
    ((selector.refinements ?? selector.neighbours)
      ? 'There are matches without its filters, index and neighbours.'
      : '')
  );
}

function countOf({ nth }: SelectorBase, { matches, outOfView = [], obstacle }: Resolution): number | Refusal {
  if (obstacle?.incomplete || (matches.length === 0 && obstacle?.failure.code === 'TARGET_COVERED'))
    return fromFailure(obstacle.failure);
  return nth === null ? matches.length + outOfView.length : Number(nth < matches.length);
}

/** The number of matches that are not hidden, in view or not. */
export const countMatches = (desktop: Desktop, request: SearchRequest): number | Refusal =>
  countOf(request.selector, searchOnce(desktop, { ...request, listsAll: true, outOfView: true }));

/** The elements that `countMatches` counts, in the tree's order and with their values. */
export function readMatches(desktop: Desktop, request: SearchRequest): Element[] | Refusal {
  const context = { ...searchContextOf(desktop, request), listsAll: true, outOfView: true };
  // Both searches share one tree, so the program is asked only once.
  const count = countOf(request.selector, resolve(context, request.selector));
  if (count === 0 || isRefusal(count)) return count || [];
  const tree = treeFor(context, request.selector);
  return applyNth(request.selector, findMatches(context, request.selector).matches).flatMap(
    ({ element }) => tree.read(element!) ?? [],
  );
}
