import type { Hwnd } from '../../../contract.js';
import { throwIfAborted, waitFor } from '../../clock.js';
import { preciseClock as clock } from '../clock.js';
import { WM, kernel32, user32 } from '../libs/index.js';

const SMTO_NORMAL = 0;
const CATCH_UP_LIMIT_MS = 2000;
const PING_MS = 20;

/** A thread that is waiting for messages answers within this. */
const IDLE_ANSWER_MS = 2;
const IDLE_ANSWERS = 4;
/** A program that is never idle, such as a game, has taken an action's few messages after this many rounds. */
const MAX_ROUNDS = 12;
const GAP_MS = 3;

const CWP_SKIPINVISIBLE = 0x1;
const ERROR_ACCESS_DENIED = 5;

let lastAnswer: { hwnd: Hwnd; atMs: number } | null = null;

/** Waits until the window's thread has looked at its messages, or the window is gone. False if that takes too long. */
export function answers(hwnd: Hwnd, limitMs: number): boolean {
  const ping = (): boolean =>
    user32.SendMessageTimeoutW(hwnd, WM.NULL, 0, 0, SMTO_NORMAL, PING_MS, null) !== 0 ||
    kernel32.GetLastError() === ERROR_ACCESS_DENIED ||
    !user32.IsWindow(hwnd);
  const hasAnswered = waitFor(clock, limitMs, ping, () => {});
  lastAnswer = hasAnswered ? { hwnd, atMs: clock.now() } : null;
  return hasAnswered;
}

/** Whether the window has answered a moment ago, and after the input that was sent at `sentMs`. Asking again would tell no more. */
export const hasJustAnswered = (hwnd: Hwnd, sentMs: number): boolean =>
  lastAnswer?.hwnd === hwnd && lastAnswer.atMs > Math.max(sentMs, clock.now() - IDLE_ANSWER_MS);

/**
 * Windows does not tell whether a thread has handled its input, and a sent message overtakes that input.
 * But the thread takes some input between two pings, and answers at once only when it has none left.
 */
export function catchUp(hwnd: Hwnd, limitMs: number = CATCH_UP_LIMIT_MS): void {
  if (user32.IsHungAppWindow(hwnd) || !waitUntilRead(hwnd, MAX_ROUNDS, limitMs)) return;
  for (let round = 0, idle = 0; round < MAX_ROUNDS && idle < IDLE_ANSWERS; round++) {
    if (round > 0) waitFor(clock, GAP_MS, () => false);
    const startMs = clock.now();
    if (!answers(hwnd, limitMs)) return;
    idle = clock.now() - startMs <= IDLE_ANSWER_MS ? idle + 1 : 0;
  }
}

/** Asks for the window's corner pixel to be painted again. False if it has no such pixel of its own. */
function smudge(hwnd: Hwnd): boolean {
  const ownsCorner = user32.ChildWindowFromPointEx(hwnd, { x: 0, y: 0 }, CWP_SKIPINVISIBLE) >>> 0 === hwnd;
  return ownsCorner && !!user32.IsWindowVisible(hwnd) && !!user32.InvalidateRect(hwnd, Int32Array.of(0, 0, 1, 1), 0);
}

/**
 * Waits until the window has read that many messages, and tells whether it kept answering.
 * A thread takes a message between two pings, which bounds the wait. A thread paints only when it has no input left, so a paint ends the wait sooner.
 */
export function waitUntilRead(hwnd: Hwnd, messages: number, limitMs: number): boolean {
  const smudged = smudge(hwnd);
  for (let round = 0; round <= messages; round++) {
    if (!answers(hwnd, limitMs)) return false;
    if (smudged && !user32.GetUpdateRect(hwnd, null, 0)) break;
    throwIfAborted();
    clock.sleepUntil(clock.now() + 0.5);
  }
  return true;
}
