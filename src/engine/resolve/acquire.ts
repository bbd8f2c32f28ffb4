import type { Rect } from '../../contract.js';
import { formatHwnd, unlessGone } from '../../desktop/ports/index.js';
import { isRefusal, MousewrightError, type Refusal } from '../../errors.js';
import { contains, formatSize, rectAround, sameRect, shift, sizeOf, spanOf, topLeft } from '../../geometry.js';
import { fromFailure, toFailure, type Failure } from '../../thread.js';
import { invalid } from '../../validate.js';
import { aim, type Aimed, type ContractCall } from '../aim.js';
import { uncover } from '../raise.js';
import type { Turn } from '../turn.js';
import { onlyMatch, type Candidate, type Resolution } from './resolve.js';
import { describeSelector, goesByPixels, resolverOf } from './resolvers.js';
import {
  checkHover,
  REPEAT_MS,
  searchAfterFade,
  searchContextOf,
  searchOnce,
  STILL_MS,
  type Searched,
  type SearchRequest,
} from './search.js';
import { matchIn, type LocatedTarget, type SearchContext, type SelectorBase, type TargetOptions } from './selector.js';

export interface AcquireRequest extends SearchRequest {
  /** The call to aim. Null for a drag's destination, which is only located. */
  readonly call: ContractCall | null;
  readonly press?: TargetOptions;
  /** Set for a plugin that injects by itself. Its press cannot be held back while the pointer steps aside. */
  readonly isNative?: boolean;
}

export interface Acquisition {
  readonly located: LocatedTarget;
  /** The client rect in which a press reaches the target. */
  readonly rect: Rect;
  readonly aimed: Aimed | null;
}

export type Acquired = Searched<{ failure: Failure } | Acquisition>;

function usableMatch(selector: SelectorBase, resolution: Resolution): Candidate | Refusal {
  const match = onlyMatch(selector, resolution);
  return !isRefusal(match) && match.obstacle ? fromFailure(match.obstacle.failure) : match;
}

function areaToAimAt(context: SearchContext, located: LocatedTarget): Rect | Refusal {
  const { selector, match, press } = located;
  const pressableArea =
    resolverOf(selector).pressableArea ?? ((_: unknown, target: LocatedTarget): Rect => target.match.rect);
  if (press?.span) return spanOf(match.rect, press.span);
  if (!press?.position) return pressableArea(context, located);
  const size = sizeOf(match.rect);
  const { width, height } = press.positionIn ?? size;
  const x = Math.floor(((press.position.x + 0.5) * size.width) / width);
  const y = Math.floor(((press.position.y + 0.5) * size.height) / height);
  const rect = shift(rectAround({ x, y }), topLeft(match.rect));
  if (contains(match.rect, topLeft(rect)))
    return pressableArea(context, { ...located, match: { ...match, ...matchIn(match, rect) } });
  return invalid(
    'position',
    press.position,
    `inside the ${formatSize(size)} pixels that show ${describeSelector(selector)}`,
  );
}

/** Aims at the match if a second search, a frame after the first, finds it in the same place. */
function aimWhenStill(turn: Turn, request: AcquireRequest, first: Candidate): Acquisition | Refusal {
  const { desktop } = turn;
  const { selector, state, call, press } = request;
  desktop.clock.sleepUntil(state.startedMs! + STILL_MS);
  const match = usableMatch(
    { ...selector, nth: resolverOf(selector).refresh ? null : selector.nth },
    searchOnce(desktop, request, first),
  );
  if (isRefusal(match)) return match;
  if (match.hwnd !== first.hwnd || !sameRect(match.screen, first.screen))
    return new MousewrightError(
      'WINDOW_MOVED',
      `In window ${formatHwnd(match.hwnd)}, ${describeSelector(selector)} keeps moving. Try again when it stands still.`,
    );
  const seenFrom = turn.progress.trail.at(-1) ?? desktop.screen.cursor();
  // The target matches again where an earlier aim has lost it, so hovering changes its appearance. Jump onto it.
  const jump = request.isNative && goesByPixels(selector) && !!state.aimedAt && sameRect(state.aimedAt, match.screen);
  const context = { ...searchContextOf(desktop, request), isRetry: state.aimedAt !== undefined };
  [state.aimedAt, state.hoverCheckedMs] = [match.screen, undefined];
  const located = { selector, match, press, seenFrom, leftMs: context.leftMs, isSingleTry: request.isSingleTry };
  const rect = areaToAimAt(context, located);
  if (isRefusal(rect)) return rect;
  const aimed = call && aim(turn, { ...call, hwnd: match.hwnd, rect, located, jump });
  return isRefusal(aimed) ? aimed : { located, rect, aimed };
}

/**
 * Finds a target, raises its window, waits for it to stand still and aims. A search that leads nowhere keeps no other
 * host waiting: the work that needs the desktop's lock is returned as a function.
 */
export function acquire(turn: Turn, request: AcquireRequest): Acquired | (() => Acquired) {
  const { desktop } = turn;
  const { selector, state } = request;
  const answer = (outcome: ReturnType<typeof aimWhenStill>): Acquired => ({
    state,
    result: isRefusal(outcome) ? { failure: toFailure(outcome) } : outcome,
  });
  function proceed(resolution: Resolution): ReturnType<typeof acquire> {
    const parkAt = checkHover(desktop, request, resolution);
    if (parkAt) return { state, parkAt };
    const match = usableMatch(selector, resolution);
    return isRefusal(match) ? answer(match) : () => answer(aimWhenStill(turn, request, match));
  }

  const resolution = searchAfterFade(desktop, request);
  const raise = [resolution, ...resolution.matches].find(({ obstacle }) => obstacle?.raise)?.obstacle!.raise;
  if (!raise || desktop.clock.now() - (state.raisedMs ?? -Infinity) < REPEAT_MS) return proceed(resolution);
  return () => {
    unlessGone(() => uncover(turn, raise.hwnd, raise.probe));
    // The part that was covered has yet to be painted.
    desktop.clock.sleepUntil((state.raisedMs = desktop.clock.now()) + STILL_MS);
    const rest = proceed(searchOnce(desktop, request));
    return typeof rest === 'function' ? rest() : rest;
  };
}
