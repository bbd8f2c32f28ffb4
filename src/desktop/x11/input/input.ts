import { MouseButton } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { systemClock, waitFor, withAbortCheck } from '../../clock.js';
import { doubleClick } from '../../linux/clicks.js';
import {
  ANSWER_LIMIT_MS,
  behindDialog,
  describeWindow,
  inputBlocked,
  isPress,
  notAnswering,
  type InputPort,
  type RawEvent,
  type Target,
} from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';
import { KeyboardRun } from '../keyboard/keyboard.js';
import { readKeymap, readKeysDown } from '../keyboard/keymap.js';
import { MOD, readLayout } from '../keyboard/layout.js';
import { ping, pingWindowManager } from '../windows/ping.js';
import { modalOver } from '../windows/popups.js';
import { X_BUTTONS } from '../wire/index.js';
import { FrameDrag, mayStartFrameDrag } from './frame-drag.js';
import { Grabs } from './grabs.js';
import type { X11Parts } from './parts.js';
import { isButtonDown, managerIsSilent, PointerRun, pointerState, readButtonMap } from './pointer.js';

const MODIFIER_BITS = 0xff & ~MOD.CapsLock & ~MOD.NumLock;
/** How long keys wait for the window manager to take up a new window. They do not need it to arrive. */
const NEW_WINDOW_LIMIT_MS = 1000;

export function createX11Input(parts: X11Parts): InputPort & { close(): void } {
  const { x, windows } = parts;
  /** The buttons that this connection holds down. */
  const ownButtons = new Set<MouseButton>();
  /** The keys that this connection holds down. */
  const ownKeys = new Set<number>();
  const grabs = new Grabs(parts, (device) => (device === 'pointer' ? ownButtons : ownKeys).size > 0);
  let keyboard: KeyboardRun | null = null;
  let pointer = new PointerRun(x);
  let frameDrag: FrameDrag | null = null;
  /** Whether the server may still have requests of this run before it. */
  let unconfirmed = false;
  let targetAnswered = false;
  const keyboardRun = (): KeyboardRun => (keyboard ??= new KeyboardRun(x));

  function endFrameDrag(): void {
    const drag = frameDrag;
    frameDrag = null;
    const escape = (): void =>
      [true, false].forEach((down) => keyboardRun().strike({ type: 'key', code: VK.Escape, down }));
    try {
      drag?.end(escape);
    } finally {
      drag?.stop();
    }
  }

  function settle(): Refusal | null {
    const refusal = pointer.waitForDelivery();
    if (!refusal && ownButtons.size === 0) endFrameDrag();
    return refusal;
  }

  /** A dialog or a menu that earlier input opens has to be on the screen before the checks run. */
  function waitForTarget(target: Target | null, pressesButton: boolean): Refusal | null {
    const asks = target !== null && (pressesButton || !targetAnswered);
    if (asks && ping(x, target.root) === 'silent') return notAnswering(describeWindow(windows, target.root));
    targetAnswered = true;
    if (pressesButton) return pingWindowManager(x) ? null : managerIsSilent();
    if (asks) pingWindowManager(x, NEW_WINDOW_LIMIT_MS);
    return null;
  }

  /** The server drops the press of a button that is down. */
  function waitForButton(events: readonly RawEvent[]): Refusal | null {
    const press = events.find((event) => event.type === 'button' && event.down);
    if (press?.type !== 'button' || ownButtons.has(press.button)) return null;
    if (waitFor(systemClock, ANSWER_LIMIT_MS, () => !isButtonDown(x, press.button))) return null;
    return inputBlocked(`someone else holds button ${press.button} down. Let go of it, or run "mousewright release"`);
  }

  return {
    prepare(events, target) {
      const ofMouse = 'at' in events[0]!;
      const press = events.find(isPress);
      const refusal = press
        ? (settle() ??
          waitForButton(events) ??
          waitForTarget(target, ofMouse) ??
          (target && grabs.waitOut(target, 'at' in press ? press.at : null)))
        : null;
      return (
        refusal ?? (ofMouse ? events.length : keyboardRun().prepare(events as Parameters<KeyboardRun['prepare']>[0]))
      );
    },

    atomically: (step) => x.exclusively(step),

    refusal(target, at) {
      if (!target) return (x.confirmGrab(), null);
      const { root } = target;
      const dialog = modalOver(x, root);
      if (dialog) return behindDialog(describeWindow(windows, dialog));
      if (at && mayStartFrameDrag(x, root, at)) frameDrag ??= new FrameDrag(x, root);
      return grabs.check(target, at);
    },

    othersModifiers: (ours) => (pointerState(x) & MODIFIER_BITS ? keyboardRun().othersModifiers(ours) : []),

    send(events) {
      // Behind another program's grab of the server, input would wait, and come long after its action had ended.
      x.confirmGrab();
      unconfirmed = true;
      withAbortCheck(null, () => {
        try {
          for (const event of events) {
            if ('at' in event) pointer.send(event, { opensBatch: event === events[0] });
            else keyboardRun().strike(event);
            if (event.type === 'button') ownButtons[event.down ? 'add' : 'delete'](event.button);
            if (event.type === 'key') ownKeys[event.down ? 'add' : 'delete'](event.code);
          }
        } finally {
          keyboard?.endBatch();
        }
      });
      return events.length;
    },

    confirm: settle,

    finish() {
      frameDrag?.stop();
      frameDrag = null;
      pointer = new PointerRun(x);
      keyboard?.finish();
      if (unconfirmed) x.sync();
      keyboard = null;
      unconfirmed = targetAnswered = false;
    },

    isKeyDown(code) {
      const keymap = readKeymap(x);
      const place = readLayout(x, keymap).findKey(code, 0);
      return place !== undefined && readKeysDown(x)(place.keycode);
    },

    isButtonDown: (button) => isButtonDown(x, button),
    buttonsSwapped: () => readButtonMap(x)[0] === X_BUTTONS[MouseButton.Right],
    doubleClick,
    close: () => grabs.close(),
  };
}
