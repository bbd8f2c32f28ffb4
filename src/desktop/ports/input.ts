import type { Hwnd, MouseButton, Point } from '../../contract.js';
import { MousewrightError, orThrow, type Refusal } from '../../errors.js';

/** Points are screen pixels. Buttons and the wheel carry their position, so that no stray move can shift them. */
export type RawEvent =
  | { readonly type: 'move'; readonly at: Point }
  /** `count` is 2 for the second press of a double click. Only posted input needs telling. */
  | {
      readonly type: 'button';
      readonly at: Point;
      readonly button: MouseButton;
      readonly down: boolean;
      readonly count?: number;
      /** If the action fails, the button goes up where it went down, so that nothing is dropped elsewhere. */
      readonly retreat?: boolean;
    }
  /** Whole notches, positive to the right and down. */
  | { readonly type: 'wheel'; readonly at: Point; readonly notches: Point }
  /**
   * `code` is a virtual-key code; a modifier's names its side. A press of a key that is down is a repetition.
   * With `steady`, the system adds none of its own.
   */
  | { readonly type: 'key'; readonly code: number; readonly down: boolean; readonly steady?: boolean }
  | { readonly type: 'char'; readonly codePoint: number; readonly down: boolean };

export type PointerInput = Extract<RawEvent, { at: Point }>;
export type Stroke = Exclude<RawEvent, { at: Point }>;

export const isPress = (event: RawEvent): boolean => event.type === 'wheel' || ('down' in event && event.down);

/** The window that input is meant for, and the top-level window that holds it. */
export interface Target {
  readonly hwnd: Hwnd;
  readonly root: Hwnd;
}

/** Marks injected events: `M` in the top byte, the process id below. */
export const INPUT_TAG: number = 0x4d000000 | (process.pid & 0xffffff);

/** A run of input is `prepare` and `send` for each batch, then `confirm` and `finish`. A batch is of the mouse, or of keys. */
export interface InputPort {
  /** Where some keys or characters cannot be sent: why this one cannot. A job's are all asked about before any is sent. */
  cannotSend?(stroke: Stroke): Refusal | null;
  /** Waits for what would else hold up the first step of a motion, before its clock starts. */
  beforeMotion?(): void;
  /** Waits until the first of `events` can be sent. Tells how many of them, one or more, can follow a single check. */
  prepare(events: readonly RawEvent[], target: Target | null): number | Refusal;
  /** Runs a check and its `send` with nothing in between, as far as the system allows. */
  atomically<T>(step: () => T): T;
  /** Why a press at `at`, or a key if that is null, would not reach the target now. Covers and focus are checked above. */
  refusal(target: Target | null, at: Point | null): Refusal | null;
  /** Codes for `send` of the modifier keys that are down, other than those of `ours`. */
  othersModifiers(ours: readonly number[]): number[];
  /** Injects in order, and returns how many events the system took. */
  send(events: readonly RawEvent[]): number;
  /** Waits until the run's input has arrived, or says why it has not. */
  confirm(): Refusal | null;
  /** Undoes the run's arrangements, such as borrowed keycodes. After an interrupted wait, the engine calls this again. */
  finish(): void;
  /** `code` is a virtual-key code; a modifier's names its side. */
  isKeyDown(code: number): boolean;
  isButtonDown(button: MouseButton): boolean;
  buttonsSwapped(): boolean;
  doubleClick(): { timeMs: number; distancePx: number };
}

export function inputBlocked(reason: string): Refusal {
  return new MousewrightError('INPUT_BLOCKED', `Input cannot get through: ${reason}.`);
}

/** How long a program may keep input waiting before it counts as hung. */
export const ANSWER_LIMIT_MS = 5000;

export const notAnswering = (name: string): Refusal =>
  inputBlocked(`${name} has not answered in time. Its program is busy, suspended or hung`);

export const menuIsOpen = (name: string): Refusal =>
  inputBlocked(`its own menu or list is open, ${name}, and would take the press. Choose from it, or press Escape`);

export const behindDialog = (name: string): Refusal =>
  inputBlocked(
    `the window is disabled by its dialog, ${name}. To work the dialog, pass that window; or close it first`,
  );

/** Sends a batch that needs no check. Tells whether the system took all of it. */
export function sendUnchecked(input: InputPort, events: readonly RawEvent[]): boolean {
  const ready = events.slice(0, orThrow(input.prepare(events, null)));
  if (input.atomically(() => input.send(ready)) < ready.length) return false;
  return ready.length === events.length || sendUnchecked(input, events.slice(ready.length));
}
