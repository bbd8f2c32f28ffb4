import type { Hwnd, MouseButton } from '../contract.js';
import { MAX_CLICKS } from '../host/input/intents.js';
import { checkChoice, checkInteger, checkRect } from '../validate.js';
import { numberFlag, type Subcommand } from './shared/command.js';
import { act } from './shared/host-flags.js';
import { SELECTOR_FLAGS, TIMEOUT_FLAG, hasSelector, readLocator } from './shared/locator-flags.js';
import { REGION_FLAGS, actOnRegion, restoreOptions } from './shared/region-flags.js';

const BUTTONS = ['left', 'middle', 'right'];

export const click: Subcommand = {
  summary: 'Click inside a region of a window, on a named element or a picture',
  flags: {
    button: { value: 'NAME', help: 'left (default), middle or right' },
    clicks: { value: 'N', help: `1 (default) to ${MAX_CLICKS}` },
    ...REGION_FLAGS,
    ...SELECTOR_FLAGS,
    ...TIMEOUT_FLAG,
  },
  async run(args) {
    const button = BUTTONS.indexOf(
      checkChoice('--button', args.text('button')?.toLowerCase() ?? 'left', BUTTONS),
    ) as MouseButton;
    const clicks = checkInteger('--clicks', numberFlag(args, 'clicks') ?? 1, 1, MAX_CLICKS);
    const own = { button, clicks, timeoutMs: numberFlag(args, 'timeout-ms') };
    if (!hasSelector(args))
      return actOnRegion(args, checkRect, (table, name, options) => table.click(name, { ...options, ...own }));
    const locate = await readLocator(args);
    return act(args, (host, { window }) =>
      locate(host, window as Hwnd).click({ ...restoreOptions(host, args), ...own }),
    );
  },
};
