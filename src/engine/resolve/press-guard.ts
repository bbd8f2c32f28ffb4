import type { Point } from '../../contract.js';
import { isPress, type Desktop, type PointerInput, type RawEvent } from '../../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../../errors.js';
import { contains, grow } from '../../geometry.js';
import { checkDestination, checkUnchanged, checkUnderPointer } from './appearance.js';
import { changed, isByName, type LocatedTarget } from './selector.js';

/** Looks at a locator's target again, just before the input that would reach it. */
export class PressGuard {
  private pointer: Point | null = null;

  /** `state` outlives one job, since a plugin may move in one and press in the next. */
  constructor(
    private readonly desktop: Desktop,
    private readonly located: LocatedTarget,
    private readonly state: { entered: boolean },
  ) {}

  check(events: readonly RawEvent[]): Refusal | null {
    try {
      return this.lookAt(events.filter((event) => 'at' in event));
    } catch (error) {
      if (isRefusal(error) && error.code === 'OUTSIDE_WINDOW') return changed(this.located);
      if (isRefusal(error) && ['WINDOW_GONE', 'INPUT_BLOCKED'].includes(error.code)) return error;
      throw error;
    }
  }

  private lookAt(events: readonly PointerInput[]): Refusal | null {
    const { desktop, located, state } = this;
    const from = this.pointer;
    this.pointer = events.at(-1)?.at ?? from;
    // A pointer that shows in captures hides the target before it is there.
    const drawn = isByName(located) ? null : desktop.screen.pointerOcclusion?.(located.match.hwnd);
    const near = grow(located.match.screen, drawn?.right ?? 0);
    const enters = !state.entered && events.some(({ at }) => contains(near, at));
    state.entered ||= enters;
    if (!located.dragged) {
      if (enters && !(located.match.element?.adrift && events.some(isPress))) return checkUnchanged(desktop, located);
      return events.some(isPress) ? checkUnderPointer(desktop, located) : null;
    }
    const drop = events.find(({ type }) => type === 'button');
    const lost = enters
      ? checkDestination(desktop, located, from ?? desktop.screen.cursor(), { dropping: false })
      : null;
    return lost ?? (drop ? checkDestination(desktop, located, drop.at, { dropping: true }) : null);
  }
}
