import type { Hwnd } from '../../../contract.js';
import { throwIfAborted } from '../../clock.js';
import { testOf, unlessGone, type Element, type ElementNode, type ElementsPort } from '../../ports/index.js';
import { WM } from '../libs/index.js';
import { win32Windows } from '../windows/windows.js';
import { askText, askWindow } from './asking.js';
import { describeControl, parentOf, placeControl } from './controls.js';
import { menuElements } from './menus.js';

/** The handle of a control is its window. A menu item has none. */
const controlOf = ({ handle }: Element): Hwnd | null => handle as Hwnd | null;

function elementsIn(top: Hwnd, wanted: (node: ElementNode) => boolean, limitMs: number): Element[] {
  const nodes = new Map<Hwnd, ElementNode>();
  const controls = win32Windows.children(top).flatMap((hwnd) => {
    throwIfAborted();
    const node = describeControl(hwnd, nodes.get(parentOf(hwnd)) ?? null, limitMs);
    nodes.set(hwnd, node);
    return wanted(node) ? (unlessGone(() => placeControl(hwnd, top, node)) ?? []) : [];
  });
  return [...menuElements(top, limitMs).filter(wanted), ...controls];
}

function refresh(element: Element, limitMs: number): Element | null {
  const { hwnd, key, parent } = element;
  const control = controlOf(element);
  return unlessGone(() =>
    control
      ? placeControl(control, hwnd, describeControl(control, parent, limitMs))
      : (menuElements(hwnd, limitMs).find((item) => item.key === key) ?? null),
  );
}

/** Standard controls, menu bars and open menus. */
export const win32Elements: ElementsPort = {
  treeOf: (hwnd, limitMs) => ({
    find(query) {
      const wanted = testOf(query);
      askWindow(hwnd, limitMs, WM.NULL);
      const popups = win32Windows.popups(win32Windows.root(hwnd));
      return [
        ...elementsIn(hwnd, wanted, limitMs),
        ...popups.flatMap((popup) => unlessGone(() => elementsIn(popup, wanted, limitMs)) ?? []),
      ];
    },
    refresh: (element) => refresh(element, limitMs),
    hitTest: () => ({ covers: [] }),
    scrollBoxes: () => [],
    read(element) {
      const control = controlOf(element);
      const content = control && ['textbox', 'combobox'].includes(element.role) ? askText(control, limitMs) : null;
      const now = refresh(element, limitMs);
      return now && { ...now, value: content ?? now.name };
    },
  }),
  whyUnavailable: () => null,
};
