// Which windows have lately been seen to give their rows to other items, again and again.
import type { Hwnd } from '../../contract.js';
import type { Desktop } from '../../desktop/ports/index.js';
import type { LocatedTarget } from './selector.js';

/** For how long the rows of such a window have to rest before a press. */
export const REST_MS = 350;
/** Two changes within this time count as churn. One is a scroll or a sort. */
const MEMORY_MS = 5000;

let changes: { hwnd: Hwnd; atMs: number }[] = [];

/** The simulated desktop has no address. Nothing on it can change between a check and a press, so it needs no rest. */
export function noteChange({ address, clock }: Desktop, { match }: LocatedTarget): void {
  if (address && match.element?.evidence) changes = [...changes.slice(-1), { hwnd: match.hwnd, atMs: clock.now() }];
}

export const isChurning = ({ clock }: Desktop, { match }: LocatedTarget): boolean =>
  !!match.element?.evidence &&
  changes.filter(({ hwnd, atMs }) => hwnd === match.hwnd && clock.now() - atMs < MEMORY_MS).length > 1;
