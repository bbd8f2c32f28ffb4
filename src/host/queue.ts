import type { Hwnd, Point } from '../contract.js';
import { Turns } from '../engine/turns.js';
import { MousewrightError, toMousewrightError } from '../errors.js';
import { contains } from '../geometry.js';
import { Action, MONITORS_AGE_MS, type Stage } from './action.js';

export const QUEUE_LIMIT = 10_000;

interface Ticket {
  readonly name: string;
  readonly hwnd: Hwnd | null;
  readonly signal: AbortSignal | undefined;
  /** All that the body does is put the cursor on this screen point, so the desktop may do that instead. */
  readonly warp?: Point;
}

interface Entry {
  readonly warp: Point | undefined;
  readonly action: Action;
  readonly signal: AbortSignal | undefined;
  readonly body: (action: Action) => Promise<void>;
  settle(error: MousewrightError | null): void;
}

export const aborted = (signal: AbortSignal): MousewrightError =>
  new MousewrightError('ABORTED', 'The signal aborted the action.', { cause: signal.reason });

export const hostClosed = (): MousewrightError =>
  new MousewrightError('HOST_CLOSED', 'The host is closed. Open a new one.');

/** Runs a host's actions one at a time, in order, each inside the desktop's lock. */
export class ActionQueue {
  private readonly waiting: Set<Entry> = new Set();
  private readonly turns: Turns;
  /** One listener for each signal, however many actions share it. */
  private readonly watched: Map<AbortSignal, { users: number; listener: () => void }> = new Map();
  private current: Entry | null = null;
  private draining: Promise<void> | null = null;
  private closed: boolean = false;
  /** The system refused a release. The next action tries it again. */
  private stuck: boolean = false;

  constructor(
    private readonly stage: Stage,
    private readonly onEnd: (action: Action, durationMs: number) => void,
  ) {
    this.turns = new Turns(stage.desktop.locks);
  }

  run({ name, hwnd, signal, warp }: Ticket, body: Entry['body']): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw hostClosed();
      if (this.waiting.size >= QUEUE_LIMIT) {
        throw new MousewrightError(
          'QUEUE_FULL',
          `${QUEUE_LIMIT} actions are waiting already. Await some before adding more.`,
        );
      }
      const entry: Entry = {
        action: new Action(this.stage, name, hwnd),
        signal,
        warp,
        body,
        settle: (error) => (error ? reject(error) : resolve()),
      };
      this.waiting.add(entry);
      if (signal) this.watch(signal);
      if (signal?.aborted) this.abort(entry, aborted(signal));
      this.draining ??= Promise.resolve().then(() => this.drain());
    });
  }

  /** Fails every action, and releases what earlier ones left held. */
  async abortAll(reason: () => MousewrightError): Promise<void> {
    const running = this.current?.action.started;
    for (const entry of this.entries()) this.abort(entry, reason());
    if (!running) await this.stage.player.stop();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.abortAll(() => new MousewrightError('ABORTED', 'The host was closed during the action.'));
    await this.draining;
  }

  private entries(): Entry[] {
    return this.current ? [this.current, ...this.waiting] : [...this.waiting];
  }

  private abort(entry: Entry, error: MousewrightError): void {
    entry.action.fail(error);
    if (this.waiting.delete(entry)) this.end(entry, 0);
  }

  private watch(signal: AbortSignal): void {
    const known = this.watched.get(signal);
    if (known) return void known.users++;
    const listener = (): void => {
      for (const entry of this.entries()) if (entry.signal === signal) this.abort(entry, aborted(signal));
    };
    this.watched.set(signal, { users: 1, listener });
    signal.addEventListener('abort', listener);
  }

  private end({ action, signal, settle }: Entry, durationMs: number): void {
    const known = signal && this.watched.get(signal);
    if (known && --known.users === 0) {
      signal.removeEventListener('abort', known.listener);
      this.watched.delete(signal);
    }
    if (action.failure) action.failure.pressed = action.pressed;
    settle(action.failure);
    this.onEnd(action, durationMs);
  }

  private async drain(): Promise<void> {
    for (const entry of this.waiting) {
      this.waiting.delete(entry);
      this.current = entry;
      let durationMs = 0;
      try {
        durationMs =
          (entry.warp && (await this.tryWarp(entry.action, entry.warp))) ?? (await this.executeInTurn(entry));
      } catch (error) {
        entry.action.fail(toMousewrightError(error));
      }
      this.current = null;
      this.end(entry, durationMs);
    }
    this.draining = null;
  }

  /** How long the warp took. Null leaves it to the body, as it does all that can go wrong. */
  private async tryWarp(action: Action, to: Point): Promise<number | null> {
    const { clock, screen, locks } = this.stage.desktop;
    if (!locks.tryWarp || this.stuck) return null;
    await this.turns.breathe();
    action.throwIfFailed();
    const startMs = clock.now();
    const warped = screen.monitorRects(MONITORS_AGE_MS).some((rect) => contains(rect, to)) && locks.tryWarp(to);
    return warped ? clock.now() - startMs : null;
  }

  private async executeInTurn(entry: Entry): Promise<number> {
    await this.turns.take(entry.action);
    try {
      return await this.execute(entry);
    } finally {
      this.turns.give();
    }
  }

  private async execute({ action, body }: Entry): Promise<number> {
    const { player, desktop } = this.stage;
    const startMs = desktop.clock.now();
    try {
      action.started = true;
      if (this.stuck) player.shared.releaseAll(desktop);
      player.shared.cancelled = false;
      action.throwIfFailed();
      await body(action);
    } catch (error) {
      action.fail(toMousewrightError(error));
    }
    try {
      const failed = action.failure !== null;
      if (failed) await player.stop();
      if (action.restore) await action.restore();
      if (action.failure && !failed) await player.stop();
      this.stuck = action.failure !== null && player.shared.heldCount > 0;
    } finally {
      action.started = false;
    }
    return desktop.clock.now() - startMs;
  }
}
