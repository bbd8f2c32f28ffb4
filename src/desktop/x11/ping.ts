import { randomInt } from 'node:crypto';
import { systemClock, waitFor } from '../clock.js';
import { attributes, createHiddenWindow, hasWindowManager } from './tree.js';
import {
  CW_EVENT_MASK,
  EVENT,
  MASK,
  X,
  askWindowManager,
  getNumbers,
  sendProtocol,
  speaks,
  type Connection,
} from './wire/index.js';

const ANSWER_LIMIT_MS = 5000;
const WINDOW_MANAGER_LIMIT_MS = 20_000;

/**
 * Waits until `window` has handled the events sent to it so far.
 * A window that does not speak `_NET_WM_PING` cannot tell us, and is given `graceMs`. Returns whether it answered.
 */
export function ping(
  x: Connection,
  window: number | null,
  { graceMs, limitMs = ANSWER_LIMIT_MS }: { graceMs: number; limitMs?: number },
): boolean {
  const answers = window !== null && speaks(x, window, '_NET_WM_PING');
  const token = randomInt(1, 2 ** 31);
  let answered = false;
  const listener = (type: number, event: Buffer): void => {
    answered ||= type === EVENT.ClientMessage && event.readUInt32LE(16) === token;
  };
  x.listeners.add(listener);
  try {
    // The answer goes to whoever watches the root window's children.
    x.tell(X.SelectEvents, [x.root, CW_EVENT_MASK, MASK.StructureNotify | MASK.SubstructureNotify]);
    if (answers) sendProtocol(x, window, '_NET_WM_PING', token);
    x.sync();
    // The key just sent may have closed the window.
    const over = (): boolean => answered || (window !== null && !attributes(x, window)) || answered;
    waitFor(systemClock, answers ? limitMs : graceMs, over, () => x.readEvents(5));
    return answered;
  } finally {
    x.listeners.delete(listener);
    x.tell(X.SelectEvents, [x.root, CW_EVENT_MASK, MASK.StructureNotify]);
  }
}

/** Waits until the window manager has handled what was sent to it so far. Openbox needs 0.1 s for each change of the keymap. */
export function pingWindowManager(x: Connection): void {
  const request = '_NET_REQUEST_FRAME_EXTENTS';
  if (!hasWindowManager(x) || !getNumbers(x, x.root, '_NET_SUPPORTED').includes(x.atom(request))) return;
  // The one request that has an answer and no effect: how large a frame a window would get.
  const window = createHiddenWindow(x);
  try {
    askWindowManager(x, window, request, []);
    waitFor(systemClock, WINDOW_MANAGER_LIMIT_MS, () => getNumbers(x, window, '_NET_FRAME_EXTENTS').length > 0);
  } finally {
    x.tell(X.DestroyWindow, [window]);
  }
}
