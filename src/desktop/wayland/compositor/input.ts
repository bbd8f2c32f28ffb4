// Input through libei, with the checks that only the compositor's scene allows.
import type { Point } from '../../../contract.js';
import { MousewrightError, type Refusal } from '../../../errors.js';
import { createInput, type Injector } from '../../linux/blind.js';
import type { Ledger } from '../../linux/ledger.js';
import { behindDialog, describeWindow, inputBlocked, isPress, menuIsOpen, notAnswering } from '../../ports/index.js';
import type { InputPort, RawEvent, Target, WindowsPort } from '../../ports/index.js';
import type { Readers } from '../readers.js';
import type { KeyLender } from './key-lender.js';
import type { Surface } from './protocol.js';
import { exactPoint, isLostToBorder, type Stack } from './stack.js';

interface InputParts {
  readonly injector: Injector;
  readonly ledger: Ledger;
  readonly stack: Stack;
  readonly windows: WindowsPort;
  readonly readers: Readers;
  readonly lender: KeyLender | null;
}

export function createCompositorInput({ injector, ledger, stack, windows, readers, lender }: InputParts): InputPort {
  /** The window that gets this run's input. */
  let recipient: Surface | undefined;
  let isOnOwnPixel = false;
  const moveTo = (at: Point): boolean => injector.inject({ type: 'move', at: exactPoint(at, recipient) });

  /** A person may have moved the pointer since, so a button brings its own place along. */
  function inject(event: RawEvent): boolean {
    if (event.type === 'move') return ((isOnOwnPixel = recipient !== undefined), moveTo(event.at));
    const needsMove = 'at' in event && isPress(event) && recipient && !isOnOwnPixel;
    if ('at' in event) isOnOwnPixel = false;
    return (!needsMove || moveTo(event.at)) && injector.inject(event);
  }
  const blind = createInput({ ...injector, inject }, ledger);

  function waitForRecipient(device?: 'pointer' | 'keyboard'): Refusal | null {
    return readers.waitFor(recipient, device) ? null : notAnswering(describeWindow(windows, recipient!.hwnd));
  }

  /** A menu closes at a press outside it, and takes that press. Another program's takes the keys too. */
  function checkMenus({ root }: Target, at: Point | null): Refusal | null {
    const own = stack.get(root);
    const owners = stack.scene.surfaces.filter(({ kind }) => kind !== 'popup' && kind !== 'tooltip');
    if (!stack.scene.surfaces.some(({ kind }) => kind === 'popup')) return null;
    const menus = owners
      .flatMap(({ hwnd }) => windows.popups(hwnd))
      .filter(windows.isMenu)
      .map((hwnd) => stack.get(hwnd));
    const other = menus.find(({ pid }) => pid !== own.pid);
    if (other)
      return inputBlocked(`another program's menu is open, ${describeWindow(windows, other.hwnd)}. Press Escape`);
    return at && menus[0] && own.kind !== 'popup' ? menuIsOpen(describeWindow(windows, menus[0].hwnd)) : null;
  }

  function checkTarget(target: Target, at: Point | null): Refusal | null {
    const { root } = target;
    // A cover is the plainer reason, and the engine names it.
    if (at && stack.hitAt(at, root) !== root) return null;
    const { keyboardHolder } = stack.scene;
    if (keyboardHolder) return inputBlocked(`${keyboardHolder} is open, and takes all input. Close it`);
    if (at && stack.get(root).isMoving)
      return new MousewrightError(
        'WINDOW_MOVED',
        `The ${describeWindow(windows, root)} is being moved. Try again when it stands still.`,
      );
    if (at && isLostToBorder(at, stack.get(root)))
      return new MousewrightError(
        'TARGET_COVERED',
        "The window's border takes its first row or column here. Aim further in.",
      );
    if (windows.isEnabled(root)) return checkMenus(target, at);
    return behindDialog(describeWindow(windows, windows.popups(root).find((each) => !windows.isMenu(each)) ?? root));
  }

  return {
    ...blind,
    cannotSend(stroke) {
      if (stroke.type === 'key' && stroke.steady)
        return new MousewrightError(
          'UNSUPPORTED',
          'On this desktop each program repeats a held key by itself. Leave out repeat.',
        );
      return lender && stroke.type === 'char' ? null : injector.cannotSend(stroke);
    },

    prepare(events, target) {
      const first = events[0]!;
      // What is in the way shows only once the pointer is there, so moves go apart from a press.
      const other = events.findIndex(({ type }) => (type === 'move') !== (first.type === 'move'));
      const alike = other < 0 ? events : events.slice(0, other);
      const press = alike.find(isPress);
      if (target && 'at' in first && recipient?.hwnd !== target.root) recipient = stack.find(target.root);
      if (!press) return blind.prepare(alike, target);
      recipient = stack.find(target?.root ?? ('at' in press ? stack.hitAt(press.at) : stack.scene.focus));
      const typeable = lender && !('at' in press) ? lender.prepare(alike, () => waitForRecipient()) : alike.length;
      if (typeof typeable !== 'number') return typeable;
      return (
        waitForRecipient('at' in press ? 'pointer' : 'keyboard') ?? blind.prepare(alike.slice(0, typeable), target)
      );
    },

    atomically: (step) => stack.afresh(step),

    refusal(target, at) {
      const refusal = injector.refusal();
      if (refusal) return refusal;
      if (target && at) stack.hitAt(at, target.root);
      if (stack.scene.isLocked) return inputBlocked('the screen is locked. Unlock it');
      return target && checkTarget(target, at);
    },

    confirm() {
      const refusal = blind.confirm() ?? waitForRecipient();
      stack.forget();
      return refusal;
    },

    finish() {
      [recipient, isOnOwnPixel] = [undefined, false];
    },
  };
}
