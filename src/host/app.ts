import type { Hwnd } from '../contract.js';
import type { WindowInfo } from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { show } from '../validate.js';
import type { Action } from './action.js';
import type { ActionOptions } from './input/channel.js';
import { chooseFile, chooseInMenuBar, type MenuPath } from './locator/actions.js';
import { createLocator, type Locator, type RelativeQuery } from './locator/locator.js';
import { readQuery, wholeWindow, type WindowSource } from './locator/query.js';
import { checkLocatorWait, type LocatorContext } from './locator/search.js';
import { describeWindows, fixedWindow, type MainWindow } from './main-window.js';
import type { Program } from './program.js';
import { select, type WindowQuery } from './windows/window-query.js';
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

function methodsOf(context: LocatorContext, window: WindowSource): Omit<AppWindow, 'hwnd'> {
  const subject = { context, source: wholeWindow(window) };
  return {
    locate: (query) => createLocator(context, readQuery(window, query)),
    chooseMenuItem: (path, options = {}) => chooseInMenuBar(subject, path, options),
    chooseFile: (path, options = {}) => chooseFile(subject, path, options),
  };
}

export function createApp(context: LocatorContext, program: Program, main: MainWindow, close: App['close']): App {
  async function waitForWindow(query: WindowQuery = {}, options: WaitOptions = {}): Promise<AppWindow> {
    const { timeoutMs, signal } = checkLocatorWait(context, options);
    select([], query);
    async function attempt(action: Action): Promise<WindowInfo | Refusal> {
      const own = program.own(await action.query('listWindows'));
      if (own.length === 0 && program.whyEnded())
        throw new MousewrightError('WINDOW_GONE', `The program has ended.${program.describeOutput()}`);
      const missing = `No window of the program matched ${show(query)} within ${timeoutMs} ms.`;
      return select(own, query)[0] ?? new MousewrightError('TIMEOUT', `${missing} It shows ${describeWindows(own)}.`);
    }
    const request = { name: 'app.waitForWindow', hwnd: null, signal };
    const found = await context.queue.wait(request, attempt, { timeoutMs, waitsFor: ['TIMEOUT'] });
    return { hwnd: found.hwnd, ...methodsOf(context, fixedWindow(program, found)) };
  }

  const app: App = {
    get hwnd() {
      return main.read().hwnd;
    },
    get pid() {
      return main.read().pid!;
    },
    ...methodsOf(context, main),
    windows: () => program.windows(),
    waitForWindow,
    close,
    [Symbol.asyncDispose]: async () => void (await app.close()),
  };
  return app;
}
