import type { Hwnd, Rect, Size } from '../contract.js';
import { describeWindow, type WindowInfo } from '../desktop/desktop.js';
import { MousewrightError } from '../errors.js';
import { formatRect, formatSize, heightOf, rectAt, sameSize, topLeft, widthOf } from '../geometry.js';
import type { Action } from '../host/action.js';
import { activate, showWindow } from './aim.js';
import { checkFocus } from './checks.js';

const RESIZE_LIMIT_MS = 1000;

/** Asks for new bounds, and tells whether the window came to fit in time. */
async function resize(action: Action, hwnd: Hwnd, bounds: Rect, fits: (info: WindowInfo) => boolean): Promise<boolean> {
  const { windows } = action.stage.desktop;
  await action.race(windows.caughtUp(windows.root(hwnd)));
  windows.setBounds(hwnd, bounds);
  return action.waitFor(() => fits(windows.info(hwnd)), RESIZE_LIMIT_MS);
}

export async function setBounds(action: Action, hwnd: Hwnd, bounds: Rect): Promise<void> {
  const { windows } = action.stage.desktop;
  // A scaled window's edges fall on its own pixels.
  const slackPx = Math.ceil((await showWindow(action, hwnd)).frame.scale) - 1;
  const edges = ['left', 'top', 'right', 'bottom'] as const;
  if (
    await resize(action, hwnd, bounds, (info) =>
      edges.every((edge) => Math.abs(info.bounds[edge] - bounds[edge]) <= slackPx),
    )
  )
    return;
  throw new MousewrightError(
    'SIZE_MISMATCH',
    `The ${describeWindow(windows, hwnd)} took ${formatRect(windows.info(hwnd).bounds)}, not ${formatRect(bounds)}. It has limits of its own.`,
  );
}

export async function setClientSize(action: Action, hwnd: Hwnd, size: Size): Promise<void> {
  const { windows } = action.stage.desktop;
  const { scale } = (await showWindow(action, hwnd)).frame;
  // The borders can change with the size, as when a menu bar wraps or a maximised window is let down.
  for (let tries = 0; tries < 3; tries++) {
    const { bounds, clientSize } = windows.info(hwnd);
    if (sameSize(clientSize, size)) return;
    const outer = {
      width: widthOf(bounds) + Math.round((size.width - clientSize.width) * scale),
      height: heightOf(bounds) + Math.round((size.height - clientSize.height) * scale),
    };
    if (!(await resize(action, hwnd, rectAt(topLeft(bounds), outer), (info) => !sameSize(info.clientSize, clientSize))))
      break;
  }
  const { clientSize } = windows.info(hwnd);
  if (sameSize(clientSize, size)) return;
  throw new MousewrightError(
    'SIZE_MISMATCH',
    `The ${describeWindow(windows, hwnd)} took a client size of ${formatSize(clientSize)}, not ${formatSize(size)}. It has limits of its own.`,
  );
}

export async function focus(action: Action, hwnd: Hwnd): Promise<void> {
  const { desktop } = action.stage;
  const { target } = await showWindow(action, hwnd);
  await activate(action, target.root);
  checkFocus(desktop, target);
}
