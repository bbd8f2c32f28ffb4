import { spawn } from 'node:child_process';
import os from 'node:os';
import { startHeadlessDesktop } from '../testing/headless/index.js';
import { show } from '../validate.js';
import { usageError, type Subcommand } from './shared/command.js';
import { COMPOSITOR_FLAG, headlessOptions } from './shared/headless-flags.js';

const PASSED_ON: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];

export const headless: Subcommand = {
  summary: 'Run a command on a private display with its own buses, and give its exit code',
  command: 'required',
  flags: { size: { value: 'W,H', help: "the screen's size (default: 1920,1080)" }, ...COMPOSITOR_FLAG },
  async run(args) {
    const [program, ...words] = args.command;
    const desktop = await startHeadlessDesktop(headlessOptions(args));
    try {
      const child = spawn(program!, words, { env: desktop.env, stdio: 'inherit' });
      for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
      const exitCode = await new Promise<number>((resolve, reject) => {
        child.once('error', (error) => reject(usageError(`${show(program)} cannot be started: ${error.message}.`)));
        child.once('exit', (code, signal) => resolve(code ?? 128 + os.constants.signals[signal!]));
      });
      return { lines: [], data: { exitCode }, exitCode };
    } finally {
      await desktop.close();
    }
  },
};
