import type { Hwnd } from '../../../contract.js';
import { classNameOf, extendedStyleOf, styleOf, threadOf, user32 } from '../libs/index.js';
import { pidOf } from './processes.js';

const GW_OWNER = 4;
const WS_CAPTION = 0x00c00000;
const WS_DISABLED = 0x08000000;
const WS_EX_TRANSPARENT = 0x20;
const WS_EX_NOACTIVATE = 0x08000000;
const TTM_POP = 0x041c;
const POP_LIMIT_MS = 100;

/** Menus and drop-down lists close when they are given the focus. */
const MENU_CLASSES = ['#32768', 'ComboLBox'];
const TOOLTIP_CLASS = 'tooltips_class32';
const PASSIVE_CLASSES = [TOOLTIP_CLASS, 'SysShadow', 'IME', 'MSCTFIME UI'];

/** The menus and lists of Qt and of WinForms, which may have no owner. Qt's classes' names begin with its version. */
const MENU_CLASS_PATTERN = /^(Qt\w*QWindowPopup|WindowsForms10\.Window\.20808\.)/;
/** WPF, WinUI and Chromium use these classes for other windows too. */
const POPUP_CLASS_PATTERN =
  /^(HwndWrapper\[|Xaml_WindowedPopupClass|Microsoft\.UI\.Content\.PopupWindowSiteBridge|Chrome_WidgetWin_)/;

const hasCaption = (hwnd: Hwnd): boolean => (styleOf(hwnd) & WS_CAPTION) === WS_CAPTION;
const isWpfWindow = (hwnd: Hwnd): boolean => classNameOf(hwnd).startsWith('HwndWrapper[');
const isDisabled = (hwnd: Hwnd): boolean => (styleOf(hwnd) & WS_DISABLED) !== 0;

export function isMenu(hwnd: Hwnd): boolean {
  const name = classNameOf(hwnd);
  if (MENU_CLASSES.includes(name) || MENU_CLASS_PATTERN.test(name)) return true;
  if (!POPUP_CLASS_PATTERN.test(name) || hasCaption(hwnd) || ownerOf(hwnd) === 0) return false;
  // Such a popup never takes the focus. A tooltip does not take the mouse either.
  return (extendedStyleOf(hwnd) & (WS_EX_NOACTIVATE | WS_EX_TRANSPARENT)) === WS_EX_NOACTIVATE;
}

/** WPF's `ShowDialog` gives a window no owner, and disables the other windows of its thread. */
const blocks = (hwnd: Hwnd, other: Hwnd): boolean =>
  isDisabled(other) &&
  isWpfWindow(hwnd) &&
  !isDisabled(hwnd) &&
  hasCaption(hwnd) &&
  ownerOf(hwnd) === 0 &&
  threadOf(hwnd) === threadOf(other);

/** Whether a top-level window keeps another from taking input. */
export function isModal(hwnd: Hwnd): boolean {
  if (ownerOf(hwnd) !== 0)
    return isDisabled(ownerOf(hwnd)) && !isMenu(hwnd) && !PASSIVE_CLASSES.includes(classNameOf(hwnd));
  return isWpfWindow(hwnd) && visibleWindows().some((other) => blocks(hwnd, other));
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
      (isOwned(hwnd) || (isMenu(hwnd) && threadOf(hwnd) === threadOf(root)) || blocks(hwnd, root)),
  );
}

export function dismissTip(cover: Hwnd, root: Hwnd): boolean {
  if (classNameOf(cover) !== TOOLTIP_CLASS || pidOf(cover) !== pidOf(root)) return false;
  return user32.SendMessageTimeoutW(cover, TTM_POP, 0, 0, 0, POP_LIMIT_MS, null) !== 0;
}
