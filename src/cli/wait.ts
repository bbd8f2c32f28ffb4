import { checkWait } from '../host/windows/windows.js';
import { checkChoice } from '../validate.js';
import { numberFlag, type Subcommand } from './shared/command.js';
import { REPORT_FLAGS, chooseWindow, hostOptions, withHost } from './shared/host-flags.js';
import { SELECTOR_FLAGS, TIMEOUT_FLAG, matchLines, readLocator } from './shared/locator-flags.js';
import { PLACE_FLAGS } from './shared/region-flags.js';

export const wait: Subcommand = {
  summary: 'Wait until a window shows an element, a picture or a colour, or no longer does',
  flags: {
    state: { value: 'NAME', help: 'shown (default), gone or still' },
    ...PLACE_FLAGS,
    ...SELECTOR_FLAGS,
    ...TIMEOUT_FLAG,
    ...REPORT_FLAGS,
  },
  async run(args) {
    const state = checkChoice('--state', args.text('state') ?? 'shown', ['shown', 'gone', 'still']);
    const { timeoutMs } = checkWait({ timeoutMs: numberFlag(args, 'timeout-ms') });
    const locate = await readLocator(args);
    const match = await withHost(hostOptions(args), (host) => {
      const locator = locate(host, chooseWindow(host, args));
      return state === 'still' ? locator.waitUntilStill({ timeoutMs }) : locator.waitFor({ state, timeoutMs });
    });
    return { lines: match ? matchLines([match]) : ['It is gone.'], data: match };
  },
};
