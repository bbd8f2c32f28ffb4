import { MouseButton, dragEnds } from '../contract.js';
import type { Address } from '../desktop/ports/index.js';
import { findDesktop, openDesktop } from '../desktop/registry.js';
import { createSimulatedDesktop } from '../desktop/simulated/index.js';
import { MousewrightError } from '../errors.js';
import { parseTableMap } from '../formats/table-map.js';
import { contains, formatPoint, samePoint } from '../geometry.js';
import type { RestoreOptions } from '../host/contract-calls.js';
import type { Host } from '../host/types.js';
import { PRACTICE_MAP, sliderValue } from '../tools/practice/layout.js';
import { openPracticeWindow, simulatePracticeWindow, type PracticeWindow } from '../tools/practice/window.js';
import type { Args, Report, Subcommand } from './shared/command.js';
import { DISPLAY_FLAG, PLUGIN_FLAGS, hostOptions, withHost } from './shared/host-flags.js';
import { table } from './shared/output.js';

const MAP = parseTableMap(PRACTICE_MAP);

const STEPS = [
  { action: 'click', region: 'one', button: MouseButton.Left, clicks: 1 },
  { action: 'double click', region: 'two', button: MouseButton.Left, clicks: 2 },
  { action: 'right click', region: 'three', button: MouseButton.Right, clicks: 1 },
  { action: 'click', region: 'dot', button: MouseButton.Left, clicks: 1 },
  { action: 'drag', region: 'sliderUp', button: MouseButton.Left, clicks: 1 },
  { action: 'drag', region: 'sliderDown', button: MouseButton.Left, clicks: 1 },
] as const;

interface Result {
  readonly plugin: string;
  readonly action: string;
  readonly region: string;
  readonly received: string;
  readonly hit: boolean;
}

async function perform(
  host: Host,
  window: PracticeWindow,
  { action, region, button, clicks }: (typeof STEPS)[number],
  options: RestoreOptions,
): Promise<Omit<Result, 'plugin'>> {
  const target = host.table(window.hwnd, MAP, { sizeMismatch: 'ignore' });
  await (action === 'drag' ? target.drag(region, options) : target.click(region, { ...options, button, clicks }));
  const events = await window.take(clicks);
  const presses = events.filter((event) => event.type === 'down' && event.button === button);
  const [down, up] = [presses[0], events.findLast(({ type }) => type === 'up')];
  if (!down || !up) return { action, region, received: 'nothing', hit: false };

  const rect = MAP.regions.get(region)!;
  if (action !== 'drag') {
    const received = `${presses.length} × ${Object.keys(MouseButton)[button]!.toLowerCase()} at ${formatPoint(down)}, after ${events.indexOf(down)} move(s)`;
    return { action, region, received, hit: presses.length === clicks && contains(rect, down) };
  }
  const { from, to } = dragEnds(rect);
  const received = `${formatPoint(down)} to ${formatPoint(up)} in ${events.indexOf(up) - events.indexOf(down) - 1} move(s), slider at ${sliderValue(up.x)}`;
  return { action, region, received, hit: samePoint(down, from) && samePoint(up, to) };
}

/** The real desktop, or why there is none. A display that was asked for by name has to be there. */
async function findRealDesktop(display: string | undefined): Promise<Address | string> {
  try {
    const address = findDesktop(display);
    (await openDesktop(address)).close();
    return address;
  } catch (error) {
    if (display === undefined && error instanceof MousewrightError && error.code === 'NO_DESKTOP') return error.message;
    throw error;
  }
}

async function runDemo(args: Args): Promise<Report> {
  const real = await findRealDesktop(args.text('display'));
  const desktop = typeof real === 'string' ? createSimulatedDesktop() : undefined;
  const options = { ...hostOptions(args), desktop };

  return withHost(
    { desktop, display: options.display, seed: options.seed },
    async ({ windows, mouse, seed, capabilities }) => {
      const home = { restoreFocus: windows.foreground()?.hwnd, restoreCursor: mouse.position() };
      const window = desktop ? simulatePracticeWindow(desktop) : await openPracticeWindow(real as Address);
      const results: Result[] = [];
      try {
        for (const plugin of args.has('plugin') ? args.all('plugin') : ['reference', 'human']) {
          await withHost({ ...options, plugin, seed }, async (host) => {
            for (const step of STEPS)
              results.push({ plugin, ...(await perform(host, window, step, step === STEPS.at(-1) ? home : {})) });
          });
        }
      } catch (error) {
        await window.close();
        if (!(error instanceof MousewrightError && error.code === 'INTERRUPTED'))
          await mouse.moveTo(home.restoreCursor).catch(() => {});
        throw error;
      }
      if (!args.has('keep-open')) await window.close();

      const heading = desktop
        ? ['There is no real desktop, so this ran on the simulated one.', `(${real as string})`]
        : [`The practice window ran on the ${capabilities.desktop} desktop.`, ...capabilities.notes];
      const rows = results.map((row) => [row.plugin, row.action, row.region, row.hit ? 'hit' : 'MISSED', row.received]);
      const listing = table([['PLUGIN', 'ACTION', 'REGION', '', 'THE WINDOW RECEIVED'], ...rows]);
      return {
        lines: [...heading, '', ...listing, '', `Repeat it with --seed ${seed}`],
        data: { desktop: capabilities.desktop, seed, hwnd: window.hwnd, results },
        failed: results.some(({ hit }) => !hit),
      };
    },
  );
}

export const demo: Subcommand = {
  summary: 'Click and drag in a practice window with both plugins',
  flags: {
    ...PLUGIN_FLAGS,
    plugin: { value: 'NAME', help: 'use this plugin instead; may be repeated', repeats: true },
    'keep-open': { help: 'leave the practice window open until you close it' },
    ...DISPLAY_FLAG,
  },
  run: runDemo,
};
