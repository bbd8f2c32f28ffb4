import type { Hwnd, Rect } from '../../../contract.js';
import { intersect } from '../../../geometry.js';
import { clientArea } from '../../frame.js';
import type { Element } from '../../ports/index.js';
import { asWindowSees } from '../dpi.js';
import { classNameOf, inputStateOf, readRect, styleOf, user32, WS_CHILD } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { findDisabled } from '../windows/windows.js';
import { recogniseItems } from '../wine/menus.js';
import { askWindow, plainLabel } from './asking.js';
import { labelsOf, MF_BYPOSITION, type MenuItem } from './menu-items.js';

const MN_GETHMENU = 0x01e1;
const MF_GRAYED_OR_DISABLED = 0x3;
const MF_CHECKED = 0x8;
const MENU_CLASS = '#32768';

function readMenu(hwnd: Hwnd, menu: number): MenuItem[] {
  return labelsOf(menu).map((label, i) => {
    const values = new Int32Array(4);
    const rect = user32.GetMenuItemRect(hwnd, menu, i, values) && values[2]! > values[0]! ? readRect(values) : null;
    const bits = user32.GetMenuState(menu, i, MF_BYPOSITION);
    return { label, rect, enabled: (bits & MF_GRAYED_OR_DISABLED) === 0, checked: (bits & MF_CHECKED) !== 0 };
  });
}

function toClientRect(hwnd: Hwnd, { left, top, right, bottom }: Rect): Rect {
  const corners = Int32Array.of(left, top, right + 1, bottom + 1);
  user32.MapWindowPoints(0, hwnd, corners, 2);
  return readRect(corners);
}

/** An item of a menu that has closed. The menu itself lives on, and keeps the item's check mark. */
export function readClosedItem(element: Element, { menu, index }: { menu: number; index: number }): Element | null {
  if (plainLabel(labelsOf(menu)[index] ?? '') !== element.name) return null;
  const checked = (user32.GetMenuState(menu, index, MF_BYPOSITION) & MF_CHECKED) !== 0;
  return { ...element, bounds: 'hidden', states: { ...element.states, checked } };
}

/** The items of a window's menu bar, or of the open menu that it is. */
export function menuElements(hwnd: Hwnd, limitMs: number): Element[] {
  const isPopup = classNameOf(hwnd) === MENU_CLASS;
  const menu = isPopup ? askWindow(hwnd, limitMs, MN_GETHMENU) : styleOf(hwnd) & WS_CHILD ? 0 : user32.GetMenu(hwnd);
  if (!menu) return [];
  const isInActiveBar = !isPopup && inputStateOf(hwnd).inMenu;
  return asWindowSees(hwnd, () => {
    const unreadable = user32.GetMenuItemCount(menu) < 0;
    const items = unreadable ? recogniseItems(hwnd, { isPopup }) : readMenu(isPopup ? 0 : hwnd, menu);
    return items.flatMap(({ label, rect, enabled, checked }, i): Element[] => {
      const name = plainLabel(label);
      const own = rect && toClientRect(hwnd, rect);
      const bounds = own
        ? ((isPopup ? intersect(own, clientArea(readFrame(hwnd))) : own) ?? 'scrolled out of view')
        : 'hidden';
      const states = {
        enabled: enabled && findDisabled(hwnd) === null,
        password: false,
        checked: isPopup ? checked : undefined,
      };
      const key = `${hwnd} ${label} ${items.slice(0, i).filter((other) => other.label === label).length}`;
      const unknown = isPopup && checked === undefined ? (['checked'] as const) : undefined;
      return name
        ? [
            {
              key,
              parent: null,
              role: 'menuitem',
              name,
              hwnd,
              bounds,
              states,
              unknown,
              traits: { isInActiveBar },
              handle: { menu, index: i },
            },
          ]
        : [];
    });
  });
}
