// Under Wine, a Unicode keystroke has no key for Qt. Qt takes that for the start of any of its shortcuts, and so swallows the
// character, unless a text field has the focus. A selected cell of a table, for one, gets nothing.
import type { RawEvent } from '../../ports/index.js';
import { MODIFIER_CODES, VK } from '../../virtual-keys.js';
import { layoutOf } from '../input/keys.js';
import { bind, classNameOf, user32 } from '../libs/index.js';
import { isWine } from './detect.js';

const QT_WINDOW = /^Qt\d+QWindow/;
const WITH_SHIFT = 1;
const MAPVK_VK_TO_CHAR = 2;

const layouts = isWine() ? bind('user32.dll', { VkKeyScanExW: 'w:uh' }) : null;

/** Gives the function that turns a character's press into a whole stroke of its key, where Qt needs that and the layout has the key. */
export function typeByKeysUnderWine(events: readonly RawEvent[]): (event: RawEvent) => RawEvent[] {
  const front = layouts && events.some(({ type }) => type === 'char') ? user32.GetForegroundWindow() : 0;
  const isPlain = (): boolean =>
    !(user32.GetKeyState(VK.CapsLock) & 1) &&
    !MODIFIER_CODES.some((code) => user32.GetAsyncKeyState(code) < 0) &&
    !events.some((event) => event.type === 'key' && [VK.CapsLock, ...MODIFIER_CODES].includes(event.code));
  if (!front || !QT_WINDOW.test(classNameOf(front)) || !isPlain()) return (event) => [event];
  const layout = layoutOf(front);
  return (event) => {
    const scan =
      event.type === 'char' && event.down && event.codePoint < 0x7f
        ? layouts!.VkKeyScanExW(event.codePoint, layout)
        : -1;
    const code = scan & 0xff;
    // The highest bit marks a dead key.
    if (scan < 0 || scan >> 8 > WITH_SHIFT || (user32.MapVirtualKeyExW(code, MAPVK_VK_TO_CHAR, layout) | 0) <= 0)
      return [event];
    const codes = scan >> 8 ? [VK.LeftShift, code] : [code];
    const stroke = (down: boolean): RawEvent[] => codes.map((each) => ({ type: 'key', code: each, down }));
    return [...stroke(true), ...stroke(false).reverse()];
  };
}
