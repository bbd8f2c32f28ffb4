import { MouseButton, type Hwnd, type Point } from '../../../contract.js';
import { waitFor } from '../../clock.js';
import { preciseClock } from '../clock.js';
import { windowGone, type BackgroundPort, type RawEvent } from '../../ports/index.js';
import { MODIFIER_KEYS, VK, type Modifier } from '../../virtual-keys.js';
import { asWindowSees } from '../dpi.js';
import { BUTTON_MESSAGES, POINTER_BYTES, WHEEL_DELTA, WM, kernel32, readPoint, user32 } from '../libs/index.js';
import { describeKey, layoutOf, utf16Units } from './keys.js';

/** The MK_ flag of each `MouseButton`. */
const BUTTON_FLAGS = [0x1, 0x10, 0x2, 0x20, 0x40];
const MK_SHIFT = 0x4;
const MK_CONTROL = 0x8;
const GCL_STYLE = -26;
const CS_DBLCLKS = 0x8;
const ERROR_NOT_ENOUGH_QUOTA = 1816;
const FULL_QUEUE_LIMIT_MS = 2000;

type Message = [message: number, wParam: number, lParam: number];

const words = (low: number, high: number): number => ((high << 16) | (low & 0xffff)) >>> 0;
const packPoint = ({ x, y }: Point): number => words(x, y);

function holds(held: readonly RawEvent[], modifier: Modifier): boolean {
  return held.some((event) => event.type === 'key' && MODIFIER_KEYS.get(modifier)!.includes(event.code));
}

function mouseFlags(held: readonly RawEvent[]): number {
  const keys = (holds(held, 'Shift') ? MK_SHIFT : 0) | (holds(held, 'Ctrl') ? MK_CONTROL : 0);
  return held.reduce((flags, event) => (event.type === 'button' ? flags | BUTTON_FLAGS[event.button]! : flags), keys);
}

function keyMessage(hwnd: Hwnd, event: Extract<RawEvent, { type: 'key' }>, held: readonly RawEvent[]): Message {
  const { virtualKey, scanCode, extended } = describeKey(event.code, layoutOf(hwnd));
  const others = held.filter((other) => other.type !== 'key' || other.code !== event.code);
  const after = event.down ? [...others, event] : others;
  const alt = holds(after, 'Alt');
  const system = ((alt || holds([event], 'Alt')) && !holds(after, 'Ctrl')) || event.code === VK.F10;
  const wasDown = !event.down || others.length < held.length;
  // Bits 0-15 repeat count, 16-23 scan code, 24 extended, 29 Alt is down, 30 was down, 31 goes up.
  const lParam = 1 | (scanCode << 16) | (+extended << 24) | (+alt << 29) | (+wasDown << 30) | (+!event.down << 31);
  // Messages name Shift, Ctrl and Alt without their side.
  const sideless =
    virtualKey >= VK.LeftShift && virtualKey <= VK.RightAlt
      ? VK.Shift + ((virtualKey - VK.LeftShift) >> 1)
      : virtualKey;
  return [(system ? WM.SYSKEYDOWN : WM.KEYDOWN) + (event.down ? 0 : 1), sideless, lParam >>> 0];
}

function toMessages(hwnd: Hwnd, event: RawEvent, held: readonly RawEvent[]): Message[] {
  const flags = mouseFlags(held);
  switch (event.type) {
    case 'move':
      return [[WM.MOUSEMOVE, flags, packPoint(event.at)]];
    case 'button': {
      const own = BUTTON_FLAGS[event.button]!;
      const double = (event.count ?? 1) % 2 === 0 && (user32.GetClassLongW(hwnd, GCL_STYLE) & CS_DBLCLKS) !== 0;
      const message = BUTTON_MESSAGES[event.button]! + (event.down ? (double ? 2 : 0) : 1);
      const wParam = words(event.down ? flags | own : flags & ~own, Math.max(0, event.button - MouseButton.Right));
      return [[message, wParam, packPoint(event.at)]];
    }
    case 'wheel': {
      // Wheel messages alone carry screen coordinates.
      const point = Int32Array.of(event.at.x, event.at.y);
      asWindowSees(hwnd, () => user32.ClientToScreen(hwnd, point));
      const turn = (message: number, notches: number): Message[] =>
        notches === 0 ? [] : [[message, words(flags, notches * WHEEL_DELTA), packPoint(readPoint(point))]];
      return [...turn(WM.MOUSEWHEEL, -event.notches.y), ...turn(WM.MOUSEHWHEEL, event.notches.x)];
    }
    case 'key':
      return [keyMessage(hwnd, event, held)];
    case 'char':
      return event.down ? utf16Units(event.codePoint).map((unit) => [WM.CHAR, unit, 1]) : [];
  }
}

/** The window's own DPI context keeps Windows from rescaling the points of mouse messages. */
function post(hwnd: Hwnd, message: number, wParam: number | bigint, lParam: number | bigint): boolean {
  let posted = false;
  // A queue holds 10,000 messages. Give a full one time to drain.
  waitFor(preciseClock, FULL_QUEUE_LIMIT_MS, () =>
    asWindowSees(hwnd, () => {
      posted = user32.PostMessageW(hwnd, message, wParam, lParam) !== 0;
      return posted || kernel32.GetLastError() !== ERROR_NOT_ENOUGH_QUOTA;
    }),
  );
  if (!posted && !user32.IsWindow(hwnd)) throw windowGone(hwnd);
  return posted;
}

export const win32Background: BackgroundPort = {
  post: (hwnd, event, held) => toMessages(hwnd, event, held).every((message) => post(hwnd, ...message)),
  postMessage: (hwnd, message, wParam, lParam) =>
    post(hwnd, message, BigInt.asIntN(POINTER_BYTES * 8, wParam), BigInt.asIntN(POINTER_BYTES * 8, lParam)),
};
