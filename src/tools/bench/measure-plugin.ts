// Measures what a plugin plans for a click. Its steps are recorded and not played, so no desktop is needed.
import { MouseButton, NO_CURSOR_RESTORE, type PluginContext, type Sample } from '../../contract.js';
import { DOUBLE_CLICK } from '../../desktop/simulated/devices.js';
import { messageOf } from '../../errors.js';
import { nearestPoint } from '../../geometry.js';
import { importPlugin } from '../../host/plugins/load-plugin.js';
import { startProvider } from '../../host/plugins/module-motion.js';
import { checkSteps } from '../../host/plugins/plan-validator.js';
import { isSuccess } from '../../host/plugins/plugin-call.js';
import { pluginFailed, pluginInvalid, withinTimeout } from '../../host/plugins/plugin-errors.js';
import { createRandom } from '../../random.js';
import { nowMs } from '../../timers.js';
import { checkObject, show } from '../../validate.js';
import { measureMotion, type MotionFigures } from './figures.js';
import { median } from './statistics.js';
import { SCREEN, type Trial } from './trials.js';

const CALL_LIMIT_MS = 30_000;
/** The window of the trials fills the screen. */
const HWND = 1;

export interface PluginFigures extends MotionFigures {
  /** The median time of one call of `MouseClick`, without that of recording its steps. */
  readonly planningMs: number;
}

/** The path of one click, up to its press. */
class Recording {
  readonly samples: Sample[];
  pressed: boolean = false;
  /** The first fault in the steps. It stands even if the plugin does not await `play`. */
  fault: unknown = null;
  /** The real time that recording has taken. */
  overheadMs: number = 0;
  private plannedMs: number = 0;

  constructor({ from }: Pick<Trial, 'from'>) {
    this.samples = [{ ...from, t: 0 }];
  }

  add(steps: unknown): void {
    const [startMs, offsetMs] = [nowMs(), this.plannedMs];
    try {
      for (const step of checkSteps(steps)) {
        this.plannedMs = offsetMs + step.t;
        if (step.type === 'down') this.pressed = true;
        if (step.type === 'move' && !this.pressed)
          this.samples.push({ ...nearestPoint(step.at, [SCREEN]), t: this.plannedMs });
      }
    } catch (error) {
      this.fault ??= error;
    }
    this.overheadMs += nowMs() - startMs;
  }
}

export async function measurePlugin(
  name: string,
  { options = {}, seed }: { options?: object; seed: string },
): Promise<PluginFigures> {
  const factory = await importPlugin(name);
  if (typeof factory === 'string')
    throw pluginInvalid(name, 'a DLL moves the mouse by itself, and has no plan to measure');
  let recording = new Recording({ from: { x: 0, y: 0 } });
  const context: PluginContext = {
    options: checkObject('pluginOptions', options),
    signal: new AbortController().signal,
    random: createRandom(seed),
    toScreen: (_hwnd, { x, y }) => ({ x: Math.round(x), y: Math.round(y) }),
    cursor() {
      const { x, y } = recording.samples.at(-1)!;
      return { x, y };
    },
    monitors: () => [{ ...SCREEN }],
    doubleClick: () => ({ ...DOUBLE_CLICK }),
    play: async (steps) => recording.add(steps),
  };
  const provider = await startProvider(name, () => factory(context), CALL_LIMIT_MS);
  const planningTimesMs: number[] = [];

  async function click({ target }: Trial): Promise<unknown> {
    const startMs = nowMs();
    try {
      return await provider.MouseClick(HWND, { ...target }, MouseButton.Left, 1, null, NO_CURSOR_RESTORE);
    } catch (cause) {
      throw pluginFailed(name, `MouseClick threw: ${messageOf(cause)}`, cause);
    } finally {
      planningTimesMs.push(nowMs() - startMs - recording.overheadMs);
    }
  }

  const figures = await measureMotion(async (trial) => {
    recording = new Recording(trial);
    // The call starts once its timer is set, so that setting the timer does not count as planning.
    const result = await withinTimeout(name, CALL_LIMIT_MS, Promise.resolve(trial).then(click));
    if (recording.fault) throw pluginFailed(name, messageOf(recording.fault));
    if (!isSuccess(result)) throw pluginFailed(name, `MouseClick returned ${show(result)}`);
    if (!recording.pressed) throw pluginFailed(name, 'MouseClick pressed no button');
    return recording.samples;
  });
  return { ...figures, planningMs: median(planningTimesMs) };
}
