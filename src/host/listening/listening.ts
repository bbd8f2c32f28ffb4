import { keyCode, type Key, type KeyCombo } from '../../desktop/key-names.js';
import { need, type Desktop, type ListedDevice } from '../../desktop/ports/index.js';
import { BUTTON_CODES, sidesOf } from '../../desktop/virtual-keys.js';
import { POINTER_MOTION, type InputEvent } from '../../engine/listening/listen-filter.js';
import type { Listener, Subscribed, Subscription } from '../../engine/listening/listener.js';
import { MousewrightError } from '../../errors.js';
import { startTimer } from '../../timers.js';
import { checkFlag, checkFunction, checkNumber, checkOptions, invalid } from '../../validate.js';
import { HotkeyBinding, type Hotkey, type HotkeyHandler, type HotkeyOptions } from './hotkey.js';

export interface BlockOptions {
  /** Every key. */
  keyboard?: boolean;
  /** Every button, the wheel and movement. */
  mouse?: boolean;
  /** Single keys and buttons, such as `['Esc', 'MouseRight']`. */
  keys?: readonly Key[];
  /** When the block ends even if the callback has not. Default 10,000; at most 60,000. */
  timeoutMs?: number;
}

const MAX_BLOCK_MS = 60_000;

function chooser(options: BlockOptions): (code: number) => boolean {
  const { keys = [] } = options;
  if (!Array.isArray(keys)) throw invalid('keys', keys, 'a list of keys');
  const [keyboard, mouse] = [checkFlag('keyboard', options.keyboard), checkFlag('mouse', options.mouse)];
  const codes = keys.map(keyCode).flatMap(sidesOf);
  if (!keyboard && !mouse && codes.length === 0)
    throw invalid('What to block', options, 'keyboard, mouse or some keys');
  return (code) => codes.includes(code) || (code === POINTER_MOTION || BUTTON_CODES.includes(code) ? mouse : keyboard);
}

/** A host's handlers, hotkeys and block. `live` gives the desktop while the host is open. */
export class Listening {
  private readonly hotkeys: Set<HotkeyBinding> = new Set();
  private block: AbortController | null = null;

  constructor(
    private readonly listener: Listener,
    private readonly live: () => Desktop,
  ) {}

  async listen(handler: (event: InputEvent) => unknown): Promise<Subscription> {
    this.live();
    checkFunction('handler', handler);
    const { remove } = await this.listener.subscribe(handler);
    return { remove };
  }

  devices(): ListedDevice[] {
    return need(this.live(), 'listener').devices();
  }

  async hotkey(combo: KeyCombo, handler: HotkeyHandler, options: HotkeyOptions = {}): Promise<Hotkey> {
    const binding = new HotkeyBinding(combo, handler, options, () => this.devices());
    const subscription = await this.listen((event) => binding.onEvent(event));
    this.hotkeys.add(binding);
    return Object.assign(binding, {
      remove: (): Promise<void> => {
        binding.stop();
        this.hotkeys.delete(binding);
        return subscription.remove();
      },
    });
  }

  async blockInput<T>(options: BlockOptions, callback: (signal: AbortSignal) => T | Promise<T>): Promise<T> {
    const { listener, name } = this.live();
    if (!listener?.canBlock)
      throw new MousewrightError('UNSUPPORTED', `The ${name} desktop cannot block input: that needs Windows.`);
    const isChosen = chooser(checkOptions('options', options, ['keyboard', 'mouse', 'keys', 'timeoutMs']));
    const timeoutMs = checkNumber('timeoutMs', options.timeoutMs ?? 10_000, 1, MAX_BLOCK_MS);
    checkFunction('callback', callback);
    if (this.block)
      throw new MousewrightError('INVALID_ARGUMENT', 'Input is being blocked already. Await that block first.');

    const block = (this.block = new AbortController());
    const { signal } = block;
    let subscription: Subscribed | undefined;
    let cancelTimer: (() => void) | undefined;
    try {
      subscription = await this.listener.subscribe(() => {});
      signal.throwIfAborted();
      subscription.control.block(isChosen, timeoutMs);
      const late = `The block ended after ${timeoutMs} ms, before its callback did. Raise timeoutMs.`;
      cancelTimer = startTimer(timeoutMs, () => block.abort(new MousewrightError('TIMEOUT', late)));
      return await new Promise<T>((resolve, reject) => {
        signal.addEventListener('abort', () => reject(signal.reason));
        Promise.resolve(callback(signal)).then(resolve, reject);
      });
    } finally {
      cancelTimer?.();
      subscription?.control.unblock();
      this.block = null;
      await subscription?.remove();
    }
  }

  /** Ends the block and every hotkey's run. The hotkeys stay bound. */
  stopAll(reason: MousewrightError): void {
    this.block?.abort(reason);
    for (const hotkey of this.hotkeys) hotkey.stop();
  }
}
