import { MouseButton } from '../../contract.js';
import { keyName } from '../../desktop/key-names.js';
import type { Desktop } from '../../desktop/ports/index.js';
import { VK } from '../../desktop/virtual-keys.js';
import { desktopFor } from '../../host/open.js';
import type { Args } from './command.js';
import { desktopOptions } from './host-flags.js';

/** Opens the desktop without a host: these commands have to work while another process holds the lock. */
export async function withDesktop<T>(args: Args, use: (desktop: Desktop) => T): Promise<T> {
  const desktop = await desktopFor(desktopOptions(args));
  try {
    return use(desktop);
  } finally {
    desktop.close();
  }
}

// Windows reports the codes of Shift, Ctrl and Alt beside those of their sides.
const KEY_CODES = Array.from({ length: 0xff - VK.Backspace }, (_, i) => VK.Backspace + i).filter(
  (code) => code < VK.Shift || code > VK.Alt,
);

/** The buttons and keys that are down, whoever holds them. */
export function whatIsDown({ input }: Desktop): { buttons: MouseButton[]; codes: number[]; names: string[] } {
  const buttons = Object.entries(MouseButton).filter(([, button]) => input.isButtonDown(button));
  const codes = KEY_CODES.filter((code) => input.isKeyDown(code));
  return {
    buttons: buttons.map(([, button]) => button),
    codes,
    names: [...buttons.map(([name]) => `Mouse${name}`), ...codes.map(keyName)],
  };
}
