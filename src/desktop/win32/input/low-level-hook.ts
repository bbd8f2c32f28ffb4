import koffi from 'koffi';
import { nowMs } from '../../../timers.js';
import { physically } from '../dpi.js';
import { callbackType, kernel32, user32 } from '../libs/index.js';

const HOOKPROC = callbackType('h:ihp');
const RENEW_MS = 2000;
/** An event that is already on its way down the chain of hooks misses a new one, so the old one stays for this long. */
const OVERLAP_MS = 500;
/** The first four words of either kind's structure tell one event from another. */
const EVENT_WORDS = 4;

/** A low-level hook of this thread. Windows removes a hook that has answered late, and does not tell, so it is replaced now and then. */
export class LowLevelHook {
  private readonly callback: bigint;
  private current: number = 0;
  private replaced: number = 0;
  private setAtMs: number = -Infinity;
  /** The events that the current hook has handled, and is passing on towards the replaced one. */
  private readonly passing: Set<string> = new Set();

  /** `handle` tells whether to swallow the event. */
  constructor(
    private readonly kind: number,
    handle: (message: number, pointer: bigint) => boolean,
  ) {
    this.callback = koffi.register((code: number, message: number, pointer: bigint) => {
      const passOn = (): number => user32.CallNextHookEx(0, code, message, pointer);
      if (code < 0) return passOn();
      const event = `${message} ${String(koffi.decode(pointer, 'uint32', EVENT_WORDS))}`;
      if (this.passing.has(event)) return passOn();
      if (handle(message, pointer)) return 1;
      if (this.replaced) this.passing.add(event);
      const result = passOn();
      this.passing.delete(event);
      return result;
    }, HOOKPROC);
  }

  get isSet(): boolean {
    return this.current !== 0;
  }

  /** Sets the hook for the first time too. Tells whether that was due. */
  renewIfDue(): boolean {
    const ageMs = nowMs() - this.setAtMs;
    if (ageMs > OVERLAP_MS) this.removeReplaced();
    if (ageMs <= RENEW_MS) return false;
    const fresh = physically(() =>
      user32.SetWindowsHookExW(this.kind, this.callback, kernel32.GetModuleHandleW(null), 0),
    );
    if (fresh) [this.replaced, this.current] = [this.current, fresh];
    this.setAtMs = nowMs();
    return true;
  }

  remove(): void {
    this.removeReplaced();
    user32.UnhookWindowsHookEx(this.current);
  }

  /** To be called once the messages that followed `remove` have been pumped. */
  free(): void {
    koffi.unregister(this.callback);
  }

  private removeReplaced(): void {
    if (this.replaced) user32.UnhookWindowsHookEx(this.replaced);
    this.replaced = 0;
  }
}
