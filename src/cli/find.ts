import type { Subcommand } from './shared/command.js';
import { chooseWindow, hostOptions, withHost } from './shared/host-flags.js';
import { SELECTOR_FLAGS, matchLines, readLocator } from './shared/locator-flags.js';
import { PLACE_FLAGS } from './shared/region-flags.js';

export const find: Subcommand = {
  summary: 'List the places where a window shows an element, a picture or a colour now',
  flags: { ...PLACE_FLAGS, ...SELECTOR_FLAGS },
  async run(args) {
    const locate = await readLocator(args);
    const matches = await withHost(hostOptions(args), (host) => locate(host, chooseWindow(host, args)).all());
    const failed = matches.length === 0;
    return {
      lines: failed ? ['No match. "mousewright wait --timeout-ms 0" tells the closest place.'] : matchLines(matches),
      data: matches,
      failed,
    };
  },
};
