import path from 'node:path';
import { measurePlugin, type PluginFigures } from '../tools/bench/measure-plugin.js';
import { invalid } from '../validate.js';
import { drawFigures } from './shared/bench-svg.js';
import type { Subcommand } from './shared/command.js';
import { COMPARED_PLUGINS_FLAGS, comparedPlugins } from './shared/compared-plugins.js';
import { save, table } from './shared/output.js';

type Figure = Exclude<keyof PluginFigures, 'conditions' | 'speedProfile'>;

const decimals =
  (count: number) =>
  (value: number): string =>
    value.toFixed(count);
const percent = (share: number): string => `${Math.round(share * 100)}%`;

const ROWS: readonly (readonly [title: string, Figure, format: (value: number) => string])[] = [
  // One miss among all the trials must not round to 100%.
  ['ends inside the target', 'inside', (share) => `${Math.floor(share * 1000) / 10}%`],
  ['R² of mean time against log2(D/W + 1)', 'r2', decimals(2)],
  ['bits/s, from the slope', 'bitsPerSecond', decimals(2)],
  ['bits/s, mean of bits ÷ time', 'meanBitsPerSecond', decimals(2)],
  ['speed in the first slice, of the peak', 'firstSlice', percent],
  ['speed in the last slice', 'lastSlice', percent],
  ['peak ÷ mean speed', 'peakToMean', decimals(2)],
  ['time of the peak', 'peakTime', percent],
  ['straight distance ÷ path length', 'straightness', decimals(3)],
  ['time to plan', 'planningMs', (ms) => `${(ms * 1000).toFixed(1)} µs`],
];

export const bench: Subcommand = {
  summary: "Measure plugins' motion against the laws of pointing, side by side",
  flags: {
    ...COMPARED_PLUGINS_FLAGS,
    out: { value: 'FILE', help: "also plot Fitts' line and the speed profile, as SVG" },
  },
  async run(args) {
    const out = args.text('out');
    if (out !== undefined && !['', '.svg'].includes(path.extname(out).toLowerCase()))
      throw invalid('--out', out, 'an .svg file. For the figures as JSON, use --json');
    const seed = args.text('seed') ?? 'bench';
    const results: (PluginFigures & { plugin: string; options: object; label: string })[] = [];
    for (const { plugin, options = {}, label } of comparedPlugins(args))
      results.push({ plugin, options, label, ...(await measurePlugin(plugin, { options, seed })) });
    if (out !== undefined) await save(out, drawFigures(results));
    const rows = ROWS.map(([title, figure, format]) => [
      title,
      ...results.map(({ [figure]: value }) => (value === null ? '-' : format(value))),
    ]);
    const lines = table([['FIGURE', ...results.map(({ label }) => label)], ...rows]);
    return { lines: out === undefined ? lines : [...lines, `Wrote ${out}`], data: results };
  },
};
