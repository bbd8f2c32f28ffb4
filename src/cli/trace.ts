import path from 'node:path';
import { MouseButton, type Rect } from '../contract.js';
import { createSimulatedDesktop } from '../desktop/simulated/index.js';
import type { HostOptions } from '../host/types.js';
import { checkChoice } from '../validate.js';
import type { Subcommand } from './shared/command.js';
import { COMPARED_PLUGINS_FLAGS, comparedPlugins, type ComparedPlugin } from './shared/compared-plugins.js';
import { hostOptions, withHost } from './shared/host-flags.js';
import { deliver } from './shared/output.js';
import { drawTraces, type Trace, type TracePoint } from './shared/trace-svg.js';

const FORMATS = ['svg', 'csv', 'json'];
const WINDOW = { x: 0, y: 0, width: 960, height: 540 };
const START = { x: 70, y: 470 };
const COURSE: readonly { action: 'click' | 'drag'; rect: Rect }[] = [
  { action: 'click', rect: { left: 150, top: 70, right: 289, bottom: 129 } },
  { action: 'click', rect: { left: 840, top: 120, right: 855, bottom: 135 } },
  { action: 'click', rect: { left: 420, top: 260, right: 519, bottom: 299 } },
  { action: 'drag', rect: { left: 300, top: 460, right: 860, bottom: 460 } },
];

function record({ plugin, options: pluginOptions, label }: ComparedPlugin, options: HostOptions): Promise<Trace> {
  const desktop = createSimulatedDesktop({ cursor: START, logLimit: Infinity });
  const { hwnd } = desktop.addWindow(WINDOW);
  return withHost({ ...options, plugin, pluginOptions, desktop }, async (host) => {
    const actions = [];
    for (const { action, rect } of COURSE) {
      const { now, cursor } = desktop;
      desktop.clearEvents();
      await (action === 'click' ? host.MouseClick(hwnd, rect, MouseButton.Left, 1) : host.MouseClickDrag(hwnd, rect));
      const samples = desktop.events.flatMap((event): TracePoint[] =>
        event.type === 'move' || event.type === 'down' || event.type === 'up'
          ? [{ type: event.type, t: Math.round((event.t - now) * 1000) / 1000, ...event.screen }]
          : [],
      );
      actions.push({ action, rect, samples: [{ type: 'start', t: 0, ...cursor } as const, ...samples] });
    }
    return { plugin: label, actions };
  });
}

function toCsv(traces: readonly Trace[]): string {
  // A spreadsheet would run a name that starts like a formula.
  const quote = (text: string): string => `"${text.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`;
  const rows = traces.flatMap(({ plugin, actions }) =>
    actions.flatMap(({ action, samples }, i) =>
      samples.map(({ type, t, x, y }) => [quote(plugin), i + 1, action, type, t, x, y].join(',')),
    ),
  );
  return ['plugin,number,action,type,t,x,y', ...rows, ''].join('\n');
}

export const trace: Subcommand = {
  summary: "Draw plugins' paths and speed curves, from the simulated desktop",
  flags: {
    out: { value: 'FILE', help: 'write here instead of printing' },
    format: { value: 'NAME', help: 'svg, csv or json (default: as --out ends, or svg)' },
    ...COMPARED_PLUGINS_FLAGS,
  },
  async run(args) {
    const out = args.text('out');
    const ending = path.extname(out ?? '').slice(1);
    const format = checkChoice('The format', args.text('format') ?? (ending.toLowerCase() || 'svg'), FORMATS);
    const options = { ...hostOptions(args), seed: args.text('seed') ?? 'trace' };
    const traces: Trace[] = [];
    for (const plugin of comparedPlugins(args)) traces.push(await record(plugin, options));
    const document =
      format === 'svg' ? drawTraces(traces, WINDOW) : format === 'csv' ? toCsv(traces) : `${JSON.stringify(traces)}\n`;
    return deliver(document, out, traces);
  },
};
