import type { Hwnd, Rect } from '../../contract.js';
import { heightOf, widthOf } from '../../geometry.js';
import { unlessGone } from '../ports/index.js';
import { attributes, claimedPid, createHiddenWindow, family, geometry } from './tree.js';
import { X, getNumbers, type Connection } from './wire/index.js';

const ALREADY_GRABBED = 1;
const ASYNCHRONOUS = 1;
const MENU_TYPES = ['MENU', 'POPUP_MENU', 'DROPDOWN_MENU', 'COMBO'].map((name) => `_NET_WM_WINDOW_TYPE_${name}`);

export type GrabFinder = (root: Hwnd, device: 'pointer' | 'keyboard') => Hwnd | null;

/**
 * The server tells that a device is grabbed, but not by whom, and a target may well hold the grab itself.
 * So a grab is put down to another program only if that shows a menu, or fills a monitor as a screen locker does.
 */
export function createGrabFinder(x: Connection, monitors: () => Rect[]): GrabFinder {
  // A grab on an unmapped window always fails, so nobody notices it, but "already grabbed" is the first reason given.
  const unmapped = createHiddenWindow(x);
  const tryGrab = {
    pointer: (): Buffer | null => x.call(X.GrabPointer, [0, unmapped, 0, ASYNCHRONOUS, ASYNCHRONOUS, 0, 0, 0]),
    keyboard: (): Buffer | null => x.call(X.GrabKeyboard, [0, unmapped, 0, ASYNCHRONOUS, ASYNCHRONOUS]),
  };

  function takesInput(window: Hwnd): boolean {
    const shown = attributes(x, window);
    if (!shown?.viewable || !shown.popup || shown.inputOnly) return false;
    const types = getNumbers(x, window, '_NET_WM_WINDOW_TYPE');
    if (MENU_TYPES.some((type) => types.includes(x.atom(type)))) return true;
    const size = unlessGone(() => geometry(x, window));
    return size !== null && monitors().some((rect) => size.width >= widthOf(rect) && size.height >= heightOf(rect));
  }

  function sameProgram(a: Hwnd, b: Hwnd): boolean {
    const [pid, otherPid] = [a, b].map((window) => claimedPid(x, window));
    return x.clientOf(a) === x.clientOf(b) || (pid !== null && pid === otherPid);
  }

  return (root, device) => {
    if (tryGrab[device]()?.[1] !== ALREADY_GRABBED) return null;
    const front = family(x, x.root)!.children.findLast(takesInput);
    return front === undefined || sameProgram(front, root) ? null : front;
  };
}
