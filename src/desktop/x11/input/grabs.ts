import type { Hwnd, Point } from '../../../contract.js';
import type { Refusal } from '../../../errors.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { systemClock, waitFor } from '../../clock.js';
import { processName } from '../../linux/processes.js';
import {
  ANSWER_LIMIT_MS,
  describeWindow,
  inputBlocked,
  menuIsOpen,
  unlessGone,
  type Target,
} from '../../ports/index.js';
import { isGrabbed, type Device } from '../windows/grab-probe.js';
import { isOfQt, provenPid, sameProgram } from '../windows/owners.js';
import { isMenu, modalOver, unmanagedWindows } from '../windows/popups.js';
import { geometry, topLevel } from '../windows/tree.js';
import { EVENT, fake, getNumbers } from '../wire/index.js';
import { isRootless } from '../xwayland.js';
import type { X11Parts } from './parts.js';
import { RecipientFinder, type Recipient } from './recipient.js';

/** How long input waits for a program's grab to end. A window manager's gets as long as any answer. */
const PASSING_GRAB_MS = 1000;

/** A grab that keeps input from the target. `mayPassMs` is how long it is worth waiting for its end. */
interface Blockage {
  readonly refusal: Refusal;
  readonly mayPassMs: number;
}

const deviceOf = (at: Point | null): Device => (at ? 'pointer' : 'keyboard');

/** Tells the target's own grabs from those that would take its input. `at` is the point of a press, or null for keys. */
export class Grabs {
  private readonly recipients: RecipientFinder;

  /** `holdsDown` tells whether this host holds a button or a key of the device down. */
  constructor(
    private readonly parts: X11Parts,
    private readonly holdsDown: (device: Device) => boolean,
  ) {
    this.recipients = new RecipientFinder(parts.x);
  }

  /** Waits for the end of a grab that is in the way, and refuses if that does not come. */
  waitOut(target: Target, at: Point | null): Refusal | null {
    const { x } = this.parts;
    const isFree = (): boolean => !isGrabbed(x, deviceOf(at));
    if (isFree() || modalOver(x, target.root)) return null;
    const blockage = x.exclusively(() => this.findBlockage(target, at));
    return !blockage || waitFor(systemClock, blockage.mayPassMs, isFree) ? null : blockage.refusal;
  }

  /** The last check, with the server grabbed. */
  check(target: Target, at: Point | null): Refusal | null {
    return this.findBlockage(target, at)?.refusal ?? null;
  }

  close(): void {
    this.recipients.close();
  }

  private findBlockage({ hwnd, root }: Target, at: Point | null): Blockage | null {
    const { x, windows } = this.parts;
    const device = deviceOf(at);
    // A window that covers the point is the clearer reason to give.
    if (!isGrabbed(x, device) || (at && windows.coverAt(hwnd, at) !== null)) return null;
    const popups = unmanagedWindows(x);
    const front = popups.find((each) => sameProgram(x, each, root) || isMenu(x, each) || this.fillsMonitor(each));
    const hasOwnPopup = front !== undefined && sameProgram(x, front, root);
    if (front !== undefined && !hasOwnPopup) return this.blame(device, describeWindow(windows, front));
    // Keys work a program's own menu, and its menus pass presses on to each other.
    if (hasOwnPopup && at && !popups.includes(root))
      return { refusal: menuIsOpen(describeWindow(windows, front)), mayPassMs: 0 };

    // A program passes on to its open popup what any of its windows gets.
    const isOwn = ({ client, window }: Recipient): boolean =>
      sameProgram(x, client, root) && (hasOwnPopup || !this.isOtherWindow(window, root));
    const canProbe = x.extension('RECORD') !== null;
    const holder = !canProbe
      ? null
      : at
        ? this.findPointerHolder(at, isOwn)
        : this.findKeyHolder(root, hasOwnPopup ? front : null);
    if (holder && isOwn(holder)) return null;
    const isManager = holder !== null && this.isManager(holder.client);
    // A button or a shortcut that this host holds down has begun the grab.
    if (this.holdsDown(device) && (at ? !holder : isManager)) return null;
    // A rootless server may hand the probe to its compositor, and so deliver it late.
    if (!holder && hasOwnPopup && (!canProbe || isRootless(x))) return null;
    if (isManager) return { ...this.blame(device, 'the window manager'), mayPassMs: ANSWER_LIMIT_MS };
    const whose = holder && sameProgram(x, holder.client, root) ? 'its own' : 'another';
    return this.blame(device, holder && this.describe(holder), whose);
  }

  /** Probes with a move of no length. If that does not reach the target, a move to the press's own point still may. */
  private findPointerHolder(at: Point | null, isOwn: (recipient: Recipient) => boolean): Recipient | null {
    const { x, screen } = this.parts;
    const cursor = screen.cursor();
    const probe = (...points: Point[]): Recipient | null =>
      this.recipients.find([EVENT.MotionNotify], () => points.forEach((to) => fake(x, EVENT.MotionNotify, 0, to)));
    const holder = probe(cursor);
    return !at || (holder && isOwn(holder)) ? holder : (probe(at, cursor) ?? holder);
  }

  /** Probes with a key that has no symbol, unless the pointer's holder tells enough. `popup` is the target's own open one. */
  private findKeyHolder(root: Hwnd, popup: Hwnd | null): Recipient | null {
    const { x } = this.parts;
    // Qt's popups grab the pointer only once they have the keyboard, and some close at any key. Other menus follow a move of no length.
    const isQtPopup = popup !== null && isOfQt(x, popup);
    const asksPointer = (popup === null || isQtPopup) && isGrabbed(x, 'pointer');
    const holder = asksPointer ? this.findPointerHolder(null, () => true) : null;
    // A stranger who has the pointer too, as most prompts do, is spared the key.
    if (holder && (sameProgram(x, holder.client, root) ? isQtPopup : !this.isManager(holder.client))) return holder;
    const types = [EVENT.KeyPress, EVENT.KeyRelease];
    return this.recipients.find(types, () => types.forEach((type) => fake(x, type, x.minKeycode)));
  }

  /** Whether a window lies in another listed window than `root`, as a program's own prompt does. */
  private isOtherWindow(window: Hwnd, root: Hwnd): boolean {
    const { x, windows } = this.parts;
    const top = topLevel(x, window);
    return top !== null && top !== root && windows.list().includes(top) && !windows.bypassesManager!(top);
  }

  private isManager(client: number): boolean {
    const { x } = this.parts;
    const [check] = getNumbers(x, x.root, '_NET_SUPPORTING_WM_CHECK');
    return check !== undefined && sameProgram(x, check, client);
  }

  private fillsMonitor(window: Hwnd): boolean {
    const { x, screen } = this.parts;
    const size = unlessGone(() => geometry(x, window));
    return !!size && screen.monitorRects().some((rect) => size.width >= widthOf(rect) && size.height >= heightOf(rect));
  }

  private describe({ client, window }: Recipient): string | null {
    const { x, windows } = this.parts;
    const shown = [...windows.list(), ...unmanagedWindows(x)].filter((each) => sameProgram(x, each, client));
    const front = shown.find((each) => each === topLevel(x, window)) ?? shown[0];
    const pid = provenPid(x, front ?? client);
    const program = pid === null ? null : `process ${pid}, ${processName(pid)}`;
    return front === undefined ? program : `${describeWindow(windows, front)}${program ? ` (${program})` : ''}`;
  }

  private blame(device: Device, holder: string | null, whose: string = 'another'): Blockage {
    const who = holder
      ? `${whose} program has grabbed the ${device}, for ${holder}`
      : `a program that cannot be identified has grabbed the ${device}`;
    const refusal = inputBlocked(`${who}. Close its prompt or menu, or unlock the screen`);
    return { refusal, mayPassMs: PASSING_GRAB_MS };
  }
}
