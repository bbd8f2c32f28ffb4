import type { Rect } from '../../../contract.js';
import { readText, user32 } from '../libs/index.js';

export const MF_BYPOSITION = 0x400;

/** `rect` is on the screen, as the window sees it. */
export interface MenuItem {
  readonly label: string;
  readonly rect: Rect | null;
  readonly enabled: boolean;
  readonly checked?: boolean;
}

export function labelsOf(menu: number): string[] {
  return Array.from({ length: Math.max(0, user32.GetMenuItemCount(menu)) }, (_, i) =>
    readText((buffer, capacity) => user32.GetMenuStringW(menu, i, buffer, capacity, MF_BYPOSITION)),
  );
}
