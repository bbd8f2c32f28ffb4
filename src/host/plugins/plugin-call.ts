import type { PluginProvider, Step } from '../../contract.js';
import { isRefusal, messageOf, orThrow, type Refusal } from '../../errors.js';
import { startTimer } from '../../timers.js';
import { show } from '../../validate.js';
import type { Action } from '../action.js';
import type { Attempt } from './motion.js';
import { pluginFailed, pluginTimeout } from './plugin-errors.js';
import { PlanValidator } from './plan-validator.js';

export const isSuccess = (result: unknown): boolean =>
  result === true || (typeof result === 'number' && Boolean(result));

/** One call into the plugin, and the steps that it plays. */
export class Call {
  /** Resolves when the plugin's own promise has settled, which can be long after the host gave up on it. */
  finished: Promise<unknown> = Promise.resolve();
  /** The first thing that went wrong. It stands even if the plugin catches it. */
  private failure: Refusal | null = null;
  private returned: boolean = false;
  private plays: Promise<void> = Promise.resolve();
  private readonly validator: PlanValidator;
  private readonly deadlineMs: number;

  constructor(
    private readonly name: string,
    readonly action: Action,
    readonly attempt: Attempt,
  ) {
    this.validator = new PlanValidator(action, attempt);
    this.deadlineMs = action.context.desktop.clock.now() + action.context.timeoutMs;
  }

  play(steps: readonly Step[]): Promise<void> {
    if (this.returned) return refuse(this.name);
    const copy: unknown = Array.isArray(steps) ? [...steps] : steps;
    const played = this.plays.then(async () => void orThrow((this.failure ??= await this.playNow(copy))));
    this.plays = played.catch(() => {});
    return played;
  }

  async run(provider: PluginProvider): Promise<Refusal | null> {
    const { action, name } = this;
    const { method, target, rect, button, clicks, restoreFocus, restoreCursor } = this.attempt;
    // The plugin gets copies, so that it cannot change the values that its steps are checked against.
    const restoring = [restoreFocus, { ...restoreCursor }] as const;
    const invoke = async (): Promise<unknown> =>
      method === 'MouseClick'
        ? provider.MouseClick(target.hwnd, { ...rect }, button, clicks, ...restoring)
        : provider.MouseClickDrag(target.hwnd, { ...rect }, ...restoring);

    const cancelTimer = startTimer(action.context.timeoutMs, () =>
      action.fail(pluginTimeout(name, action.context.timeoutMs)),
    );
    let fault: Refusal | null = null;
    try {
      const invoked = invoke();
      this.finished = invoked.catch(() => {});
      const result = await action.race(invoked);
      if (!isSuccess(result)) fault = pluginFailed(name, `${method} returned ${show(result)}`);
    } catch (cause) {
      fault = pluginFailed(name, `${method} threw: ${messageOf(cause)}`, cause);
    }
    this.returned = true;
    // A plugin that gives up after a refusal has done nothing wrong.
    if (fault && !this.failure) action.fail(fault);
    // A plugin may return without awaiting its steps.
    await this.plays;
    cancelTimer();
    return action.failure ?? this.failure ?? this.judge(() => this.validator.checkComplete());
  }

  private async playNow(steps: unknown): Promise<Refusal | null> {
    const { action } = this;
    const ops = this.judge(() => this.validator.toOps(steps));
    if (isRefusal(ops)) return ops;
    if (action.context.desktop.clock.now() + (ops.at(-1)?.t ?? 0) > this.deadlineMs)
      return pluginTimeout(this.name, action.context.timeoutMs);
    return action.play({ ops, target: this.attempt.target, posted: null, located: this.attempt.located });
  }

  private judge<T>(check: () => T): T | Refusal {
    try {
      return check();
    } catch (error) {
      return pluginFailed(this.name, messageOf(error));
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
