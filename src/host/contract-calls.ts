import { MouseButton, NO_CURSOR_RESTORE, wantsCursorRestore, type Hwnd, type Point } from '../contract.js';
import type { ContractCall } from '../engine/aim.js';
import type { Restoring } from '../engine/restore.js';
import { isRefusal } from '../errors.js';
import { checkHwnd, checkInteger, checkPoint, checkSignal } from '../validate.js';
import type { Action } from './action.js';
import type { ActionOptions } from './input/channel.js';
import { checkButton, MAX_CLICKS } from './input/intents.js';
import type { Motion } from './plugins/motion.js';
import type { ActionQueue } from './queue.js';
import type { Region } from './region.js';

export interface RestoreOptions extends ActionOptions {
  /** The window that has the focus afterwards. */
  restoreFocus?: Hwnd | bigint | null;
  /** The screen point where the cursor is afterwards. */
  restoreCursor?: Point;
}

export interface TableClickOptions extends RestoreOptions {
  button?: MouseButton;
  clicks?: number;
}

export const LEFT_CLICK: ContractCall = {
  method: 'MouseClick',
  button: MouseButton.Left,
  clicks: 1,
  restoring: { restoreFocus: null, restoreCursor: NO_CURSOR_RESTORE },
};

export const readClick = (button: unknown, clicks: unknown): Omit<ContractCall, 'restoring'> => ({
  method: 'MouseClick',
  button: checkButton(button, MouseButton.Right),
  clicks: checkInteger('clicks', clicks, 1, MAX_CLICKS),
});

export function readRestoring({ restoreFocus, restoreCursor = NO_CURSOR_RESTORE }: RestoreOptions): Restoring {
  return {
    restoreFocus: [undefined, null, 0, 0n].includes(restoreFocus as null)
      ? null
      : checkHwnd('restoreFocus', restoreFocus),
    restoreCursor: checkPoint('restoreCursor', restoreCursor),
  };
}

export function noteRestoring(action: Action, restoring: Restoring): void {
  if (restoring.restoreFocus !== null || wantsCursorRestore(restoring.restoreCursor)) action.restoring = restoring;
}

/** `MouseClick` and `MouseClickDrag` at a rect, from the arguments to the restoring. They wait for no target. */
export class ContractCalls {
  constructor(
    private readonly queue: ActionQueue,
    private readonly motion: Motion,
  ) {}

  async click(region: Region, { button, clicks, ...options }: TableClickOptions): Promise<number> {
    return this.call(region, readClick(button, clicks), options);
  }

  async drag(region: Region, options: RestoreOptions): Promise<number> {
    return this.call(region, { ...LEFT_CLICK, method: 'MouseClickDrag' }, options);
  }

  private call(region: Region, own: Omit<ContractCall, 'restoring'>, options: RestoreOptions): Promise<number> {
    const { hwnd, timeoutMs } = region;
    const call = { ...own, restoring: readRestoring(options) };
    const waits = timeoutMs === undefined ? undefined : { timeoutMs };
    return this.queue.run({ name: call.method, hwnd, signal: checkSignal(options.signal), waits }, async (action) => {
      noteRestoring(action, call.restoring);
      const aimed = await region.aim(action, call);
      if (isRefusal(aimed)) return aimed;
      if (action.context.observer) await action.context.observer.aimed(action, aimed);
      return (await this.motion.run(action, { ...call, ...call.restoring, ...aimed })) ?? 1;
    });
  }
}
