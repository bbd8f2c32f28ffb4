import type { Hwnd } from '../contract.js';
import { OVERRUN_MS, throwIfAborted, withAbortCheck, withDeadline } from '../desktop/clock.js';
import type { Desktop } from '../desktop/ports/index.js';
import { isRefusal, MousewrightError, toMousewrightError, type Refusal } from '../errors.js';
import { toFailure, type Failure } from '../thread.js';
import { aim, checkKeyboard, checkPoints, measure, readView } from './aim.js';
import { DesktopLock } from './desktop-lock.js';
import { checkDllInput } from './dll-guard/checks.js';
import { ClipboardSync } from './playback/clipboard-sync.js';
import { attempt, Held, type Hold, type Press } from './playback/held.js';
import { play, postMessage } from './playback/playback.js';
import { PointerSync } from './playback/pointer-sync.js';
import {
  capture,
  isIdReused,
  listMainWindows,
  listWindows,
  measureFrame,
  nameIfOpen,
  ownerOf,
  readActivity,
  render,
} from './queries.js';
import { raiseTarget } from './raise.js';
import { hostClosed } from './refusals.js';
import { acquire } from './resolve/acquire.js';
import { isStillMatch, readInView } from './resolve/in-view.js';
import { keyboardWindowOf, observe, waitForChange } from './resolve/observe.js';
import { hashPixels } from './resolve/screenshots.js';
import { findPaneAround, planScroll, readListPage } from './resolve/scroll.js';
import { countMatches, explainRefusal, readMatches, search } from './resolve/search.js';
import { describeBlankParts, describeUnreadableLists } from './resolve/unreadable.js';
import { restore, type Restoring } from './restore.js';
import { listElements, listMatches, opaqueScreenshot, readElementsInView, takeSnapshot } from './snapshots.js';
import { ClipboardState } from './threads/clipboard-state.js';
import type { StopFlag } from './threads/stop-flag.js';
import { noProgress, type CommandEvent, type Progress, type Turn } from './turn.js';
import { WINDOW_CHANGES } from './window-changes.js';

/** The commands that an action can give in its turn. Each returns its result, or a refusal. */
const COMMANDS = {
  ...WINDOW_CHANGES,
  acquire,
  aim,
  readView,
  measure,
  raise: raiseTarget,
  play,
  postMessage,
  checkPoints,
  checkKeyboard,
  checkDllInput,
};
export type Commands = typeof COMMANDS;

/** Queries need no turn, since they send no input. */
const QUERIES = {
  capture,
  readActivity,
  listWindows,
  listMainWindows,
  nameIfOpen,
  ownerOf,
  isIdReused,
  render,
  measureFrame,
  readMatches,
  readInView,
  isStillMatch,
  describeUnreadableLists,
  describeBlankParts,
  search,
  hashPixels,
  explainRefusal,
  countMatches,
  planScroll,
  readListPage,
  findPaneAround,
  observe,
  waitForChange,
  keyboardWindowOf,
  listElements,
  listMatches,
  opaqueScreenshot,
  readElementsInView,
  takeSnapshot,
};
export type Queries = typeof QUERIES;

/** `clicked` is the window whose handling of a press the restoring waits for; `strayPress`, what a DLL has left down. */
type Ending = {
  failed: boolean;
  restoring: Restoring | null;
  clicked: Hwnd | null;
  strayPress: Press | null;
};

/** When a call's time is up, on the desktop's clock. With `coversLock`, that also ends its wait for other hosts. */
export interface TimeLimit {
  readonly deadlineMs: number;
  readonly coversLock: boolean;
}

export type EngineRequest =
  | { type: 'command'; turn: number; step: number; name: keyof Commands; args: unknown[]; limit?: TimeLimit }
  | ({ type: 'end'; turn: number } & Ending)
  /** The caller sets `cancelled[0]`, which is shared memory, once it no longer wants the answer. */
  | { type: 'query'; name: keyof Queries; args: unknown[]; cancelled?: Int32Array; limit?: TimeLimit }
  /** Waits until the input so far has done what it does to the clipboard. */
  | { type: 'settleClipboard' }
  | { type: 'release' };

export interface EngineOptions {
  readonly timeoutMs: number;
  /** The keys and buttons that an earlier engine left down. */
  readonly holds: readonly Hold[];
  /** The memory of a `ClipboardState`. */
  readonly clipboard: SharedArrayBuffer;
}

export interface Answer {
  readonly value?: unknown;
  readonly failure?: Failure;
  readonly progress?: Progress;
  readonly holds?: Hold[];
}

/** `early` is the answer to an action that is aborted or out of time, ahead of a tidying up that takes too long. Only releases follow it. */
export type EngineNotice = CommandEvent | { readonly early: Answer };

export type Notify = (notice: EngineNotice) => void;

/** `answered` says that the action has had its early answer. */
type TurnState = {
  id: number;
  step: number;
  progress: Progress;
  locked: boolean;
  limit?: TimeLimit;
  overdueSinceMs?: number;
  answered?: boolean;
};

const newTurn = (id: number): TurnState => ({ id, step: 0, progress: noProgress(), locked: false });

/** How long an action that is aborted or out of time is kept waiting for its tidying up. */
const ABORT_GRACE_MS = 40;

const stopped = (): Refusal =>
  new MousewrightError('ABORTED', 'The action was stopped by the panic key, or by a signal to the process.');

function outcomeOf(work: () => unknown): Answer {
  try {
    const value = work();
    return isRefusal(value) ? { failure: toFailure(value) } : { value };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

/** The only code that sends input. It has a thread of its own, unless the desktop lives in the caller's. */
export class Engine {
  private readonly held: Held = new Held();
  private readonly lock: DesktopLock;
  private readonly pointerSync: PointerSync;
  private readonly clipboardSync: ClipboardSync;
  private current: TurnState = newTurn(0);
  private tail: Promise<unknown> = Promise.resolve();
  /** The system refused a release. The next turn tries it again. */
  private stuck: boolean = false;

  constructor(
    readonly desktop: Desktop,
    private readonly flag: StopFlag,
    { timeoutMs, holds, clipboard }: EngineOptions,
  ) {
    this.pointerSync = new PointerSync(desktop);
    this.clipboardSync = new ClipboardSync(desktop, new ClipboardState(clipboard));
    this.lock = new DesktopLock(desktop.lock, timeoutMs, desktop.address === null);
    for (const { press, hwnd } of holds) this.held.note(press, hwnd);
  }

  /** A query is answered at once, and the other requests one at a time. */
  async serve(request: EngineRequest, notify: Notify): Promise<Answer> {
    if (request.type === 'query') {
      const query = QUERIES[request.name] as (desktop: Desktop, ...args: unknown[]) => unknown;
      const check = (): void => {
        // A host that closes still asks whether its programs are busy.
        if (this.flag.closed && request.name !== 'readActivity') throw hostClosed();
        if (request.cancelled && Atomics.load(request.cancelled, 0)) throw stopped();
      };
      return outcomeOf(() => this.within(request.limit, check, () => query(this.desktop, ...request.args)));
    }
    const serving = this.tail.then(async () => {
      if (request.type === 'release') this.release();
      else if (request.type === 'settleClipboard') attempt(() => this.clipboardSync.settle());
      else if (request.turn !== this.current.id) this.current = newTurn(request.turn);
      if (request.type === 'end') this.end(request, notify);
      return this.answer(request.type === 'command' ? await this.command(request, notify) : {});
    });
    this.tail = serving.catch(() => {});
    return serving;
  }

  close(): void {
    this.clipboardSync.forget();
    this.desktop.close();
  }

  /** Runs `work` until `check` throws, with no wait much longer than the limit. */
  private within<T>(limit: TimeLimit | undefined, check: () => void, work: () => T): T {
    return withAbortCheck(check, () => (limit ? withDeadline(this.desktop.clock, limit.deadlineMs, work) : work()));
  }

  private async takeLock(notify: Notify): Promise<Answer | null> {
    const { desktop, current } = this;
    if (current.locked) return null;
    const startMs = desktop.clock.now();
    const { limit } = current;
    const limitMs = limit?.coversLock ? Math.max(0, limit.deadlineMs - startMs) + OVERRUN_MS : Infinity;
    const guard = (ask: () => boolean): boolean =>
      this.within(limit, this.throwIfStopped, () => (throwIfAborted(), ask()));
    const refusal = await this.lock.take(limitMs, guard).catch(toMousewrightError);
    current.progress.waitedMs = desktop.clock.now() - startMs;
    if (refusal) return { failure: toFailure(refusal) };
    current.locked = true;
    if (this.stuck) this.tidyUp(notify, { release: true });
    return null;
  }

  private async command(
    { name, args, step, limit }: EngineRequest & { type: 'command' },
    notify: Notify,
  ): Promise<Answer> {
    const { desktop, held, current, pointerSync, clipboardSync } = this;
    if (step !== current.step) [current.step, current.progress.pressed] = [step, false];
    current.limit = limit;
    const turn = { desktop, held, pointerSync, clipboardSync, progress: current.progress, tell: notify };
    const command = (): unknown => (COMMANDS[name] as (turn: Turn, ...args: unknown[]) => unknown)(turn, ...args);
    const run = (work: () => unknown): Answer =>
      outcomeOf(() => this.within(limit, this.throwIfStopped, () => (throwIfAborted(), work())));

    // `acquire` starts without the lock, and gives the work that needs it as a function.
    let outcome = name === 'acquire' ? run(command) : { value: command };
    if (typeof outcome.value === 'function')
      outcome = (await this.takeLock(notify)) ?? run(outcome.value as () => unknown);
    if (!current.locked) return outcome;
    // A step that has pressed is not tried again, so the release need not wait for a busy caller.
    // A step that has not pressed may be tried again, and a Shift-click must not go on without its Shift.
    const release = current.progress.pressed || this.flag.isStopped(current.id);
    if (outcome.failure) this.tidyUp(notify, { release, failure: outcome.failure });
    return outcome;
  }

  private end({ failed, restoring, clicked, strayPress }: Ending, notify: Notify): void {
    const { desktop, current } = this;
    if (!current.locked) return;
    if (strayPress) this.held.note(strayPress, 0);
    if (failed) this.tidyUp(notify, { release: true });
    if (restoring && !current.answered) {
      const giveUp = (): void => {
        if (this.isOverdue({ failed: false })) throw stopped();
      };
      this.within(failed ? current.limit : undefined, giveUp, () =>
        restore(desktop, current.progress, { ...restoring, clicked }),
      );
    }
    current.locked = false;
    attempt(() => this.lock.give());
  }

  private release(): void {
    this.held.releaseAll(this.desktop);
    attempt(() => this.desktop.input.finish());
    this.flag.noteRelease();
  }

  /** Goes to its end whatever happens, but does not keep an action waiting that is aborted or out of time. */
  private tidyUp(notify: Notify, { release, failure }: { release: boolean; failure?: Failure }): void {
    const answerIfOverdue = (): void => {
      if (this.current.answered || !this.isOverdue({ failed: !!failure })) return;
      this.current.answered = true;
      notify({ early: this.answer({ failure: failure ?? toFailure(stopped()) }) });
    };
    withAbortCheck(answerIfOverdue, () => {
      if (release) this.held.releaseAll(this.desktop);
      attempt(() => this.desktop.input.finish());
    });
    this.stuck = release && this.held.all.length > 0;
  }

  private isOverdue({ failed }: { failed: boolean }): boolean {
    const { current } = this;
    const nowMs = this.desktop.clock.now();
    if (!this.flag.isAborted(current.id) && !(failed && nowMs >= (current.limit?.deadlineMs ?? Infinity))) return false;
    return nowMs - (current.overdueSinceMs ??= nowMs) >= ABORT_GRACE_MS;
  }

  private answer(outcome: Answer): Answer {
    return { ...outcome, progress: this.current.progress, holds: this.held.all };
  }

  private readonly throwIfStopped = (): void => {
    if (this.flag.isStopped(this.current.id)) throw stopped();
  };
}
