import type { PluginProvider, Step } from '../../contract.js';
import { MousewrightError, messageOf } from '../../errors.js';
import { show } from '../../validate.js';
import type { Action } from '../action.js';
import type { Attempt } from './motion.js';
import { pluginFailed, pluginTimeout } from './plugin-errors.js';
import { StepReferee } from './step-referee.js';

const isSuccess = (result: unknown): boolean => result === true || (typeof result === 'number' && Boolean(result));

/** One call into the plugin, and the steps that it plays. */
export class Call {
  /** Resolves when the plugin's own promise has settled, which can be long after the host gave up on it. */
  finished: Promise<unknown> = Promise.resolve();
  /** The first thing that went wrong. It stands even if the plugin catches it. */
  private failure: unknown = null;
  private returned: boolean = false;
  private plays: Promise<void> = Promise.resolve();
  private readonly referee: StepReferee;
  private readonly deadlineMs: number;

  constructor(
    private readonly name: string,
    readonly action: Action,
    readonly attempt: Attempt,
  ) {
    this.referee = new StepReferee(action, attempt);
    this.deadlineMs = action.stage.desktop.clock.now() + action.stage.timeoutMs;
  }

  play(steps: readonly Step[]): Promise<void> {
    if (this.returned) return refuse(this.name);
    const copy: unknown = Array.isArray(steps) ? [...steps] : steps;
    const played = this.plays.then(() => this.playNow(copy));
    this.plays = played.catch((error: unknown) => void (this.failure ??= error));
    return played;
  }

  async run(provider: PluginProvider): Promise<void> {
    const { action, name } = this;
    const { method, target, rect, button, clicks, restoreFocus, restoreCursor } = this.attempt;
    // The plugin gets copies, so that it cannot change what it is held to.
    const restoring = [restoreFocus, { ...restoreCursor }] as const;
    const invoke = async (): Promise<unknown> =>
      method === 'MouseClick'
        ? provider.MouseClick(target.hwnd, { ...rect }, button, clicks, ...restoring)
        : provider.MouseClickDrag(target.hwnd, { ...rect }, ...restoring);

    const timer = setTimeout(() => action.fail(pluginTimeout(name, action.stage.timeoutMs)), action.stage.timeoutMs);
    let result: unknown;
    try {
      const invoked = invoke();
      this.finished = invoked.catch(() => {});
      result = await action.race(invoked);
      if (!isSuccess(result)) this.failure ??= pluginFailed(name, `${method} returned ${show(result)}`);
    } catch (cause) {
      this.failure ??= action.failure ?? pluginFailed(name, `${method} threw: ${messageOf(cause)}`, cause);
    }
    this.returned = true;
    if (this.failure instanceof MousewrightError && this.failure.code !== 'WINDOW_MOVED') action.fail(this.failure);
    // A plugin may return without awaiting its steps.
    await this.plays;
    clearTimeout(timer);
    if (this.failure) throw this.failure;
    this.judge(() => this.referee.checkComplete());
  }

  private async playNow(steps: unknown): Promise<void> {
    if (this.failure) throw this.failure;
    const { action } = this;
    const ops = this.judge(() => this.referee.toOps(steps));
    if (action.stage.desktop.clock.now() + (ops.at(-1)?.t ?? 0) > this.deadlineMs)
      throw pluginTimeout(this.name, action.stage.timeoutMs);
    await action.play({ ops, target: this.attempt.target, posted: null });
  }

  private judge<T>(check: () => T): T {
    try {
      return check();
    } catch (error) {
      // The referee reads the cursor and the monitors, and their faults are not the plugin's.
      if (error instanceof MousewrightError && error.code !== 'INVALID_ARGUMENT') throw error;
      throw pluginFailed(this.name, messageOf(error));
    }
  }
}

/** A plugin that does not await its late steps must not crash the process with their refusal. */
export function refuse(name: string): Promise<void> {
  const refusal = Promise.reject(
    pluginFailed(name, 'it played steps outside MouseClick and MouseClickDrag, or after they had ended'),
  );
  refusal.catch(() => {});
  return refusal;
}
