import type { Hwnd } from '../contract.js';
import type { WindowInfo } from '../desktop/ports/index.js';
import type { ActionOptions } from './input/channel.js';
import type { MenuPath } from './locator/actions.js';
import type { Locator, RelativeQuery } from './locator/locator.js';
import type { WindowQuery } from './windows/window-query.js';
import type { WaitOptions } from './windows/windows.js';

export interface CloseOptions extends ActionOptions {
  /** How long a program that shows no sign of work gets to end. Default 3,000. */
  timeoutMs?: number;
  /** How long one that is still working gets. Default: `timeoutMs` if that is given, else 15,000. */
  graceMs?: number;
}

/** A window of a program that the host has started, with its menus and dialogs. */
export interface AppWindow {
  readonly hwnd: Hwnd;
  locate(query: RelativeQuery): Locator;
  /** What the window shows, with its open menus and dialogs, in Playwright's YAML form. */
  ariaSnapshot(options?: WaitOptions): Promise<string>;
  /** Walks the menu bar, and clicks the path's last item. An ending of dots or a shortcut may be left out of a name. */
  chooseMenuItem(path: MenuPath, options?: WaitOptions): Promise<void>;
  /** Gives a path to the file dialog that is open, and resolves once the dialog has taken it. */
  chooseFile(path: string | URL, options?: WaitOptions): Promise<void>;
}

/** A program that the host has started. When its window goes, `hwnd` and the locators follow to its main window. */
export interface App extends AppWindow, AsyncDisposable {
  /** The process that owns the window, which can be a descendant of the one that was started. */
  readonly pid: number;
  /** The program's top-level windows, front first. */
  windows(): WindowInfo[];
  /** The first of them that matches, once there is one. */
  waitForWindow(query?: WindowQuery, options?: WaitOptions): Promise<AppWindow>;
  /** Lets the program finish with the last input, asks its windows to close, and ends the processes that are left. `forced` tells whether any was. */
  close(options?: CloseOptions): Promise<{ forced: boolean }>;
}
