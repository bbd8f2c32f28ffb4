import type { Point } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { samePoint } from '../../../geometry.js';
import { physically } from '../dpi.js';
import { MSG_BYTES, PM_REMOVE, POINTER_BYTES, inputStateOf, isWine, readPoint, user32 } from '../libs/index.js';
import { withoutEcho } from '../wine/echo.js';

/** In the range of `WM_APP`. Nothing ever handles it. */
const STAMPED = 0xbfff;
const THREAD_MESSAGES = -1;
/** Where a `MSG` has its point: after the window, the number, two parameters and the time. */
const POINT_AT = 4 * POINTER_BYTES + 4;

/** Where the cursor is by Wine's own account, with which it stamps every message. */
function stampedCursor(): Point | null {
  const message = Buffer.alloc(MSG_BYTES);
  const take = (): boolean => user32.PeekMessageW(message, THREAD_MESSAGES, STAMPED, STAMPED, PM_REMOVE) !== 0;
  // A thread gets its queue when it first looks into it.
  take();
  if (!user32.PostMessageW(0, STAMPED, 0, 0) || !take()) return null;
  return { x: message.readInt32LE(POINT_AT), y: message.readInt32LE(POINT_AT + 4) };
}

function readCursor(expected?: Point): Point {
  const values = new Int32Array(2);
  if (!user32.GetCursorPos(values))
    throw new MousewrightError(
      'INPUT_BLOCKED',
      'The cursor cannot be read: the desktop is probably locked. Unlock it.',
    );
  const point = readPoint(values);
  if (!isWine() || (expected && samePoint(point, expected))) return point;
  // An open menu grabs X's pointer, which then stays behind. Wine reports that one once the cursor has rested for 100 ms.
  return (inputStateOf(user32.GetForegroundWindow()).inMenu && stampedCursor()) || point;
}

export const cursor = (expected?: Point): Point => withoutEcho(() => physically(() => readCursor(expected)), expected);
