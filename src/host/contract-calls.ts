import { MouseButton, NO_CURSOR_RESTORE, wantsCursorRestore, type Hwnd, type Point } from '../contract.js';
import type { Restoring } from '../engine/restore.js';
import { isRefusal, type Refusal } from '../errors.js';
import { checkHwnd, checkInteger, checkOptions, checkPoint, checkSignal } from '../validate.js';
import type { Action } from './action.js';
import type { ActionOptions } from './input/channel.js';
import { checkButton, MAX_CLICKS } from './input/intents.js';
import type { Attempt, Motion } from './plugins/motion.js';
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

export const LEFT_CLICK = { method: 'MouseClick', button: MouseButton.Left, clicks: 1 } as const;

function readRestoring(options: RestoreOptions): Restoring {
  const { restoreFocus, restoreCursor = NO_CURSOR_RESTORE } = checkOptions('options', options, [
    'restoreFocus',
    'restoreCursor',
    'signal',
  ]);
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

  async click(region: Region, { button, clicks, ...options }: TableClickOptions): Promise<number> {
    const call = {
      method: 'MouseClick',
      button: checkButton(button, MouseButton.Right),
      clicks: checkInteger('clicks', clicks, 1, MAX_CLICKS),
    } as const;
    return this.call(region, call, options);
  }

  async drag(region: Region, options: RestoreOptions): Promise<number> {
    return this.call(region, { method: 'MouseClickDrag', button: MouseButton.Left, clicks: 1 }, options);
  }

  /** Runs an action that finds a region and aims at it, then does `act`. */
  async atRegion(
    name: string,
    region: Region,
    call: Pick<Attempt, 'method' | 'button' | 'clicks'>,
    options: RestoreOptions,
    act: (action: Action, attempt: Attempt) => Promise<Refusal | null>,
  ): Promise<number> {
    const restoring = readRestoring(options);
    async function attempt(action: Action): Promise<number | Refusal> {
      if (restoring.restoreFocus !== null || wantsCursorRestore(restoring.restoreCursor)) action.restoring = restoring;
      const aimed = await region.aim(action, { ...call, restoring });
      if (isRefusal(aimed)) return aimed;
      if (action.context.observer) await action.context.observer.aimed(action, aimed);
      return (await act(action, { ...call, ...restoring, ...aimed })) ?? 1;
    }
    return this.queue.run(
      { name, hwnd: region.hwnd, signal: checkSignal(options.signal), waits: region.waits },
      attempt,
      region.retryPolicy,
    );
  }

  private call(
    region: Region,
    call: Pick<Attempt, 'method' | 'button' | 'clicks'>,
    options: RestoreOptions,
  ): Promise<number> {
    return this.atRegion(call.method, region, call, options, async (action, attempt) => {
      const refusal = await this.motion.run(action, attempt);
      if (!refusal) await region.confirm?.();
      return refusal;
    });
  }
}
