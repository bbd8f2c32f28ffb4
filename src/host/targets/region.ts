import type { Rect } from '../../contract.js';
import type { Refusal } from '../../errors.js';
import type { Action } from '../action.js';

/** Where a call of the contract is to act: it yields a client rect, or the reason why there is none. */
export type Region = (action: Action) => Rect | Refusal | Promise<Rect | Refusal>;

export const fixedRegion =
  (rect: Rect): Region =>
  () =>
    rect;
