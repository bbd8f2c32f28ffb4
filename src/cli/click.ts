import type { MouseButton } from '../contract.js';
import { MAX_CLICKS } from '../host/input/intents.js';
import { checkChoice, checkInteger, checkRect } from '../validate.js';
import { numberFlag, type Subcommand } from './shared/command.js';
import { REGION_FLAGS, actOnRegion } from './shared/region-flags.js';

const BUTTONS = ['left', 'middle', 'right'];

export const click: Subcommand = {
  summary: 'Click inside a region of a window',
  flags: {
    button: { value: 'NAME', help: 'left (default), middle or right' },
    clicks: { value: 'N', help: `1 (default) to ${MAX_CLICKS}` },
    ...REGION_FLAGS,
  },
  async run(args) {
    const button = BUTTONS.indexOf(
      checkChoice('--button', args.text('button')?.toLowerCase() ?? 'left', BUTTONS),
    ) as MouseButton;
    const clicks = checkInteger('--clicks', numberFlag(args, 'clicks') ?? 1, 1, MAX_CLICKS);
    return actOnRegion(args, checkRect, (table, name, options) => table.click(name, { ...options, button, clicks }));
  },
};
