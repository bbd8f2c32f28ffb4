import fs from 'node:fs';
import { MousewrightError } from '../../errors.js';
import { EVDEV_KEYS, US_CHARACTERS, US_KEYS } from '../linux/evdev.js';
import { closeDescriptor, memoryFile } from '../linux/files.js';
import type { Ledger } from '../linux/ledger.js';
import { monotonicMs } from '../linux/libc.js';
import type { Stroke } from '../ports/index.js';
import type { Link } from './link.js';
import { KEYS_OF_MODIFIER, MOD, THIRD_LEVEL_KEY, writeKeymap } from './keymap.js';

const MANAGER = { createKeyboard: 0 };
const KEYBOARD = { keymap: 0, key: 1, modifiers: 2 };
const XKB_TEXT = 1;
const LOCKS = MOD.Lock | MOD.Mod2;

const bitOf = (key: number): number =>
  MOD[(Object.keys(MOD) as (keyof typeof MOD)[]).find((name) => KEYS_OF_MODIFIER[name].includes(key))!] ?? 0;

/** The virtual keyboard. Its keymap and modifiers are its own, so the person's layout and locks do not bear on it. */
export class Keyboard {
  private device: number = 0;
  /** The key on whose third level each character lies, oldest first. */
  private readonly lent: Map<number, number> = new Map();
  private readonly steady: Set<number> = new Set();
  private readonly down: Set<number> = new Set();
  private locked: number = 0;
  private told: string = '';

  constructor(
    private readonly link: Link,
    private readonly ledger: Ledger,
  ) {}

  /** On a seat without a keyboard, no program ever has the focus. So the device is then made before its first key. */
  standIn(): void {
    if (this.device === 0 && !this.link.seatHasKeyboard) this.sendKeymap();
  }

  /** Puts as many of the strokes as fit into the keymap, and tells how many that is. */
  prepare(strokes: readonly Stroke[]): number {
    const wanted = new Set<number>();
    let changed = this.device === 0;
    let count = 0;
    for (const stroke of strokes) {
      const key = stroke.type === 'key' ? EVDEV_KEYS.get(stroke.code)! : 0;
      if (stroke.type === 'key' && stroke.down && !!stroke.steady !== this.steady.has(key) && !this.down.has(key)) {
        this.steady[stroke.steady ? 'add' : 'delete'](key);
        changed = true;
      } else if (stroke.type === 'char' && stroke.down && !US_CHARACTERS.has(stroke.codePoint)) {
        changed ||= !this.lent.has(stroke.codePoint);
        if (!this.lend(stroke.codePoint, wanted)) break;
      }
      count++;
    }
    if (count === 0) throw new MousewrightError('INVALID_ARGUMENT', 'Too many characters are held down. Release some.');
    if (changed) this.sendKeymap();
    return count;
  }

  send(stroke: Stroke): void {
    this.ledger.note(stroke);
    if (stroke.type === 'key') return this.strike(EVDEV_KEYS.get(stroke.code) ?? 0, stroke.down, this.locked);
    const plain = US_CHARACTERS.get(stroke.codePoint);
    const key = plain?.key ?? this.lent.get(stroke.codePoint) ?? 0;
    const level = !plain ? THIRD_LEVEL_KEY : plain.shifted ? KEYS_OF_MODIFIER.Shift[0]! : null;
    const needsLevel = stroke.down && level !== null && !this.down.has(level);
    const locked = this.locked & ~MOD.Lock;
    if (needsLevel) this.strike(level, true, locked);
    this.strike(key, stroke.down, locked);
    if (needsLevel) this.strike(level, false, locked);
  }

  private lend(codePoint: number, wanted: Set<number>): boolean {
    const { lent } = this;
    if (!lent.has(codePoint)) {
      const used = new Set(lent.values());
      const [oldest, freed] = [...lent].find(([each, key]) => !wanted.has(each) && !this.down.has(key)) ?? [];
      const unused = [...US_KEYS.keys()].find((key) => !used.has(key) && !this.down.has(key));
      if (unused === undefined && !lent.delete(oldest!)) return false;
      lent.set(codePoint, unused ?? freed!);
    }
    wanted.add(codePoint);
    return true;
  }

  private sendKeymap(): void {
    const { link } = this;
    if (this.device === 0) {
      const [manager, seat] = [link.global('zwp_virtual_keyboard_manager_v1'), link.seat];
      link.tell(manager, MANAGER.createKeyboard, seat, (this.device = link.newId()));
    }
    const descriptor = memoryFile();
    try {
      const length = fs.writeSync(descriptor, writeKeymap(this.lent, this.steady));
      link.tell(this.device, KEYBOARD.keymap, XKB_TEXT, { descriptor }, length);
    } finally {
      closeDescriptor(descriptor);
    }
    // Programs forget the modifiers with the old keymap, and sway passes on only a change of them.
    link.tell(this.device, KEYBOARD.modifiers, 0, 0, 0, 0);
    this.told = '';
  }

  private strike(key: number, down: boolean, locked: number): void {
    const { link, device } = this;
    if (!down && !this.down.has(key)) return;
    // Programs make their own repetitions, and some ignore the press of a key that is down.
    if (down && this.down.has(key)) this.strike(key, false, locked);
    this.tellModifiers(locked);
    link.tell(device, KEYBOARD.key, monotonicMs(), key, Number(down));
    this.down[down ? 'add' : 'delete'](key);
    const toggled = down ? bitOf(key) & LOCKS : 0;
    this.locked ^= toggled;
    this.tellModifiers(locked ^ toggled);
  }

  private tellModifiers(locked: number): void {
    const held = [...this.down].reduce((bits, key) => bits | bitOf(key), 0) & ~LOCKS;
    if (this.told !== `${held} ${locked}`) this.link.tell(this.device, KEYBOARD.modifiers, held, 0, locked, 0);
    this.told = `${held} ${locked}`;
  }
}
