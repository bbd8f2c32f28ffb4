// Scrolls the pane around an element by most of its height, with no target to reach.
import { MousewrightError } from '../../errors.js';
import type { Steps } from './steps.js';
import { Wheel } from './wheel.js';

const PAGE_SHARE = 0.8;

/** `direction` is 1 for down, and -1 for up. */
export async function scrollPage(steps: Steps, direction: number): Promise<void> {
  const { action, subject } = steps;
  const wheel = new Wheel(action, subject.context.motion);
  for (let movedPx = 0, pagePx = 1; movedPx < pagePx;) {
    const pane = await action.query('findPaneAround', await steps.request(), steps.element!, direction);
    if (!pane && movedPx > 0) return;
    if (!pane)
      throw new MousewrightError(
        'UNSUPPORTED',
        'No pane around the element can be scrolled by the wheel. Press PageDown or PageUp in it.',
      );
    const { point, viewportPx } = pane;
    // Where a notch is not known, toolkits move about this far.
    const notchPx = point.notchPx ?? viewportPx ** (2 / 3);
    pagePx = PAGE_SHARE * viewportPx;
    // A control that takes the wheel may come under the pointer, so then each notch gets its own point.
    const isClear = point.clearPx === Infinity;
    const notches = await wheel.turn(point, 'y', direction * pagePx, isClear ? notchPx : undefined, 'at most');
    movedPx += isClear ? pagePx : notches * notchPx;
  }
}
