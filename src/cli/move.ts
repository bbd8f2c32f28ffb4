import { checkPoint } from '../validate.js';
import { pointFlag, usageError, type Subcommand } from './shared/command.js';
import { PLUGIN_FLAGS, REPORT_FLAGS, WINDOW_FLAGS, act } from './shared/host-flags.js';

export const move: Subcommand = {
  summary: "Move the cursor, in screen coordinates or a window's",
  flags: {
    to: { value: 'X,Y', help: 'the point to move to' },
    by: { value: 'X,Y', help: 'the offset to move by' },
    ...WINDOW_FLAGS,
    ...REPORT_FLAGS,
    ...PLUGIN_FLAGS,
  },
  async run(args) {
    if (args.has('to') === args.has('by')) throw usageError('Give either --to or --by.');
    const flag = args.has('to') ? 'to' : 'by';
    const point = checkPoint(`--${flag}`, pointFlag(args, flag));
    return act(args, (host, where) => host.mouse[flag === 'to' ? 'moveTo' : 'moveBy'](point, where));
  },
};
