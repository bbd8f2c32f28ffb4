import type { Rect } from '../../../contract.js';
import { intersect } from '../../../geometry.js';
import { systemClock } from '../../clock.js';
import type { ElementNode } from '../../ports/index.js';
import { user32 } from '../libs/index.js';
import type { NativeWindows } from '../uia/native.js';
import { findProviders } from '../uia/providers.js';
import { win32Windows } from '../windows/windows.js';
import { clientOnScreen, describeControl, parentsOf, placeControl } from './controls.js';
import { findCoveringControls } from './covers.js';

/** `limitMs` holds for each message. */
export const createNativeWindows = (limitMs: number): NativeWindows => ({
  clock: systemClock,
  windows: win32Windows,
  providersIn: (top) => findProviders(top, limitMs),
  isShown: (hwnd) => user32.IsWindowVisible(hwnd) !== 0,
  hasMenuBar: (hwnd) => user32.GetMenu(hwnd) !== 0,
  areaOf: (hwnd, top) =>
    parentsOf(hwnd, top).reduce<Rect | null>(
      (rest, each) => rest && intersect(rest, clientOnScreen(each)),
      clientOnScreen(hwnd),
    ),
  holderOf: (hwnd, top) =>
    parentsOf(hwnd, top).reduceRight<ElementNode | null>(
      (parent, each) => describeControl(each, parent, limitMs),
      null,
    ),
  describeControl: (hwnd) => describeControl(hwnd, null, limitMs),
  placeControl: (hwnd, top) => placeControl(hwnd, top, describeControl(hwnd, null, limitMs), limitMs),
  coversOver: (hwnd, top, rect) => findCoveringControls(hwnd, top, rect, { limitMs }),
});
