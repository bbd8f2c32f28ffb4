import type { Hwnd, Rect, Size } from '../contract.js';
import { waitFor } from '../desktop/clock.js';
import { describeWindow, need, type Desktop, type WindowInfo, type WindowsPort } from '../desktop/ports/index.js';
import { MousewrightError, isRefusal, type Refusal } from '../errors.js';
import { RECT_FIELDS } from '../formats/maps/table-map-builder.js';
import { formatRect, formatSize, heightOf, rectAt, sameSize, shift, sizeOf, topLeft, widthOf } from '../geometry.js';
import { invalid } from '../validate.js';
import { checkFocus } from './checks.js';
import { activate, showWindow } from './raise.js';
import type { Turn } from './turn.js';

const RESIZE_LIMIT_MS = 1000;

/** Asks for new bounds, and tells whether the window came to fit in time. */
function resize(desktop: Desktop, hwnd: Hwnd, bounds: Rect, fits: (info: WindowInfo) => boolean): boolean {
  const windows = need(desktop, 'windows');
  windows.catchUp(windows.root(hwnd));
  windows.setBounds(hwnd, bounds);
  return waitFor(desktop.clock, RESIZE_LIMIT_MS, () => fits(windows.info(hwnd)));
}

function mismatch(windows: WindowsPort, hwnd: Hwnd, took: string, wanted: string): Refusal {
  const cause = windows.whyFixed(hwnd) ?? 'has limits of its own';
  return new MousewrightError(
    'SIZE_MISMATCH',
    `The ${describeWindow(windows, hwnd)} took ${took}, not ${wanted}. It ${cause}.`,
  );
}

function setBounds({ desktop }: Turn, hwnd: Hwnd, bounds: Rect): Refusal | null {
  const windows = need(desktop, 'windows');
  const placed = showWindow(desktop, hwnd);
  if (isRefusal(placed)) return placed;
  // A scaled window's edges fall on its own pixels.
  const slackPx = Math.ceil(placed.frame.scale) - 1;
  const fits = (info: WindowInfo): boolean =>
    RECT_FIELDS.every((edge) => Math.abs(info.bounds[edge] - bounds[edge]) <= slackPx);
  if (resize(desktop, hwnd, bounds, fits)) return null;
  // A window that was leaving another state may have missed the request, and some managers count from other edges.
  if (!windows.whyFixed(hwnd)) {
    const got = windows.info(hwnd).bounds;
    const off = sameSize(sizeOf(got), sizeOf(bounds)) ? { x: bounds.left - got.left, y: bounds.top - got.top } : null;
    if (resize(desktop, hwnd, bounds, fits) || (off && resize(desktop, hwnd, shift(bounds, off), fits))) return null;
    if (off) resize(desktop, hwnd, bounds, () => true);
  }
  return mismatch(windows, hwnd, formatRect(windows.info(hwnd).bounds), formatRect(bounds));
}

function setClientSize({ desktop }: Turn, hwnd: Hwnd, size: Size): Refusal | null {
  const windows = need(desktop, 'windows');
  const placed = showWindow(desktop, hwnd);
  if (isRefusal(placed)) return placed;
  const { scale } = placed.frame;
  // The borders can change with the size, as when a menu bar wraps or a maximised window is let down.
  for (let tries = 0; tries < 3; tries++) {
    const { bounds, clientSize } = windows.info(hwnd);
    if (sameSize(clientSize, size)) return null;
    const outer = {
      width: widthOf(bounds) + Math.round((size.width - clientSize.width) * scale),
      height: heightOf(bounds) + Math.round((size.height - clientSize.height) * scale),
    };
    if (!resize(desktop, hwnd, rectAt(topLeft(bounds), outer), (info) => !sameSize(info.clientSize, clientSize))) break;
  }
  const { clientSize } = windows.info(hwnd);
  if (sameSize(clientSize, size)) return null;
  return mismatch(windows, hwnd, `a client size of ${formatSize(clientSize)}`, formatSize(size));
}

function focus({ desktop }: Turn, hwnd: Hwnd): Refusal | null {
  const placed = showWindow(desktop, hwnd);
  if (isRefusal(placed)) return placed;
  activate(desktop, placed.target.root);
  return checkFocus(need(desktop, 'windows'), placed.target);
}

const REST_LIMIT_MS = 500;

/** Gives the top-level window that was asked to go. */
function dismiss({ desktop }: Turn, how: 'close' | 'kill', hwnd: Hwnd): Hwnd | Refusal {
  const windows = need(desktop, 'windows');
  const root = windows.root(hwnd);
  if (how === 'kill' && windows.info(root).pid === process.pid)
    return invalid('hwnd', hwnd, 'a window of another process, not of this one');
  // A program that is still saving what the last click asked for can ignore a request to close.
  if (how === 'close') desktop.sync?.waitUntilAtRest?.(root, REST_LIMIT_MS);
  windows[how](root);
  return root;
}

export const WINDOW_CHANGES = { setBounds, setClientSize, focus, dismiss };
