import type { Hwnd } from '../contract.js';
import { hostClosed } from '../engine/refusals.js';
import { MousewrightError, toMousewrightError, type Refusal } from '../errors.js';
import { nowMs } from '../timers.js';
import { Action, type HostContext } from './action.js';
import { NO_RETRY, retry, type RetryPolicy } from './retry.js';

export const QUEUE_LIMIT = 10_000;
/** Nothing shows a timer that input has started, such as a dialog's before it saves. So a program gets this long before it is closed. */
const SETTLE_MS = 1200;

interface ActionRequest {
  readonly name: string;
  readonly hwnd: Hwnd | null;
  readonly signal: AbortSignal | undefined;
  /** Set for a call that waits. Its time starts with its turn. */
  readonly waits?: { readonly timeoutMs: number | undefined };
}

type Try<T> = (action: Action) => Promise<T | Refusal>;

/** Runs the next step of an action, and tries it again as its policy says. */
export type RunStep = <T>(attempt: Try<T>, retryPolicy?: RetryPolicy) => Promise<T>;

const aborted = (signal: AbortSignal): MousewrightError =>
  new MousewrightError('ABORTED', 'The signal aborted the action.', { cause: signal.reason });

/** Runs a host's actions one at a time, in order. */
export class ActionQueue {
  /** When the latest action that pressed anything has ended, in real time. */
  lastPressMs: number = -Infinity;
  /** Each action that has not ended, and its end. */
  private readonly open: Map<Action, Promise<unknown>> = new Map();
  /** Each action that waits for its place, and the call that lets it in. */
  private readonly waiting: Map<Action, () => void> = new Map();
  /** One listener for each signal, however many actions share it. */
  private readonly watched: Map<AbortSignal, { actions: Set<Action>; listener: () => void }> = new Map();
  private current: Action | null = null;

  constructor(
    readonly context: HostContext,
    private readonly onEnd: (action: Action, durationMs: number) => void,
  ) {}

  /** How much longer a program may yet begin work for the latest press. */
  get settleLeftMs(): number {
    return Math.max(0, this.lastPressMs + SETTLE_MS - nowMs());
  }

  /** Runs an action of one step. */
  run<T>(request: ActionRequest, attempt: Try<T>, retryPolicy?: RetryPolicy): Promise<T> {
    return this.runSteps(request, (step) => step(attempt, retryPolicy));
  }

  async runSteps<T>(
    { name, hwnd, signal, waits }: ActionRequest,
    steps: (step: RunStep, action: Action) => Promise<T>,
  ): Promise<T> {
    if (this.context.engine.flag.closed) throw hostClosed();
    if (this.waiting.size >= QUEUE_LIMIT)
      throw new MousewrightError(
        'QUEUE_FULL',
        `${QUEUE_LIMIT} actions are waiting already. Await some before adding more.`,
      );
    const action = new Action(this.context, name, hwnd);
    const timedSteps: typeof steps = (step) => (waits && action.startTimeout(waits.timeoutMs), steps(step, action));
    const running = this.underSignal(action, signal, () => this.perform(action, timedSteps));
    this.open.set(
      action,
      running.catch(() => {}),
    );
    return running;
  }

  /** Waits for something that changes nothing. It takes no place, since a later action may be what it waits for. */
  async wait<T>({ name, hwnd, signal }: ActionRequest, attempt: Try<T>, retryPolicy: RetryPolicy): Promise<T> {
    const action = new Action(this.context, name, hwnd);
    action.startTimeout(retryPolicy.timeoutMs);
    const attemptOnce = (): Promise<T | Refusal> =>
      this.context.engine.flag.closed ? Promise.reject(hostClosed()) : action.race(attempt(action));
    const { observer } = this.context;
    observer?.began(action);
    let failure: MousewrightError | null = null;
    try {
      return await this.underSignal(action, signal, () => retry(action, attemptOnce, retryPolicy));
    } catch (error) {
      throw (failure = toMousewrightError(error));
    } finally {
      if (observer) await observer.ended(action, failure);
    }
  }

  /** Fails every action, and releases what earlier ones left held. */
  async abortAll(reason: () => MousewrightError): Promise<void> {
    const ends = [...this.open.values()];
    for (const action of this.open.keys()) action.fail(reason());
    if (this.current) await this.open.get(this.current);
    await Promise.all([...ends, this.context.engine.send({ type: 'release' })]);
  }

  close(): Promise<void> {
    this.context.engine.flag.close();
    return this.abortAll(() => new MousewrightError('ABORTED', 'The host was closed during the action.'));
  }

  private async perform<T>(action: Action, steps: (step: RunStep, action: Action) => Promise<T>): Promise<T> {
    const {
      observer,
      desktop: { clock },
    } = this.context;
    let startMs: number | null = null;
    let result!: T;
    let mayLackLock = false;
    const step: RunStep = (attempt, retryPolicy = NO_RETRY) => {
      action.nextStep();
      mayLackLock = retryPolicy !== NO_RETRY;
      return retry(
        action,
        () => attempt(action),
        retryPolicy,
        (rest) => this.yieldDuring(action, rest),
      );
    };
    try {
      await this.enter(action);
      startMs = clock.now();
      observer?.began(action);
      result = await steps(step, action);
    } catch (error) {
      // Releasing and restoring need the lock, which an action that has only searched does not have.
      const owed = action.restoring || this.context.engine.holds.length > 0;
      const canAsk = this.current === action && !this.context.engine.backlog && !action.isOverdue;
      if (owed && mayLackLock && canAsk) await action.ask('readView', null);
      action.fail(action.failure ?? toMousewrightError(error));
    }
    await action.endTurn();
    const endMs = clock.now();
    if (action.pressed) this.lastPressMs = nowMs();
    if (observer) await observer.ended(action, action.failure);
    this.leave(action);
    this.open.delete(action);
    if (action.failure) action.failure.pressed = action.pressed;
    this.onEnd(action, startMs === null ? 0 : endMs - startMs - action.progress.waitedMs);
    if (action.failure) throw action.failure;
    return result;
  }

  /** An action that has to wait lets the lock and its place go: a later action may be what it waits for. */
  private async yieldDuring(action: Action, rest: () => Promise<void>): Promise<void> {
    if (action.keepsPlace) return rest();
    action.yieldTurn();
    this.leave(action);
    await rest();
    await this.enter(action);
  }

  private enter(action: Action): Promise<void> {
    const place = new Promise<void>((resolve) => this.waiting.set(action, resolve));
    if (this.waiting.size === 1) void Promise.resolve().then(() => this.admit());
    return action.race(place);
  }

  private leave(action: Action): void {
    this.waiting.delete(action);
    if (this.current === action) this.current = null;
    this.admit();
  }

  private admit(): void {
    const [next] = this.current ? [] : this.waiting;
    if (!next) return;
    this.waiting.delete((this.current = next[0]));
    next[1]();
  }

  private async underSignal<T>(action: Action, signal: AbortSignal | undefined, body: () => Promise<T>): Promise<T> {
    if (!signal) return body();
    if (signal.aborted) action.fail(aborted(signal));
    const actions = this.watched.get(signal)?.actions ?? new Set();
    if (actions.size === 0) {
      const listener = (): void => actions.forEach((each) => each.fail(aborted(signal)));
      this.watched.set(signal, { actions, listener });
      signal.addEventListener('abort', listener);
    }
    actions.add(action);
    try {
      return await body();
    } finally {
      actions.delete(action);
      if (actions.size === 0) {
        signal.removeEventListener('abort', this.watched.get(signal)!.listener);
        this.watched.delete(signal);
      }
    }
  }
}
