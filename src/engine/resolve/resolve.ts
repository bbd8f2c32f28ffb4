import { createHash } from 'node:crypto';
import type { Hwnd, Point, Rect } from '../../contract.js';
import { clientArea, rectToScreen, toScreen, type Frame } from '../../desktop/frame.js';
import { need, unlessGone, type Desktop, type Target } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { centreOf, formatPoint, formatRect, intersect, probesOf, rectAt, subtract } from '../../geometry.js';
import { toFailure, type Failure } from '../../thread.js';
import { reachablePart } from '../aim.js';
import { checkShown, covered } from '../checks.js';
import { takeFreshScreenshot, whyObscured } from '../queries.js';
import type { Placed } from '../raise.js';
import { outsideWindow } from '../refusals.js';
import { disabled, findElements } from './element.js';
import { colorDifference, hides, screenshotWindow, screenshotWindows, type WindowScreenshot } from './screenshots.js';
import { findInPane } from './picture.js';
import type { Match, ResolvedMatch, Selector } from './selector.js';

/** Why a place cannot be seen or pressed, and where to try raising its window, if that can help. */
export interface Obstacle {
  readonly failure: Failure;
  readonly raise: { readonly hwnd: Hwnd; readonly probe: Point | null } | null;
  /** The window that is in the way. */
  readonly cover?: Hwnd | null;
  /** The search gave no list of matches: the program has not told its elements, or a picture is like too many places. */
  readonly incomplete?: boolean;
}

export interface Resolution {
  /** In reading order. */
  readonly matches: readonly (ResolvedMatch & { readonly obstacle: Obstacle | null })[];
  /** What keeps a part of the window from being seen, other than its own popups. */
  readonly obstacle: Obstacle | null;
}

type Seen = ResolvedMatch & { readonly target: Target; readonly frame: Frame };

const toResolvedMatch = ({ target, frame }: Placed, rect: Rect): Seen => ({
  hwnd: target.hwnd,
  rect,
  screen: rectToScreen(frame, rect),
  target,
  frame,
});

function find(desktop: Desktop, selector: Selector, target: Target): { seen: Seen[]; panes: WindowScreenshot[] } {
  if ('picture' in selector) {
    const deadlineMs = desktop.clock.now() + selector.limitMs;
    const panes = screenshotWindows(desktop, selector);
    const seen = panes.flatMap((pane) =>
      findInPane(desktop, selector, pane, deadlineMs).map((rect) => toResolvedMatch(pane, rect)),
    );
    return { seen, panes };
  }
  if ('role' in selector) {
    const windows = need(desktop, 'windows');
    const placeOf = (hwnd: Hwnd): Placed => ({
      target: { hwnd, root: windows.root(hwnd) },
      frame: windows.frame(hwnd),
    });
    const seen = findElements(desktop, selector).flatMap(
      (element) => unlessGone(() => ({ ...toResolvedMatch(placeOf(element.hwnd), element.place), element })) ?? [],
    );
    return { seen, panes: [] };
  }
  const { rect, color, within, tolerance } = selector;
  if (within && subtract(rect, within).length > 0) return { seen: [], panes: [] };
  if (color === null) {
    const frame = need(desktop, 'windows').frame(target.hwnd);
    if (!intersect(rect, clientArea(frame))) throw outsideWindow(`The region ${formatRect(rect)}`, frame);
    return { seen: [toResolvedMatch({ target, frame }, rect)], panes: [] };
  }
  const pane = screenshotWindow(desktop, target.hwnd, rect);
  const matches = !hides(pane, rect) && colorDifference(pane.image, color, tolerance).share === 0;
  return { seen: matches ? [toResolvedMatch(pane, rect)] : [], panes: [pane] };
}

/** A window that is over the middle or a corner of a match, as far as that is in the window and on the screen. */
function coverOf(desktop: Desktop, { target, frame, rect, element }: Seen): { cover: Hwnd; at: Point } | null {
  if (element?.adrift) return null;
  const part = reachablePart(frame, rect, desktop.screen.monitorRects(), element);
  for (const at of isRefusal(part) ? [] : probesOf(part).map((probe) => toScreen(frame, probe))) {
    const cover = unlessGone(() => need(desktop, 'windows').coverAt(target.hwnd, at));
    if (cover !== null) return { cover, at };
  }
  return null;
}

/** More than these are ambiguous whatever covers them, unless `nth` names one. */
const MAX_EXAMINED = 16;

/** Looks for a query's matches in a window and its popups. */
export function see(desktop: Desktop, selector: Selector): Resolution {
  try {
    return lookInto(desktop, selector);
  } catch (error) {
    if (!isRefusal(error) || !['NOT_FOUND', 'INPUT_BLOCKED', 'AMBIGUOUS', 'TIMEOUT'].includes(error.code)) throw error;
    return { matches: [], obstacle: { failure: toFailure(error), raise: null, incomplete: true } };
  }
}

function lookInto(desktop: Desktop, selector: Selector): Resolution {
  const windows = need(desktop, 'windows');
  const { hwnd, nth } = selector;
  const target = { hwnd, root: windows.root(hwnd) };
  const away = checkShown(windows, target);
  if (away) {
    const raise = [target.root, hwnd].some((window) => windows.state(window) === 'hidden')
      ? null
      : { hwnd, probe: null };
    return { matches: [], obstacle: { failure: toFailure(away), raise } };
  }
  let popups: Hwnd[] | undefined;
  const isOwn = (cover: Hwnd | null | undefined): boolean =>
    !!cover && (popups ??= windows.popups(target.root)).includes(cover);

  const { seen, panes } = find(desktop, selector, target);
  seen.sort((a, b) => a.screen.top - b.screen.top || a.screen.left - b.screen.left);
  const examined = seen.map((each, i) => ({
    ...each,
    over: i < MAX_EXAMINED || i === nth ? coverOf(desktop, each) : null,
  }));
  // What lies beneath a popup, or behind a modal dialog, is no rival for what that shows.
  const inFront =
    examined.length > 1 && new Set(seen.map((each) => each.hwnd)).size > 1
      ? examined.filter(({ over, hwnd }) => !isOwn(over?.cover) && unlessGone(() => windows.isEnabled(hwnd)))
      : [];
  const matches = (inFront.length > 0 ? inFront : examined).map(({ hwnd, rect, screen, element, target, over }) => {
    if (element?.enabled === false)
      return { hwnd, rect, screen, element, obstacle: { failure: toFailure(disabled(element)), raise: null } };
    const failure = over && toFailure(covered(windows, target, over.cover, `At ${formatPoint(over.at)}`));
    const raise = over && !isOwn(over.cover) ? { hwnd, probe: over.at } : null;
    return { hwnd, rect, screen, element, obstacle: failure && { failure, raise } };
  });

  const [pane] = panes.filter((each) => each.target.hwnd === hwnd);
  const obscured = pane?.obscured.filter(({ cover }) => !isOwn(cover)) ?? [];
  const part = obscured.find(({ cover }) => cover !== null) ?? obscured[0];
  if (!pane || !part) return { matches, obstacle: null };
  const raise = part.cover === null ? null : { hwnd, probe: toScreen(pane.frame, centreOf(part.rect)) };
  return { matches, obstacle: { failure: toFailure(whyObscured(desktop, target, part)), raise, cover: part.cover } };
}

/** A program paints what was hidden within a frame or two of hearing of it. */
const REPAINT_MS = 34;

/** Puts the window's own tooltip out of the way, and tells whether `cover` was that. It would stay for as long as the pointer rests. */
function clearTip(desktop: Desktop, hwnd: Hwnd, cover: Hwnd | null | undefined): boolean {
  if (!cover) return false;
  const windows = need(desktop, 'windows');
  const root = windows.root(hwnd);
  if (!windows.dismissTip(cover, root)) return false;
  windows.catchUp(root);
  desktop.clock.sleepUntil(desktop.clock.now() + REPAINT_MS);
  return true;
}

/** As `see`, and beneath the window's own tooltip. It waits for the program, so the desktop must not be held still. */
export function seePastTip(desktop: Desktop, selector: Selector): Resolution {
  const sight = see(desktop, selector);
  return clearTip(desktop, selector.hwnd, sight.obstacle?.cover) ? see(desktop, selector) : sight;
}

/** Stands for the pixels of a client rect: equal for equal pixels. */
export function fingerprint(desktop: Desktop, { hwnd, rect }: Match): string | Refusal {
  const whole = rectAt({ x: 0, y: 0 }, need(desktop, 'windows').frame(hwnd));
  const take = (): ReturnType<typeof takeFreshScreenshot> =>
    takeFreshScreenshot(desktop, hwnd, intersect(rect, whole) ?? rect);
  const first = take();
  const { pixels, obscured, target } = first.obscured.some(({ cover }) => clearTip(desktop, hwnd, cover))
    ? take()
    : first;
  const part = obscured.find(({ cover }) => cover !== null);
  return part ? whyObscured(desktop, target, part) : createHash('sha1').update(pixels).digest('base64');
}
