import type { Hwnd, MouseButton } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';

import {
  ANSWER_LIMIT_MS,
  describeWindow,
  isPress,
  notAnswering,
  type InputPort,
  type RawEvent,
  type Target,
} from '../../ports/index.js';
import { BUTTON_CODES, MODIFIER_KEYS, VK } from '../../virtual-keys.js';
import { preciseClock } from '../clock.js';
import { physically } from '../dpi.js';
import { inputStateOf, user32 } from '../libs/index.js';
import { lastScreen } from '../monitors.js';
import { answers, catchUp, hasJustAnswered, waitUntilRead } from '../windows/catch-up.js';
import { win32Windows } from '../windows/windows.js';
import { expectEcho } from '../wine/echo.js';
import { typeByKeysUnderWine } from '../wine/qt-text.js';
import { INPUT_BYTES, buttonsSwapped, encode, physicalButton, toInputs, type Input } from './encode.js';
import { layoutOf } from './keys.js';
import { capturedMouse, createObstacleCheck } from './obstacles.js';
import { asEngine } from './sending.js';

const SM_CXDOUBLECLK = 36;
const SM_CYDOUBLECLK = 37;
/** How far typing runs ahead of the program that reads it. */
const MAX_UNREAD_KEYS = 16;
/** A key press, its character and its release. */
const MESSAGES_PER_KEY = 3;

export const isDown = (virtualKey: number): boolean => user32.GetAsyncKeyState(virtualKey) < 0;
export const isButtonDown = (button: MouseButton): boolean => isDown(BUTTON_CODES[physicalButton(button)]!);
const isKeyPress = (event: RawEvent): boolean => !('at' in event) && event.down;

export function createWin32Input(): InputPort {
  const findObstacle = createObstacleCheck();
  /** The keys that a window has yet to read. They may go unread unless they are text, or meant for it: Alt+Tab is not. */
  let unread: { hwnd: Hwnd; keys: number; needed: boolean } | null = null;
  let keysCleared = false;
  let sentMs = -Infinity;

  const silent = (hwnd: Hwnd): Refusal => notAnswering(describeWindow(win32Windows, win32Windows.root(hwnd)));

  function confirm(): Refusal | null {
    const last = unread;
    unread = null;
    // A key finds its window only when it is read, so one that is still unread when the focus leaves is lost.
    const read = !last?.hwnd || waitUntilRead(last.hwnd, last.keys * MESSAGES_PER_KEY, ANSWER_LIMIT_MS);
    return read || !last.needed ? null : silent(last.hwnd);
  }

  function prepareMouse(events: readonly RawEvent[], target: Target | null): number | Refusal {
    const press = events.find(isPress);
    const refusal = confirm();
    if (refusal || !target || !press || !('at' in press)) return refusal ?? events.length;
    if (!hasJustAnswered(target.root, sentMs) && !answers(target.root, ANSWER_LIMIT_MS)) return silent(target.root);
    // A control keeps the capture until it has read the release of the click before.
    if (capturedMouse(target, press.at)) catchUp(target.root);
    return events.length;
  }

  function prepareKeys(events: readonly RawEvent[], target: Target | null): number | Refusal {
    if (!events.some(isKeyPress)) return events.length;
    const refusal = unread && unread.keys >= MAX_UNREAD_KEYS ? confirm() : null;
    if (refusal) return refusal;
    if (target && !keysCleared && !answers(target.root, ANSWER_LIMIT_MS)) return silent(target.root);
    // The focus cannot be held still, so each key that is meant for a window has a check of its own.
    let room = target ? 1 : MAX_UNREAD_KEYS;
    const next = events.findIndex((event) => isKeyPress(event) && room-- === 0);
    const ready = next < 0 ? events : events.slice(0, next);
    const foreground = unread ? 0 : user32.GetForegroundWindow() >>> 0;
    unread ??= { hwnd: foreground && (inputStateOf(foreground).focus || foreground), keys: 0, needed: target !== null };
    unread.keys += ready.filter(isKeyPress).length;
    unread.needed ||= ready.some(({ type }) => type === 'char');
    return ready.length;
  }

  return {
    prepare: (events, target) => ('at' in events[0]! ? prepareMouse : prepareKeys)(events, target),
    atomically: (step) => step(),
    refusal(target, at) {
      if (keysCleared && !at) return null;
      const refusal = findObstacle(target, at);
      keysCleared = !refusal && !at;
      return refusal;
    },
    othersModifiers(ours) {
      // Our AltGr comes with a left Ctrl, and Wine takes our right Shift for the left one.
      const explained = ours.includes(VK.RightAlt) ? [...ours, VK.LeftCtrl] : ours;
      const others = [...MODIFIER_KEYS.values()].filter((sides) => !sides.some((code) => explained.includes(code)));
      return others.flat().filter(isDown);
    },
    send(events) {
      const inputs: Input[] = [];
      let layout: number | undefined;
      const readLayout = (): number => (layout ??= layoutOf(user32.GetForegroundWindow()));
      const expand = typeByKeysUnderWine(events);
      const ends = events.map((event) => inputs.push(...expand(event).flatMap((each) => toInputs(each, readLayout))));
      const bytes = encode(inputs, lastScreen());
      const taken = asEngine(() => physically(() => user32.SendInput(inputs.length, bytes, INPUT_BYTES)));
      sentMs = preciseClock.now();
      for (const event of events) if (event.type === 'move') expectEcho(event.at);
      return ends.findLastIndex((end) => end <= taken) + 1;
    },
    confirm,
    finish: () => void ([unread, keysCleared] = [null, false]),
    isKeyDown: (code) => isDown(code & 0xff),
    isButtonDown,
    buttonsSwapped,
    doubleClick: () => ({
      timeMs: user32.GetDoubleClickTime(),
      // The metrics are the sides of a box centred on the first click.
      distancePx: Math.min(user32.GetSystemMetrics(SM_CXDOUBLECLK), user32.GetSystemMetrics(SM_CYDOUBLECLK)) >> 1,
    }),
  };
}
