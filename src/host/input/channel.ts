import type { Hwnd, Point } from '../../contract.js';
import { checkHwnd, checkObject, checkSignal, invalid } from '../../validate.js';
import type { Intent } from './intents.js';

export interface ActionOptions {
  /** Stops the action, waiting or under way, with `ABORTED`. */
  signal?: AbortSignal;
}

export interface WindowOption {
  /** Points are this window's client points, instead of screen points. */
  window?: Hwnd | bigint;
}

/** With `window`, that window is raised, and each press and key is checked against it first. */
export interface InputOptions extends ActionOptions, WindowOption {}

export interface InputRequest {
  /** As the action's event names it. */
  readonly name: string;
  readonly intents: readonly Intent[];
  readonly window: Hwnd | null;
  readonly signal: AbortSignal | undefined;
  readonly onProgress?: (done: number) => void;
}

/** Where the mouse, the keyboard and sequences send their input: to the desktop, or posted to one window. */
export interface Channel {
  perform(request: InputRequest): Promise<void>;
  position(window: Hwnd | null): Point;
  /** Takes the code of a key or of a mouse button. */
  isDown(code: number): boolean;
}

export function checkWindow(window: unknown): Hwnd | null {
  return window === undefined ? null : checkHwnd('window', window);
}

/** Runs one call as an action. `build` gets the options that are the call's own. */
export async function submit<Own extends object>(
  channel: Channel,
  name: string,
  options: (Own & InputOptions) | undefined,
  build: (own: Own) => readonly Intent[],
  onProgress?: (done: number) => void,
): Promise<void> {
  if (options instanceof AbortSignal) throw invalid('options', 'a signal', 'an object such as { signal }');
  const { window, signal, ...own } = options === undefined ? ({} as InputOptions) : checkObject('options', options);
  // A lookup that found nothing must not turn into input for whichever window is in front.
  if (options && 'window' in options) checkHwnd('window', window);
  const intents = build(own as Own);
  return channel.perform({ name, intents, window: checkWindow(window), signal: checkSignal(signal), onProgress });
}
