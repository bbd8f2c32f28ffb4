import { MouseButton, NO_CURSOR_RESTORE, wantsCursorRestore, type Hwnd, type Point } from '../contract.js';
import type { Restoring } from '../engine/restore.js';
import { isRefusal } from '../errors.js';
import { checkHwnd, checkInteger, checkOptions, checkPoint, checkSignal } from '../validate.js';
import type { ActionOptions } from './input/channel.js';
import { MAX_CLICKS, checkButton } from './input/intents.js';
import type { Attempt, Motion } from './plugins/motion.js';
import type { ActionQueue } from './queue.js';
import type { Region } from './targets/region.js';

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

function readRestoring({ restoreFocus, restoreCursor = NO_CURSOR_RESTORE }: RestoreOptions): Restoring {
  return {
    restoreFocus: [undefined, null, 0, 0n].includes(restoreFocus as null)
      ? null
      : checkHwnd('restoreFocus', restoreFocus),
    restoreCursor: checkPoint('restoreCursor', restoreCursor),
  };
}

/** `MouseClick` and `MouseClickDrag`, from the arguments to the restoring. */
export class ContractCalls {
  constructor(
    private readonly queue: ActionQueue,
    private readonly motion: Motion,
  ) {}

  async click(hwnd: Hwnd | bigint, region: Region, options: TableClickOptions): Promise<number> {
    const { button, clicks, ...rest } = options;
    const call = {
      method: 'MouseClick',
      button: checkButton(button, MouseButton.Right),
      clicks: checkInteger('clicks', clicks, 1, MAX_CLICKS),
    } as const;
    return this.run(hwnd, region, call, rest);
  }

  async drag(hwnd: unknown, region: Region, options: RestoreOptions): Promise<number> {
    return this.run(hwnd, region, { method: 'MouseClickDrag', button: MouseButton.Left, clicks: 1 }, options);
  }

  private run(
    window: unknown,
    region: Region,
    call: Pick<Attempt, 'method' | 'button' | 'clicks'>,
    options: RestoreOptions,
  ): Promise<number> {
    const hwnd = checkHwnd('hwnd', window);
    const restoring = readRestoring(checkOptions('options', options, ['restoreFocus', 'restoreCursor', 'signal']));
    return this.queue.run({ name: call.method, hwnd, signal: checkSignal(options.signal) }, async (action) => {
      if (restoring.restoreFocus !== null || wantsCursorRestore(restoring.restoreCursor)) action.restoring = restoring;
      const rect = await region(action);
      if (isRefusal(rect)) return rect;
      const aimed = await action.ask('aim', { ...call, hwnd, rect, restoring });
      if (isRefusal(aimed)) return aimed;
      return (await this.motion.run(action, { ...call, ...restoring, ...aimed })) ?? 1;
    });
  }
}
