import { setImmediate as nextTick } from 'node:timers/promises';
import type { Hwnd, Rect, Size } from '../../contract.js';
import { describeWindow, unlessGone, type Desktop, type WindowInfo } from '../../desktop/desktop.js';
import { focus, setBounds, setClientSize } from '../../engine/window-changes.js';
import { MousewrightError } from '../../errors.js';
import {
  MAX_WAIT_MS,
  checkHwnd,
  checkInteger,
  checkNumber,
  checkObject,
  checkOptions,
  checkRect,
  checkSignal,
  invalid,
  show,
} from '../../validate.js';
import type { Action } from '../action.js';
import type { ActionOptions } from '../input/channel.js';
import { aborted, type ActionQueue } from '../queue.js';
import { matcher, type WindowQuery } from './window-query.js';

export interface WaitOptions extends ActionOptions {
  /** Default 10,000. */
  timeoutMs?: number;
}

/** Reading is immediate. Changing a window is an action, which waits its turn. */
export interface Windows {
  /** The top-level windows that are shown or minimised, front first. */
  list(): WindowInfo[];
  /** Those of `list` that match, exact titles first. */
  find(query: WindowQuery): WindowInfo[];
  /** The first match, once there is one. */
  waitFor(query: WindowQuery, options?: WaitOptions): Promise<WindowInfo>;
  get(hwnd: Hwnd | bigint): WindowInfo;
  /** All descendants. */
  children(hwnd: Hwnd | bigint): WindowInfo[];
  foreground(): WindowInfo | null;
  isOpen(hwnd: Hwnd | bigint): boolean;
  focus(hwnd: Hwnd | bigint, options?: ActionOptions): Promise<void>;
  /** Sets the outer edges, in screen coordinates. */
  setBounds(hwnd: Hwnd | bigint, bounds: Rect, options?: ActionOptions): Promise<void>;
  setClientSize(hwnd: Hwnd | bigint, size: Size, options?: ActionOptions): Promise<void>;
  /** Asks the window to close, and resolves once it has. */
  close(hwnd: Hwnd | bigint, options?: WaitOptions): Promise<void>;
  /** Ends the window's process at once. */
  kill(hwnd: Hwnd | bigint, options?: WaitOptions): Promise<void>;
}

const POLL_MS = 20;
const MAX_SIDE_PX = 32767;

function checkWait(options: WaitOptions): { timeoutMs: number; signal: AbortSignal | undefined } {
  const { timeoutMs = 10_000, signal } = checkOptions('options', options, ['timeoutMs', 'signal']);
  return { timeoutMs: checkNumber('timeoutMs', timeoutMs, 0, MAX_WAIT_MS), signal: checkSignal(signal) };
}

/** `live` gives the desktop while the host is open. */
export function createWindows(queue: ActionQueue, live: () => Desktop): Windows {
  const describe = (hwnds: Hwnd[]): WindowInfo[] =>
    hwnds.flatMap((hwnd) => unlessGone(() => live().windows.info(hwnd)) ?? []);
  const list = (): WindowInfo[] => describe(live().windows.list());

  function find(query: WindowQuery): WindowInfo[] {
    const exact = (info: WindowInfo): number => Number(info.title === query.title);
    return list()
      .filter(matcher(query))
      .sort((a, b) => exact(b) - exact(a));
  }

  /** Waits outside the queue, so that other actions go on: one of them may be what is waited for. */
  async function waitUntil<T>(
    probe: () => T,
    options: WaitOptions,
    failure: (timeoutMs: number) => string,
  ): Promise<NonNullable<T>> {
    const { timeoutMs, signal } = checkWait(options);
    const { clock } = live();
    for (const deadlineMs = clock.now() + timeoutMs; ;) {
      if (signal?.aborted) throw aborted(signal);
      const found = probe();
      if (found) return found;
      if (clock.now() >= deadlineMs) throw new MousewrightError('TIMEOUT', failure(timeoutMs));
      // Virtual time passes at once, but other code has to get its turn all the same.
      await clock.delay(POLL_MS);
      await nextTick();
    }
  }

  async function act(
    name: string,
    window: unknown,
    options: ActionOptions,
    body: (action: Action, hwnd: Hwnd) => Promise<void>,
  ): Promise<void> {
    const hwnd = checkHwnd('hwnd', window);
    const signal = checkSignal(checkOptions('options', options, ['signal']).signal);
    return queue.run({ name: `windows.${name}`, hwnd, signal }, (action) => body(action, hwnd));
  }

  async function end(how: 'close' | 'kill', window: unknown, options: WaitOptions): Promise<void> {
    let root: Hwnd = 0;
    await act(how, window, { signal: checkWait(options).signal }, async ({ stage: { desktop } }, hwnd) => {
      root = desktop.windows.root(hwnd);
      if (how === 'kill' && desktop.windows.info(root).pid === process.pid)
        throw invalid('hwnd', hwnd, 'a window of another process, not of this one');
      desktop.windows[how](root);
    });
    const gone = (): boolean => (unlessGone(() => live().windows.state(root)) ?? 'hidden') === 'hidden';
    await waitUntil(
      gone,
      options,
      (ms) => `The ${describeWindow(live().windows, root)} is still open after ${ms} ms. It may be asking a question.`,
    );
  }

  return {
    list,
    find,
    waitFor: (query, options = {}) =>
      waitUntil(
        () => find(query)[0],
        options,
        (ms) => `No window matched ${show(query)} within ${ms} ms. "mousewright windows" lists them.`,
      ),
    get: (hwnd) => live().windows.info(checkHwnd('hwnd', hwnd)),
    children: (hwnd) => describe(live().windows.children(checkHwnd('hwnd', hwnd))),
    foreground: () => describe([live().windows.foreground() ?? []].flat())[0] ?? null,
    isOpen: (hwnd) => live().windows.exists(checkHwnd('hwnd', hwnd)),
    focus: (hwnd, options = {}) => act('focus', hwnd, options, focus),
    async setBounds(window, rect, options = {}) {
      const bounds = checkRect('bounds', rect);
      for (const [edge, value] of Object.entries(bounds))
        checkInteger(`bounds.${edge}`, value, -MAX_SIDE_PX, MAX_SIDE_PX);
      return act('setBounds', window, options, (action, hwnd) => setBounds(action, hwnd, bounds));
    },
    async setClientSize(window, wanted, options = {}) {
      const { width, height } = checkObject('size', wanted, 'a size { width, height }');
      const size = {
        width: checkInteger('size.width', width, 1, MAX_SIDE_PX),
        height: checkInteger('size.height', height, 1, MAX_SIDE_PX),
      };
      return act('setClientSize', window, options, (action, hwnd) => setClientSize(action, hwnd, size));
    },
    close: (hwnd, options = {}) => end('close', hwnd, options),
    kill: (hwnd, options = {}) => end('kill', hwnd, options),
  };
}
