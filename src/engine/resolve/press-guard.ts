import type { Point } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import {
  ANSWER_LIMIT_MS,
  isPress,
  keepsChanging,
  type Desktop,
  type ElementTree,
  type PointerInput,
  type RawEvent,
} from '../../desktop/ports/index.js';
import { isRefusal, orNull, type Refusal } from '../../errors.js';
import { contains, grow, sameRect } from '../../geometry.js';
import type { Role } from '../../roles.js';
import { fromFailure } from '../../thread.js';
import { checkPlace } from '../checks.js';
import { isChurning, noteChange, REST_MS } from './churn.js';
import { treeFor } from './element.js';
import { hasChanged } from './evidence.js';
import { pointerReachPx } from './hover.js';
import { resolve } from './resolve.js';
import { choose, goesByPixels, resolverOf, targetChanged } from './resolvers.js';
import { isNamedBy } from './scopes.js';
import { FADE_MS, STILL_MS } from './search.js';
import { hasIndex, isRefined, type LocatedTarget, type Moment } from './selector.js';

const FADE_LIMIT_MS = 2 * FADE_MS;
const FIRES_AT_RELEASE: readonly Role[] = ['button', 'checkbox', 'link', 'radio', 'switch'];

type Outcome = Refusal | 'changed' | null;

/** Checks a locator's target again, just before the input that would reach it. Each step of an action has its own. */
export class PressGuard {
  /** Whether the latest check has lost the target in a way that the pointer's own hovering may explain. */
  mayBeHovered: boolean = false;
  private pointer: Point | null = null;

  /** `state` outlives one job, since a plugin may move in one job and press in the next. */
  constructor(
    private readonly desktop: Desktop,
    private located: LocatedTarget,
    private readonly state: { entered: boolean },
  ) {}

  /** Whether the check asks the target's program, which cannot answer while the desktop is held still. */
  get asksProgram(): boolean {
    return !goesByPixels(this.located.selector);
  }

  /** How long the pointer has to rest on the target before a press can be checked. */
  private get hoverMs(): number {
    const { match, press, dragged } = this.located;
    return dragged || press?.force ? 0 : (match.element?.traits?.hoverDelayMs ?? 0);
  }

  /** Whether the program has to handle the pointer's arrival before the check, since that can change what picks the element out, or show a cover. */
  get hoversFirst(): boolean {
    const { match, selector, dragged } = this.located;
    const isPickedOut = !!match.element && (!!match.element.evidence?.length || hasIndex(selector));
    return this.hoverMs > 0 || ((isPickedOut || !!match.element?.traits?.needsHover) && !dragged);
  }

  check(events: readonly RawEvent[]): Refusal | null {
    this.mayBeHovered = false;
    try {
      const outcome = this.checkPointerInput(events.filter((event) => 'at' in event));
      if (outcome === 'changed') noteChange(this.desktop, this.located);
      return outcome === 'changed' ? targetChanged(this.located) : outcome;
    } catch (error) {
      if (isRefusal(error) && error.code === 'OUTSIDE_WINDOW') return targetChanged(this.located);
      if (isRefusal(error) && ['WINDOW_GONE', 'INPUT_BLOCKED', 'NOT_FOUND'].includes(error.code)) return error;
      throw error;
    }
  }

  /** Refuses if the pressed button is still there, and has come to stand for something else. A program that is busy gets the release. */
  checkRelease(): Refusal | null {
    const { match, dragged } = this.located;
    if (dragged || !match.element || !FIRES_AT_RELEASE.includes(match.element.role)) return null;
    return orNull(() => this.isReused()) ? targetChanged(this.located) : null;
  }

  /** With the pointer back at `seenFrom`, waits for the hover effect to fade. The next check asks for an exact match again. */
  waitUntilUnhovered(): void {
    const { clock, sync } = this.desktop;
    sync?.waitUntilRead(this.located.match.target.root, ANSWER_LIMIT_MS);
    const isBack = (): boolean => (this.searchAgain(), !this.mayBeHovered);
    waitFor(clock, FADE_LIMIT_MS, isBack, () => clock.sleepUntil(clock.now() + STILL_MS));
    this.state.entered = false;
  }

  private checkPointerInput(events: readonly PointerInput[]): Outcome {
    const { desktop, located, state, asksProgram, pointer: from } = this;
    const { selector, match, dragged } = located;
    const recheck = (phase: Moment['phase'], at: Point): Outcome =>
      resolverOf(selector).recheck(desktop, located, { phase, at });
    this.pointer = events.at(-1)?.at ?? from;
    // A pointer that shows in screenshots hides the target before it arrives.
    const near = grow(match.screen, asksProgram ? 0 : pointerReachPx(desktop, match.hwnd));
    const enters = !state.entered && events.some(({ at }) => contains(near, at));
    state.entered ||= enters;
    const press = events.find((event) => (dragged ? event.type === 'button' : isPress(event)));

    if (dragged) {
      const lost = enters ? recheck('approach', from ?? desktop.screen.cursor()) : null;
      if (lost || !press) return lost;
      return (
        checkPlace(desktop, match.target, match.rect, press.at, 'drop') ?? recheck('drop', press.at) ?? this.checkUse()
      );
    }
    if (!press && !enters) return null;
    if (asksProgram)
      return press ? this.checkElement(press.at) : (recheck('approach', this.pointer!) ?? this.checkUse());
    if (enters) return this.searchAgain();
    const outcome = recheck('press', press!.at);
    this.mayBeHovered = outcome === 'changed';
    return outcome;
  }

  /** The slow checks come first, so that the texts which pick the element out are read just before the press. */
  private checkElement(at: Point): Outcome {
    const { desktop, hoverMs } = this;
    const { selector } = this.located;
    const recheck = (phase: Moment['phase']): Outcome =>
      resolverOf(selector).recheck(desktop, this.located, { phase, at });
    const searchAgain = (): Outcome => (isRefined(selector) || selector.nth !== null ? this.searchAgain() : null);
    if (this.hoversFirst) desktop.sync?.waitUntilRead(this.located.match.target.root, ANSWER_LIMIT_MS);
    if (hoverMs > 0) desktop.clock.sleepUntil(desktop.clock.now() + hoverMs);
    const checkMatch = (): Outcome => searchAgain() ?? recheck('approach');
    const stale = this.readTree().whyStale?.(this.located.match.element!, () => !checkMatch());
    const outcome = stale ?? this.checkRest() ?? searchAgain() ?? recheck('press');
    return outcome ?? (this.hasTextChanged() ? checkMatch() : null);
  }

  private hasTextChanged(): boolean {
    const element = this.located.match.element!;
    return hasChanged(this.readTree(), [{ ...element, value: undefined }, ...(element.evidence ?? [])]);
  }

  /** A program can change between the last check and the release. So rows that are known to keep changing have to rest first. */
  private checkRest(): Refusal | null {
    const { desktop, located } = this;
    if (!isChurning(desktop, located)) return null;
    const pause = (): void => desktop.clock.sleepUntil(desktop.clock.now() + STILL_MS);
    if (!waitFor(desktop.clock, REST_MS, () => this.hasTextChanged(), pause)) return null;
    noteChange(desktop, located);
    return keepsChanging(located.match.element!);
  }

  private checkUse(): Outcome {
    return this.located.match.element && this.isReused() ? 'changed' : null;
  }

  /** Whether the element lives on, and its selector no longer names it. */
  private isReused(): boolean {
    const { selector, match, leftMs } = this.located;
    const element = match.element!;
    if (!element.evidence) return false;
    const tree = this.readTree();
    if (!hasChanged(tree, element.evidence) || !tree.refresh(element)) return false;
    return !isNamedBy({ desktop: this.desktop, leftMs, tree }, selector, element);
  }

  private readTree(): ElementTree {
    return treeFor({ desktop: this.desktop, leftMs: this.located.leftMs }, this.located.selector);
  }

  /** The whole selector has to have one match, in the same place. Its program may have made the element anew there. */
  private searchAgain(): Outcome {
    const { selector, match, leftMs, isSingleTry } = this.located;
    const { matches, obstacle } = resolve({ desktop: this.desktop, leftMs, isSingleTry }, selector);
    const now = obstacle?.incomplete ? fromFailure(obstacle.failure) : choose(selector, matches);
    // A control can be larger than its match, and so light up before the pointer is there.
    this.mayBeHovered = !obstacle?.incomplete && !matches.some(({ screen }) => sameRect(screen, match.screen));
    if (isRefusal(now)) return now;
    if (now.hwnd !== match.hwnd || !sameRect(now.screen, match.screen)) return 'changed';
    this.located = { ...this.located, match: now };
    return null;
  }
}
