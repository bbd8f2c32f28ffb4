// An app is a program, not its first window. That can be a splash screen or a first-run dialog, which goes.
import type { Hwnd } from '../contract.js';
import { formatHwnd, type WindowInfo } from '../desktop/ports/index.js';
import { listMainWindows, nameIfOpen } from '../engine/queries.js';
import { MousewrightError, orNull } from '../errors.js';
import { show } from '../validate.js';
import type { Action, HostContext } from './action.js';
import type { WindowSource } from './locator/query.js';
import { WindowReplaced } from './locator/waits.js';
import type { Program } from './program.js';
import { checkOwner } from './window-owner.js';
import { select, type WindowQuery } from './windows/window-query.js';

const POLL_MS = 50;
/** A program that crashes can start one of these, whose window must not get the input that was meant for the program. */
const CRASH_REPORTERS = /^(drkonqi|crashreporter|werfault)/i;

export const describeWindows = (windows: readonly WindowInfo[]): string =>
  windows.map(({ hwnd, title }) => `${show(title)} (${formatHwnd(hwnd)})`).join(', ') || 'no window';

/** The window that an app's locators search. */
export class MainWindow implements WindowSource {
  constructor(
    private readonly context: HostContext,
    private readonly program: Program,
    private readonly query: WindowQuery,
    private current: WindowInfo,
  ) {}

  get hwnd(): Hwnd {
    return this.current.hwnd;
  }

  /** The window as it is now, if the program has just one to take the place of one that has gone. */
  read(): WindowInfo {
    const { desktop, engine } = this.context;
    if (!engine.flag.closed)
      orNull(() => nameIfOpen(desktop, this.hwnd, this.current.pid) ?? this.takeOnlyOne(listMainWindows(desktop)));
    return this.current;
  }

  /** Waits for the next window while the program lives. An action that has pressed stays with its window. */
  readonly follow = async (action: Action): Promise<void> => {
    while (!action.pressed && !(await action.query('nameIfOpen', this.hwnd, this.current.pid))) {
      const rivals = this.takeOnlyOne(await action.query('listMainWindows'));
      if (rivals.length > 1)
        throw new WindowReplaced(
          `The window ${describeWindows([this.current])} has closed, and its program now shows ${describeWindows(rivals)}. Choose one with app.waitForWindow.`,
        );
      if (rivals.length === 1) return;
      if (action.leftMs === 0 || this.program.whyEnded()) return checkOwner(action, this.hwnd, this.current.pid);
      await action.race(this.context.desktop.clock.delay(Math.min(POLL_MS, action.leftMs)));
    }
  };

  /** Gives the program's windows that could be its main one. */
  private takeOnlyOne(all: readonly WindowInfo[]): WindowInfo[] {
    const isCrashReporter = ({ pid, processName }: WindowInfo): boolean =>
      pid !== this.current.pid && CRASH_REPORTERS.test(processName ?? '');
    const own = this.program.own(all).filter((each) => !isCrashReporter(each));
    const asked = select(own, this.query);
    const rivals = asked.length > 0 ? asked : own;
    if (rivals.length === 1) this.current = rivals[0]!;
    return rivals;
  }
}

/** One of a program's windows, which no other takes the place of. */
export const fixedWindow = (program: Program, window: WindowInfo): WindowSource => ({
  hwnd: window.hwnd,
  async follow(action) {
    if (action.pressed || (await action.query('nameIfOpen', window.hwnd, window.pid))) return;
    const others = describeWindows(program.own(await action.query('listWindows')));
    throw new MousewrightError(
      'WINDOW_GONE',
      `The window ${describeWindows([window])} has closed. Its program now shows ${others}.`,
    );
  },
});
