import { MousewrightError } from '../../../errors.js';
import type { RawEvent } from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';
import { EVENT, X, fake, type Connection } from '../wire/index.js';
import { findKey, findKeysym, readKeymap, type Keymap } from './keymap.js';
import { KEYSYMS, isKeypadDigit, keysymOfCharacter } from './keysyms.js';
import { SpareKeys, type KeyNeed } from './spare-keys.js';

const CORE_KEYBOARD = 0x100;
const MOD = { Shift: 0x1, CapsLock: 0x2, NumLock: 0x10 };

interface Locks {
  readonly lockedMods: number;
  readonly lockedGroup: number;
}

interface State extends Locks {
  readonly mods: number;
}

/** The keyboard for one run of sends. It reads the keymap once, and `finish` leaves it as it was. */
export class KeyboardRun {
  private readonly keymap: Keymap;
  private readonly spare: SpareKeys;
  /** The user's modifiers and locks. */
  private state: State | null = null;
  /** The locks that stand in for the user's during a stretch of characters. */
  private ownLocks: Locks | null = null;

  constructor(private readonly x: Connection) {
    // Injected keys come from a device with a keymap of its own, which the server shows only once that device
    // has spoken. Releasing a key that is not down reaches no program.
    fake(x, EVENT.KeyRelease, x.minKeycode);
    x.call(X.XkbUseExtension, [1, 0]);
    this.keymap = readKeymap(x);
    this.spare = new SpareKeys(x, this.keymap);
  }

  /** Borrows keycodes for what the layout lacks, and tells how many of the events have one now. */
  prepare(events: readonly RawEvent[]): number {
    const needs = events.map((event) => this.needOf(event));
    const lacking = (): number => needs.findIndex((need) => need && need.find() === undefined);
    if (lacking() < 0) return events.length;
    this.spare.borrow(needs.filter((need) => need !== null));
    return lacking() < 0 ? events.length : lacking();
  }

  key(code: number, down: boolean): void {
    const keycode = findKey(this.keymap, code);
    if (keycode === undefined) return;
    if (isKeypadDigit(code)) {
      const { lockedMods, lockedGroup } = this.readState();
      this.setLocks({ lockedMods: lockedMods | MOD.NumLock, lockedGroup });
      this.send(keycode, down);
    } else {
      this.restoreLocks();
      this.send(keycode, down);
      this.state = null;
    }
  }

  character(codePoint: number, down: boolean): void {
    const found = findKeysym(this.keymap, keysymOfCharacter(codePoint), 2);
    if (!found) return;
    const { mods, lockedMods } = this.readState();
    const shift = down && found.shifted && !(mods & MOD.Shift) ? findKey(this.keymap, VK.LeftShift) : undefined;
    // The symbol was found in the first layout, without Caps Lock.
    this.setLocks({ lockedMods: lockedMods & ~MOD.CapsLock, lockedGroup: 0 });
    if (shift !== undefined) this.send(shift, true);
    this.send(found.keycode, down);
    if (shift !== undefined) this.send(shift, false);
  }

  /** Each event carries the locks of its moment, so the user's can be put back as soon as it is queued. */
  restoreLocks(): void {
    if (this.ownLocks) this.setLocks(this.readState());
    this.ownLocks = null;
  }

  finish(): void {
    this.spare.giveBack();
  }

  private needOf(event: RawEvent): KeyNeed | null {
    if ('at' in event || !event.down) return null;
    if (event.type === 'char') {
      const keysym = keysymOfCharacter(event.codePoint);
      return { keysym, find: () => findKeysym(this.keymap, keysym, 2)?.keycode };
    }
    const keysym = KEYSYMS.get(event.code);
    if (keysym !== undefined) return { keysym, find: () => findKey(this.keymap, event.code) };
    throw new MousewrightError(
      'UNSUPPORTED',
      `X11 has no key for virtual-key code 0x${event.code.toString(16)}. Use a key's name.`,
    );
  }

  private send(keycode: number, down: boolean): void {
    fake(this.x, down ? EVENT.KeyPress : EVENT.KeyRelease, keycode);
  }

  private readState(): State {
    if (!this.state) {
      const reply = this.x.call(X.XkbGetState, [CORE_KEYBOARD])!;
      this.state = { mods: reply[8]!, lockedMods: reply[11]!, lockedGroup: reply[13]! };
    }
    return this.state;
  }

  private setLocks(locks: Locks): void {
    const { lockedMods, lockedGroup } = this.ownLocks ?? this.readState();
    const changed = locks.lockedMods ^ lockedMods;
    if (changed === 0 && locks.lockedGroup === lockedGroup) return;
    this.x.tell(X.XkbLockState, [CORE_KEYBOARD, changed, locks.lockedMods & changed, 1, locks.lockedGroup]);
    this.ownLocks = locks;
  }
}
