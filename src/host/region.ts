import type { Hwnd, Rect } from '../contract.js';
import type { Aimed, ContractCall } from '../engine/aim.js';
import type { Refusal } from '../errors.js';
import { checkHwnd } from '../validate.js';
import type { Action } from './action.js';

/** Where one action is to press. */
export interface Region {
  readonly hwnd: Hwnd;
  aim(action: Action, call: ContractCall): Promise<Aimed | Refusal>;
  /** Limits the waits for the desktop and the program. */
  readonly timeoutMs?: number;
}

export function fixedRegion(window: unknown, rect: Rect): Region {
  const hwnd = checkHwnd('hwnd', window);
  return { hwnd, aim: (action, call) => action.ask('aim', { ...call, hwnd, rect }) };
}
