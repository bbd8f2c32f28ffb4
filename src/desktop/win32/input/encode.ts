import { MouseButton, type Point, type Rect } from '../../../contract.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { INPUT_TAG, type RawEvent } from '../../ports/index.js';
import { POINTER_BYTES, WHEEL_DELTA, user32 } from '../libs/index.js';
import { describeKey, utf16Units } from './keys.js';

export const INPUT_BYTES = POINTER_BYTES === 8 ? 40 : 28;
const INPUT_KEYBOARD = 1;
const MOUSEEVENTF = { MOVE: 0x1, WHEEL: 0x800, HWHEEL: 0x1000, VIRTUALDESK: 0x4000, ABSOLUTE: 0x8000 };
const KEYEVENTF = { EXTENDEDKEY: 0x1, KEYUP: 0x2, UNICODE: 0x4 };
const SM_SWAPBUTTON = 23;

/** The down flag of each physical button, in `MouseButton` order. Its up flag is the next bit. */
const BUTTON_FLAGS = [0x2, 0x20, 0x8, 0x80, 0x80];

export type Input =
  { at: Point; flags: number; data: number } | { virtualKey: number; scanCode: number; flags: number };

export const buttonsSwapped = (): boolean => user32.GetSystemMetrics(SM_SWAPBUTTON) !== 0;

/** Injected and polled buttons are physical ones, so the primary button is on the right once they are swapped. */
export function physicalButton(button: MouseButton): MouseButton {
  if (button === MouseButton.Left && buttonsSwapped()) return MouseButton.Right;
  return button === MouseButton.Right && buttonsSwapped() ? MouseButton.Left : button;
}

export function toInputs(event: RawEvent, layout: () => number): Input[] {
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
      const { virtualKey, scanCode, extended } = describeKey(event.code, layout());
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

export function encode(inputs: readonly Input[], screen: Rect): Buffer {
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
