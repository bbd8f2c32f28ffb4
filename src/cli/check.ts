import { checkPlugin } from '../testing/check/check-plugin.js';
import type { Subcommand } from './shared/command.js';
import { PLUGIN_OPTIONS_FLAG, SEED_FLAG, hostOptions } from './shared/host-flags.js';
import { table } from './shared/output.js';

const MARKS = { passed: 'ok', failed: 'FAILED', skipped: 'skipped' };

export const check: Subcommand = {
  summary: "Run the contract's cases against a plugin",
  operand: 'PLUGIN',
  flags: { ...PLUGIN_OPTIONS_FLAG, ...SEED_FLAG },
  async run(args) {
    const { pluginOptions, seed } = hostOptions(args);
    const report = await checkPlugin(args.operand, { pluginOptions, seed });
    return {
      lines: table(report.cases.map(({ status, name, detail }) => [MARKS[status], name, detail])),
      data: report,
      failed: !report.passed,
    };
  },
};
