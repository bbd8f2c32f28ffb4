import { channel } from 'node:diagnostics_channel';
import type { Hwnd } from '../contract.js';
import { OVERRUN_MS } from '../desktop/clock.js';
import type { Desktop } from '../desktop/ports/index.js';
import type { Aim, View } from '../engine/aim.js';
import type { DllVerdict } from '../engine/dll-guard/validator.js';
import type { Commands, Queries, TimeLimit } from '../engine/engine.js';
import type { Press } from '../engine/playback/held.js';
import type { Job } from '../engine/playback/job.js';
import type { Placed } from '../engine/raise.js';
import type { SelectorBase } from '../engine/resolve/selector.js';
import type { Restoring } from '../engine/restore.js';
import type { ArgsOf, EngineLink, QueryResult } from '../engine/threads/link.js';
import { noProgress, type Progress } from '../engine/turn.js';
import { isRefusal, MousewrightError, type Refusal } from '../errors.js';
import { fromFailure } from '../thread.js';
import { startTimer } from '../timers.js';
import { MAX_WAIT_MS } from '../validate.js';

/** The benchmark reads here how late each timed step was. */
const lateness = channel('mousewright:lateness');

/** The parts that all actions of a host share. `desktop` is only for reading: every change goes through the engine. */
export interface HostContext {
  readonly desktop: Desktop;
  readonly engine: EngineLink;
  readonly timeoutMs: number;
  /** The locators' limit, if the user has set one. */
  readonly defaultTimeoutMs?: number;
  readonly interruptible: boolean;
  readonly random: () => number;
  observer?: ActionObserver;
}

/** Is told what each action does. The action waits for it. */
export interface ActionObserver {
  /** Follows the calls of a public object's methods. */
  trace(object: object, prefix: string): void;
  /** Notes the error that ends a command. */
  end(ending: { summary: string; message: string }): void;
  began(action: Action): void;
  aimed(action: Action, aim: Aim & Placed & View): Promise<void>;
  playing(action: Action, steps: Pick<Job, 'ops' | 'posted'>): Promise<void>;
  ended(action: Action, failure: MousewrightError | null): Promise<void>;
  close(): void;
}

type Outcome<Name extends keyof Commands> = Promise<Exclude<ReturnType<Commands[Name]>, () => unknown> | Refusal>;

export const DEFAULT_TIMEOUT_MS = 10_000;
const KEEP_PLACE_MS = 1000;

/** One action, from joining the queue to its end. */
export class Action {
  /** The first reason to stop. Once set, the action plays nothing more. */
  failure: MousewrightError | null = null;
  progress: Progress = noProgress();
  /** The presses that a DLL has made past the engine, and the button that the DLL has left down. */
  dllInput: Pick<DllVerdict, 'presses' | 'point' | 'movedTo'> | null = null;
  strayPress: Press | null = null;
  /** Sentences about input that could not be checked. */
  readonly warnings: string[] = [];
  /** The cursor and the focus to put back at the end, after success or failure. */
  restoring: Restoring | null = null;
  /** The selector of a locator's latest search. */
  selector: SelectorBase | null = null;
  /** Whether what it types may be a password, which no report shows. */
  hidesText: boolean = false;
  /** The caller's own `timeoutMs`, if any. */
  givenTimeoutMs: number | undefined;
  /** When a driver's latest input has ended. */
  lastInputMs: number = -Infinity;
  private deadlineMs: number = Infinity;
  private keepsPlaceUntilMs: number = -Infinity;
  private step: number = 0;
  private earlierStepPressed: boolean = false;
  private turn: number | null = null;
  /** The step of the latest command that the engine has got. */
  private sentStep: number = 0;
  private controller: AbortController | null = null;
  /** Ends this action's searches on the engine's thread. */
  private cancelled: Int32Array | null = null;
  private readonly failureListeners: Set<(error: MousewrightError) => void> = new Set();

  constructor(
    readonly context: HostContext,
    readonly name: string,
    readonly hwnd: Hwnd | null,
  ) {}

  get pressed(): boolean {
    return this.earlierStepPressed || this.stepPressed;
  }

  get stepPressed(): boolean {
    return this.progress.pressed || Boolean(this.dllInput?.presses);
  }

  /** Starts the time of a call that waits. */
  startTimeout(timeoutMs: number | undefined): void {
    this.givenTimeoutMs = timeoutMs;
    this.deadlineMs = this.context.desktop.clock.now() + (timeoutMs ?? DEFAULT_TIMEOUT_MS);
  }

  get leftMs(): number {
    return Math.max(0, this.deadlineMs - this.context.desktop.clock.now());
  }

  /** Whether the caller's own time has run out so long ago that a press would come as a surprise. */
  get isOverdue(): boolean {
    return !!this.givenTimeoutMs && this.context.desktop.clock.now() > this.deadlineMs + OVERRUN_MS;
  }

  /** When the searches for a target have to end. One try is not hurried, nor are the readings that follow a press. */
  get cutOffMs(): number {
    return this.givenTimeoutMs === 0 || this.pressed ? Infinity : this.deadlineMs + OVERRUN_MS;
  }

  /** The default limit is for finding the target, and does not hurry what follows the first press. A limit of 0 is one try, in its turn. */
  private get limit(): TimeLimit | undefined {
    const { deadlineMs, givenTimeoutMs } = this;
    const holds = deadlineMs < Infinity && (givenTimeoutMs !== undefined || !this.pressed);
    return holds ? { deadlineMs, coversLock: !!givenTimeoutMs } : undefined;
  }

  /** Keeps the action in its turn through its next few tries, so that no other action undoes its scrolling. */
  keepPlace(): void {
    this.keepsPlaceUntilMs = this.context.desktop.clock.now() + KEEP_PLACE_MS;
  }

  /** An action that has pressed keeps its turn, or another could take the focus between its steps. */
  get keepsPlace(): boolean {
    return this.pressed || this.context.desktop.clock.now() < this.keepsPlaceUntilMs;
  }

  /** The next step has its own checks, and can be tried again until it has pressed something itself. */
  nextStep({ countsAsPress = true } = {}): void {
    this.earlierStepPressed ||= countsAsPress && this.stepPressed;
    this.progress = { ...this.progress, pressed: false };
    this.dllInput &&= { ...this.dllInput, presses: 0 };
    this.step++;
  }

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.failure) this.controller.abort(this.failure);
    return this.controller.signal;
  }

  fail(error: MousewrightError): void {
    if (this.turn !== null) this.context.engine.flag.stop({ abort: error.code === 'ABORTED' });
    if (this.failure) return;
    this.failure = error;
    if (this.cancelled) Atomics.store(this.cancelled, 0, 1);
    for (const listener of this.failureListeners) listener(error);
    this.controller?.abort(error);
  }

  /** Settles as `promise` does, unless the action fails first. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      void promise.then(resolve, reject).then(() => this.failureListeners.delete(reject));
      if (this.failure) reject(this.failure);
      this.failureListeners.add(reject);
    });
  }

  /** Settles as a query does, or gives null and cancels it once its time has been up for long, or after `limitMs`. */
  async unlessOverdue<T>(query: Promise<T>, limitMs: number = Infinity): Promise<T | null> {
    const leftMs = Math.min(limitMs, this.deadlineMs + OVERRUN_MS - this.context.desktop.clock.now());
    if (this.givenTimeoutMs === 0 || leftMs > MAX_WAIT_MS || !this.context.desktop.address) return query;
    let cancelTimer!: () => void;
    const late = new Promise<null>((resolve) => {
      cancelTimer = startTimer(Math.max(0, leftMs), () => {
        if (this.cancelled) Atomics.store(this.cancelled, 0, 1);
        // A driver still needs queries to close what it has opened.
        this.cancelled = null;
        resolve(null);
      });
    });
    return Promise.race([query, late]).finally(cancelTimer);
  }

  /** Has the engine carry out a command. The first takes the desktop's lock, which the action keeps until `endTurn`. */
  ask<Name extends keyof Commands>(name: Name, ...args: ArgsOf<Commands, Name>): Outcome<Name> {
    return this.command(name, args) as Outcome<Name>;
  }

  /** Runs one of the engine's queries, which need no lock. */
  query<Name extends keyof Queries>(name: Name, ...args: ArgsOf<Queries, Name>): Promise<QueryResult<Name>> {
    const cancelled = (this.cancelled ??= new Int32Array(new SharedArrayBuffer(4)));
    if (this.failure) return Promise.reject(this.failure);
    const options = { inTurn: this.turn !== null, cancelled, limit: this.limit };
    return this.race(this.context.engine.queryWith(name, args, options));
  }

  /** The same, also once the action has failed. */
  queryAfterFailure<Name extends keyof Queries>(
    name: Name,
    ...args: ArgsOf<Queries, Name>
  ): Promise<QueryResult<Name>> {
    return this.context.engine.queryWith(name, args, { inTurn: this.turn !== null });
  }

  /** Gives the lock back, and leaves all else as it is. */
  yieldTurn(): void {
    const { turn } = this;
    if (turn === null) return;
    this.turn = null;
    void this.context.engine.send({
      type: 'end',
      turn,
      failed: false,
      restoring: null,
      clicked: null,
      strayPress: null,
    });
  }

  async play(steps: Omit<Job, 'interruptible' | 'measure'>, tell?: (done: number) => void): Promise<Refusal | null> {
    const job = { ...steps, interruptible: this.context.interruptible, measure: lateness.hasSubscribers };
    if (this.context.observer) await this.context.observer.playing(this, steps);
    const result = await this.command('play', [job], tell);
    if (isRefusal(result)) return result;
    if (job.measure) lateness.publish(result);
    return null;
  }

  /** Releases after a failure, restores, and gives the lock back. */
  async endTurn(): Promise<void> {
    const { turn, failure, strayPress } = this;
    const { engine } = this.context;
    if (turn === null) return;
    const restoring = failure?.code === 'INTERRUPTED' ? null : this.restoring;
    // Whoever aborts wants an answer now, and does without the wait for the target to handle its click.
    const clicked = this.pressed && failure?.code !== 'ABORTED' ? this.hwnd : null;
    const ending = engine.send({ type: 'end', turn, failed: failure !== null, restoring, clicked, strayPress });
    if ((failure || restoring) && !engine.backlog) {
      const { progress = this.progress } = await ending;
      // What the engine has pressed in an earlier step is counted already, or was only the wheel.
      this.progress = { ...progress, pressed: progress.pressed && this.sentStep === this.step };
    }
    this.turn = null;
    if (this.failure && !failure) await engine.send({ type: 'release' });
  }

  /** An earlier action's tidying up lasts for as long as the desktop is stopped. */
  private async waitForBacklog(backlog: Promise<unknown>): Promise<void> {
    const giveUp = (): void =>
      this.fail(new MousewrightError('TIMEOUT', 'The desktop has not answered in time. It is stopped or busy.'));
    const cancelTimer = this.limit && startTimer(Math.min(this.leftMs + OVERRUN_MS, MAX_WAIT_MS), giveUp);
    await this.race(backlog).catch(() => {});
    cancelTimer?.();
  }

  private async command(name: keyof Commands, args: unknown[], onProgress?: (done: number) => void): Promise<unknown> {
    const { engine } = this.context;
    if (engine.backlog) await this.waitForBacklog(engine.backlog);
    if (this.failure) return this.failure;
    const turn = (this.turn ??= engine.flag.nextTurn());
    this.sentStep = this.step;
    const { value, failure, progress } = await engine.send(
      { type: 'command', turn, step: this.step, name, args, limit: this.limit },
      onProgress,
    );
    this.progress = progress ?? this.progress;
    return failure ? (this.failure ?? fromFailure(failure)) : value;
  }
}
