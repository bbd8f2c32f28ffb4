import { MIB } from '../formats/read-file.js';
import { MAX_SCRIPT_BYTES, loadScript } from '../formats/scripts/command-file.js';
import { nowMs } from '../timers.js';
import type { Subcommand } from './shared/command.js';
import { REPORT_FLAGS, WINDOW_FLAGS, act } from './shared/host-flags.js';

const PROGRESS_MS = 1000;

/** Silent for a short script. A longer one gets a line a second on stderr. */
function createProgress(): (done: number, total: number) => void {
  let lastMs = nowMs();
  let spoke = false;
  return (done, total) => {
    if (done === total ? !spoke : nowMs() - lastMs < PROGRESS_MS) return;
    [lastMs, spoke] = [nowMs(), true];
    process.stderr.write(`${done} of ${total} commands\n`);
  };
}

export const run: Subcommand = {
  summary: `Run a command script: tfc 0.7 bytes or JSON, up to ${MAX_SCRIPT_BYTES / MIB} MiB`,
  operand: 'FILE',
  flags: { 'dry-run': { help: 'print the commands instead of running them' }, ...WINDOW_FLAGS, ...REPORT_FLAGS },
  async run(args) {
    const commands = await loadScript(args.operand);
    if (args.has('dry-run')) return { lines: commands.map((command) => JSON.stringify(command)), data: commands };
    return act(args, (host, where) => host.run(commands, { onProgress: createProgress(), ...where }));
  },
};
