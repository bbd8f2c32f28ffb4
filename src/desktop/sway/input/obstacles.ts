import type { Point } from '../../../contract.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { contains, formatPoint, samePoint } from '../../../geometry.js';
import { systemClock, waitFor } from '../../clock.js';
import { clientArea, toClient } from '../../frame.js';
import { describeWindow, inputBlocked, type Target } from '../../ports/index.js';
import { pixelOf, scaleFrame, toLogical } from '../outputs.js';
import { isNative } from '../tree.js';
import type { SwayParts } from './input.js';

const ARRIVAL_LIMIT_MS = 250;

/** Why a press at `at` would not reach the target, for reasons that sway's tree does not show. */
export function findObstacle(parts: SwayParts, { hwnd, root }: Target, at: Point): Refusal | null {
  const { tree, pointer, link, layout, xwayland } = parts;
  const { outputs } = tree.scene;
  const spot = pixelOf(toLogical(outputs, at));
  const frame = layout.frame(hwnd);
  const name = (): string => describeWindow(layout, hwnd);
  const meant = toClient(scaleFrame(outputs, frame), at);
  if (!contains(clientArea(frame), meant)) return null;
  if (!samePoint(toClient(frame, spot), meant))
    return new MousewrightError(
      'OFF_SCREEN',
      `At ${formatPoint(at)}, the ${name()} reaches onto an output of another scale. Move it onto one output.`,
    );
  // A window that is in the way is the plainer reason. Only the pointer can find the others, and it may be yet to come.
  if (!pointer.isAt(at) || layout.coverAt(hwnd, spot) !== null) return null;
  pointer.send({ type: 'move', at });
  // With a button down, input goes where that was pressed.
  if (pointer.held.size > 0) return null;

  // A full screen and X's menus lie above the panels.
  const depth = tree.view(root)?.fullscreen === false ? 'under panels' : 'under overlays';
  if (pointer.reaches(depth, at)) {
    if (isNative(root) || !xwayland) return null;
    link.sync();
    const arrived = (): boolean => samePoint(xwayland.screen.cursor(), spot);
    if (waitFor(systemClock, ARRIVAL_LIMIT_MS, arrived)) return null;
    return inputBlocked(
      `XWayland does not see the pointer in ${name()}. Its screen starts at position 0, 0, and its width is rounded down to a multiple of 8`,
    );
  }
  if (pointer.reaches('under overlays', at) || !pointer.isGrabbed(at))
    return new MousewrightError(
      'TARGET_COVERED',
      `At ${formatPoint(at)}, a panel, an overlay or another program's popup covers ${name()}. Move or close it.`,
    );
  return inputBlocked(
    'a menu is open, the screen is locked or overlaid, or a button is down. Press Escape, unlock it, or run "mousewright release"',
  );
}
