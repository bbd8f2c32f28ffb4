import type { Hwnd } from '../../contract.js';
import { waitFor } from '../clock.js';
import { FRAME_MS, IDLE_FRAMES, type SyncPort } from '../ports/index.js';
import { preciseClock } from './clock.js';
import { physically } from './dpi.js';
import { classNameOf, inputStateOf, user32 } from './libs/index.js';
import { showsWebEngine } from './windows/browsers.js';
import { catchUp, waitUntilRead } from './windows/catch-up.js';

const GA_ROOT = 2;
/** A move, and the presses and releases of a double click. */
const CLICK_MESSAGES = 5;
/** The classes of the window that holds the mouse during OLE's drag and drop, on Windows and under Wine. */
const DRAG_TRACKERS = ['CLIPBRDWNDCLASS', 'WineDragDropTracker32'];

export const win32Sync: SyncPort = {
  windowAt: ({ x, y }) =>
    user32.GetAncestor(
      physically(() => user32.WindowFromPoint({ x, y })),
      GA_ROOT,
    ) >>> 0 || null,
  waitUntilRead: (root, limitMs) => void waitUntilRead(root, CLICK_MESSAGES, limitMs),
  waitUntilIdle(root, limitMs) {
    catchUp(root, limitMs);
    // Windows does not tell what a browser's other processes are doing, but they report back to this window's thread.
    for (let frame = 0; frame < IDLE_FRAMES && showsWebEngine(root); frame++) {
      waitFor(preciseClock, FRAME_MS, () => false);
      catchUp(root, limitMs / IDLE_FRAMES);
    }
  },
  watchForDrag: () => (source: Hwnd) =>
    showsWebEngine(source) || DRAG_TRACKERS.includes(classNameOf(inputStateOf(source).capture)),
};
