import type { Hwnd } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { describeWindow, inputBlocked, menuIsOpen, unlessGone } from '../../ports/index.js';
import type { Device } from '../windows/grab-probe.js';
import { sameProgram } from '../windows/owners.js';
import { isMenu, unmanagedWindows } from '../windows/popups.js';
import { geometry } from '../windows/tree.js';
import type { X11Parts } from './parts.js';

/**
 * Who a grab is put down to, when that keeps input from `root`. A target may well hold the grab itself, so it takes
 * an open menu, or a window of another program that fills a monitor as a screen locker does.
 */
export function blameGrab({ x, windows, screen }: X11Parts, root: Hwnd, device: Device): Refusal | null {
  function fillsMonitor(window: Hwnd): boolean {
    const size = unlessGone(() => geometry(x, window));
    return !!size && screen.monitorRects().some((rect) => size.width >= widthOf(rect) && size.height >= heightOf(rect));
  }
  const shown = unmanagedWindows(x);
  const front = shown.find((window) => sameProgram(x, window, root) || isMenu(x, window) || fillsMonitor(window));
  if (front === undefined) return null;
  const name = describeWindow(windows, front);
  if (!sameProgram(x, front, root))
    return inputBlocked(`another program has grabbed the ${device}, for ${name}. Close its menu, or unlock the screen`);
  // Keys work a program's own menu, and its menus pass presses on to each other.
  return device === 'keyboard' || shown.includes(root) ? null : menuIsOpen(name);
}
