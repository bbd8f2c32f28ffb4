import type { Hwnd } from '../contract.js';
import type { WindowInfo } from '../desktop/ports/index.js';
import { MousewrightError, type Refusal } from '../errors.js';
import { show } from '../validate.js';
import type { Action } from './action.js';
import type { App, AppWindow } from './app.js';
import { chooseFile, chooseInMenuBar } from './locator/actions.js';
import { ariaSnapshot } from './locator/aria-snapshot.js';
import { createLocator, subjectOf, type Locator, type RelativeQuery } from './locator/locator.js';
import { readQuery, wholeWindow, type WindowSource } from './locator/query.js';
import { checkLocatorWait, type LocatorContext, type Subject } from './locator/search.js';
import { describeWindows, fixedWindow, type MainWindow } from './main-window.js';
import type { Program } from './program.js';
import { select, type WindowQuery } from './windows/window-query.js';
import type { WaitOptions } from './windows/windows.js';

function methodsOf(subject: Subject, window: WindowSource): Omit<AppWindow, 'hwnd'> {
  return {
    locate: (query) => createLocator(subject.context, readQuery(window, query)),
    ariaSnapshot: (options = {}) => ariaSnapshot(subject, options),
    chooseMenuItem: (path, options = {}) => chooseInMenuBar(subject, path, options),
    chooseFile: (path, options = {}) => chooseFile(subject, path, options),
  };
}

const windowSubjects = new WeakMap<object, Subject>();

/** The parts behind an app or a window, for `expect` and the tools. */
export const windowSubjectOf = (window: unknown): Subject | undefined => windowSubjects.get(window as object);

/** Gives `own` the calls of a window. */
function withMethods<T extends Pick<AppWindow, 'hwnd'>>(
  own: T,
  context: LocatorContext,
  window: WindowSource,
): T & AppWindow {
  const subject = { context, source: wholeWindow(window), isWindow: true };
  windowSubjects.set(own, subject);
  return Object.assign(own, methodsOf(subject, window));
}

/** The same calls for any window, whether or not the host has started its program. */
export function windowOf(host: { locate(hwnd: Hwnd, query: RelativeQuery): Locator }, hwnd: Hwnd): AppWindow {
  const { context } = subjectOf(host.locate(hwnd, { role: 'generic' }))!;
  return withMethods({ hwnd }, context, { hwnd });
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
    return withMethods({ hwnd: found.hwnd }, context, fixedWindow(program, found));
  }

  const app = {
    get hwnd(): Hwnd {
      return main.read().hwnd;
    },
    get pid(): number {
      return main.read().pid!;
    },
    windows: (): WindowInfo[] => program.windows(),
    waitForWindow,
    close,
    [Symbol.asyncDispose]: async (): Promise<void> => void (await app.close()),
  };
  return withMethods(app, context, main);
}
