import type { Hwnd } from '../../contract.js';
import type { Locator } from '../../host/locator/locator.js';
import { checkWait, type WaitOptions } from '../../host/windows/windows.js';
import { numberFlag, type Args, type Subcommand } from './command.js';
import { act, PLUGIN_FLAGS, REPORT_FLAGS, WINDOW_FLAGS } from './host-flags.js';
import { ELEMENT_FLAGS, readLocator, TIMEOUT_FLAG } from './locator-flags.js';
import { MAP_FLAGS, PLACE_FLAGS } from './region-flags.js';

/** A subcommand that does one thing to one element. */
export function elementCommand(
  about: Pick<Subcommand, 'summary' | 'operand'>,
  action: (locator: Locator, args: Args, options: WaitOptions) => Promise<unknown>,
): Subcommand {
  return {
    ...about,
    flags: {
      ...ELEMENT_FLAGS,
      ...WINDOW_FLAGS,
      map: PLACE_FLAGS.map!,
      region: PLACE_FLAGS.region!,
      ...MAP_FLAGS,
      ...PLUGIN_FLAGS,
      ...REPORT_FLAGS,
      ...TIMEOUT_FLAG,
    },
    async run(args) {
      const { timeoutMs } = checkWait({ timeoutMs: numberFlag(args, 'timeout-ms') });
      const locate = await readLocator(args);
      return act(args, (host, { window }) => action(locate(host, window as Hwnd), args, { timeoutMs }));
    },
  };
}
