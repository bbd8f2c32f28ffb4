import type { MouseButton, Point } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { systemClock, waitFor } from '../../clock.js';
import { inputBlocked, type PointerInput } from '../../ports/index.js';
import { MANAGER_LIMIT_MS, pingWindowManager } from '../windows/ping.js';
import { attributes } from '../windows/tree.js';
import { EVENT, WHEEL_BUTTON, X, X_BUTTONS, fake, type Connection } from '../wire/index.js';

const CORE_POINTER = 2;
const TIMESTAMP_MS = 1;

/** A button's bit in the core protocol's state mask, which ends at button 5. */
const stateBit = (logical: number): number => (logical <= 5 ? 0x80 << logical : 0);

/** The logical button that each physical one gives; physical button 1 is first. */
export function readButtonMap(x: Connection): number[] {
  const reply = x.call(X.GetPointerMapping)!;
  return [...reply.subarray(32, 32 + reply[1]!)];
}

/** The modifiers and the first five buttons that are down. */
export const pointerState = (x: Connection): number => x.call(X.QueryPointer, [x.root])!.readUInt16LE(24);

export function isButtonDown(x: Connection, which: MouseButton): boolean {
  const logical = X_BUTTONS[which]!;
  if (stateBit(logical)) return (pointerState(x) & stateBit(logical)) !== 0;
  x.call(X.XiQueryVersion, [2, 0]);
  const mask = x.call(X.XiQueryPointer, [x.root, CORE_POINTER])?.readUInt32LE(56) ?? 0;
  return (mask & (1 << logical)) !== 0;
}

/** Whether the pointer is at this very point, on a window that no manager handles, and so none freezes it for. */
function restsOnPopup(x: Connection, at: Point): boolean {
  const reply = x.call(X.QueryPointer, [x.root])!;
  const inPlace = reply.readInt16LE(16) === at.x && reply.readInt16LE(18) === at.y;
  return inPlace && attributes(x, reply.readUInt32LE(12))?.popup === true;
}

export const managerIsSilent = (): Refusal =>
  inputBlocked('the window manager has not answered in time, and holds presses back. Resume or restart it');

/** The pointer for one run of sends. */
export class PointerRun {
  private buttonMap: number[] | null = null;
  /** The state bits of the buttons that this run has released, and has not yet seen up. */
  private released: number = 0;
  /** The buttons whose presses are on their way. */
  private readonly pending: Set<number> = new Set();
  private pressed: boolean = false;

  constructor(private readonly x: Connection) {}

  send(event: PointerInput, { opensBatch }: { opensBatch: boolean }): void {
    const { x } = this;
    // Injected motion stays on the screen where the pointer is.
    if (x.screenCount > 1 && !x.call(X.QueryPointer, [x.root])![1])
      x.tell(X.WarpPointer, [0, x.root, 0, 0, 0, 0, event.at.x, event.at.y]);
    if (event.type === 'move') return fake(x, EVENT.MotionNotify, 0, event.at);
    if (event.type === 'wheel') {
      this.turn(event.notches.y, [WHEEL_BUTTON.up, WHEEL_BUTTON.down], event.at);
      return this.turn(event.notches.x, [WHEEL_BUTTON.left, WHEEL_BUTTON.right], event.at);
    }
    if (event.down) this.spacePresses();
    // A list may have opened under the press. After any move in it, even of no length, GTK takes the release for a choice.
    const stays = opensBatch && !event.down && restsOnPopup(x, event.at);
    this.button(X_BUTTONS[event.button]!, event.down, stays ? null : event.at);
  }

  /**
   * Waits until the presses so far have reached their window. A window manager freezes the pointer at a press, and lets
   * it through when it gets round to it. Openbox can swallow a click that is sent while it is handling the one before.
   */
  waitForDelivery(): Refusal | null {
    const { x, released } = this;
    // A release counts only once the pointer has thawed, so it shows that its press is through.
    const unproven = [...this.pending].some((logical) => !(released & stateBit(logical)));
    this.pending.clear();
    this.released = 0;
    const thawed = (): boolean => released === 0 || !(pointerState(x) & released);
    const pause = (): void => systemClock.sleepUntil(systemClock.now() + 0.2);
    const through = (!unproven || pingWindowManager(x)) && waitFor(systemClock, MANAGER_LIMIT_MS, thawed, pause);
    return through ? null : managerIsSilent();
  }

  /** Injected buttons are physical ones, and pass through the user's map. */
  private button(logical: number, down: boolean, at: Point | null): void {
    const physical = (this.buttonMap ??= readButtonMap(this.x)).indexOf(logical) + 1;
    if (physical === 0) throw inputBlocked(`no mouse button is mapped to X button ${logical}. See xmodmap -pp`);
    // While a window manager holds the pointer frozen, a button event takes the place of the newest move,
    // even a later one, unless a move of its own comes just before it.
    if (at) fake(this.x, EVENT.MotionNotify, 0, at);
    fake(this.x, down ? EVENT.ButtonPress : EVENT.ButtonRelease, physical);
    if (down) this.pending.add(logical);
    // Only our own press is sure to end with our release: a person may hold the same button.
    if (this.pending.has(logical))
      this.released = down ? this.released & ~stateBit(logical) : this.released | stateBit(logical);
  }

  /** Chromium takes two presses with one timestamp for a single press, so they would make no double click. */
  private spacePresses(): void {
    if (!this.pressed) return void (this.pressed = true);
    this.x.sync();
    systemClock.sleepUntil(systemClock.now() + TIMESTAMP_MS);
  }

  private turn(notches: number, [back, forth]: readonly [number, number], at: Point): void {
    for (let i = 0; i < Math.abs(notches); i++)
      for (const down of [true, false]) this.button(notches < 0 ? back : forth, down, at);
  }
}
