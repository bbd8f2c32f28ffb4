import { pointFlag, usageError, type Subcommand } from './shared/command.js';
import { PLUGIN_FLAGS, REPORT_FLAGS, WINDOW_FLAGS, act } from './shared/host-flags.js';

export const scroll: Subcommand = {
  summary: 'Turn the wheel',
  flags: {
    by: { value: 'X,Y', help: 'notches, positive to the right and down' },
    at: { value: 'X,Y', help: 'move here first' },
    ...WINDOW_FLAGS,
    ...REPORT_FLAGS,
    ...PLUGIN_FLAGS,
  },
  async run(args) {
    const [notches, at] = [pointFlag(args, 'by'), pointFlag(args, 'at')];
    if (!notches) throw usageError('Give the notches, such as --by 0,3 for three down.');
    return act(args, (host, where) => host.mouse.scroll(notches, { at, ...where }));
  },
};
