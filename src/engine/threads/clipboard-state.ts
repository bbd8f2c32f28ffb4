const OWNED = 0;
const FETCHES = 1;
const PENDING = 2;
const REQUESTS = 3;

/** The state that a host's engine and its clipboard thread share. Both threads block, so the state is in shared memory. */
export class ClipboardState {
  private readonly cells: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(16)) {
    this.cells = new Int32Array(buffer);
  }

  /** Whether this host has to hand its text to each program that pastes. */
  get owned(): boolean {
    return Atomics.load(this.cells, OWNED) !== 0;
  }

  set owned(value: boolean) {
    Atomics.store(this.cells, OWNED, Number(value));
  }

  /** How often it has done so. */
  get fetches(): number {
    return Atomics.load(this.cells, FETCHES);
  }

  /** Grows with every request, also one for the list of formats. */
  get requests(): number {
    return Atomics.load(this.cells, REQUESTS);
  }

  noteRequest(tookText: boolean): void {
    Atomics.add(this.cells, REQUESTS, 1);
    if (tookText) Atomics.add(this.cells, FETCHES, 1);
  }

  /** Whether a shortcut to copy or paste has been sent, and may not have had its effect. */
  get pending(): boolean {
    return Atomics.load(this.cells, PENDING) !== 0;
  }

  set pending(value: boolean) {
    Atomics.store(this.cells, PENDING, Number(value));
  }
}
