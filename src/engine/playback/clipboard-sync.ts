import type { Hwnd } from '../../contract.js';
import { waitFor } from '../../desktop/clock.js';
import { ANSWER_LIMIT_MS, type ClipboardWatch, type Desktop } from '../../desktop/ports/index.js';
import { VK, sidesOf } from '../../desktop/virtual-keys.js';
import type { ClipboardState } from '../threads/clipboard-state.js';
import type { Op } from './job.js';
import type { Preparation } from './pointer-sync.js';

/** How long a program that has read a shortcut gets to act on it. It may never do so. */
const EFFECT_LIMIT_MS = 1000;
/** How long it gets to finish then. A program asks for the text more than once, and a copy sets several formats. */
const FINISH_LIMIT_MS = 500;
/** A clipboard manager that polls would keep a paste from ever counting as finished. */
const MAX_FINISH_ROUNDS = 5;
const [INSERT, DELETE] = [0x2d, 0x2e];

type Shortcut = 'copy' | 'paste';

/** `keysDown` are virtual-key codes. */
function shortcutOf(op: Op, keysDown: ReadonlySet<number>): Shortcut | null {
  const holds = (modifier: number): boolean => sidesOf(modifier).some((code) => keysDown.has(code));
  const code = op.type === 'key' && op.down ? op.code : 0;
  const text = op.type === 'text' ? op.text : op.type === 'char' && op.down ? String.fromCodePoint(op.codePoint) : '';
  const letters = code >= 0x41 && code <= 0x5a ? String.fromCharCode(code) : text;
  if (holds(VK.Ctrl)) return /v/i.test(letters) ? 'paste' : /[cx]/i.test(letters) || code === INSERT ? 'copy' : null;
  if (holds(VK.Shift)) return code === INSERT ? 'paste' : code === DELETE ? 'copy' : null;
  return null;
}

interface Pending extends ClipboardWatch {
  readonly shortcut: Shortcut;
  readonly root: Hwnd | null;
  readonly sentMs: number;
}

/**
 * A program copies and pastes some time after reading the keys. This class makes the clipboard's other users wait for that.
 * An action waits for its own paste. A copy is waited for only when the clipboard is next used, since Ctrl+C has other meanings.
 */
export class ClipboardSync {
  private pending: Pending | null = null;
  /** The latest press of any kind, which may have chosen Copy or Paste from a menu. */
  private lastPress: { root: Hwnd | null; timeMs: number } | null = null;

  constructor(
    private readonly desktop: Desktop,
    private readonly state: ClipboardState,
  ) {}

  /** `root` is the job's window. */
  before(op: Op, keysDown: ReadonlySet<number>, root: Hwnd | null): Preparation | null {
    const { sync, clipboard, windows, clock } = this.desktop;
    if (op.type === 'text' || 'down' in op) this.lastPress = { root, timeMs: clock.now() };
    const shortcut = sync && clipboard ? shortcutOf(op, keysDown) : null;
    if (!shortcut) return null;
    return () => {
      if (this.pending?.shortcut !== shortcut) this.waitForEffect();
      this.forget();
      const watch = shortcut === 'copy' ? clipboard!.watch!() : this.watchFetches();
      this.pending = { ...watch, shortcut, root: root ?? windows!.foreground(), sentMs: clock.now() };
      this.state.pending = true;
      return null;
    };
  }

  waitForPaste(): void {
    if (this.pending?.shortcut === 'paste') this.settle();
  }

  /** Waits before the host itself uses the clipboard. */
  settle(): void {
    const { sync, windows, clock } = this.desktop;
    const { lastPress } = this;
    this.lastPress = null;
    if (this.pending) return this.waitForEffect();
    if (!sync || !lastPress || clock.now() - lastPress.timeMs > ANSWER_LIMIT_MS) return;
    // A menu has closed by now, and its program has the focus.
    const root =
      lastPress.root !== null && !windows!.isMenu(lastPress.root) && windows!.exists(lastPress.root)
        ? lastPress.root
        : windows!.foreground();
    if (root !== null) sync.waitUntilIdle(root, FINISH_LIMIT_MS);
  }

  forget(): void {
    this.pending?.stop();
    this.pending = null;
    this.state.pending = false;
  }

  /** Only the clipboard's owner learns of a paste. */
  private watchFetches(): ClipboardWatch {
    const { state } = this;
    const before = state.fetches;
    return { hasChanged: () => !state.owned || state.fetches !== before, stop() {} };
  }

  private waitForEffect(): void {
    const { pending } = this;
    const { sync, clock } = this.desktop;
    if (!pending) return;
    const { root, hasChanged, sentMs, shortcut } = pending;
    const waitUntilIdle = (limitMs: number): void => void (root !== null && sync!.waitUntilIdle(root, limitMs));
    const isRecent = clock.now() - sentMs < ANSWER_LIMIT_MS;
    if (!hasChanged() && root !== null) sync!.waitUntilRead(root, ANSWER_LIMIT_MS);
    if (isRecent && !waitFor(clock, EFFECT_LIMIT_MS, hasChanged)) waitUntilIdle(ANSWER_LIMIT_MS - EFFECT_LIMIT_MS);
    // A browser can sleep in the middle of a paste until its next event, which each round's ping provides.
    for (let round = 0; round < MAX_FINISH_ROUNDS; round++) {
      const { requests, owned } = this.state;
      waitUntilIdle(shortcut === 'paste' && !owned ? EFFECT_LIMIT_MS : FINISH_LIMIT_MS);
      if (shortcut === 'copy' || this.state.requests === requests) break;
    }
    this.forget();
  }
}
