import type { Point } from '../../../contract.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { contains, formatPoint, samePoint } from '../../../geometry.js';
import { systemClock, waitFor } from '../../clock.js';
import { clientArea, toClient } from '../../frame.js';
import { describeWindow, inputBlocked, type Target } from '../../ports/index.js';
import { outputAt, pixelOf, scaleFrame, toLogical } from '../../wayland/outputs.js';
import type { SwayParts } from '../parts.js';
import { isNative } from '../tree.js';
import { hasPointer } from './hit-test.js';

const ARRIVAL_LIMIT_MS = 250;

/** Why a press at `at` would not reach the target, for reasons that sway's tree does not show. */
export function findObstacle(parts: SwayParts, { hwnd, root }: Target, at: Point): Refusal | null {
  const { tree, pointer, ipc, version, layout, xwayland } = parts;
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

  const view = tree.view(root);
  // A full screen and X's menus lie above the panels.
  const depth = view?.fullscreen === false && !version.hasSceneGraph ? 'under panels' : 'under overlays';
  const reached = pointer.reaches(depth, at);
  if (reached && (!version.hasSceneGraph || (view ? hasPointer(ipc, pointer, view) : xFollowsPointer(parts, at)))) {
    if (isNative(root) || !xwayland || xSeesPointer(parts, at)) return null;
    return inputBlocked(
      `XWayland does not see the pointer in ${name()}. Its screen starts at position 0, 0, and its width is rounded down to a multiple of 8`,
    );
  }
  if (version.untried)
    return inputBlocked(
      `the probe for what lies over ${name()} has failed, and ${version.untried}. Unless a panel, a menu or a screen locker is in the way, that is the cause`,
    );
  if (reached || pointer.reaches('under overlays', at) || !pointer.isGrabbed(at))
    return new MousewrightError(
      'TARGET_COVERED',
      `At ${formatPoint(at)}, a panel, an overlay or another program's popup covers ${name()}. Move or close it.`,
    );
  return inputBlocked(
    'a menu is open, the screen is locked or overlaid, or a button is down. Press Escape, unlock it, or run "mousewright release"',
  );
}

function xSeesPointer({ link, tree, xwayland }: SwayParts, at: Point): boolean {
  const spot = pixelOf(toLogical(tree.scene.outputs, at));
  link.sync();
  return waitFor(systemClock, ARRIVAL_LIMIT_MS, () => samePoint(xwayland!.screen.cursor(), spot));
}

/** For an X menu, on which no binding runs. XWayland's last reading may be from before an overlay came, so it has to follow a move. */
function xFollowsPointer(parts: SwayParts, at: Point): boolean {
  const { pointer, tree, xwayland } = parts;
  if (!xwayland) return false;
  const { scale } = outputAt(tree.scene.outputs, 'physical', at);
  return (
    [1, -1].some((sign) => {
      const beside = { x: at.x + sign * Math.ceil(scale), y: at.y };
      try {
        pointer.send({ type: 'move', at: beside });
        return xSeesPointer(parts, beside);
      } finally {
        pointer.send({ type: 'move', at });
      }
    }) && xSeesPointer(parts, at)
  );
}
