// A plugin of one's own: it moves along a shallow arc, in the time that Fitts' law gives.
import { MouseButton, dragEnds, fittsTimeMs, minimumJerk, pickPoint } from 'mousewright/plugin';

const FRAME_MS = 8;
const HOLD_MS = 40;
/** The height of the arc, as a share of its length. */
const RISE = 0.08;

function arc(from, to, { widthPx = 24, rise = RISE } = {}) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const durationMs = fittsTimeMs(Math.hypot(dx, dy), widthPx);
  const count = Math.ceil(durationMs / FRAME_MS);
  return Array.from({ length: count }, (_, i) => {
    const share = minimumJerk((i + 1) / count);
    const side = 4 * rise * share * (1 - share);
    const [x, y] = [from.x + dx * share + dy * side, from.y + dy * share - dx * side];
    return { x: Math.round(x), y: Math.round(y), t: (durationMs * (i + 1)) / count };
  });
}

const moves = (path) => path.map((sample) => ({ type: 'move', ...sample }));

export default ({ toScreen, cursor, random, play }) => ({
  planPath: (from, to, { dragging }) => arc(from, to, dragging ? { rise: 0 } : {}),

  async MouseClick(hwnd, rect, button, clicks) {
    const widthPx = Math.min(rect.right - rect.left, rect.bottom - rect.top) + 1;
    const steps = moves(arc(cursor(), toScreen(hwnd, pickPoint(rect, random)), { widthPx }));
    for (let i = 0; i < clicks; i++)
      steps.push({ type: 'down', button }, { type: 'up', button, t: steps.at(-1).t + HOLD_MS });
    await play(steps);
    return 1;
  },

  async MouseClickDrag(hwnd, rect) {
    const { from, to } = dragEnds(rect);
    await play([...moves(arc(cursor(), toScreen(hwnd, from))), { type: 'down', button: MouseButton.Left }]);
    await play([...moves(arc(cursor(), toScreen(hwnd, to), { rise: 0 })), { type: 'up', button: MouseButton.Left }]);
    return 1;
  },
});
