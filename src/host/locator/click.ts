import { MouseButton } from '../../contract.js';
import { checkOptions } from '../../validate.js';
import type { RestoreOptions, TableClickOptions } from '../contract-calls.js';
import type { SelectorSource } from './query.js';
import { Search, type LocatorContext } from './search.js';

export interface LocatorOptions extends RestoreOptions {
  /** How long to wait for the target. Default 10,000. */
  timeoutMs?: number;
}

export type LocatorClickOptions = LocatorOptions & TableClickOptions;

export const LOCATOR_OPTIONS = ['timeoutMs', 'restoreFocus', 'restoreCursor', 'signal'] as const;

export function readClickOptions(options: LocatorClickOptions): LocatorClickOptions {
  const { button = MouseButton.Left, clicks = 1 } = checkOptions('options', options, [
    'button',
    'clicks',
    ...LOCATOR_OPTIONS,
  ]);
  return { ...options, button, clicks };
}

export async function click(
  context: LocatorContext,
  source: SelectorSource,
  options: LocatorClickOptions,
): Promise<number> {
  const { timeoutMs, ...rest } = readClickOptions(options);
  return context.calls.click(new Search(context, source, timeoutMs), rest);
}
