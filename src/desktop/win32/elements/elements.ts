import { isDeepStrictEqual } from 'node:util';
import type { Hwnd } from '../../../contract.js';
import { throwIfAborted } from '../../clock.js';
import { unlessGone, type Element, type ElementsPort, type Named } from '../../ports/index.js';
import { WM } from '../libs/index.js';
import { win32Windows } from '../windows/windows.js';
import { askText, askWindow } from './asking.js';
import { describeControl, placeControl } from './controls.js';
import { menuElements } from './menus.js';

type Handle = { readonly control: Hwnd } | { readonly label: string };

function elementsIn(top: Hwnd, wanted: (element: Named) => boolean, limitMs: number): Element[] {
  const controls = win32Windows.children(top).flatMap((hwnd) => {
    throwIfAborted();
    const named = describeControl(hwnd, limitMs);
    return wanted(named) ? (unlessGone(() => placeControl(hwnd, top, named)) ?? []) : [];
  });
  return [...menuElements(top, limitMs).filter(wanted), ...controls];
}

/** Standard controls, menu bars and open menus. */
export const win32Elements: ElementsPort = {
  find(hwnd, wanted, limitMs) {
    askWindow(hwnd, limitMs, WM.NULL);
    const popups = win32Windows.popups(win32Windows.root(hwnd));
    return [
      ...elementsIn(hwnd, wanted, limitMs),
      ...popups.flatMap((popup) => unlessGone(() => elementsIn(popup, wanted, limitMs)) ?? []),
    ];
  },

  refresh: (_hwnd, { hwnd, handle, place }, limitMs) =>
    unlessGone(() => {
      const own = handle as Handle;
      if ('control' in own) return placeControl(own.control, hwnd, describeControl(own.control, limitMs));
      const alike = menuElements(hwnd, limitMs).filter((item) => isDeepStrictEqual(item.handle, own));
      return alike.find((item) => isDeepStrictEqual(item.place, place)) ?? alike[0] ?? null;
    }),

  text({ handle, role, name }, limitMs) {
    const own = handle as Handle;
    if (!('control' in own)) return name;
    const text =
      role === 'textbox' || role === 'combobox'
        ? askText(own.control, limitMs)
        : describeControl(own.control, limitMs).name;
    return win32Windows.exists(own.control) ? text : null;
  },

  whyUnavailable: () => null,
};
