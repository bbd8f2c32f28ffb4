import type { ProcessFamily } from '../desktop/ports/index.js';
import { delayInBackground, nowMs } from '../timers.js';

const SAMPLE_MS = 1000;
/** The share of a core above its usual use at which a program counts as busy. */
const BUSY_SHARE = 0.1;
/** The use of a program that animates varies by this factor. */
const USUAL_SPREAD = 2;

/** Tells a program that works from one that only animates, by the least share of a core that it has used in any second. */
export class CpuWatch {
  private usualShare: number | null = null;
  private last: { cpuMs: number; atMs: number } = { cpuMs: 0, atMs: nowMs() };
  private isLearning: boolean = true;

  constructor(private readonly family: ProcessFamily) {
    void this.learn();
  }

  stopLearning(): void {
    this.isLearning = false;
  }

  restart(): void {
    this.measureShare();
  }

  /** Whether the program has used more than usual since the last call, or since `restart`. */
  isBusy(): boolean {
    return this.measureShare() > USUAL_SPREAD * (this.usualShare ?? 0) + BUSY_SHARE;
  }

  private async learn(): Promise<void> {
    // The first second is that of the program's start.
    for (let samples = 0; (this.usualShare ?? 1) > 0; samples++) {
      await delayInBackground(SAMPLE_MS);
      if (!this.isLearning) return;
      const share = this.measureShare();
      if (samples > 0 && share >= 0) this.usualShare = Math.min(share, this.usualShare ?? share);
    }
  }

  /** The share is negative if a process has ended, and taken its time with it. */
  private measureShare(): number {
    const { last } = this;
    this.last = { cpuMs: this.family.cpuMs(), atMs: nowMs() };
    return (this.last.cpuMs - last.cpuMs) / (this.last.atMs - last.atMs);
  }
}
