import type { Hwnd } from '../../contract.js';
import { systemClock, waitFor } from '../clock.js';
import { WM, user32 } from './libs/index.js';

const SMTO_ABORTIFHUNG = 0x2;
const ANSWER_LIMIT_MS = 1000;
const PING_MS = 20;

/** A thread that is waiting for messages answers within this. */
const IDLE_ANSWER_MS = 2;
const IDLE_ANSWERS = 4;
/** A program that is never idle, such as a game, has taken an action's few messages after this many rounds. */
const MAX_ROUNDS = 12;
const GAP_MS = 3;

/** Waits until the window's thread has looked at its messages. False if it is gone or hung. */
function ping(hwnd: Hwnd): boolean {
  let answered = false;
  waitFor(systemClock, ANSWER_LIMIT_MS, () => {
    answered = user32.SendMessageTimeoutW(hwnd, WM.NULL, 0, 0, SMTO_ABORTIFHUNG, PING_MS, null) !== 0;
    return answered || !user32.IsWindow(hwnd);
  });
  return answered;
}

/**
 * Windows does not tell whether a thread has handled its input, and a sent message overtakes that input.
 * But the thread takes some input between two pings, and answers at once only when it has none left.
 */
export function catchUp(hwnd: Hwnd): void {
  for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < IDLE_ANSWERS; round++) {
    if (round > 0) waitFor(systemClock, GAP_MS, () => false);
    const startMs = systemClock.now();
    if (!ping(hwnd)) return;
    idle = systemClock.now() - startMs <= IDLE_ANSWER_MS ? idle + 1 : 0;
  }
}
