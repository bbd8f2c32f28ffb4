import type { Stroke } from '../../desktop/ports/index.js';
import { VK } from '../../desktop/virtual-keys.js';
import { MousewrightError } from '../../errors.js';
import { checkString, formatCodePoint } from '../../validate.js';

const KEY_OF_CONTROL = new Map<number, number>([
  [0x08, VK.Backspace],
  [0x09, VK.Tab],
  [0x0a, VK.Enter],
  [0x0d, VK.Enter],
  [0x1b, VK.Escape],
  [0x7f, VK.Backspace],
]);

/** Checks that every character can be typed, and makes each line ending one newline. */
export function checkText(name: string, value: unknown): string {
  const text = checkString(name, value);
  for (const match of text.matchAll(/[\p{Cc}\p{Cs}]/gu)) {
    const codePoint = match[0].codePointAt(0)!;
    if (KEY_OF_CONTROL.has(codePoint)) continue;
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `${name} has ${formatCodePoint(codePoint)} at index ${match.index}, which no keyboard types. Remove it.`,
    );
  }
  return text.replaceAll('\r\n', '\n');
}

/** Half a keystroke of a character. Newline, tab, backspace and escape are keys. */
export function characterEvent(codePoint: number, down: boolean, { posted }: { posted: boolean }): Stroke {
  const code = KEY_OF_CONTROL.get(codePoint);
  if (code === undefined) return { type: 'char', codePoint, down };
  // A posted key's character would join the queue behind the text posted after it. These codes are their characters.
  return posted ? { type: 'char', codePoint: code, down } : { type: 'key', code, down };
}
