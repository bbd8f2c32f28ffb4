import type { Rect } from '../../contract.js';
import { throwIfAborted } from '../../desktop/clock.js';
import { formatHwnd, type Desktop } from '../../desktop/ports/index.js';
import { MousewrightError } from '../../errors.js';
import type { Image } from '../../formats/pictures/image.js';
import { formatRect, shift, topLeft } from '../../geometry.js';
import { searchPicture } from '../../vision/find.js';
import { PAUSE_MS } from '../../vision/scan.js';
import { hides, type WindowScreenshot } from './screenshots.js';
import { describeSelector, type Selector } from './selector.js';

/** A search may do this much work however late it is, so that `timeoutMs: 0` works on a busy machine. */
const GRANTED_WORK_MS = 60;

/** The client rects in which a pane shows the picture. It throws `TIMEOUT` after `deadlineMs`, and `AMBIGUOUS` if they are too many. */
export function findInPane(
  { clock }: Desktop,
  selector: Selector & { picture: Image },
  pane: WindowScreenshot,
  deadlineMs: number,
): Rect[] {
  const toClient = (rect: Rect): Rect => shift(rect, topLeft(pane.area));
  const isSeen = (rect: Rect): boolean => !hides(pane, toClient(rect));
  const window = formatHwnd(pane.target.hwnd);

  function pause(workMs: number): void {
    throwIfAborted();
    clock.spend?.(PAUSE_MS);
    if (workMs <= GRANTED_WORK_MS || clock.now() <= deadlineMs) return;
    throw new MousewrightError(
      'TIMEOUT',
      `The search for ${describeSelector(selector)} in window ${window} has not ended in time: too many places are like it. Lower the tolerance, narrow the search with within, or raise timeoutMs.`,
    );
  }

  const counts = selector.nth === null && !selector.listsAll ? isSeen : undefined;
  const { places, complete } = searchPicture(pane.image, selector.picture, {
    tolerance: selector.tolerance,
    pause,
    counts,
  });
  const rects = places.filter(isSeen).map(toClient);
  if (complete) return rects;
  throw new MousewrightError(
    'AMBIGUOUS',
    `Window ${window} shows ${describeSelector(selector)} at least twice: ${rects.map(formatRect).join(', ')}. Take in something distinct, lower the tolerance, or narrow the search with within.`,
  );
}
