import { MouseButton, dragEnds } from '../contract.js';
import type { Address, BackendOptions } from '../desktop/ports/index.js';
import { findDesktop, openDesktop } from '../desktop/registry.js';
import { createSimulatedDesktop } from '../desktop/simulated/index.js';
import { MousewrightError } from '../errors.js';
import { parseTableMap } from '../formats/maps/table-map.js';
import { contains, formatPoint, samePoint } from '../geometry.js';
import type { RestoreOptions } from '../host/contract-calls.js';
import { readBackendOptions } from '../host/open.js';
import type { Host } from '../host/types.js';
import { PRACTICE_MAP, sliderValue } from '../tools/practice/layout.js';
import { LATE, drawTargets } from '../tools/practice/targets.js';
import { openPracticeWindow, simulatePracticeWindow, type PracticeWindow } from '../tools/practice/window.js';
import type { Args, Report, Subcommand } from './shared/command.js';
import { DESKTOP_FLAGS, PLUGIN_FLAGS, desktopOptions, hostOptions, withHost } from './shared/host-flags.js';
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
  /** Whether the step went as it should. With `refused`, that means that nothing was pressed. */
  readonly hit: boolean;
  readonly refused?: boolean;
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

/** Clicks a button that is not there yet, and one that is greyed out. */
async function locate(host: Host, window: PracticeWindow): Promise<Omit<Result, 'plugin'>[]> {
  const { late, save } = drawTargets();
  const button = host.locate(window.hwnd, { picture: late });
  window.hideLate();
  await button.waitFor({ state: 'gone' });
  window.bringLate();
  await button.click();
  const press = (await window.take(1)).find(({ type }) => type === 'down');
  const received = press ? `1 × left at ${formatPoint(press)}, once it had come` : 'nothing';

  const code = await host
    .locate(window.hwnd, { picture: save })
    .click({ timeoutMs: 200 })
    .catch((error: MousewrightError) => error.code);
  const stray = (await window.take(0)).some(({ type }) => type === 'down');
  return [
    { action: 'find, click', region: 'late', received, hit: !!press && contains(LATE, press) },
    {
      action: 'find, click',
      region: 'greyed out',
      received: `${stray ? 'a press' : 'nothing'}: ${code}`,
      hit: !stray && code === 'NOT_FOUND',
      refused: true,
    },
  ];
}

/** The real desktop, or why there is none. One that was asked for by name has to be there. */
async function findRealDesktop(options: BackendOptions): Promise<Address | string> {
  try {
    const address = findDesktop(options);
    (await openDesktop(address)).close();
    return address;
  } catch (error) {
    const named = options.display ?? options.backend;
    if (named === undefined && error instanceof MousewrightError && error.code === 'NO_DESKTOP') return error.message;
    throw error;
  }
}

async function runDemo(args: Args): Promise<Report> {
  const real = await findRealDesktop(readBackendOptions(desktopOptions(args)));
  const desktop = typeof real === 'string' ? createSimulatedDesktop() : undefined;
  const options = { ...hostOptions(args), desktop };

  return withHost(
    { desktop, ...desktopOptions(args), seed: options.seed },
    async ({ windows, mouse, seed, capabilities }) => {
      const home = { restoreFocus: windows.foreground()?.hwnd, restoreCursor: mouse.position() };
      const window = desktop ? simulatePracticeWindow(desktop) : await openPracticeWindow(real as Address);
      const [results, locators]: [Result[], Result[]] = [[], []];
      try {
        for (const plugin of args.has('plugin') ? args.all('plugin') : ['reference', 'human']) {
          await withHost({ ...options, plugin, seed }, async (host) => {
            locators.push(...(await locate(host, window)).map((result) => ({ plugin, ...result })));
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
      const all = [...results, ...locators];
      const mark = ({ hit, refused }: Result): string => (!hit ? 'MISSED' : refused ? 'refused' : 'hit');
      const rows = all.map((row) => [row.plugin, row.action, row.region, mark(row), row.received]);
      const listing = table([['PLUGIN', 'ACTION', 'REGION', '', 'THE WINDOW RECEIVED'], ...rows]);
      return {
        lines: [...heading, '', ...listing, '', `Repeat it with --seed ${seed}`],
        data: { desktop: capabilities.desktop, seed, hwnd: window.hwnd, results, locators },
        failed: all.some(({ hit }) => !hit),
      };
    },
  );
}

export const demo: Subcommand = {
  summary: 'Find, click and drag in a practice window with both plugins',
  flags: {
    ...PLUGIN_FLAGS,
    plugin: { value: 'NAME', help: 'use this plugin instead; may be repeated', repeats: true },
    'keep-open': { help: 'leave the practice window open until you close it' },
    ...DESKTOP_FLAGS,
  },
  run: runDemo,
};
