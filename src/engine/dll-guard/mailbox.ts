import type { MouseButton, Point } from '../../contract.js';

/** While `judging`, the DLL's input is checked. Once the host has given up, it is `late`, and swallowed. `over` follows the DLL's return. */
export const PHASE = { judging: 0, late: 1, over: 2 } as const;

/** An event that the hook is about to let through. `leave` is the first move away from a release. */
export interface Question {
  readonly type: (typeof TYPES)[number];
  readonly at: Point;
  readonly button: MouseButton;
}

const TYPES = ['move', 'press', 'leave'] as const;
const CELL = { phase: 0, asked: 1, answer: 2, question: 3 };
const QUESTION_CELLS = 4;

/** How the hook's thread has the engine check an event, without ever waiting for longer than it chooses. */
export class Mailbox {
  private readonly cells: Int32Array;
  private served: number = 0;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(4 * (CELL.question + QUESTION_CELLS))) {
    this.cells = new Int32Array(buffer);
  }

  get phase(): number {
    return Atomics.load(this.cells, CELL.phase);
  }

  enter(phase: number): void {
    Atomics.store(this.cells, CELL.phase, Math.max(phase, this.phase));
    Atomics.notify(this.cells, CELL.asked);
  }

  /** Whether the event may pass. Null if the engine has not said within `limitMs`. */
  ask({ type, at, button }: Question, limitMs: number): boolean | null {
    const { cells } = this;
    const before = Atomics.load(cells, CELL.answer);
    // The engine may still be reading a question that was not waited for.
    if (Math.abs(before) !== Atomics.load(cells, CELL.asked)) return null;
    cells.set([TYPES.indexOf(type), at.x, at.y, button], CELL.question);
    Atomics.add(cells, CELL.asked, 1);
    Atomics.notify(cells, CELL.asked);
    Atomics.wait(cells, CELL.answer, before, limitMs);
    const answer = Atomics.load(cells, CELL.answer);
    return answer === before ? null : answer > 0;
  }

  /** Answers the next question, if one comes within `waitMs`. An answer is its question's number, negative for a no. */
  serve(waitMs: number, mayPass: (question: Question) => boolean): void {
    const { cells } = this;
    Atomics.wait(cells, CELL.asked, this.served, waitMs);
    if (Atomics.load(cells, CELL.asked) === this.served) return;
    const [type, x, y, button] = cells.subarray(CELL.question);
    const passes = mayPass({ type: TYPES[type!]!, at: { x: x!, y: y! }, button: button as MouseButton });
    this.served++;
    Atomics.store(cells, CELL.answer, passes ? this.served : -this.served);
    Atomics.notify(cells, CELL.answer);
  }
}
