// XWayland under a compositor that the host cannot ask, such as GNOME's or KDE's. XTEST's input stays inside XWayland,
// where it reaches X windows in X's own order. Native windows get none of it, and X does not know where they lie.
import type { Point } from '../../contract.js';
import { MousewrightError, isRefusal, type Refusal } from '../../errors.js';
import { formatPoint, samePoint } from '../../geometry.js';
import { systemClock, waitFor } from '../clock.js';
import {
  inputBlocked,
  isPress,
  unlessGone,
  type ClipboardPort,
  type Desktop,
  type InputPort,
  type RawEvent,
  type Target,
  type WindowsPort,
} from '../ports/index.js';
import { attributes, windowManagerName } from './windows/tree.js';
import { X, Z_PIXMAP, type Connection } from './wire/index.js';

const OTHER_BACKENDS = "For a native window, use the backend 'gnome', 'kwin' or 'sway', or the unchecked 'portal'";
const UNLISTED = `This is a Wayland session, where the backend 'x11' sees only XWayland's windows. Start the program as an X client, as with GDK_BACKEND=x11 or QT_QPA_PLATFORM=xcb. ${OTHER_BACKENDS}.`;

const NOTES = [
  UNLISTED,
  'Input with a window reaches that X window, even beneath a native one. Input with no window is refused unless an X window has the focus and, for a press, lies at its point.',
  'The pointer that is shown may not move. Listening hears only what goes to X windows, and the screen cannot be captured.',
];

const ARRIVAL_LIMIT_MS = 500;

/** A rootless server shows its windows among the compositor's, and so has no picture of a root window. */
export const isRootless = (x: Connection): boolean =>
  x.call(X.GetImage, [Z_PIXMAP, x.root, 0, 0, 1, 1, 0xffffffff]) === null;

const unreachable = (reason: string): Refusal =>
  inputBlocked(`this is a Wayland session, and ${reason}. For an X window, pass the window option. ${OTHER_BACKENDS}`);

/** While a native window has the focus, X's is with nothing, or with a window of the compositor's own. */
const hasFocus = (windows: WindowsPort): boolean => windows.list().includes(windows.foreground() ?? 0);

/** KWin shows X the session's clipboard only while an X window has the focus. Otherwise X has an old text, or none. */
const guardClipboard = (x: Connection, clipboard: ClipboardPort, windows: WindowsPort): ClipboardPort => ({
  ...clipboard,
  read() {
    if (hasFocus(windows) || windowManagerName(x) !== 'KWin') return clipboard.read();
    throw inputBlocked(
      'this is a Wayland session, and KWin shares its clipboard with X only while an X window has the focus. Focus one first',
    );
  },
});

function guardInput(x: Connection, { input, screen, sync }: Desktop, windows: WindowsPort): InputPort {
  /** Where this run has last sent the pointer. */
  let movedTo: Point | null = null;
  const showsAnyWindow = (): boolean =>
    windows.list().some((hwnd) => unlessGone(() => windows.state(hwnd)) === 'shown');

  function checkPoint(at: Point): Refusal | null {
    const hwnd = sync!.windowAt(at);
    const { popup, inputOnly } = (hwnd !== null && attributes(x, hwnd)) || {};
    // A menu lies above the native windows too.
    if (popup && !inputOnly) return null;
    if (hwnd === null || inputOnly) return unreachable(`no X window lies at ${formatPoint(at)}`);
    return hasFocus(windows)
      ? null
      : unreachable(`no X window has the focus, so a native window may lie at ${formatPoint(at)}`);
  }

  /** Some builds of XWayland hand XTEST's input to the compositor, and then see the pointer only once it is on an X window. */
  function checkArrival(at: Point): Refusal | null {
    if (!movedTo || !samePoint(movedTo, at)) return null;
    if (waitFor(systemClock, ARRIVAL_LIMIT_MS, () => samePoint(screen.cursor(), at))) return null;
    return inputBlocked(
      `this is a Wayland session, and XWayland does not see the pointer at ${formatPoint(at)}. A native window may lie there, or the system may be asking for consent to remote control`,
    );
  }

  function prepare(events: readonly RawEvent[], target: Target | null): number | Refusal {
    const ready = input.prepare(events, target);
    const press = events.find(isPress);
    if (isRefusal(ready) || !press || !('at' in press)) return ready;
    const refusal = target ? null : checkPoint(press.at);
    // The moves before a press go by themselves, so that their arrival can be seen.
    return (
      refusal ??
      (events[0]!.type === 'move' ? Math.min(ready, events.indexOf(press)) : (checkArrival(press.at) ?? ready))
    );
  }

  return {
    ...input,
    prepare,
    send(events) {
      movedTo = events.findLast((event) => event.type === 'move')?.at ?? movedTo;
      return input.send(events);
    },
    finish() {
      movedTo = null;
      input.finish();
    },
    refusal(target, at) {
      const refusal = input.refusal(target, at);
      if (refusal || target) return refusal;
      if (!showsAnyWindow()) return unreachable('no X window is shown');
      return at || hasFocus(windows) ? null : unreachable('no X window has the focus');
    },
  };
}

/** The X11 desktop of a rootless XWayland, which refuses what would not arrive. */
export function limitToXWindows(x: Connection, desktop: Desktop): Desktop {
  const windows = { ...desktop.windows!, unlisted: UNLISTED };
  const capture: Desktop['screen']['capture'] = (hwnd, ...rest) => {
    if (hwnd !== null) return desktop.screen.capture(hwnd, ...rest);
    throw new MousewrightError(
      'UNSUPPORTED',
      'This is a Wayland session, whose screen XWayland cannot capture. For an X window, pass the window option.',
    );
  };
  return {
    ...desktop,
    screen: { ...desktop.screen, capture },
    windows,
    notes: NOTES,
    clipboard: desktop.clipboard && guardClipboard(x, desktop.clipboard, windows),
    input: guardInput(x, desktop, windows),
  };
}
