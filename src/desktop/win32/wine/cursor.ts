import type { Point } from '../../../contract.js';
import { inputStateOf, MSG_BYTES, PM_REMOVE, POINTER_BYTES, user32 } from '../libs/index.js';
import { isWine } from './detect.js';

/** In the range of `WM_APP`. Nothing ever handles it. */
const STAMPED = 0xbfff;
const THREAD_MESSAGES = -1;
/** Where a `MSG` has its point: after the window, the number, two parameters and the time. */
const POINT_AT = 4 * POINTER_BYTES + 4;

/**
 * An open menu grabs X's pointer, which then stays behind, and Wine reports that pointer once the cursor has rested for
 * 100 ms. This gives the cursor by Wine's own account, with which it stamps every message. Null where that is not needed.
 */
export function cursorInWineMenu(): Point | null {
  if (!isWine() || !inputStateOf(user32.GetForegroundWindow()).inMenu) return null;
  const message = Buffer.alloc(MSG_BYTES);
  const take = (): boolean => user32.PeekMessageW(message, THREAD_MESSAGES, STAMPED, STAMPED, PM_REMOVE) !== 0;
  // A thread gets its message queue at its first peek.
  take();
  if (!user32.PostMessageW(0, STAMPED, 0, 0) || !take()) return null;
  return { x: message.readInt32LE(POINT_AT), y: message.readInt32LE(POINT_AT + 4) };
}
