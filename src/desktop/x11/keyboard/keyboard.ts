import { MousewrightError, type Refusal } from '../../../errors.js';
import { KEYSYMS, keysymOfCharacter } from '../../linux/keysyms.js';
import type { RawEvent } from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';
import { EVENT, X, fake, type Connection } from '../wire/index.js';
import { CORE_KEYBOARD, readKeymap, readKeysDown } from './keymap.js';
import { MOD, readLayout, type KeyPlace, type Layout } from './layout.js';
import { SpareKeys } from './spare-keys.js';

/** A key that is named by its keycode has this plus that as its code. */
const BY_KEYCODE = 0x1000;
const KEY_AND_REPEAT_MODE = 0xc0;

interface Locks {
  readonly lockedMods: number;
  readonly lockedGroup: number;
}

type Stroke = Extract<RawEvent, { type: 'key' | 'char' }>;

/** The keyboard for one run of sends. The keymap is read once, and `finish` restores it. */
export class KeyboardRun {
  private readonly layout: Layout;
  private readonly spare: SpareKeys;
  /** The user's modifiers and locks. */
  private state: (Locks & { readonly mods: number; readonly latchedMods: number }) | null = null;
  /** The locks that stand in for the user's during a stretch of characters. */
  private ownLocks: Locks | null = null;
  /** The layout that was on when the run began. */
  private readonly group: number;
  /** The keys that are down without the server's repetition, and whether that has to be turned back on. */
  private readonly steady: Map<number, boolean> = new Map();

  constructor(private readonly x: Connection) {
    // Injected keys come from a device with a keymap of its own, which the server shows only once that device
    // has spoken. Releasing a key that is not down reaches no program.
    fake(x, EVENT.KeyRelease, x.minKeycode);
    x.call(X.XkbUseExtension, [1, 0]);
    const keymap = readKeymap(x);
    this.layout = readLayout(x, keymap);
    this.spare = new SpareKeys(x, keymap);
    this.group = this.readState().lockedGroup;
    this.state = null;
  }

  /** Borrows keycodes for what no layout has, and tells how many of the events have one now. */
  prepare(events: readonly Stroke[]): number | Refusal {
    const unknown = events.find((event) => event.type === 'key' && event.down && !KEYSYMS.has(event.code));
    if (unknown?.type === 'key') {
      const code = unknown.code.toString(16);
      return new MousewrightError('UNSUPPORTED', `X11 has no key for virtual-key code 0x${code}. Use a key's name.`);
    }
    const lacking = (): number => events.findIndex((event) => event.down && !this.find(event));
    if (lacking() < 0) return events.length;
    const needs = events.flatMap((event) =>
      event.down ? [{ keysym: keysymOf(event), find: () => this.find(event)?.keycode }] : [],
    );
    return this.spare.borrow(needs) ?? (lacking() < 0 ? events.length : lacking());
  }

  strike(event: Stroke): void {
    const place = this.find(event);
    if (!place) return;
    const { mods, lockedMods, lockedGroup } = this.readState();
    const group = place.group ?? lockedGroup;
    if (event.type === 'char') {
      // Shift is pressed, for programs that watch it. The higher levels are locked, which needs no key.
      const shift = event.down && place.mods & ~mods & MOD.Shift ? this.layout.findKey(VK.LeftShift, group) : undefined;
      this.setLocks({ lockedMods: (lockedMods & MOD.NumLock) | (place.mods & ~MOD.Shift), lockedGroup: group });
      if (shift) this.send(shift.keycode, true);
      this.send(place.keycode, event.down);
      if (shift) this.send(shift.keycode, false);
      return;
    }
    this.setLocks({ lockedMods: lockedMods | place.mods, lockedGroup: group });
    if (event.steady && event.down) this.steer(place.keycode);
    this.send(place.keycode, event.down);
    if (!event.down) this.letRepeat(place.keycode);
    // The key may be a modifier or a lock.
    this.restoreLocks();
    this.state = null;
  }

  othersModifiers(ours: readonly number[]): number[] {
    const isDown = readKeysDown(this.x);
    const locks = [VK.CapsLock, VK.NumLock];
    const kept = [...ours, ...locks].map((code) => this.layout.findKey(code, this.group)?.keycode);
    const modifiers = new Set(this.x.call(X.GetModifierMapping)!.subarray(32));
    return [...modifiers]
      .filter((keycode) => isDown(keycode) && !kept.includes(keycode))
      .map((keycode) => {
        const code = this.layout.codeOf(keycode, this.group);
        return this.layout.findKey(code, this.group)?.keycode === keycode && code ? code : BY_KEYCODE + keycode;
      });
  }

  /** Each event carries the locks of its moment, so the user's can be put back as soon as it is queued. */
  restoreLocks(): void {
    if (this.ownLocks) this.setLocks(this.readState());
    this.ownLocks = null;
  }

  /** Others can change the modifiers between two batches. */
  endBatch(): void {
    this.restoreLocks();
    this.state = null;
  }

  finish(): void {
    for (const keycode of this.steady.keys()) this.letRepeat(keycode);
    this.spare.giveBack();
  }

  private find(event: Stroke): KeyPlace | undefined {
    const { layout, spare, group } = this;
    if (event.type === 'key' && event.code === VK.Inert) return { keycode: this.x.minKeycode, mods: 0 };
    if (event.type === 'key' && event.code >= BY_KEYCODE) return { keycode: event.code - BY_KEYCODE, mods: 0 };
    const place =
      event.type === 'key' ? layout.findKey(event.code, group) : layout.findCharacter(event.codePoint, group);
    if (place && !spare.borrowed.includes(place.keycode))
      // A key that the run's own layout has may itself switch layouts, which must not be undone.
      return event.type === 'key' && place.group === group ? { ...place, group: undefined } : place;
    const keycode = spare.find(keysymOf(event));
    return keycode === undefined ? undefined : { keycode, mods: 0 };
  }

  /** Turns the server's repetition off at a key's first press. X shows a later one as a release and a press. */
  private steer(keycode: number): void {
    if (this.steady.has(keycode)) return this.send(keycode, false);
    const repeats = this.x.call(X.GetKeyboardControl)!.subarray(20);
    this.steady.set(keycode, (repeats[keycode >> 3]! & (1 << (keycode & 7))) !== 0);
    this.x.tell(X.SetKeyRepeat, [KEY_AND_REPEAT_MODE, keycode, 0]);
  }

  private letRepeat(keycode: number): void {
    if (this.steady.get(keycode)) this.x.tell(X.SetKeyRepeat, [KEY_AND_REPEAT_MODE, keycode, 1]);
    this.steady.delete(keycode);
  }

  private send(keycode: number, down: boolean): void {
    fake(this.x, down ? EVENT.KeyPress : EVENT.KeyRelease, keycode);
  }

  private readState(): NonNullable<KeyboardRun['state']> {
    if (!this.state) {
      const reply = this.x.call(X.XkbGetState, [CORE_KEYBOARD])!;
      this.state = { mods: reply[9]!, latchedMods: reply[10]!, lockedMods: reply[11]!, lockedGroup: reply[13]! };
      // A sticky key would be used up by our first key, and change it.
      if (this.state.latchedMods) this.x.tell(X.XkbLockState, [CORE_KEYBOARD, 0, 0, 0, 0, this.state.latchedMods, 0]);
    }
    return this.state;
  }

  private setLocks(locks: Locks): void {
    const { lockedMods, lockedGroup } = this.ownLocks ?? this.readState();
    const changed = locks.lockedMods ^ lockedMods;
    if (changed === 0 && locks.lockedGroup === lockedGroup) return;
    this.x.tell(X.XkbLockState, [CORE_KEYBOARD, changed, locks.lockedMods & changed, 1, locks.lockedGroup, 0, 0]);
    this.ownLocks = locks;
  }
}

const keysymOf = (event: Stroke): number =>
  event.type === 'char' ? keysymOfCharacter(event.codePoint) : (KEYSYMS.get(event.code) ?? -1);
