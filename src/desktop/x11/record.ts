import type { MouseButton, Point } from '../../contract.js';
import { INPUT_TAG, type Observed, type Watch } from '../ports/index.js';
import { readButtonMap } from './input.js';
import { readKeymap, type Keymap } from './keyboard/keymap.js';
import { codeOfKeysym } from './keyboard/keysyms.js';
import { loadKeysymConverter } from './keyboard/libxkbcommon.js';
import { Connection, EVENT, TAG_OFFSET, WHEEL_BUTTON, X, X_BUTTONS, readIds } from './wire/index.js';

const ALL_CLIENTS = 3;
const FROM_SERVER = 0;
const FROM_CLIENT = 1;
const PUMP_MS = 10;
const STATE = { Shift: 0x1, CapsLock: 0x2, NumLock: 0x10, AltGr: 0x80, SecondLayout: 0x2000 };

const NOTCHES = new Map<number, Point>([
  [WHEEL_BUTTON.up, { x: 0, y: -1 }],
  [WHEEL_BUTTON.down, { x: 0, y: 1 }],
  [WHEEL_BUTTON.left, { x: -1, y: 0 }],
  [WHEEL_BUTTON.right, { x: 1, y: 0 }],
]);

const toCodePoint = loadKeysymConverter();
const isKeypad = (keysym: number): boolean => keysym >= 0xff80 && keysym <= 0xffbd;

function characterOf(keysyms: readonly number[], state: number): string | null {
  const first = state & STATE.AltGr && keysyms[4] ? 4 : state & STATE.SecondLayout && keysyms[2] ? 2 : 0;
  const plain = keysyms[first] ?? 0;
  const upper = keysyms[first + 1] || plain;
  const lowerText = String.fromCodePoint(toCodePoint(plain));
  const upperText = String.fromCodePoint(toCodePoint(upper));
  const locked = isKeypad(upper)
    ? state & STATE.NumLock
    : lowerText.toUpperCase() === upperText && state & STATE.CapsLock;
  const text = Boolean(state & STATE.Shift) !== Boolean(locked) ? upperText : lowerText;
  return text === '\0' ? null : text;
}

type Described = Pick<Observed, 'event' | 'character'>;

function describe(bytes: Buffer, keymap: Keymap, buttonMap: readonly number[]): Described | null {
  const [type, detail] = [bytes[0]!, bytes[1]!];
  if (type === EVENT.KeyPress || type === EVENT.KeyRelease) {
    const keysyms = keymap.get(detail) ?? [];
    const [plain = 0, shifted = 0] = keysyms;
    // A digit names its key, even on the second level.
    const digitFirst = isKeypad(shifted) || (shifted >= 0x30 && shifted <= 0x39);
    const code = (digitFirst ? codeOfKeysym(shifted) : undefined) ?? codeOfKeysym(plain) ?? 0;
    const character = characterOf(keysyms, bytes.readUInt16LE(28));
    return { event: { type: 'key', code, down: type === EVENT.KeyPress }, character };
  }
  const at = { x: bytes.readInt16LE(20), y: bytes.readInt16LE(22) };
  if (type === EVENT.MotionNotify) return { event: { type: 'move', at }, character: null };
  const down = type === EVENT.ButtonPress;
  const logical = buttonMap[detail - 1] ?? detail;
  const notches = NOTCHES.get(logical);
  if (notches) return down ? { event: { type: 'wheel', at, notches }, character: null } : null;
  const button = X_BUTTONS.indexOf(logical);
  return button < 0 ? null : { event: { type: 'button', at, button: button as MouseButton, down }, character: null };
}

/**
 * Observes through the RECORD extension. Besides device events it records XTEST requests, which show who injected
 * the event that follows, and changes of the keymap, which arrive in order with the keys that they affect.
 */
export function watchInput(control: Connection, handler: (observed: Observed) => unknown): Watch {
  const xtest = control.extension('XTEST')!;
  const context = control.newId();
  const only = (value: number): number[] => [value, value];
  const requests = [X.ChangeKeyboardMapping.opcode, xtest, X.FakeInput.opcode].flatMap(only);
  const range = [...requests, EVENT.KeyPress, EVENT.MotionNotify];
  control.tell(X.RecordCreateContext, [context, 1, 1, ALL_CLIENTS, ...range]);
  let keymap = readKeymap(control);
  let buttonMap = readButtonMap(control);
  let mapsChanged = false;
  control.listeners.add((type) => (mapsChanged ||= type === EVENT.MappingNotify));

  const data = new Connection(control.display);
  const stream = data.ask(X.RecordEnableContext, [context]);
  data.reply(stream);
  let faked: Buffer | null = null;

  function onRequest(request: Buffer): void {
    if (request[0] === xtest) faked = request;
    else if (request[1] === 1) keymap.set(request[4]!, readIds(request.subarray(8)));
  }

  function onEvent(bytes: Buffer): void {
    const injected =
      faked !== null && faked[4] === bytes[0] && (bytes[0] === EVENT.MotionNotify || faked[5] === bytes[1]);
    const own = injected && faked!.readUInt32LE(TAG_OFFSET) === INPUT_TAG;
    faked = null;
    const described = describe(bytes, keymap, buttonMap);
    if (described) handler({ ...described, injected, own });
  }

  function onRecord(reply: Buffer): void {
    for (let at = 32; at < reply.length && reply[1]! <= FROM_CLIENT;) {
      const length = reply[1] === FROM_SERVER ? 32 : reply.readUInt16LE(at + 2) * 4 || reply.length;
      (reply[1] === FROM_SERVER ? onEvent : onRequest)(reply.subarray(at, (at += length)));
    }
  }

  return {
    pump() {
      // The server holds records back until it has a reason to write to some client.
      control.sync();
      data.readEvents(PUMP_MS);
      let idle = true;
      for (let reply = data.pollReply(stream); reply; reply = data.pollReply(stream)) {
        idle = false;
        onRecord(reply);
      }
      if (idle && mapsChanged) [mapsChanged, keymap, buttonMap] = [false, readKeymap(control), readButtonMap(control)];
    },
    stop: () => data.close(),
  };
}
