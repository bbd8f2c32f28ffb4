import type { Hwnd, Point } from '../../contract.js';
import { toScreen } from '../../desktop/frame.js';
import { need, unlessGone, type Desktop, type Element, type Target } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { centreOf, formatPoint, probesOf } from '../../geometry.js';
import { fromFailure, toFailure, type Failure } from '../../thread.js';
import { checkShown, covered } from '../checks.js';
import { whyObscured } from '../queries.js';
import { reachablePart } from '../reachable.js';
import { checkEnabled } from './element.js';
import { choose, resolverOf } from './resolvers.js';
import { withoutLesserRivals } from './rivals.js';
import { findMatches } from './scopes.js';
import { inReadingOrder, isPlaced, type ResolvedMatch, type SearchContext, type SelectorBase } from './selector.js';

/** Why a place cannot be seen or pressed. */
export interface Obstacle {
  readonly failure: Failure;
  /** The window to raise, and a screen point that should then be clear, if raising can help. */
  readonly raise?: { readonly hwnd: Hwnd; readonly probe: Point | null };
  /** The window that is in the way. */
  readonly cover?: Hwnd | null;
  /** The search gave no list of matches: the program is silent, or a picture is like too many places. */
  readonly incomplete?: boolean;
}

export type Candidate = ResolvedMatch & { readonly obstacle: Obstacle | null };

export interface Resolution {
  /** In reading order. */
  readonly matches: readonly Candidate[];
  /** What hides a part of the window, other than the window's own popups. */
  readonly obstacle: Obstacle | null;
  /** The elements that are scrolled out of view, if the search took those in. */
  readonly outOfView?: readonly Element[];
}

/** More matches than these are ambiguous whatever covers them, unless `nth` names one. */
const MAX_EXAMINED = 16;

/** A window that is over the middle or a corner of a match, as far as that is in the window and on the screen. */
function coverOf(desktop: Desktop, { target, frame, rect, element }: ResolvedMatch): { cover: Hwnd; at: Point } | null {
  if (element?.traits?.estimatedBounds) return null;
  const part = reachablePart(frame, rect, desktop.screen.monitorRects(), element);
  const windows = need(desktop, 'windows');
  const isMenu = (hwnd: Hwnd): boolean => !!unlessGone(() => windows.isMenu(hwnd));
  for (const [i, at] of (isRefusal(part) ? [] : probesOf(part).map((probe) => toScreen(frame, probe))).entries()) {
    const cover = unlessGone(() => windows.coverAt(target.hwnd, at));
    // A submenu overlaps the edge of its menu, and so a corner of the items there.
    if (cover !== null && !(i > 0 && element && isMenu(target.root) && isMenu(cover))) return { cover, at };
  }
  return null;
}

function resolveShown(
  context: SearchContext,
  selector: SelectorBase,
  window: Target,
  find: () => ReturnType<typeof findMatches>,
): Resolution {
  const { desktop } = context;
  const windows = need(desktop, 'windows');
  let popups: Hwnd[] | undefined;
  const isOwn = (cover: Hwnd | null | undefined): boolean =>
    !!cover && (popups ??= windows.popups(window.root)).includes(cover);

  const { matches: all, screenshot } = find();
  // Where a part of the tree is unknown, a match is still one, but nothing can be counted or said to be absent.
  const gap = (all.length === 0 || context.listsAll) && context.tree?.whyIncomplete?.();
  if (gap) throw gap;
  const placed = inReadingOrder(all.filter(isPlaced));
  const found = selector.nth === null && !context.listsAll ? withoutLesserRivals(selector, placed) : placed;
  const outOfView = all.flatMap((each) => (isPlaced(each) ? [] : each.element));
  const examined = found.map((match, i) => ({
    match,
    over: i < MAX_EXAMINED || i === selector.nth ? coverOf(desktop, match) : null,
  }));
  // A match beneath a popup, or behind a modal dialog, is no rival for a match in that popup or dialog.
  const inFront =
    new Set(found.map(({ hwnd }) => hwnd)).size > 1
      ? examined.filter(({ match, over }) => !isOwn(over?.cover) && unlessGone(() => windows.isEnabled(match.hwnd)))
      : [];
  const matches = (inFront.length > 0 ? inFront : examined).map(({ match, over }): Candidate => {
    const disabled = match.element && checkEnabled(match.element);
    if (disabled || !over) return { ...match, obstacle: disabled ? { failure: toFailure(disabled) } : null };
    const failure = toFailure(covered(windows, match.target, over.cover, `At ${formatPoint(over.at)}`));
    return {
      ...match,
      obstacle: { failure, raise: isOwn(over.cover) ? undefined : { hwnd: match.hwnd, probe: over.at } },
    };
  });

  const obscured = screenshot?.obscured.filter(({ cover }) => !isOwn(cover)) ?? [];
  const part = obscured.find(({ cover }) => cover !== null) ?? obscured[0];
  if (!screenshot || !part) return { matches, outOfView, obstacle: null };
  const raise =
    part.cover === null ? undefined : { hwnd: window.hwnd, probe: toScreen(screenshot.frame, centreOf(part.rect)) };
  return { matches, obstacle: { failure: toFailure(whyObscured(desktop, window, part)), raise, cover: part.cover } };
}

/** Searches a window and its popups once. With `known`, only that match is checked again, where its resolver can do that. */
export function resolve(context: SearchContext, selector: SelectorBase, known?: ResolvedMatch): Resolution {
  const { refresh } = resolverOf(selector);
  const find = (): ReturnType<typeof findMatches> =>
    known && refresh ? { matches: [refresh(context, selector, known) ?? []].flat() } : findMatches(context, selector);
  const windows = need(context.desktop, 'windows');
  const { hwnd } = selector.scope;
  try {
    const window = { hwnd, root: windows.root(hwnd) };
    const notShown = checkShown(windows, window);
    if (!notShown) return resolveShown(context, selector, window, find);
    const isHidden = [window.root, hwnd].some((each) => windows.state(each) === 'hidden');
    return {
      matches: [],
      obstacle: { failure: toFailure(notShown), raise: isHidden ? undefined : { hwnd, probe: null } },
    };
  } catch (error) {
    if (!isRefusal(error) || !['NOT_FOUND', 'INPUT_BLOCKED', 'AMBIGUOUS', 'TIMEOUT'].includes(error.code)) throw error;
    return { matches: [], obstacle: { failure: toFailure(error), incomplete: true } };
  }
}

/** The one match of a search, or why there is none. */
export function onlyMatch(selector: SelectorBase, { matches, obstacle }: Resolution): Candidate | Refusal {
  const match = choose(selector, matches);
  // A hidden part may hold the missing match. A part beyond the screen's edge matters only if the selector names it.
  const mayHide = obstacle && (obstacle.failure.code !== 'OFF_SCREEN' || selector.kind === 'rect');
  return isRefusal(match) && match.code === 'NOT_FOUND' && mayHide ? fromFailure(obstacle.failure) : match;
}
