import type { WindowInfo } from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { show } from '../validate.js';
import type { Action } from './action.js';
import type { App, AppWindow } from './app.js';
import { chooseFile, chooseInMenuBar } from './locator/actions.js';
import { createLocator } from './locator/locator.js';
import { readQuery, wholeWindow, type WindowSource } from './locator/query.js';
import { checkLocatorWait, type LocatorContext } from './locator/search.js';
import { describeWindows, fixedWindow, type MainWindow } from './main-window.js';
import type { Program } from './program.js';
import { select, type WindowQuery } from './windows/window-query.js';
import type { WaitOptions } from './windows/windows.js';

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
