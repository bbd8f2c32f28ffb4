import { ntdll } from '../libs/index.js';
import { isWine } from './detect.js';

/** Wine's server rounds a timer up to whole ms, too much to spin away. Wine's plain sleep is exact, and needs no server. */
export function wineSleep(): { leadMs: number; sleep(interval: BigInt64Array): void } | null {
  return isWine() ? { leadMs: 1.5, sleep: (interval) => void ntdll.NtDelayExecution(0, interval) } : null;
}
