import type { Hwnd, Rect } from '../contract.js';
import type { Aimed, ContractCall } from '../engine/aim.js';
import type { Refusal } from '../errors.js';
import { checkHwnd } from '../validate.js';
import type { Action } from './action.js';
import type { RetryPolicy } from './retry.js';

/** Where one action is to press. */
export interface Region {
  readonly hwnd: Hwnd;
  aim(action: Action, call: ContractCall): Promise<Aimed | Refusal>;
  /** Runs after a click there. It throws if the click cannot have had an effect. */
  confirm?(): Promise<void>;
  /** Set where the caller can limit the action's time. */
  readonly waits?: { readonly timeoutMs: number | undefined };
  /** Without it, the action waits for nothing. */
  readonly retryPolicy?: RetryPolicy;
}

export function fixedRegion(window: unknown, rect: Rect): Region {
  const hwnd = checkHwnd('hwnd', window);
  return { hwnd, aim: (action, call) => action.ask('aim', { ...call, hwnd, rect }) };
}
