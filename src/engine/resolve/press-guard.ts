import type { Point } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import { ANSWER_LIMIT_MS, isPress, type Desktop, type PointerInput, type RawEvent } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { contains, grow, sameRect } from '../../geometry.js';
import { fromFailure } from '../../thread.js';
import { checkPlace } from '../checks.js';
import { pointerReachPx } from './hover.js';
import { resolve } from './resolve.js';
import { choose, goesByPixels, resolverOf, targetChanged } from './resolvers.js';
import { FADE_MS, STILL_MS } from './search.js';
import type { LocatedTarget, Moment } from './selector.js';

const FADE_LIMIT_MS = 2 * FADE_MS;

/** Checks a locator's target again, just before the input that would reach it. Each step of an action has its own. */
export class PressGuard {
  /** Whether the latest check has lost the target in a way that the pointer's own hovering may explain. */
  mayBeHovered: boolean = false;
  private pointer: Point | null = null;

  /** `state` outlives one job, since a plugin may move in one job and press in the next. */
  constructor(
    private readonly desktop: Desktop,
    private readonly located: LocatedTarget,
    private readonly state: { entered: boolean },
  ) {}

  /** Whether the check asks the target's program, which cannot answer while the desktop is held still. */
  get asksProgram(): boolean {
    return !goesByPixels(this.located.selector);
  }

  /** How long the pointer has to rest on the target before a press can be checked. */
  get hoverMs(): number {
    const { match, press, dragged } = this.located;
    return dragged || press?.force ? 0 : (match.element?.traits?.hoverDelayMs ?? 0);
  }

  check(events: readonly RawEvent[]): Refusal | null {
    this.mayBeHovered = false;
    try {
      const outcome = this.checkPointerInput(events.filter((event) => 'at' in event));
      return outcome === 'changed' ? targetChanged(this.located) : outcome;
    } catch (error) {
      if (isRefusal(error) && error.code === 'OUTSIDE_WINDOW') return targetChanged(this.located);
      if (isRefusal(error) && ['WINDOW_GONE', 'INPUT_BLOCKED'].includes(error.code)) return error;
      throw error;
    }
  }

  /** With the pointer back at `seenFrom`, waits for the hover effect to fade. The next check asks for an exact match again. */
  waitUntilUnhovered(): void {
    const { clock, sync } = this.desktop;
    sync?.waitUntilRead(this.located.match.target.root, ANSWER_LIMIT_MS);
    const isBack = (): boolean => (this.searchAgain(), !this.mayBeHovered);
    waitFor(clock, FADE_LIMIT_MS, isBack, () => clock.sleepUntil(clock.now() + STILL_MS));
    this.state.entered = false;
  }

  private checkPointerInput(events: readonly PointerInput[]): Refusal | 'changed' | null {
    const { desktop, located, state, asksProgram, pointer: from } = this;
    const { selector, match, dragged } = located;
    const recheck = (phase: Moment['phase'], at: Point): Refusal | 'changed' | null =>
      resolverOf(selector).recheck(desktop, located, { phase, at });
    this.pointer = events.at(-1)?.at ?? from;
    // A pointer that shows in screenshots hides the target before it arrives.
    const near = grow(match.screen, asksProgram ? 0 : pointerReachPx(desktop, match.hwnd));
    const enters = !state.entered && events.some(({ at }) => contains(near, at));
    state.entered ||= enters;
    const press = events.find((event) => (dragged ? event.type === 'button' : isPress(event)));

    if (dragged) {
      const lost = enters ? recheck('approach', from ?? desktop.screen.cursor()) : null;
      return (
        lost ??
        (press ? (checkPlace(desktop, match.target, match.rect, press.at, 'drop') ?? recheck('drop', press.at)) : null)
      );
    }
    if (enters && !asksProgram) return this.searchAgain();
    if (press && this.hoverMs > 0) desktop.clock.sleepUntil(desktop.clock.now() + this.hoverMs);
    const outcome = press ? recheck('press', press.at) : enters ? recheck('approach', this.pointer!) : null;
    this.mayBeHovered = outcome === 'changed' && !asksProgram;
    return outcome;
  }

  /** Until the pointer has changed its pixels, the target has to be the only exact match, in the same place. */
  private searchAgain(): Refusal | 'changed' | null {
    const { selector, match, leftMs } = this.located;
    const { matches, obstacle } = resolve({ desktop: this.desktop, leftMs }, selector);
    const now = obstacle?.incomplete ? fromFailure(obstacle.failure) : choose(selector, matches);
    // A control can be larger than its match, and so light up before the pointer is there.
    this.mayBeHovered = !obstacle?.incomplete && !matches.some(({ screen }) => sameRect(screen, match.screen));
    if (isRefusal(now)) return now;
    return now.hwnd === match.hwnd && sameRect(now.screen, match.screen) ? null : 'changed';
  }
}
