const CURRENT = 0;
const STOPPED = 1;
const ABORTED = 2;
const CLOSED = 3;
const RELEASES = 4;

/**
 * How a host's threads stop its engine. It is shared memory, so that it reaches a thread that is at work.
 * Turns are numbered, so a stop holds for its own turn however late that runs, and never for the next.
 */
export class StopFlag {
  private readonly cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(20)) {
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

  isStopped(turn: number): boolean {
    return turn <= Atomics.load(this.cells, STOPPED);
  }

  isAborted(turn: number): boolean {
    return turn <= Atomics.load(this.cells, ABORTED);
  }

  get closed(): boolean {
    return Atomics.load(this.cells, CLOSED) !== 0;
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
}
