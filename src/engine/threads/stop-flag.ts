const CURRENT = 0;
const STOPPED = 1;
const ABORTED = 2;
const CLOSED = 3;
const RELEASES = 4;
const CHECKS = 5;

/**
 * How a host's threads stop its engine. It is shared memory, so that it reaches a thread that is at work.
 * Turns are numbered, so a stop holds for its own turn however late that runs, and never for the next.
 */
export class StopFlag {
  private readonly cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(24)) {
    this.cells = new Int32Array(buffer);
  }

  nextTurn(): number {
    return Atomics.add(this.cells, CURRENT, 1) + 1;
  }

  /** Ends the input of the latest turn. After an abort, the caller does not wait long for its tidying up either. */
  stop({ abort }: { abort: boolean }): void {
    const turn = Atomics.load(this.cells, CURRENT);
    if (abort) Atomics.store(this.cells, ABORTED, turn);
    Atomics.store(this.cells, STOPPED, turn);
  }

  /** How often the engine has asked whether to stop. The count grows with each round of a wait. */
  get checks(): number {
    return Atomics.load(this.cells, CHECKS);
  }

  isStopped(turn: number): boolean {
    return turn <= this.check(STOPPED);
  }

  isAborted(turn: number): boolean {
    return turn <= this.check(ABORTED);
  }

  get closed(): boolean {
    return this.check(CLOSED) !== 0;
  }

  close(): void {
    Atomics.store(this.cells, CLOSED, 1);
  }

  noteRelease(): void {
    Atomics.add(this.cells, RELEASES, 1);
    Atomics.notify(this.cells, RELEASES);
  }

  /** Calls `ask`, and blocks until the engine has released what it holds: an exiting process has no event loop. */
  blockUntilReleased(ask: () => void, limitMs: number): void {
    const before = Atomics.load(this.cells, RELEASES);
    ask();
    Atomics.wait(this.cells, RELEASES, before, limitMs);
  }

  private check(cell: number): number {
    Atomics.add(this.cells, CHECKS, 1);
    return Atomics.load(this.cells, cell);
  }
}
