import type { MouseButton, Point } from '../../contract.js';
import { keyName } from '../../desktop/key-names.js';
import type { Desktop, Device, Observed } from '../../desktop/ports/index.js';
import { BUTTON_CODES, MODIFIER_CODES, modifiersDown, sidesOf, type Modifier } from '../../desktop/virtual-keys.js';
import { nowMs } from '../../timers.js';
import { StopFlag } from '../threads/stop-flag.js';

/** Input on the desktop, from anyone. Points are screen points. */
export type InputEvent = {
  /** The modifiers that are down once the event has happened. */
  readonly modifiers: readonly Modifier[];
  /** Made by a program rather than a device. */
  readonly injected: boolean;
  /** Made by Mousewright in this process. */
  readonly own: boolean;
} &
  /** `key` is null and `code` 0 for a character that has no key of its own. `device` is null where the desktop names none. */
  (
    | {
        readonly type: 'key';
        readonly down: boolean;
        readonly key: string | null;
        readonly code: number;
        /** The key that completes a sequence, as `e` does after a dead key, has the sequence's character. */
        readonly character: string | null;
        /** True for a dead key, and for any other key that begins a character without completing it. */
        readonly composing?: boolean;
        /** True if AltGr has chosen the character. `modifiers` counts that key as Alt. */
        readonly altGraph?: boolean;
        readonly device: Device | null;
      }
    | (Point & {
        readonly type: 'button';
        readonly down: boolean;
        readonly button: MouseButton;
        readonly device: Device | null;
      })
    | (Point & { readonly type: 'wheel'; readonly notches: Point })
    | (Point & { readonly type: 'move' })
  );

export type Notice = InputEvent | 'ready' | 'panic';

/** The pseudo-code under which moves and the wheel are blocked. */
export const POINTER_MOTION = 0x1ff;

const CODES = 0x200;
const nowNs = (): bigint => BigInt(Math.round(nowMs() * 1e6));

/** The caller's settings for the hook thread. They are in shared memory, so that a change holds at once. */
export class ListenControl {
  private readonly blockedUntilNs: BigInt64Array;
  private readonly stop: Int32Array;
  private readonly blocked: Uint8Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(16 + CODES)) {
    this.blockedUntilNs = new BigInt64Array(buffer, 0, 1);
    this.stop = new Int32Array(buffer, 8, 1);
    this.blocked = new Uint8Array(buffer, 16);
  }

  get stopped(): boolean {
    return Atomics.load(this.stop, 0) !== 0;
  }

  requestStop(): void {
    Atomics.store(this.stop, 0, 1);
  }

  /** The hook thread keeps the limit itself, so it holds even if the caller's thread hangs. */
  block(isChosen: (code: number) => boolean, limitMs: number): void {
    this.blocked.forEach((_, code) => (this.blocked[code] = Number(isChosen(code))));
    Atomics.store(this.blockedUntilNs, 0, nowNs() + BigInt(Math.round(limitMs * 1e6)));
  }

  unblock(): void {
    Atomics.store(this.blockedUntilNs, 0, 0n);
  }

  blocks(code: number): boolean {
    return this.blocked[code] === 1 && nowNs() < Atomics.load(this.blockedUntilNs, 0);
  }
}

export interface FilterSetup {
  readonly control: SharedArrayBuffer;
  readonly flag: SharedArrayBuffer;
  readonly panicKey: readonly number[] | null;
}

/** The code of the key or button in an event. */
export function pressCode(event: Observed['event'] | InputEvent): number {
  if (event.type === 'key') return event.code;
  return event.type === 'button' ? BUTTON_CODES[event.button]! : POINTER_MOTION;
}

/** Whether pressing `code` completes `combo`, given the keys that are down with it. */
export function completes(combo: readonly number[], code: number, down: ReadonlySet<number>): boolean {
  return sidesOf(combo.at(-1)!).includes(code) && combo.every((key) => sidesOf(key).some((side) => down.has(side)));
}

function publish(
  { event, character, composing, altGraph, injected, own }: Observed,
  modifiers: Modifier[],
  device: Device | null,
): InputEvent {
  const source = { modifiers, injected, own };
  if (event.type === 'key') {
    const text = character === '\r' ? '\n' : character;
    const printable =
      text !== null && /^[\P{Cc}\n\t]+$/u.test(text) && !(modifiers.includes('Ctrl') && !modifiers.includes('Alt'));
    const code = event.code === 0xff ? 0 : event.code;
    const key = code ? keyName(code) : null;
    return {
      type: 'key',
      down: event.down,
      key,
      code,
      character: printable ? text : null,
      ...(composing && { composing }),
      ...(altGraph && { altGraph }),
      device,
      ...source,
    };
  }
  if (event.type === 'button')
    return { type: 'button', down: event.down, button: event.button, device, ...event.at, ...source };
  return event.type === 'wheel'
    ? { type: 'wheel', notches: event.notches, ...event.at, ...source }
    : { type: 'move', ...event.at, ...source };
}

/** The hook's own work: report each event, act on the panic key, and say whether to swallow the event. */
export function createFilter(
  desktop: Desktop,
  setup: FilterSetup,
  notify: (notice: Notice) => void,
): (observed: Observed) => boolean {
  const control = new ListenControl(setup.control);
  const flag = new StopFlag(setup.flag);
  const down = new Set(MODIFIER_CODES.filter((code) => desktop.input.isKeyDown(code)));
  const swallowed = new Set<number>();

  return (observed) => {
    const { event, injected, own } = observed;
    const code = pressCode(event);

    const goesDown = 'down' in event && event.down;
    if ('down' in event) down[goesDown ? 'add' : 'delete'](code);

    if (goesDown && !own && setup.panicKey && completes(setup.panicKey, code, down)) {
      flag.stop({ abort: true });
      control.unblock();
      notify('panic');
    }
    const modifiers = modifiersDown((key) => down.has(key));
    const tell = (device: Device | null): void => notify(publish(observed, modifiers, device));
    if (observed.identify) observed.identify(tell);
    else tell(null);

    if (injected) return false;
    if (!('down' in event)) return control.blocks(code);
    // A release shares the fate of its press, or a key held when the block began would stay down.
    if (!goesDown) return swallowed.delete(code);
    const swallow = control.blocks(code) && !(event.type === 'key' && desktop.input.isKeyDown(code));
    swallowed[swallow ? 'add' : 'delete'](code);
    return swallow;
  };
}
