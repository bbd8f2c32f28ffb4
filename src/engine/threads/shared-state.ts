import type { Hwnd, MouseButton } from '../../contract.js';
import { unlessGone, type Desktop, type RawEvent } from '../../desktop/desktop.js';

type Press = Extract<RawEvent, { down: boolean }>;

const CANCELLED = 0;
const PLAYING = 1;
const HELD_COUNT = 2;
const HEADER = 3;

// An entry is its kind, its code, the window that it was posted to or 0, and a button's x and y.
const ENTRY = 5;
const KINDS = ['button', 'key', 'char'] as const;

/** Room for every key and button. Callers keep to it. */
export const MAX_HELD = 512;

const codeOf = (press: Press): number =>
  press.type === 'button' ? press.button : press.type === 'key' ? press.code : press.codePoint;

/**
 * What a host's threads share: a request to stop, and the keys and buttons that are down.
 * It is shared memory, so that an exiting process can release them without waiting for its event loop.
 * One thread at a time changes what is held: the player while it plays, otherwise the host's.
 */
export class SharedState {
  readonly buffer: SharedArrayBuffer;
  private readonly cells: Int32Array;

  constructor(buffer: SharedArrayBuffer = new SharedArrayBuffer((HEADER + MAX_HELD * ENTRY) * 4)) {
    this.buffer = buffer;
    this.cells = new Int32Array(buffer);
  }

  get cancelled(): boolean {
    return Atomics.load(this.cells, CANCELLED) !== 0;
  }

  set cancelled(value: boolean) {
    Atomics.store(this.cells, CANCELLED, Number(value));
  }

  get heldCount(): number {
    return this.cells[HELD_COUNT]!;
  }

  whilePlaying<T>(play: () => T): T {
    Atomics.store(this.cells, PLAYING, 1);
    try {
      return play();
    } finally {
      Atomics.store(this.cells, PLAYING, 0);
      Atomics.notify(this.cells, PLAYING);
    }
  }

  blockWhilePlaying(limitMs: number): void {
    Atomics.wait(this.cells, PLAYING, 1, limitMs);
  }

  /** Notes an event that was injected (`hwnd` 0) or posted. */
  note(event: RawEvent, hwnd: Hwnd): void {
    if (!('down' in event)) return;
    const { cells } = this;
    const [kind, code] = [KINDS.indexOf(event.type), codeOf(event)];
    const end = HEADER + this.heldCount * ENTRY;
    let at = HEADER;
    while (at < end && !(cells[at] === kind && cells[at + 1] === code && cells[at + 2] === (hwnd | 0))) at += ENTRY;
    if (event.down && at === end) {
      cells[at] = kind;
      cells[at + 1] = code;
      cells[at + 2] = hwnd;
      if ('at' in event) cells.set([event.at.x, event.at.y], at + 3);
      cells[HELD_COUNT]!++;
    } else if (!event.down && at < end) {
      if (at + ENTRY < end) cells.copyWithin(at, at + ENTRY, end);
      cells[HELD_COUNT]!--;
    }
  }

  /** The presses that are still down, oldest first. */
  held(): { press: Press; hwnd: Hwnd }[] {
    return Array.from({ length: this.heldCount }, (_, i) => {
      const [kind, code, hwnd, x, y] = this.cells.subarray(HEADER + i * ENTRY) as unknown as [
        number,
        number,
        number,
        number,
        number,
      ];
      const type = KINDS[kind]!;
      const press: Press =
        type === 'button'
          ? { type, button: code as MouseButton, at: { x, y }, down: true }
          : type === 'key'
            ? { type, code, down: true }
            : { type, codePoint: code, down: true };
      return { press, hwnd: hwnd >>> 0 };
    });
  }

  heldIn(hwnd: Hwnd): Press[] {
    if (this.heldCount === 0) return [];
    return this.held().flatMap((entry) => (entry.hwnd === hwnd ? [entry.press] : []));
  }

  /** Releases everything, newest first, without moving the cursor. What the system refuses stays noted. */
  releaseAll(desktop: Desktop): void {
    if (this.heldCount === 0) return;
    for (const { press, hwnd } of this.held().reverse()) {
      attempt(() => {
        const up = { ...press, down: false };
        const released = hwnd
          ? (unlessGone(() => desktop.background!.post(hwnd, up, this.heldIn(hwnd))) ?? true)
          : desktop.input.send([up.type === 'button' ? { ...up, at: desktop.screen.cursor() } : up]) === 1;
        if (released) this.note(up, hwnd);
      });
    }
    attempt(() => desktop.input.finish());
  }
}

/** One release that fails must not keep the others down, nor hide the error that led here. */
function attempt(release: () => void): void {
  try {
    release();
  } catch {
    // The press stays noted, and the next release tries again.
  }
}
