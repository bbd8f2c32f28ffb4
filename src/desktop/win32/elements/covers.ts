import type { Hwnd, Point, Rect } from '../../../contract.js';
import { centreOf, intersect } from '../../../geometry.js';
import { CONTROL_ROLES } from '../../../roles.js';
import { toClient } from '../../frame.js';
import { describeNode, formatHwnd, hitOn, unlessGone, type ElementNode, type HitRegion } from '../../ports/index.js';
import { asWindowSees } from '../dpi.js';
import { user32 } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { boundsOf, findDisabled, win32Windows } from '../windows/windows.js';
import { askWindow } from './asking.js';
import { describeControl, parentsOf } from './controls.js';

const GW_HWNDPREV = 3;
const WM_NCHITTEST = 0x84;
const HTTRANSPARENT = -1;

/** Asks a window as Windows does before a click. Labels, group boxes and the body of a tab control let it through. */
function takesPress(hwnd: Hwnd, at: Point, limitMs: number): boolean {
  const [own, origin] = [toClient(readFrame(hwnd), at), new Int32Array(2)];
  origin.set([own.x, own.y]);
  asWindowSees(hwnd, () => user32.ClientToScreen(hwnd, origin));
  const lParam = (origin[1]! << 16) | (origin[0]! & 0xffff);
  return (asWindowSees(hwnd, () => askWindow(hwnd, limitMs, WM_NCHITTEST, 0, lParam)) | 0) !== HTTRANSPARENT;
}

/** The windows in `top` that lie over the screen rect `rect` of a control: its own and its ancestors' siblings, and the children of `inner`, its node. */
export function findCoveringControls(
  hwnd: Hwnd,
  top: Hwnd,
  rect: Rect,
  { inner, limitMs }: { inner?: ElementNode; limitMs: number },
): HitRegion[] {
  const rivals = inner
    ? win32Windows.children(hwnd).filter((child) => CONTROL_ROLES.includes(describeControl(child, null, limitMs).role))
    : [];
  const children = new Set(rivals);
  for (const own of hwnd === top ? [] : [hwnd, ...parentsOf(hwnd, top).slice(0, -1)])
    for (
      let front = user32.GetWindow(own, GW_HWNDPREV) >>> 0;
      front;
      front = user32.GetWindow(front, GW_HWNDPREV) >>> 0
    )
      rivals.push(front);
  return rivals.flatMap((rival) => {
    const box = user32.IsWindowVisible(rival) && findDisabled(rival) === null ? boundsOf(rival) : null;
    const part = box && intersect(box, rect);
    if (!part || !unlessGone(() => takesPress(rival, centreOf(part), limitMs))) return [];
    const named = [rival, ...win32Windows.children(rival)]
      .map((each) => describeControl(each, null, limitMs))
      .find(({ name }) => name);
    const description = !named
      ? `the control ${formatHwnd(rival)}`
      : named.key === String(rival)
        ? describeNode(named)
        : `the control that holds ${describeNode(named)}`;
    return {
      rect: part,
      hit: hitOn(describeControl(rival, children.has(rival) ? inner! : null, limitMs), description),
    };
  });
}
