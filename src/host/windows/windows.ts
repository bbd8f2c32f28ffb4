import type { Hwnd, Point, Rect, Size } from '../../contract.js';
import { toClient, toScreen } from '../../desktop/frame.js';
import {
  infoOf,
  unlistedHint,
  need,
  type Desktop,
  type WindowInfo,
  type WindowsPort,
} from '../../desktop/ports/index.js';
import { listWindows } from '../../engine/queries.js';
import { MousewrightError, type Refusal } from '../../errors.js';
import { delay } from '../../timers.js';
import {
  MAX_SIDE_PX,
  MAX_WAIT_MS,
  checkHwnd,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPoint,
  checkRect,
  checkSignal,
  checkSize,
  show,
} from '../../validate.js';
import { DEFAULT_TIMEOUT_MS, type Action } from '../action.js';
import type { ActionOptions } from '../input/channel.js';
import type { ActionQueue } from '../queue.js';
import { select, type WindowQuery } from './window-query.js';

export interface WaitOptions extends ActionOptions {
  /** Default 10,000. */
  timeoutMs?: number;
}

/** Reading is immediate. Changing a window is an action, which waits its turn. */
export interface Windows {
  /** The top-level windows that are shown, minimised or on another workspace, front first. */
  list(): WindowInfo[];
  /** Those of `list` that match, exact titles first. */
  find(query: WindowQuery): WindowInfo[];
  /** The first match, once there is one. */
  waitFor(query: WindowQuery, options?: WaitOptions): Promise<WindowInfo>;
  get(hwnd: Hwnd | bigint): WindowInfo;
  /** All descendants. */
  children(hwnd: Hwnd | bigint): WindowInfo[];
  /** The window's open menus, lists and dialogs, front first. Each is a window to click in. */
  popups(hwnd: Hwnd | bigint): WindowInfo[];
  foreground(): WindowInfo | null;
  /** A client point on the screen. */
  toScreen(hwnd: Hwnd | bigint, point: Point): Point;
  /** A screen point in the window's client coordinates. */
  toClient(hwnd: Hwnd | bigint, point: Point): Point;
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

export function checkWait(options: WaitOptions): { timeoutMs: number; signal: AbortSignal | undefined } {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, signal } = checkOptions('options', options, ['timeoutMs', 'signal']);
  return { timeoutMs: checkNumber('timeoutMs', timeoutMs, 0, MAX_WAIT_MS), signal: checkSignal(signal) };
}

/** `live` gives the desktop while the host is open. */
export function createWindows(queue: ActionQueue, live: () => Desktop): Windows {
  const port = (): WindowsPort => need(live(), 'windows');
  const list = (): WindowInfo[] => listWindows(live());

  /** Until `probe` gives anything but the words for a timeout. */
  async function waitUntil<T>(
    name: string,
    options: WaitOptions,
    probe: (action: Action, timeoutMs: number) => Promise<T | string>,
  ): Promise<T> {
    const { timeoutMs, signal } = checkWait(options);
    const attempt = async (action: Action): Promise<T | Refusal> => {
      const found = await probe(action, timeoutMs);
      return typeof found === 'string' ? new MousewrightError('TIMEOUT', found) : found;
    };
    return queue.wait({ name: `windows.${name}`, hwnd: null, signal }, attempt, { timeoutMs, waitsFor: ['TIMEOUT'] });
  }

  async function act<T>(
    name: string,
    window: unknown,
    options: ActionOptions,
    attempt: (action: Action, hwnd: Hwnd) => Promise<T | Refusal>,
  ): Promise<T> {
    const hwnd = checkHwnd('hwnd', window);
    const signal = checkSignal(checkOptions('options', options, ['signal']).signal);
    return queue.run({ name: `windows.${name}`, hwnd, signal }, (action) => attempt(action, hwnd));
  }

  async function end(how: 'close' | 'kill', window: unknown, options: WaitOptions): Promise<void> {
    const { signal } = checkWait(options);
    const root = await act(how, window, { signal }, async (action, hwnd) => {
      if (how === 'close' && live().sync) await action.race(delay(queue.settleLeftMs));
      return action.ask('dismiss', how, hwnd);
    });
    await waitUntil(how, options, async (action, ms) => {
      const name = await action.query('nameIfOpen', root);
      return name && `The ${name} is still open after ${ms} ms. It may be asking a question.`;
    });
  }

  return {
    list,
    find: (query) => select(list(), query),
    waitFor: (query, options = {}) =>
      waitUntil(
        'waitFor',
        options,
        async (action, ms) =>
          select(await action.query('listWindows'), query)[0] ??
          `No window matched ${show(query)} within ${ms} ms. "mousewright windows" lists them.${unlistedHint(port())}`,
      ),
    get: (hwnd) => port().info(checkHwnd('hwnd', hwnd)),
    children: (hwnd) => infoOf(port(), port().children(checkHwnd('hwnd', hwnd))),
    popups: (hwnd) => infoOf(port(), port().popups(port().root(checkHwnd('hwnd', hwnd)))),
    toScreen: (hwnd, point) => toScreen(port().frame(checkHwnd('hwnd', hwnd)), checkPoint('point', point)),
    toClient: (hwnd, point) => toClient(port().frame(checkHwnd('hwnd', hwnd)), checkPoint('point', point)),
    foreground: () => infoOf(port(), [port().foreground() ?? []].flat())[0] ?? null,
    isOpen: (hwnd) => port().exists(checkHwnd('hwnd', hwnd)),
    async focus(window, options = {}) {
      await act('focus', window, options, (action, hwnd) => action.ask('focus', hwnd));
    },
    async setBounds(window, rect, options = {}) {
      const bounds = checkRect('bounds', rect);
      for (const [edge, value] of Object.entries(bounds))
        checkInteger(`bounds.${edge}`, value, -MAX_SIDE_PX, MAX_SIDE_PX);
      await act('setBounds', window, options, (action, hwnd) => action.ask('setBounds', hwnd, bounds));
    },
    async setClientSize(window, wanted, options = {}) {
      const size = checkSize('size', wanted);
      await act('setClientSize', window, options, (action, hwnd) => action.ask('setClientSize', hwnd, size));
    },
    close: (hwnd, options = {}) => end('close', hwnd, options),
    kill: (hwnd, options = {}) => end('kill', hwnd, options),
  };
}
