import { MousewrightError, type Refusal } from '../../../errors.js';
import { X, getNumbers, setProperty, type Connection } from '../wire/index.js';
import { assignKeysyms } from './assign.js';
import { FocusedProgram } from './focused-program.js';
import { readKeysDown, type Keymap } from './keymap.js';

/** On the root window, so that any thread or process can put back what another left borrowed. */
const BORROWED = '_MOUSEWRIGHT_BORROWED_KEYCODES';
const CATCH_UP_GRACE_MS = 100;
const CHANGE_GRACE_MS = 20;

/** A symbol that is about to be pressed, and the way to its keycode if it has one. */
export interface KeyNeed {
  readonly keysym: number;
  find(): number | undefined;
}

/** Lends unused keycodes to symbols that the layout lacks. */
export class SpareKeys {
  private readonly program: FocusedProgram;
  /** The keysyms that `keymap` has already, and the server has yet to get. */
  private readonly unsent: Map<number, number> = new Map();
  borrowed: number[];

  constructor(
    private readonly x: Connection,
    private readonly keymap: Keymap,
  ) {
    this.program = new FocusedProgram(x);
    // A keycode whose two levels differ has been given a new meaning since it was borrowed.
    this.borrowed = getNumbers(x, x.root, BORROWED).filter(
      (keycode) => keymap.has(keycode) && keymap.get(keycode)![0] === keymap.get(keycode)![1],
    );
  }

  /** Gives keycodes to as many of `needs`, from the first on, as there is room for, in one change. */
  borrow(needs: readonly KeyNeed[]): Refusal | null {
    const missing = new Set(needs.flatMap(({ keysym, find }) => (find() === undefined ? [keysym] : [])));
    const free = new Set(this.findSpare());
    const short = missing.size > free.size;
    // Xlib misses a change that is made while it reads the keymap for an earlier key.
    const refusal = this.program.waitFor(short ? CATCH_UP_GRACE_MS : CHANGE_GRACE_MS);
    if (refusal) return refusal;
    // Every change makes all programs reload the keymap, so a keycode that has served its turn is not emptied first.
    if (short) for (const idle of this.findIdle()) free.add(idle);
    if (free.size === 0) {
      return new MousewrightError(
        'UNSUPPORTED',
        `The X keymap has no spare keycode for keysym 0x${[...missing][0]!.toString(16)}. Free one with xmodmap.`,
      );
    }

    this.x.exclusively(() => {
      for (const { keysym, find } of needs) {
        const [room] = free;
        if (room === undefined) break;
        free.delete(find() ?? this.lend(room, keysym));
      }
      this.sendChanges();
    });
    // A program may keep its keymap on another connection than its keys, where a key could overtake the change.
    // If that one takes no pings, a second answer at least shows that the program has been round its event loop.
    return this.program.waitFor(0) ?? this.program.waitFor(0);
  }

  /** The borrowed keycode that has `keysym`. */
  find(keysym: number): number | undefined {
    return this.borrowed.find((keycode) => this.keymap.get(keycode)![0] === keysym);
  }

  /** Empties every borrowed keycode that is not down. */
  giveBack(): void {
    const { x } = this;
    if (this.borrowed.length === 0) return;
    // A program reads the keymap when it handles a key, not when the key was pressed.
    this.program.waitFor(CATCH_UP_GRACE_MS);
    const idle = this.findIdle();
    for (const keycode of idle) this.assign(keycode, 0);
    this.sendChanges();
    this.borrowed = this.borrowed.filter((keycode) => !idle.includes(keycode));
    if (this.borrowed.length > 0) setProperty(x, x.root, BORROWED, 'CARDINAL', this.borrowed);
    else x.tell(X.DeleteProperty, [x.root, x.atom(BORROWED)]);
  }

  private lend(keycode: number, keysym: number): number {
    if (!this.borrowed.includes(keycode)) {
      this.borrowed.push(keycode);
      setProperty(this.x, this.x.root, BORROWED, 'CARDINAL', this.borrowed);
    }
    this.assign(keycode, keysym);
    return keycode;
  }

  private findIdle(): number[] {
    const isDown = readKeysDown(this.x);
    return this.borrowed.filter((keycode) => !isDown(keycode));
  }

  private findSpare(): number[] {
    // Programs take the lowest keycode to mean no key at all.
    return [...this.keymap].flatMap(([keycode, keysyms]) =>
      keycode > this.x.minKeycode && keysyms.every((keysym) => keysym === 0) ? [keycode] : [],
    );
  }

  private assign(keycode: number, keysym: number): void {
    this.unsent.set(keycode, keysym);
    this.keymap.set(keycode, [keysym, keysym]);
  }

  private sendChanges(): void {
    assignKeysyms(this.x, this.unsent);
    this.unsent.clear();
  }
}
