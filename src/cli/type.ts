import { intents } from '../host/input/intents.js';
import { numbers, type Subcommand } from './shared/command.js';
import { REPORT_FLAGS, SEED_FLAG, WINDOW_FLAGS, act } from './shared/host-flags.js';

export const type: Subcommand = {
  summary: 'Type text, into a window or wherever the focus is',
  operand: 'TEXT',
  flags: {
    'delay-ms': { value: 'MS[,MAX]', help: 'the pause between characters, or its range' },
    ...WINDOW_FLAGS,
    ...REPORT_FLAGS,
    ...SEED_FLAG,
  },
  async run(args) {
    const [minMs = 0, maxMs = minMs] = numbers(args, 'delay-ms', 'MS or MIN,MAX', [1, 2]) ?? [];
    const options = { delayMs: [minMs, maxMs] } as const;
    // Bad usage is told as such, even where there is no desktop.
    intents.type(args.operand, options);
    return act(args, (host, where) => host.keyboard.type(args.operand, { ...options, ...where }));
  },
};
