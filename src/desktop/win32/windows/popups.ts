import type { Hwnd } from '../../../contract.js';
import { classNameOf, threadOf, user32 } from '../libs/index.js';
import { pidOf } from './processes.js';

const GW_OWNER = 4;
const TTM_POP = 0x041c;
const POP_LIMIT_MS = 100;

/** Menus and drop-down lists close when they are given the focus. */
const MENU_CLASSES = ['#32768', 'ComboLBox'];
const TOOLTIP_CLASS = 'tooltips_class32';
const PASSIVE_CLASSES = [TOOLTIP_CLASS, 'SysShadow', 'IME', 'MSCTFIME UI'];

/** Qt's menus and lists, which have no owner. Its classes' names begin with its version. */
const QT_POPUP_CLASS = /^Qt\w*QWindowPopup/;

export function isMenu(hwnd: Hwnd): boolean {
  const name = classNameOf(hwnd);
  return MENU_CLASSES.includes(name) || QT_POPUP_CLASS.test(name);
}

export const ownerOf = (hwnd: Hwnd): Hwnd => user32.GetWindow(hwnd, GW_OWNER) >>> 0;

export function enumerate(call: (collect: (hwnd: number) => number) => unknown): Hwnd[] {
  const found: Hwnd[] = [];
  call((hwnd) => found.push(hwnd >>> 0));
  return found;
}

/** Front first. */
export const visibleWindows = (): Hwnd[] =>
  enumerate((collect) => user32.EnumWindows(collect, 0)).filter((hwnd) => user32.IsWindowVisible(hwnd));

export function popupsOf(root: Hwnd): Hwnd[] {
  const isOwned = (hwnd: Hwnd): boolean => hwnd !== 0 && (ownerOf(hwnd) === root || isOwned(ownerOf(hwnd)));
  return visibleWindows().filter(
    (hwnd) =>
      hwnd !== root &&
      !PASSIVE_CLASSES.includes(classNameOf(hwnd)) &&
      (isOwned(hwnd) || (isMenu(hwnd) && threadOf(hwnd) === threadOf(root))),
  );
}

export function dismissTip(cover: Hwnd, root: Hwnd): boolean {
  if (classNameOf(cover) !== TOOLTIP_CLASS || pidOf(cover) !== pidOf(root)) return false;
  return user32.SendMessageTimeoutW(cover, TTM_POP, 0, 0, 0, POP_LIMIT_MS, null) !== 0;
}
