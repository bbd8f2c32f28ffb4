import type { Hwnd } from '../../../contract.js';
import { isRefusal, type Refusal } from '../../../errors.js';
import { withAbortCheck } from '../../clock.js';
import { doubleClick } from '../../linux/clicks.js';
import { EVDEV_KEYS, noSuchKey } from '../../linux/evdev.js';
import {
  behindDialog,
  describeWindow,
  isPress,
  notAnswering,
  unlessGone,
  type InputPort,
  type PointerInput,
  type RawEvent,
  type Stroke,
  type Target,
} from '../../ports/index.js';
import { BUTTON_CODES, sidesOf, VK } from '../../virtual-keys.js';
import { pixelOf, toLogical } from '../../wayland/outputs.js';
import { Keyboard } from '../../wayland/virtual-keyboard.js';
import type { SwayParts } from '../parts.js';
import { isNative, type View } from '../tree.js';
import { findObstacle } from './obstacles.js';

const META_CODES = sidesOf(VK.Meta);

const idOf = (stroke: Stroke): string => (stroke.type === 'key' ? `${stroke.code}` : `U+${stroke.codePoint}`);

/**
 * The mouse is sway's virtual pointer. Keys for a native window are its virtual keyboard's; those for an X window go
 * straight to XWayland, since X programs read a changed keymap too late.
 */
export function createSwayInput(parts: SwayParts): InputPort {
  const { link, tree, ledger, readers, pointer, layout } = parts;
  const x = parts.xwayland?.input;
  const keyboard = new Keyboard(link, ledger);
  /** For each key that is down, whether XWayland has it. */
  const heldInX = new Map<string, boolean>();
  /** Whether the keys of this batch go to XWayland. */
  let inX = false;
  let recipient: View | undefined;
  let unconfirmed = false;
  let pressIsUnread = false;
  let usedX = false;

  /** sway waits for XWayland, so it is asked nothing while that is held still. */
  const withX = <T>(step: (input: InputPort) => T): T => ((usedX = true), x!.atomically(() => step(x!)));
  const isX = (hwnd: Hwnd | undefined): boolean => !!x && hwnd !== undefined && !isNative(hwnd);
  const waitForRecipient = (device?: 'pointer' | 'keyboard'): Refusal | null =>
    readers.waitFor(recipient, device) ? null : notAnswering(describeWindow(layout, recipient!.hwnd));

  function prepareMouse(events: readonly RawEvent[], target: Target | null): number | Refusal {
    pointer.open();
    const moves = events[0]!.type === 'move';
    const other = events.findIndex(({ type }) => (type === 'move') !== moves);
    // Moves go apart: what is in the way shows only once the pointer is there, and XWayland drops a press that it
    // reads together with the pointer's leaving.
    const alike = other < 0 ? events : events.slice(0, other);
    if (moves && pressIsUnread) readers.waitFor(undefined);
    pressIsUnread = !moves;
    if (!alike.some(isPress)) return alike.length;
    const { at } = events[0] as PointerInput;
    if (target) tree.waitForLayout();
    if (target && recipient?.hwnd !== target.root) tree.snapToPixel(target.root);
    const spot = pixelOf(toLogical(tree.scene.outputs, at));
    recipient = target ? tree.view(target.root) : tree.viewAt(spot);
    if (target && isNative(target.root)) keyboard.standIn();
    const refusal = waitForRecipient('pointer');
    inX = isX(target?.root);
    if (refusal || !inX) return refusal ?? alike.length;
    usedX = true;
    const ready = x!.prepare(alike, target);
    return isRefusal(ready) ? ready : alike.length;
  }

  function prepareKeys(strokes: readonly Stroke[], target: Target | null): number | Refusal {
    recipient = tree.scene.views.find(({ focused }) => focused);
    // A shortcut with Meta that names no window is meant for sway, which sees no key that goes straight to XWayland.
    const hasMeta = (stroke: Stroke): boolean => stroke.type === 'key' && META_CODES.includes(stroke.code);
    const forSway = !target && (strokes.some(hasMeta) || META_CODES.some((code) => heldInX.get(`${code}`) === false));
    const toX = isX(recipient?.hwnd) && !forSway;
    const routeOf = (stroke: Stroke): boolean =>
      heldInX.get(idOf(stroke)) ?? (stroke.down ? toX : toX || isStrayInX(stroke));
    inX = routeOf(strokes[0]!);
    const end = strokes.findIndex((stroke) => routeOf(stroke) !== inX);
    const alike = end < 0 ? strokes : strokes.slice(0, end);
    if (inX) return ((usedX = true), x!.prepare(alike, isX(target?.root) ? target : null));
    const count = keyboard.prepare(alike);
    return (alike.some(isPress) ? waitForRecipient('keyboard') : null) ?? count;
  }

  function sendKeys(strokes: readonly Stroke[]): void {
    if (inX) withX((input) => input.send(strokes));
    for (const stroke of strokes) {
      if (!inX) keyboard.send(stroke);
      if (stroke.down) heldInX.set(idOf(stroke), inX);
      else heldInX.delete(idOf(stroke));
    }
  }

  /** A key that a killed host left down in XWayland. */
  const isStrayInX = (stroke: Stroke): boolean => stroke.type === 'key' && !!x?.isKeyDown(stroke.code);

  return {
    cannotSend: (stroke) => (stroke.type === 'key' && !EVDEV_KEYS.has(stroke.code) ? noSuchKey(stroke.code) : null),

    beforeMotion() {
      pointer.open();
      tree.waitForLayout();
    },

    prepare: (events, target) =>
      'at' in events[0]! ? prepareMouse(events, target) : prepareKeys(events as Stroke[], target),

    atomically: (step) => tree.afresh(step),

    refusal(target, at) {
      if (!target) return null;
      if (isX(target.root)) {
        const spot = at && pixelOf(toLogical(tree.scene.outputs, at));
        const refusal = withX((input) => input.refusal(target, spot));
        if (refusal) return refusal;
      }
      if (unlessGone(() => layout.isEnabled(target.root)) === false)
        return behindDialog(describeWindow(layout, layout.popups(target.root)[0] ?? target.root));
      return at && findObstacle(parts, target, at);
    },

    // A native window gets each keyboard's modifiers with its keys, and tells no one else what is held.
    othersModifiers: (ours) => (inX ? ((usedX = true), x!.othersModifiers(ours)) : []),

    send(events) {
      unconfirmed = true;
      // The modifiers that are set aside for a click come with it, and have to keep their place.
      for (let start = 0, end; start < events.length; start = end) {
        const ofMouse = 'at' in events[start]!;
        for (end = start; end < events.length && 'at' in events[end]! === ofMouse;) end++;
        if (start > 0) withAbortCheck(null, () => readers.waitFor(undefined));
        if (ofMouse) for (const event of events.slice(start, end)) pointer.send(event as PointerInput);
        else sendKeys(events.slice(start, end) as Stroke[]);
        link.flush();
      }
      return events.length;
    },

    confirm() {
      unconfirmed = false;
      const refusal = waitForRecipient();
      tree.forget();
      return refusal;
    },

    finish() {
      if (unconfirmed) readers.waitFor(undefined);
      if (usedX) x!.finish();
      recipient = undefined;
      unconfirmed = pressIsUnread = usedX = false;
    },

    isKeyDown: (code) => ledger.isDown(code) || !!x?.isKeyDown(code),
    isButtonDown: (button) => ledger.isDown(BUTTON_CODES[button]!) || !!x?.isButtonDown(button),
    buttonsSwapped: () => false,
    doubleClick,
  };
}
