import { windowOf } from '../host/create-app.js';
import { numberFlag, type Subcommand } from './shared/command.js';
import { chooseWindow, hostOptions, WINDOW_FLAGS, withHost } from './shared/host-flags.js';
import { ELEMENT_FLAGS, hasSelector, readLocator, TIMEOUT_FLAG } from './shared/locator-flags.js';
import { requireWindow } from './shared/region-flags.js';

export const snapshot: Subcommand = {
  summary: "Print what a window or one of its elements shows, in Playwright's YAML form",
  flags: { ...WINDOW_FLAGS, ...ELEMENT_FLAGS, ...TIMEOUT_FLAG },
  async run(args) {
    requireWindow(args);
    const locate = hasSelector(args) ? await readLocator(args) : windowOf;
    const text = await withHost(hostOptions(args), (host) =>
      locate(host, chooseWindow(host, args)).ariaSnapshot({ timeoutMs: numberFlag(args, 'timeout-ms') }),
    );
    return { lines: text.split('\n'), data: { snapshot: text } };
  },
};
