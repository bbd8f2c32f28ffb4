import { MouseButton, type Point } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { heeding, systemClock, waitFor } from '../clock.js';
import {
  describeWindow,
  inputBlocked,
  isPress,
  type InputPort,
  type RawEvent,
  type WindowsPort,
} from '../ports/index.js';
import type { GrabFinder } from './grabs.js';
import { KeyboardRun } from './keyboard/keyboard.js';
import { findKey, readKeymap, readKeysDown } from './keyboard/keymap.js';
import { EVENT, WHEEL_BUTTON, X, X_BUTTONS, fake, type Connection } from './wire/index.js';

const CORE_POINTER = 2;
const THAW_LIMIT_MS = 250;
const TIMESTAMP_MS = 1;

/** A button's bit in the core protocol's state mask, which ends at button 5. */
const stateBit = (logical: number): number => (logical <= 5 ? 0x80 << logical : 0);

// X11 leaves double clicks to each toolkit. These are within the defaults of GTK, Qt and Chromium.
const DOUBLE_CLICK = { timeMs: 400, distancePx: 2 };

/** The logical button that each physical one gives; physical button 1 is first. */
export function readButtonMap(x: Connection): number[] {
  const reply = x.call(X.GetPointerMapping)!;
  return [...reply.subarray(32, 32 + reply[1]!)];
}

export function createX11Input(x: Connection, windows: WindowsPort, findGrabber: GrabFinder): InputPort {
  let keyboard: KeyboardRun | null = null;
  let buttonMap: number[] | null = null;
  /** The state bits of the buttons that this run has released. */
  let released = 0;
  let pressed = false;
  /** Whether the server may still have requests of this run before it. */
  let unconfirmed = false;
  const keyboardRun = (): KeyboardRun => (keyboard ??= new KeyboardRun(x));
  const pointerState = (): number => x.call(X.QueryPointer, [x.root])!.readUInt16LE(24);

  /**
   * A window manager freezes the pointer at a press, and our release counts only once it has let go.
   * Openbox can swallow a click that is sent while it is handling the one before.
   */
  function waitForThaw(): void {
    const thawed = (): boolean => released === 0 || !(pointerState() & released);
    waitFor(systemClock, THAW_LIMIT_MS, thawed, () => systemClock.sleepUntil(systemClock.now() + 0.2));
    released = 0;
  }

  /** Injected buttons are physical ones, and pass through the user's map. */
  function button(logical: number, down: boolean, at: Point): void {
    const physical = (buttonMap ??= readButtonMap(x)).indexOf(logical) + 1;
    if (physical === 0) {
      throw new MousewrightError('INPUT_BLOCKED', `No mouse button is mapped to X button ${logical}. See xmodmap -pp.`);
    }
    // While a window manager holds the pointer frozen, a button event takes the place of the newest move,
    // even a later one, unless a move of its own comes just before it.
    fake(x, EVENT.MotionNotify, 0, at);
    fake(x, down ? EVENT.ButtonPress : EVENT.ButtonRelease, physical);
    released = down ? released & ~stateBit(logical) : released | stateBit(logical);
  }

  /** Chromium takes two presses with one timestamp for a single press, so they would make no double click. */
  function spacePresses(): void {
    if (!pressed) return void (pressed = true);
    x.sync();
    systemClock.sleepUntil(systemClock.now() + TIMESTAMP_MS);
  }

  function turn(notches: number, [back, forth]: readonly [number, number], at: Point): void {
    for (let i = 0; i < Math.abs(notches); i++)
      for (const down of [true, false]) button(notches < 0 ? back : forth, down, at);
  }

  function sendOne(event: RawEvent): void {
    switch (event.type) {
      case 'move':
        return fake(x, EVENT.MotionNotify, 0, event.at);
      case 'button':
        if (event.down) spacePresses();
        return button(X_BUTTONS[event.button]!, event.down, event.at);
      case 'wheel':
        turn(event.notches.y, [WHEEL_BUTTON.up, WHEEL_BUTTON.down], event.at);
        return turn(event.notches.x, [WHEEL_BUTTON.left, WHEEL_BUTTON.right], event.at);
      case 'key':
        return keyboardRun().key(event.code, event.down);
      case 'char':
        return keyboardRun().character(event.codePoint, event.down);
    }
  }

  return {
    prepare(events) {
      if (events.some(isPress)) waitForThaw();
      return 'at' in events[0]! ? events.length : keyboardRun().prepare(events);
    },

    atomically: (step) => x.exclusively(step),

    refusal(target, at) {
      if (!target) x.confirmGrab();
      const device = at ? 'pointer' : 'keyboard';
      const grabber = target && findGrabber(target.root, device);
      // What covers the point is the plainer reason.
      if (!grabber || (at && windows.coverAt(target.hwnd, at) !== null)) return null;
      return inputBlocked(
        `another program has grabbed the ${device}, for ${describeWindow(windows, grabber)}. Close its menu, or unlock the screen`,
      );
    },

    send(events) {
      // Behind another program's grab of the server, input would wait, and come long after its action had ended.
      x.confirmGrab();
      unconfirmed = true;
      try {
        heeding(null, () => events.forEach(sendOne));
      } finally {
        keyboard?.restoreLocks();
      }
      return events.length;
    },

    finish() {
      keyboard?.finish();
      // A click that is still frozen would go to whichever window the next action raises.
      if (unconfirmed && released === 0) x.sync();
      waitForThaw();
      keyboard = buttonMap = null;
      unconfirmed = pressed = false;
    },

    isKeyDown(code) {
      const keycode = findKey(readKeymap(x), code);
      return keycode !== undefined && readKeysDown(x)(keycode);
    },

    isButtonDown(which) {
      const logical = X_BUTTONS[which]!;
      if (stateBit(logical)) return (pointerState() & stateBit(logical)) !== 0;

      x.call(X.XiQueryVersion, [2, 0]);
      const mask = x.call(X.XiQueryPointer, [x.root, CORE_POINTER])?.readUInt32LE(56) ?? 0;
      return (mask & (1 << logical)) !== 0;
    },

    buttonsSwapped: () => readButtonMap(x)[0] === X_BUTTONS[MouseButton.Right],
    doubleClick: () => ({ ...DOUBLE_CLICK }),
  };
}
