import koffi from 'koffi';
import type { MouseButton } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { INPUT_TAG, type Observed, type Watch } from '../../ports/index.js';
import { VK } from '../../virtual-keys.js';
import { physically } from '../dpi.js';
import { BUTTON_MESSAGES, WHEEL_DELTA, WM, callbackType, kernel32, pumpMessages, user32 } from '../libs/index.js';

const HOOKPROC = callbackType('h:ihp');
const WH_KEYBOARD_LL = 13;
const WH_MOUSE_LL = 14;
const LLKHF = { EXTENDED: 0x01, INJECTED: 0x10 };
const LLMHF_INJECTED = 0x01;
const VK_PACKET = 0xe7;
const KEEP_DEAD_KEY_STATE = 0x4;
const PUMP_MS = 20;

const COMMON_FIELDS = { flags: 'uint32', time: 'uint32', tag: 'uintptr_t' };
const KBDLLHOOKSTRUCT = koffi.struct({ virtualKey: 'uint32', scanCode: 'uint32', ...COMMON_FIELDS });
const MSLLHOOKSTRUCT = koffi.struct({ x: 'int32', y: 'int32', data: 'int32', ...COMMON_FIELDS });
type KeyInfo = Record<'virtualKey' | 'scanCode' | 'flags' | 'tag', number>;
type MouseInfo = Record<'x' | 'y' | 'data' | 'flags' | 'tag', number>;

/** What the key gives under the foreground window's layout. */
function characterOf({ virtualKey, scanCode }: KeyInfo): string | null {
  const state = new Uint8Array(256);
  for (const key of [VK.Shift, VK.Ctrl, VK.Alt]) state[key] = user32.GetAsyncKeyState(key) < 0 ? 0x80 : 0;
  state[VK.CapsLock] = user32.GetKeyState(VK.CapsLock) & 1;
  const layout = user32.GetKeyboardLayout(user32.GetWindowThreadProcessId(user32.GetForegroundWindow(), null));
  const text = Buffer.alloc(16);
  const length = user32.ToUnicodeEx(virtualKey, scanCode, state, text, 8, KEEP_DEAD_KEY_STATE, layout);
  return length > 0 ? text.toString('utf16le', 0, length * 2) : null;
}

function createKeyReader(): (message: number, pointer: bigint) => Observed | null {
  let highSurrogate = '';
  return (message, pointer) => {
    const info = koffi.decode(pointer, KBDLLHOOKSTRUCT) as KeyInfo;
    const down = message === WM.KEYDOWN || message === WM.SYSKEYDOWN;
    const source = { injected: (info.flags & LLKHF.INJECTED) !== 0, own: info.tag === INPUT_TAG };
    if (info.virtualKey !== VK_PACKET) {
      const code = info.virtualKey === VK.Enter && info.flags & LLKHF.EXTENDED ? VK.NumpadEnter : info.virtualKey;
      return { event: { type: 'key', code, down }, character: characterOf(info), ...source };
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
  return (
    event && { event, character: null, injected: (info.flags & LLMHF_INJECTED) !== 0, own: info.tag === INPUT_TAG }
  );
}

/** Sets low-level hooks on this thread. It has to pump without pause: Windows drops a hook that answers late. */
export function watchInput(handler: (observed: Observed) => boolean): Watch {
  function setHook(kind: number, read: typeof readMouse): { callback: bigint; handle: number } {
    const callback = koffi.register((code: number, message: number, pointer: bigint) => {
      const observed = code < 0 ? null : read(message, pointer);
      return observed && handler(observed) ? 1 : user32.CallNextHookEx(0, code, message, pointer);
    }, HOOKPROC);
    const handle = physically(() => user32.SetWindowsHookExW(kind, callback, kernel32.GetModuleHandleW(null), 0));
    return { callback, handle };
  }
  const hooks = [setHook(WH_KEYBOARD_LL, createKeyReader()), setHook(WH_MOUSE_LL, readMouse)];

  function stop(): void {
    for (const { callback, handle } of hooks) {
      user32.UnhookWindowsHookEx(handle);
      koffi.unregister(callback);
    }
  }

  if (hooks.some(({ handle }) => !handle)) {
    stop();
    throw new MousewrightError(
      'SYSTEM_ERROR',
      'Windows refused an input hook. Check for security software that forbids them.',
    );
  }
  return { pump: () => physically(() => pumpMessages(PUMP_MS)), stop };
}
