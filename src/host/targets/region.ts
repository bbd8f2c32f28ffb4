import type { Hwnd, Rect } from '../../contract.js';
import type { Intention } from '../../engine/aim.js';
import type { Match } from '../../engine/sight/sought.js';
import type { Refusal } from '../../errors.js';
import { checkHwnd } from '../../validate.js';
import type { Action } from '../action.js';
import type { Patience } from '../loop.js';

/** Where an action is to press. */
export type Spot = Match & Pick<Intention, 'look' | 'jump'>;

/** Yields a spot, or the reason why there is none. It serves one action. */
export interface Region {
  readonly hwnd: Hwnd;
  find(action: Action): Promise<Spot | Refusal>;
  /** Without it, the action waits for nothing. */
  readonly patience?: Patience;
}

export function fixedRegion(window: unknown, rect: Rect): Region {
  const hwnd = checkHwnd('hwnd', window);
  return { hwnd, find: async () => ({ hwnd, rect }) };
}
