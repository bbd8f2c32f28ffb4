import { MouseButton, type Point, type Rect } from '../../../contract.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { INPUT_TAG, inputBlocked, type InputPort, type RawEvent } from '../../ports/index.js';
import { BUTTON_CODES } from '../../virtual-keys.js';
import { physically } from '../dpi.js';
import { POINTER_BYTES, WHEEL_DELTA, user32 } from '../libs/index.js';
import { lastScreen } from '../monitors.js';
import { expectEcho } from './echo.js';
import { describeKey, utf16Units } from './keys.js';
import { createObstacleCheck } from './obstacles.js';

const INPUT_BYTES = POINTER_BYTES === 8 ? 40 : 28;
const INPUT_KEYBOARD = 1;
const MOUSEEVENTF = { MOVE: 0x1, WHEEL: 0x800, HWHEEL: 0x1000, VIRTUALDESK: 0x4000, ABSOLUTE: 0x8000 };
const KEYEVENTF = { EXTENDEDKEY: 0x1, KEYUP: 0x2, UNICODE: 0x4 };
const SM_SWAPBUTTON = 23;
const SM_CXDOUBLECLK = 36;
const SM_CYDOUBLECLK = 37;

/** The down flag of each physical button, in `MouseButton` order. Its up flag is the next bit. */
const BUTTON_FLAGS = [0x2, 0x20, 0x8, 0x80, 0x80];

type Input = { at: Point; flags: number; data: number } | { virtualKey: number; scanCode: number; flags: number };

const buttonsSwapped = (): boolean => user32.GetSystemMetrics(SM_SWAPBUTTON) !== 0;

/** Injected and polled buttons are physical ones, so the primary button is on the right once they are swapped. */
function physicalButton(button: MouseButton): MouseButton {
  if (button === MouseButton.Left && buttonsSwapped()) return MouseButton.Right;
  return button === MouseButton.Right && buttonsSwapped() ? MouseButton.Left : button;
}

function toInputs(event: RawEvent): Input[] {
  switch (event.type) {
    case 'move':
      return [{ at: event.at, flags: 0, data: 0 }];
    case 'button': {
      const flags = BUTTON_FLAGS[physicalButton(event.button)]! << (event.down ? 0 : 1);
      return [{ at: event.at, flags, data: Math.max(0, event.button - MouseButton.Right) }];
    }
    case 'wheel':
      // Windows counts the vertical wheel away from the user.
      return [
        { at: event.at, flags: MOUSEEVENTF.WHEEL, data: -event.notches.y * WHEEL_DELTA },
        { at: event.at, flags: MOUSEEVENTF.HWHEEL, data: event.notches.x * WHEEL_DELTA },
      ].filter(({ data }) => data !== 0);
    case 'key': {
      const { virtualKey, scanCode, extended } = describeKey(event.code);
      return [
        { virtualKey, scanCode, flags: (extended ? KEYEVENTF.EXTENDEDKEY : 0) | (event.down ? 0 : KEYEVENTF.KEYUP) },
      ];
    }
    case 'char': {
      const flags = (down: boolean): number => KEYEVENTF.UNICODE | (down ? 0 : KEYEVENTF.KEYUP);
      const unit = (scanCode: number, down: boolean): Input => ({ virtualKey: 0, scanCode, flags: flags(down) });
      const [first, second] = utf16Units(event.codePoint) as [number, number?];
      if (second === undefined) return [unit(first, event.down)];
      // Each unit needs its own key-up. Only the last of a pair stays down.
      return event.down ? [unit(first, true), unit(first, false), unit(second, true)] : [unit(second, false)];
    }
  }
}

// Aim at the pixel's centre: Windows rounds down on the way back.
const normalize = (offsetPx: number, sizePx: number): number => Math.floor(((offsetPx + 0.5) * 65536) / sizePx);

function encode(inputs: readonly Input[], screen: Rect): Buffer {
  const buffer = Buffer.alloc(inputs.length * INPUT_BYTES);

  inputs.forEach((input, i) => {
    const body = i * INPUT_BYTES + POINTER_BYTES;
    if ('at' in input) {
      buffer.writeInt32LE(normalize(input.at.x - screen.left, widthOf(screen)), body);
      buffer.writeInt32LE(normalize(input.at.y - screen.top, heightOf(screen)), body + 4);
      buffer.writeInt32LE(input.data, body + 8);
      buffer.writeUInt32LE(input.flags | MOUSEEVENTF.MOVE | MOUSEEVENTF.ABSOLUTE | MOUSEEVENTF.VIRTUALDESK, body + 12);
      buffer.writeUInt32LE(INPUT_TAG, body + 16 + POINTER_BYTES);
    } else {
      buffer.writeUInt32LE(INPUT_KEYBOARD, i * INPUT_BYTES);
      buffer.writeUInt16LE(input.virtualKey, body);
      buffer.writeUInt16LE(input.scanCode, body + 2);
      buffer.writeUInt32LE(input.flags, body + 4);
      buffer.writeUInt32LE(INPUT_TAG, body + 8 + POINTER_BYTES);
    }
  });
  return buffer;
}

/** A mouse event that neither moves nor presses. */
export function sendEmptyInput(): void {
  const buffer = Buffer.alloc(INPUT_BYTES);
  buffer.writeUInt32LE(INPUT_TAG, 16 + 2 * POINTER_BYTES);
  user32.SendInput(1, buffer, INPUT_BYTES);
}

const isDown = (virtualKey: number): boolean => user32.GetAsyncKeyState(virtualKey) < 0;

export function createWin32Input(): InputPort {
  const findObstacle = createObstacleCheck();
  let keysCleared = false;
  return {
    prepare(events, target) {
      // The focus cannot be held still, so each key that is meant for a window has a check of its own.
      const next = target ? events.findIndex((event, i) => i > 0 && !('at' in event) && event.down) : -1;
      return next < 0 ? events.length : next;
    },
    atomically: (step) => step(),
    refusal(target, at) {
      if (keysCleared && !at) return null;
      const obstacle = findObstacle(target?.root ?? (at ? 0 : user32.GetForegroundWindow() >>> 0), at);
      keysCleared = !obstacle && !at;
      return obstacle ? inputBlocked(obstacle) : null;
    },
    send(events) {
      const inputs: Input[] = [];
      const ends = events.map((event) => inputs.push(...toInputs(event)));
      const bytes = encode(inputs, lastScreen());
      const taken = physically(() => user32.SendInput(inputs.length, bytes, INPUT_BYTES));
      for (const event of events) if (event.type === 'move') expectEcho(event.at);
      return ends.findLastIndex((end) => end <= taken) + 1;
    },
    finish: () => void (keysCleared = false),
    isKeyDown: (code) => isDown(code & 0xff),
    isButtonDown: (button) => isDown(BUTTON_CODES[physicalButton(button)]!),
    buttonsSwapped,
    doubleClick: () => ({
      timeMs: user32.GetDoubleClickTime(),
      // The metrics are the sides of a box centred on the first click.
      distancePx: Math.min(user32.GetSystemMetrics(SM_CXDOUBLECLK), user32.GetSystemMetrics(SM_CYDOUBLECLK)) >> 1,
    }),
  };
}
