// The desktop takes some keys for itself, whichever window has the focus. With those an agent could reach any program.
import { keyName, parseCombo } from '../../desktop/key-names.js';
import { MousewrightError } from '../../errors.js';
import { show } from '../../validate.js';

const ALWAYS = /Meta$|^(PrintScreen|Pause|Volume|Media|Mouse|BrowserHome|0x)|Lock$|^F(1[3-9]|2\d)$/;
const WITH_ALT = /^(Tab|Escape|Space|Backquote|F\d+)$/;

export function checkKeysStayInWindow(combo: string): void {
  const names = parseCombo(combo).map(keyName);
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const [alt, ctrl] = [has(/Alt$/), has(/Ctrl$/)];
  if (has(ALWAYS) || (alt && (ctrl || has(WITH_ALT))) || (ctrl && has(/^Escape$/)))
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `The desktop may take ${show(combo)} for itself, and keys go only to an allowed window. Use a menu instead.`,
    );
}
