import { intents } from '../host/input/intents.js';
import { numberFlag, type Subcommand } from './shared/command.js';
import { REPORT_FLAGS, WINDOW_FLAGS, act } from './shared/host-flags.js';

export const press: Subcommand = {
  summary: 'Press a key or a combination, such as Ctrl+Shift+T',
  operand: 'KEYS',
  flags: {
    'hold-ms': { value: 'MS', help: 'how long the keys stay down' },
    repeat: { help: 'repeat the last key while it is held' },
    ...WINDOW_FLAGS,
    ...REPORT_FLAGS,
  },
  async run(args) {
    const options = { holdMs: numberFlag(args, 'hold-ms'), repeat: args.has('repeat') || undefined };
    // Bad usage is told as such, even where there is no desktop.
    intents.press(args.operand, options);
    return act(args, (host, where) => host.keyboard.press(args.operand, { ...options, ...where }));
  },
};
