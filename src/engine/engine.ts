import type { Hwnd } from '../contract.js';
import { heed, heeding } from '../desktop/clock.js';
import type { Desktop } from '../desktop/ports/index.js';
import { MousewrightError, isRefusal, toMousewrightError, type Refusal } from '../errors.js';
import { toFailure, type Failure } from '../thread.js';
import { aim, checkPoints, measure, survey } from './aim.js';
import { checkDllInput } from './dll-guard/checks.js';
import { capture, listWindows, measureFrame, nameIfOpen, render } from './looks.js';
import { ClipboardSync } from './playback/clipboard-sync.js';
import { Held, attempt, type Hold, type Press } from './playback/held.js';
import { play, postMessage } from './playback/playback.js';
import { PointerSync } from './playback/pointer-sync.js';
import { raiseTarget, uncover } from './raise.js';
import { hostClosed } from './refusals.js';
import { restore, type Restoring } from './restore.js';
import { explainAbsence } from './sight/explain.js';
import { findRest } from './sight/hover.js';
import { readElement } from './sight/names.js';
import { gatherEvidence, listElements, opaqueShot, takeOverview } from './sight/overview.js';
import { fingerprint, seePastTip } from './sight/see.js';
import { ClipboardState } from './threads/clipboard-state.js';
import type { StopFlag } from './threads/stop-flag.js';
import { noProgress, type Progress, type Tidings, type Turn } from './turn.js';
import { Turns } from './turns.js';
import { WINDOW_CHANGES } from './window-changes.js';

/** What an action can ask for in its turn. Each returns its result, or the reason against it. */
const COMMANDS = {
  ...WINDOW_CHANGES,
  aim,
  survey,
  measure,
  uncover,
  raise: raiseTarget,
  play,
  postMessage,
  checkPoints,
  checkDllInput,
};
export type Commands = typeof COMMANDS;

/** What needs no turn, since it changes nothing. */
const LOOKS = {
  capture,
  listWindows,
  nameIfOpen,
  render,
  measureFrame,
  see: seePastTip,
  findRest,
  fingerprint,
  explainAbsence,
  readElement,
  listElements,
  opaqueShot,
  takeOverview,
  gatherEvidence,
};
export type Looks = typeof LOOKS;

/** `clicked` is the window whose handling of a press the restoring waits for; `strayPress`, what a DLL has left down. */
type Ending = {
  failed: boolean;
  restoring: Restoring | null;
  clicked: Hwnd | null;
  strayPress: Press | null;
};

export type Order =
  | { type: 'command'; turn: number; name: keyof Commands; args: unknown[] }
  | ({ type: 'end'; turn: number } & Ending)
  /** The caller sets `cancelled[0]`, which is shared memory, once it no longer wants the answer. */
  | { type: 'look'; name: keyof Looks; args: unknown[]; cancelled?: Int32Array }
  /** Waits until the input so far has done what it does to the clipboard. */
  | { type: 'settleClipboard' }
  | { type: 'release' };

export interface EngineOptions {
  readonly timeoutMs: number;
  /** What an engine before this one left down. */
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

/** `early` is the answer to an aborted action, ahead of a tidying up that takes too long. Only releases follow it. */
export type EngineNotice = Tidings | { readonly early: Answer };

export type Notify = (notice: EngineNotice) => void;

/** `answered` says that the action has had its early answer. */
type TurnState = { id: number; progress: Progress; locked: boolean; abortedAtMs?: number; answered?: boolean };

const newTurn = (id: number): TurnState => ({ id, progress: noProgress(), locked: false });

/** How long an aborted action is kept waiting for its tidying up. */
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
  private readonly turns: Turns;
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
    this.turns = new Turns(desktop.lock, timeoutMs);
    for (const { press, hwnd } of holds) this.held.note(press, hwnd);
  }

  /** A look is answered at once; the other orders one at a time. */
  async serve(order: Order, notify: Notify): Promise<Answer> {
    if (order.type === 'look') {
      const look = LOOKS[order.name] as (desktop: Desktop, ...args: unknown[]) => unknown;
      const check = (): void => {
        if (this.flag.closed) throw hostClosed();
        if (order.cancelled && Atomics.load(order.cancelled, 0)) throw stopped();
      };
      return outcomeOf(() => heeding(check, () => look(this.desktop, ...order.args)));
    }
    const serving = this.tail.then(async () => {
      if (order.type === 'release') this.release();
      else if (order.type === 'settleClipboard') attempt(() => this.clipboardSync.settle());
      else if (order.turn !== this.current.id) this.current = newTurn(order.turn);
      if (order.type === 'end') this.end(order, notify);
      return this.answer(order.type === 'command' ? await this.command(order, notify) : {});
    });
    this.tail = serving.catch(() => {});
    return serving;
  }

  close(): void {
    this.clipboardSync.forget();
    this.desktop.close();
  }

  private async command({ name, args }: Order & { type: 'command' }, notify: Notify): Promise<Answer> {
    const { desktop, held, current, pointerSync, clipboardSync } = this;
    if (!current.locked) {
      const startMs = desktop.clock.now();
      const refusal = await this.turns.take(this.heedStop).catch(toMousewrightError);
      current.progress.waitedMs = desktop.clock.now() - startMs;
      if (refusal) return { failure: toFailure(refusal) };
      current.locked = true;
      if (this.stuck) this.tidyUp(notify, { release: true });
    }
    const command = COMMANDS[name] as (turn: Turn, ...args: unknown[]) => unknown;
    const turn = { desktop, held, pointerSync, clipboardSync, progress: current.progress, tell: notify };
    const outcome = outcomeOf(() => heeding(this.heedStop, () => (heed(), command(turn, ...args))));
    // An action that has pressed is not tried again, so the release need not wait for a busy caller.
    // One that has not may be, and a Shift-click must not go on without its Shift.
    if (outcome.failure) this.tidyUp(notify, { release: current.progress.pressed || this.flag.isStopped(current.id) });
    return outcome;
  }

  private end({ failed, restoring, clicked, strayPress }: Ending, notify: Notify): void {
    const { desktop, current } = this;
    if (!current.locked) return;
    if (strayPress) this.held.note(strayPress, 0);
    if (failed) this.tidyUp(notify, { release: true });
    if (restoring && !current.answered) {
      const giveUp = (): void => {
        if (this.isOverdue()) throw stopped();
      };
      heeding(giveUp, () => restore(desktop, current.progress, { ...restoring, clicked }));
    }
    current.locked = false;
    attempt(() => this.turns.give());
  }

  private release(): void {
    this.held.releaseAll(this.desktop);
    attempt(() => this.desktop.input.finish());
    this.flag.noteRelease();
  }

  /** Goes to its end whatever happens, but does not keep an aborted action waiting for that. */
  private tidyUp(notify: Notify, { release }: { release: boolean }): void {
    const answerIfOverdue = (): void => {
      if (this.current.answered || !this.isOverdue()) return;
      this.current.answered = true;
      notify({ early: this.answer({ failure: toFailure(stopped()) }) });
    };
    heeding(answerIfOverdue, () => {
      if (release) this.held.releaseAll(this.desktop);
      attempt(() => this.desktop.input.finish());
    });
    this.stuck = release && this.held.all.length > 0;
  }

  private isOverdue(): boolean {
    const { current, desktop } = this;
    if (!this.flag.isAborted(current.id)) return false;
    current.abortedAtMs ??= desktop.clock.now();
    return desktop.clock.now() - current.abortedAtMs >= ABORT_GRACE_MS;
  }

  private answer(outcome: Answer): Answer {
    return { ...outcome, progress: this.current.progress, holds: this.held.all };
  }

  private readonly heedStop = (): void => {
    if (this.flag.isStopped(this.current.id)) throw stopped();
  };
}
