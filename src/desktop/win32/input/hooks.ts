import koffi from 'koffi';
import type { MouseButton } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { nowMs } from '../../../timers.js';
import { INPUT_TAG, type Observed, type Watch } from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';
import { physically } from '../dpi.js';
import { BUTTON_MESSAGES, pumpMessages, user32, WHEEL_DELTA, WM } from '../libs/index.js';
import { followPointerUnderWine } from '../wine/pointer.js';
import { isDown } from './input.js';
import { layoutOf } from './keys.js';
import { LowLevelHook } from './low-level-hook.js';
import { RawInput } from './raw-input.js';
import { isByEngine } from './sending.js';

const WH_KEYBOARD_LL = 13;
const WH_MOUSE_LL = 14;
const LLKHF = { EXTENDED: 0x01, INJECTED: 0x10 };
const LLMHF_INJECTED = 0x01;
const VK_PACKET = 0xe7;
const KEEP_DEAD_KEY_STATE = 0x4;
/** The scan code of the left Ctrl that Windows makes up before AltGr. */
const FALSE_CTRL = 0x21d;
/** By this age, a key press has long reached the system's key state. */
const SETTLED_MS = 250;

const COMMON_FIELDS = { flags: 'uint32', time: 'uint32', tag: 'uintptr_t' };
const KBDLLHOOKSTRUCT = koffi.struct({ virtualKey: 'uint32', scanCode: 'uint32', ...COMMON_FIELDS });
const MSLLHOOKSTRUCT = koffi.struct({ x: 'int32', y: 'int32', data: 'int32', ...COMMON_FIELDS });
type KeyInfo = Record<'virtualKey' | 'scanCode' | 'flags' | 'tag', number>;
type MouseInfo = Record<'x' | 'y' | 'data' | 'flags' | 'tag', number>;

/** The combining mark of each accent that is a dead key in Windows' Latin layouts. */
const ACCENTS = new Map(
  [...'`´\'^~¯˘˙¨"°˝ˇ¸˛'].map((accent, i) => [
    accent,
    '\u0300\u0301\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u030b\u030c\u0327\u0328'[i]!,
  ]),
);

/** Windows may have applied the accent already, or have put it in front of a character that takes none. */
function withAccent(accent: string, character: string): string {
  const composed = (character + (ACCENTS.get(accent) ?? '')).normalize();
  if (character === ' ') return accent;
  if (character.length > 1 || character > '\x7f') return character;
  return composed.length === 1 ? composed : accent + character;
}

/** The character that the key gives under the foreground window's layout, or a dead key's accent. */
function characterOf({ virtualKey, scanCode }: KeyInfo): Pick<Observed, 'character' | 'composing' | 'altGraph'> {
  const state = new Uint8Array(256);
  for (const key of [VK.Shift, VK.Ctrl, VK.Alt]) state[key] = user32.GetAsyncKeyState(key) < 0 ? 0x80 : 0;
  state[VK.CapsLock] = user32.GetKeyState(VK.CapsLock) & 1;
  const layout = layoutOf(user32.GetForegroundWindow());
  const text = Buffer.alloc(16);
  const length = user32.ToUnicodeEx(virtualKey, scanCode, state, text, 8, KEEP_DEAD_KEY_STATE, layout);
  const character = length === 0 ? null : text.toString('utf16le', 0, 2 * Math.max(1, length));
  return { character, composing: length < 0, altGraph: length > 0 && state[VK.Ctrl] !== 0 && state[VK.Alt] !== 0 };
}

function createKeyReader(): (message: number, pointer: bigint) => Observed | null {
  let [highSurrogate, accent] = ['', ''];
  return (message, pointer) => {
    const info = koffi.decode(pointer, KBDLLHOOKSTRUCT) as KeyInfo;
    if (info.scanCode === FALSE_CTRL && info.virtualKey !== VK_PACKET) return null;
    const down = message === WM.KEYDOWN || message === WM.SYSKEYDOWN;
    const source = { injected: (info.flags & LLKHF.INJECTED) !== 0, own: info.tag === INPUT_TAG };
    if (info.virtualKey !== VK_PACKET) {
      const code = info.virtualKey === VK.Enter && info.flags & LLKHF.EXTENDED ? VK.NumpadEnter : info.virtualKey;
      const { character, composing, altGraph } = characterOf(info);
      const typed = composing
        ? null
        : down && accent && character && character >= ' '
          ? withAccent(accent, character)
          : character;
      if (down && character) accent = composing ? character : '';
      return { event: { type: 'key', code, down }, character: typed, composing, altGraph, ...source };
    }
    const unit = String.fromCharCode(info.scanCode);
    if (/[\ud800-\udbff]/.test(unit)) {
      highSurrogate = unit;
      return null;
    }
    const character = /[\udc00-\udfff]/.test(unit) ? highSurrogate + unit : unit;
    return { event: { type: 'key', code: 0, down }, character, ...source };
  };
}

function mouseEvent(message: number, { x, y, data }: MouseInfo): Observed['event'] | null {
  const at = { x, y };
  const high = data >> 16;
  if (message === WM.MOUSEMOVE) return { type: 'move', at };
  if (message === WM.MOUSEWHEEL) return { type: 'wheel', at, notches: { x: 0, y: -high / WHEEL_DELTA } };
  if (message === WM.MOUSEHWHEEL) return { type: 'wheel', at, notches: { x: high / WHEEL_DELTA, y: 0 } };
  const button = BUTTON_MESSAGES.findIndex((down) => message === down || message === down + 1);
  if (button < 0) return null;
  // The two X buttons share their messages.
  const down = message === BUTTON_MESSAGES[button];
  return { type: 'button', at, button: (high === 2 ? button + 1 : button) as MouseButton, down };
}

function readMouse(message: number, pointer: bigint): Observed | null {
  const info = koffi.decode(pointer, MSLLHOOKSTRUCT) as MouseInfo;
  const event = mouseEvent(message, info);
  const injected = (info.flags & LLMHF_INJECTED) !== 0;
  return event && { event, character: null, injected, own: info.tag === INPUT_TAG, byEngine: isByEngine(info.tag) };
}

/** Sets low-level hooks on this thread, which has to pump without pause. */
export function watchInput(handler: (observed: Observed) => boolean, { devices = false } = {}): Watch {
  /** The keys whose presses went on to the system. */
  const down = new Map<number, { press: Observed; atMs: number }>();

  const winePointer = followPointerUnderWine();
  const raw = devices ? new RawInput() : null;

  function handle(observed: Observed): boolean {
    const { event } = observed;
    const swallow = handler(raw ? { ...observed, identify: (tell) => raw.identify(observed, tell) } : observed);
    if (!swallow && observed.injected && !observed.byEngine) winePointer?.follow(event);
    if (event.type !== 'key' || event.code === 0) return swallow;
    if (event.down && !swallow) down.set(event.code, { press: observed, atMs: nowMs() });
    else if (!event.down) down.delete(event.code);
    return swallow;
  }

  /** No hook sees a release on the secure desktop, as after Win+L or Ctrl+Alt+Del. */
  function reportLostReleases(): void {
    for (const [code, { press, atMs }] of down)
      if (nowMs() - atMs > SETTLED_MS && !isDown(code & 0xff))
        handle({ ...press, event: { type: 'key', code, down: false } });
  }

  const hookOf = (kind: number, read: typeof readMouse): LowLevelHook =>
    new LowLevelHook(kind, (message, pointer) => {
      const observed = read(message, pointer);
      return observed !== null && handle(observed);
    });
  const hooks = [hookOf(WH_KEYBOARD_LL, createKeyReader()), hookOf(WH_MOUSE_LL, readMouse)];

  function renew(): void {
    if (hooks.filter((hook) => hook.renewIfDue()).length > 0) raw?.claim();
  }

  function pump(waitMs: number): void {
    physically(() => pumpMessages(waitMs, raw?.onMessage));
    raw?.update();
    reportLostReleases();
    winePointer?.catchUp();
    renew();
  }

  function stop(): void {
    for (const hook of hooks) hook.remove();
    // A call that is on its way would hold up all input until it timed out.
    pumpMessages(0);
    winePointer?.catchUp(0);
    raw?.close();
    for (const hook of hooks) hook.free();
  }

  renew();
  if (hooks.every(({ isSet }) => isSet)) return { pump, stop };
  stop();
  throw new MousewrightError(
    'SYSTEM_ERROR',
    'Windows refused an input hook. Check for security software that forbids them.',
  );
}
