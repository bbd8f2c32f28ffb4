import { MouseButton, NO_CURSOR_RESTORE, type Point, type Rect } from '../../contract.js';
import { toScreen, type Frame } from '../../desktop/frame.js';
import { findDesktop } from '../../desktop/registry.js';
import { createSimulatedDesktop } from '../../desktop/simulated/index.js';
import { MousewrightError, messageOf } from '../../errors.js';
import { centreOf } from '../../geometry.js';
import { openWrappedHost } from '../../host/open.js';
import type { Motion } from '../../host/plugins/motion.js';
import type { HostOptions } from '../../host/types.js';
import { checkOptions, invalid } from '../../validate.js';
import { openPracticeWindow, simulatePracticeWindow } from '../../tools/practice/window.js';
import { CASES, type Case, type Observation, type Trial } from './cases.js';

export type CheckOptions = Pick<HostOptions, 'pluginOptions' | 'seed' | 'timeoutMs'>;

export interface CheckReport {
  /** True unless a case failed. */
  readonly passed: boolean;
  readonly cases: readonly {
    readonly name: string;
    readonly status: 'passed' | 'failed' | 'skipped';
    readonly detail: string;
  }[];
}

// A second monitor makes (-1, 300) a place.
const MONITORS: Rect[] = [
  { left: 0, top: 0, right: 1919, bottom: 1079 },
  { left: -1280, top: 0, right: -1, bottom: 1023 },
];

/** A hook does not see `SetCursorPos`, so the cursor is read once it has had this long to come to rest. */
const REST_MS = 400;

const isDll = (plugin: unknown): boolean =>
  (typeof plugin === 'string' || plugin instanceof URL) && /\.dll$/i.test(String(plugin));

/** Starts the plugin beside a practice window: a real one for a DLL, which injects by itself. */
async function startTrial(options: HostOptions, cleanups: (() => Promise<void>)[]): Promise<Trial> {
  const desktop =
    isDll(options.plugin) && process.platform === 'win32' ? undefined : createSimulatedDesktop({ monitors: MONITORS });
  let left!: Pick<Observation, 'cursorAfter' | 'buttonsDown'> & { frame: Frame };
  let cursorCounts = false;
  const observe = (motion: Motion): Motion => ({
    ...motion,
    async run(action, attempt) {
      const refusal = await motion.run(action, attempt);
      const { screen, input, clock } = action.context.desktop;
      const movedTo = action.dllInput?.movedTo;
      if (motion.native && cursorCounts && !movedTo) await clock.delay(REST_MS);
      left = {
        frame: attempt.frame,
        cursorAfter: movedTo ?? screen.cursor(),
        buttonsDown: Object.values(MouseButton).filter((button) => input.isButtonDown(button)),
      };
      return refusal;
    },
  });
  let plansPaths = false;
  const host = await openWrappedHost(
    { ...options, desktop },
    {
      motion(motion) {
        plansPaths = motion.planPath !== null;
        return observe(motion);
      },
    },
  );
  cleanups.push(() => host.close());
  const window = desktop ? simulatePracticeWindow(desktop) : await openPracticeWindow(findDesktop());
  cleanups.push(() => window.close());

  async function observed(
    releases: number,
    restoreCursor: Point | undefined,
    act: (restoreCursor: Point) => Promise<number>,
  ): Promise<Observation> {
    cursorCounts = restoreCursor !== undefined;
    await act(restoreCursor ?? NO_CURSOR_RESTORE);
    const events = await window.take(releases);
    const release = events.findLast(({ type }) => type === 'up');
    return { ...left, events, releasedAt: release ? toScreen(left.frame, release) : null };
  }

  const places: Point[] = desktop
    ? [
        { x: 1500, y: 900 },
        { x: -1, y: 300 },
      ]
    : host.screen.monitors().map(({ rect }) => ({ x: centreOf(rect).x, y: rect.bottom - 100 }));
  return {
    places,
    plansPaths,
    async move(points, { dragging }) {
      // Only a module has planPath, and a module runs on the simulated desktop.
      desktop!.clearEvents();
      if (dragging) await host.mouse.down();
      for (const point of points) await host.mouse.moveTo(point);
      if (dragging) await host.mouse.up();
      return desktop!.events;
    },
    click: (rect, { button = MouseButton.Left, clicks = 1, restoreCursor } = {}) =>
      observed(clicks, restoreCursor, (back) => host.MouseClick(window.hwnd, rect, button, clicks, null, back)),
    drag: (rect, { restoreCursor } = {}) =>
      observed(1, restoreCursor, (back) => host.MouseClickDrag(window.hwnd, rect, null, back)),
  };
}

async function runCase({ name, needsSeed, run }: Case, options: HostOptions): Promise<CheckReport['cases'][number]> {
  if (needsSeed && isDll(options.plugin)) return { name, status: 'skipped', detail: 'a DLL is given no seed' };
  const cleanups: (() => Promise<void>)[] = [];
  try {
    // A plugin that does not start is an error of the whole check, not the failure of one case.
    const trial = await startTrial(options, cleanups);
    return await run(trial, () => startTrial(options, cleanups)).then(
      (detail) => ({ name, status: 'passed', detail }),
      (error: unknown) => ({
        name,
        status: 'failed',
        detail: error instanceof MousewrightError ? error.message.replace(/ Test it with .*$/, '') : messageOf(error),
      }),
    );
  } finally {
    for (const cleanup of cleanups) await cleanup();
  }
}

/** Runs the contract's cases against a plugin. Rejects only if the plugin does not load. */
export async function checkPlugin(
  plugin: NonNullable<HostOptions['plugin']>,
  options: CheckOptions = {},
): Promise<CheckReport> {
  if (!plugin) throw invalid('plugin', plugin, 'a plugin, as openHost takes it');
  const { seed = 'check', ...rest } = checkOptions('options', options, ['pluginOptions', 'seed', 'timeoutMs']);
  const cases = [];
  for (const oneCase of CASES) cases.push(await runCase(oneCase, { ...rest, seed, plugin }));
  return { passed: cases.every(({ status }) => status !== 'failed'), cases };
}
