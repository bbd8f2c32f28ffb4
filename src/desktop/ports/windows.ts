import type { Hwnd, Point, Rect, Size } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import type { Frame } from '../frame.js';

export interface WindowInfo {
  readonly hwnd: Hwnd;
  readonly title: string;
  readonly className: string;
  /** Null where the window does not say, or belongs to another machine. */
  readonly pid: number | null;
  /** The program's file name, or `''` if unknown. */
  readonly processName: string;
  /** The outer edges, in screen coordinates. */
  readonly bounds: Rect;
  /** In the window's own pixels. */
  readonly clientSize: Size;
  readonly minimized: boolean;
  /** False while it is hidden, minimised or on another workspace. A covered window is visible. */
  readonly visible: boolean;
  /** False while it takes no input, as behind a modal dialog. */
  readonly enabled: boolean;
}

export type WindowState = 'shown' | 'minimized' | 'on another workspace' | 'hidden';

/** Unless noted, a method throws `WINDOW_GONE` for a window that does not exist. */
export interface WindowsPort {
  /** Where some of the screen's windows are never listed: sentences that say which, and what to do. */
  readonly unlisted?: string;
  /** The top-level windows that are not hidden, front first. */
  list(): Hwnd[];
  /** All descendants. */
  children(hwnd: Hwnd): Hwnd[];
  /** The open menus, lists and dialogs of a top-level window, front first. */
  popups(root: Hwnd): Hwnd[];
  /** Never throws `WINDOW_GONE`. */
  exists(hwnd: Hwnd): boolean;
  info(hwnd: Hwnd): WindowInfo;
  /** Only where the next program can get a closed window's id: the process that has the window now, if that is known. */
  ownerOf?(hwnd: Hwnd): number | null;
  frame(hwnd: Hwnd): Frame;
  /** The top-level window that holds `hwnd`, or is it. */
  root(hwnd: Hwnd): Hwnd;
  state(hwnd: Hwnd): WindowState;
  isEnabled(hwnd: Hwnd): boolean;
  /** Whether the window is a menu or a drop-down list, which can close when the pointer leaves. */
  isMenu(root: Hwnd): boolean;
  /** Where a window draws its own shadow: the width of that on each side of its client area. */
  shadowOf?(root: Hwnd): Record<keyof Rect, number>;
  /** Only where a native Wayland window's menus are listed: the corner and the size of a window's surface, which takes in its shadow. */
  surfaceOf?(root: Hwnd): Point & Size;
  /** On X11: whether a window manager that follows EWMH is running. */
  hasManager?(): boolean;
  /** Whether the window only shows that its program is starting. */
  isSplash?(root: Hwnd): boolean;
  /** On X11: whether no window manager handles it, as none does a menu or a tooltip. */
  bypassesManager?(root: Hwnd): boolean;
  /** If `cover` is a tooltip of `root`'s program, gets the tooltip out of the way and returns true. */
  dismissTip(cover: Hwnd, root: Hwnd): boolean;
  /** The window that would get a press at `point`, unless that is `hwnd` or its descendant. A drop passes through the drag's icon. */
  coverAt(hwnd: Hwnd, point: Point, input?: 'press' | 'drop'): Hwnd | null;
  /** The top-level window that gets the keyboard. */
  foreground(): Hwnd | null;
  /** Asks for a top-level window to be brought into view, raised and focused. False if the focus will not follow. */
  activate(root: Hwnd): boolean;
  /** Waits until the window has probably handled the input sent so far, or is gone, or seems hung. */
  catchUp(root: Hwnd): void;
  /** What keeps a window from taking new bounds, other than its own limits: the end of a sentence, such as "is tiled". */
  whyFixed(hwnd: Hwnd): string | null;
  /** Asks for the normal state and new outer edges; they may come later, or never. */
  setBounds(hwnd: Hwnd, bounds: Rect): void;
  close(root: Hwnd): void;
  kill(root: Hwnd): void;
}

export const formatHwnd = (hwnd: Hwnd): string => `0x${hwnd.toString(16)}`;

export function windowGone(hwnd: Hwnd): MousewrightError {
  return new MousewrightError('WINDOW_GONE', `Window ${formatHwnd(hwnd)} does not exist. Find the window again.`);
}

/** The end of an error's message, where a window that was not found may be one that is never listed. */
export const unlistedHint = (windows: WindowsPort | undefined): string =>
  windows?.unlisted ? ` ${windows.unlisted}` : '';

/** Runs `read`, giving null if it met a window that has closed. */
export function unlessGone<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof MousewrightError && error.code === 'WINDOW_GONE') return null;
    throw error;
  }
}

/** The facts about each of these windows that still exists. */
export const infoOf = (windows: WindowsPort, hwnds: readonly Hwnd[]): WindowInfo[] =>
  hwnds.flatMap((hwnd) => unlessGone(() => windows.info(hwnd)) ?? []);

/** A window as messages name it. */
export function describeWindow(windows: WindowsPort, hwnd: Hwnd): string {
  const [info] = infoOf(windows, [hwnd]);
  const name = info?.title || info?.className;
  return `window ${formatHwnd(hwnd)}${name ? ` ${JSON.stringify(name.slice(0, 80))}` : ''}`;
}
