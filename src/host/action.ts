import { channel } from 'node:diagnostics_channel';
import type { Hwnd, Point, Rect } from '../contract.js';
import type { Desktop } from '../desktop/desktop.js';
import type { Job } from '../engine/job.js';
import { fromFailure } from '../engine/threads/thread.js';
import type { MousewrightError } from '../errors.js';
import type { Player } from '../input/player.js';

/** The benchmark reads here how late each timed step was. */
const lateness = channel('mousewright:lateness');

const POLL_MS = 2;
/** For planning only: the check before a press reads the monitors anew, and aims again if they have changed. */
export const MONITORS_AGE_MS = 20;

/** What all actions of a host share. */
export interface Stage {
  readonly desktop: Desktop;
  readonly player: Player;
  readonly timeoutMs: number;
  readonly interruptible: boolean;
  readonly random: () => number;
}

/** The state of one action, from joining the queue to its end. */
export class Action {
  /** The first reason to stop. Once set, the action plays nothing more. */
  failure: MousewrightError | null = null;
  started: boolean = false;
  pressed: boolean = false;
  point: Point | null = null;
  /** Where this action has put the cursor lately, oldest first. */
  trail: readonly Point[] = [];
  readonly warnings: string[] = [];
  /** Runs last, after success or failure, with nothing down that the action pressed. */
  restore: (() => Promise<void>) | null = null;
  private controller: AbortController | null = null;
  private monitorRects: Rect[] | null = null;

  constructor(
    readonly stage: Stage,
    readonly name: string,
    readonly hwnd: Hwnd | null,
  ) {}

  get signal(): AbortSignal {
    this.controller ??= new AbortController();
    if (this.failure) this.controller.abort(this.failure);
    return this.controller.signal;
  }

  private readonly failureListeners: Set<(error: MousewrightError) => void> = new Set();

  fail(error: MousewrightError): void {
    if (this.failure) return;
    this.failure = error;
    if (this.started) this.stage.player.shared.cancelled = true;
    for (const listener of this.failureListeners) listener(error);
    this.controller?.abort(error);
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  /** Settles as `promise` does, unless the action fails first. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      promise.then(resolve, reject);
      if (this.failure) reject(this.failure);
      this.failureListeners.add(reject);
    });
  }

  /** Whether `condition` came true within `limitMs`. */
  async waitFor(condition: () => boolean, limitMs: number): Promise<boolean> {
    return pollFor(this.stage.desktop, limitMs, () => {
      this.throwIfFailed();
      return condition();
    });
  }

  /** The monitors, read once for each attempt. */
  monitors(): Rect[] {
    return (this.monitorRects ??= this.stage.desktop.screen.monitorRects(MONITORS_AGE_MS));
  }

  forgetMonitors(): void {
    this.monitorRects = null;
  }

  cursor(): Point {
    return this.trail.at(-1) ?? this.stage.desktop.screen.cursor();
  }

  async play(
    { ops, target, posted }: Pick<Job, 'ops' | 'target' | 'posted'>,
    onProgress?: (done: number) => void,
  ): Promise<void> {
    this.throwIfFailed();
    const { player, interruptible } = this.stage;
    const outcome = await player.play(
      { ops, target, posted, trail: this.trail, interruptible, measure: lateness.hasSubscribers },
      onProgress,
    );
    this.pressed ||= outcome.pressed;
    this.point = outcome.point ?? this.point;
    this.trail = outcome.trail;
    if (outcome.latenessMs.length > 0) lateness.publish(outcome.latenessMs);
    if (outcome.failure) throw this.failure ?? fromFailure(outcome.failure);
  }
}

/** Whether `condition` came true within `limitMs` of the desktop's time. */
export async function pollFor({ clock }: Desktop, limitMs: number, condition: () => boolean): Promise<boolean> {
  const deadlineMs = clock.now() + limitMs;
  while (!condition()) {
    if (clock.now() >= deadlineMs) return false;
    await clock.delay(POLL_MS);
  }
  return true;
}
