import type { Clock } from '../clock.js';

/** Time that passes at once, calling back on the way. */
export class VirtualClock implements Clock {
  private nowMs: number = 0;
  private readonly timers: { atMs: number; callback: () => void }[] = [];

  now(): number {
    return this.nowMs;
  }

  after(ms: number, callback: () => void): void {
    const atMs = this.nowMs + ms;
    this.timers.splice(this.timers.findLastIndex((timer) => timer.atMs <= atMs) + 1, 0, { atMs, callback });
  }

  sleepUntil(timeMs: number): void {
    while (this.timers[0] && this.timers[0].atMs <= timeMs) {
      const { atMs, callback } = this.timers.shift()!;
      this.nowMs = Math.max(this.nowMs, atMs);
      callback();
    }
    this.nowMs = Math.max(this.nowMs, timeMs);
  }

  spend(ms: number): void {
    this.sleepUntil(this.nowMs + ms);
  }

  async delay(ms: number): Promise<void> {
    this.spend(ms);
  }
}
