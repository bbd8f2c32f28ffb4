import type { Desktop } from '../desktop/desktop.js';
import type { Job, Op, Outcome } from '../engine/job.js';
import { playJob } from '../engine/playback.js';
import { guardExit, unguardExit } from '../engine/threads/exit-guard.js';
import { SharedState } from '../engine/threads/shared-state.js';
import { Thread } from '../engine/threads/thread.js';
import type { PlayerRequest } from './player-thread.js';

type PlayerThread = Thread<PlayerRequest, Outcome | null, number>;

/** A few steps with no waits cost less here than a trip to the thread. */
const INLINE_OPS = 16;

/** Long enough for the thread to put back the X11 keymap. */
const EXIT_WAIT_MS = 1500;

const isBrief = (ops: readonly Op[]): boolean =>
  ops.length <= INLINE_OPS && ops.every((op) => op.t === 0 && op.type !== 'text' && op.type !== 'char');

/** Plays one job at a time, off the caller's thread if it takes time, and answers for all that is held down. */
export class Player {
  readonly shared: SharedState = new SharedState();
  private thread: PlayerThread | null = null;
  private playing: Promise<unknown> | null = null;

  constructor(private readonly desktop: Desktop) {}

  async play(job: Job, onProgress: (done: number) => void = () => {}): Promise<Outcome> {
    const { desktop, shared } = this;
    try {
      if (!desktop.address || (isBrief(job.ops) && !job.posted)) return playJob(desktop, shared, job, onProgress);
      // The thread may press before this one runs again.
      guardExit(this.onExit);
      const reply = this.request(job, onProgress);
      this.playing = reply.catch(() => {});
      return (await reply)!;
    } finally {
      this.playing = null;
      this.guard();
    }
  }

  /** Starts the thread and Node's watch on signals now, so that the first move waits for neither. */
  async warmUp(): Promise<void> {
    guardExit(this.onExit);
    this.guard();
    await this.request(null);
  }

  /** Stops the job under way, then releases every key and button. */
  async stop(): Promise<void> {
    this.shared.cancelled = true;
    await this.playing;
    this.shared.releaseAll(this.desktop);
    this.guard();
  }

  async close(): Promise<void> {
    await this.stop();
    unguardExit(this.onExit);
    await this.thread?.request('close').catch(() => {});
    await this.thread?.retire();
    this.thread = null;
  }

  private request(job: Job | null, onProgress?: (done: number) => void): Promise<Outcome | null> {
    if (!this.thread || this.thread.ended) this.thread = Thread.reuse(new URL('./player-thread.js', import.meta.url));
    return this.thread.request({ address: this.desktop.address!, buffer: this.shared.buffer, job }, onProgress);
  }

  private readonly onExit = (): void => {
    this.shared.cancelled = true;
    this.shared.blockWhilePlaying(EXIT_WAIT_MS);
    this.shared.releaseAll(this.desktop);
  };

  /** The process's exit and signals are ours to watch only while something may be down. */
  private guard(): void {
    if (this.desktop.address && (this.playing || this.shared.heldCount > 0)) guardExit(this.onExit);
    else unguardExit(this.onExit);
  }
}
