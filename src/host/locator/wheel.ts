import { isDeepStrictEqual } from 'node:util';
import { ANSWER_LIMIT_MS } from '../../desktop/ports/index.js';
import { STILL_MS } from '../../engine/resolve/search.js';
import type { Axis, WheelPoint } from '../../engine/resolve/wheel-point.js';
import { orThrow } from '../../errors.js';
import { samePoint } from '../../geometry.js';
import type { Action } from '../action.js';
import { performIntents } from '../input/channels.js';
import { intents } from '../input/intents.js';
import type { Motion } from '../plugins/motion.js';

/** A long list takes a second or two for this many notches. More would leave its program silent for too long. */
const MAX_NOTCHES = 1000;
/** How long the content may take to begin moving. */
const LAG_MS = 400;
/** How long an overlay scroll bar takes to come out. Until then, the control beneath it gets the wheel. */
const BAR_FADE_MS = 100;

/** Turns the wheel within one step of an action. It presses nothing, so the step can still be tried again. */
export class Wheel {
  private last: WheelPoint | null = null;

  constructor(
    private readonly action: Action,
    private readonly motion: Motion,
  ) {}

  /** Turns by `distancePx`, or as far as is clear, and gives the notches. Without `pxPerNotch`, it turns by one. */
  async turn(
    point: WheelPoint,
    axis: Axis,
    distancePx: number,
    pxPerNotch: number | undefined,
    rounding: 'nearest' | 'at most' = 'nearest',
  ): Promise<number> {
    const { action, last } = this;
    const { hwnd, at, clearPx } = point;
    const round = rounding === 'nearest' ? Math.round : Math.floor;
    const count = pxPerNotch
      ? Math.max(1, Math.min(round(Math.abs(distancePx) / pxPerNotch), Math.floor(clearPx / pxPerNotch), MAX_NOTCHES))
      : 1;
    const turn = intents.scroll({ [point.axis ?? axis]: Math.sign(distancePx) * count });
    const isThere = last?.hwnd === hwnd && samePoint(last.at, at);
    // One move enters the pane, the next brings its bar out, and the last is the first that the bar gets.
    const approach = (point.isOnBar && !isThere ? [2, 1, 0] : [0]).flatMap((shortPx, i) => [
      ...(i > 0 ? intents.wait(BAR_FADE_MS) : []),
      ...intents.moveTo({ ...at, [axis]: at[axis] - shortPx }, { instant: isThere || i > 0 }),
    ]);
    this.last = point;
    try {
      orThrow(await performIntents(action, this.motion, hwnd, [...approach, ...turn]));
    } finally {
      action.nextStep({ countsAsPress: false });
    }
    return count;
  }

  /**
   * Reads until the reading's `place` differs from `before` and then stays, as it does when a smooth scroll has ended.
   * A reading that `isFinal`, since the content has gone all the way, need not stay.
   */
  async settle<T>(
    before: unknown,
    read: () => Promise<T>,
    place: (reading: T) => unknown,
    isFinal?: (reading: T) => boolean,
  ): Promise<T> {
    const { clock } = this.action.context.desktop;
    const lagMs = this.last?.lagMs ?? 0;
    const endMs = clock.now() + LAG_MS + lagMs;
    for (let last = { place: before, sinceMs: clock.now() }; ; await this.action.race(clock.delay(STILL_MS))) {
      const reading = await read();
      if (isFinal?.(reading)) return reading;
      const [now, nowMs] = [place(reading), clock.now()];
      const isSteady = isDeepStrictEqual(now, last.place) && nowMs - last.sinceMs >= lagMs;
      if ((isSteady && (!isDeepStrictEqual(now, before) || nowMs >= endMs)) || nowMs >= endMs + ANSWER_LIMIT_MS)
        return reading;
      if (!isDeepStrictEqual(now, last.place)) last = { place: now, sinceMs: nowMs };
    }
  }
}
