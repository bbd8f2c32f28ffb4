import type { Hwnd, Rect } from '../../contract.js';
import type { AimRequest } from '../../engine/aim.js';
import type { Match } from '../../engine/resolve/selector.js';
import type { Refusal } from '../../errors.js';
import { checkHwnd } from '../../validate.js';
import type { Action } from '../action.js';
import type { RetryPolicy } from '../retry.js';

/** Where an action is to press. */
export type AimTarget = Match & Pick<AimRequest, 'located' | 'jump'>;

/** Yields a spot, or the reason why there is none. It serves one action. */
export interface Region {
  readonly hwnd: Hwnd;
  find(action: Action): Promise<AimTarget | Refusal>;
  /** Without it, the action waits for nothing. */
  readonly retryPolicy?: RetryPolicy;
}

export function fixedRegion(window: unknown, rect: Rect): Region {
  const hwnd = checkHwnd('hwnd', window);
  return { hwnd, find: async () => ({ hwnd, rect }) };
}
