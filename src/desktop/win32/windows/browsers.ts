import type { Hwnd } from '../../../contract.js';
import { intersect, subtract } from '../../../geometry.js';
import { waitFor } from '../../clock.js';
import { clientArea, rectToScreen } from '../../frame.js';
import { infoOf, type WindowsPort } from '../../ports/index.js';
import { preciseClock } from '../clock.js';
import { classNameOf, extendedStyleOf, user32 } from '../libs/index.js';
import { monitorRects } from '../monitors.js';
import { enumerate } from './popups.js';

/** Chromium's classes are also those of Edge, Electron and WebView2. */
const WEB_ENGINE_CLASSES = /^(Chrome_(WidgetWin|RenderWidgetHost)|Mozilla(Window|Dialog)Class)/;

/** Whether Chromium or Firefox draws the window, or a part of it. */
export function showsWebEngine(hwnd: Hwnd): boolean {
  const children = enumerate((collect) => user32.EnumChildWindows(hwnd, collect, 0));
  return [hwnd, ...children].some((each) => WEB_ENGINE_CLASSES.test(classNameOf(each)));
}

/** Chromium hears of a change among the windows within 100 ms, and then has to draw its page. */
const REPAINT_MS = 250;
const WS_EX_TRANSPARENT = 0x20;

/** The windows that have been found wholly covered, and since when each has been in view again. */
const uncoveredAtMs = new Map<Hwnd, number | null>();

/**
 * A browser stops painting while no part of its window shows, and `PrintWindow` then gives its last picture.
 * The result is the foremost cover of such a window, or null if the window keeps painting.
 */
export function findOccluder(windows: WindowsPort, root: Hwnd): Hwnd | null {
  if (!showsWebEngine(root)) return null;
  const frame = windows.frame(root);
  const all = windows.list();
  const opaque = all
    .slice(0, Math.max(0, all.indexOf(root)))
    .filter((hwnd) => !(extendedStyleOf(hwnd) & WS_EX_TRANSPARENT));
  let shown = monitorRects().flatMap((monitor) => intersect(monitor, rectToScreen(frame, clientArea(frame))) ?? []);
  let foremost: Hwnd | null = null;
  for (const { hwnd, bounds, visible } of infoOf(windows, opaque)) {
    if (!visible || !shown.some((part) => intersect(part, bounds))) continue;
    foremost ??= hwnd;
    shown = shown.flatMap((part) => subtract(part, bounds));
  }
  if (shown.length > 0) return null;
  uncoveredAtMs.set(root, null);
  return foremost;
}

/** Waits until a browser that was wholly covered has had the time to paint. */
export function waitForRepaint(root: Hwnd): void {
  if (!uncoveredAtMs.has(root)) return;
  const sinceMs = uncoveredAtMs.get(root) ?? preciseClock.now();
  uncoveredAtMs.set(root, sinceMs);
  waitFor(preciseClock, sinceMs + REPAINT_MS - preciseClock.now(), () => false);
  uncoveredAtMs.delete(root);
}
