import type { MouseButton, Point } from '../../../contract.js';
import { codeOfKeysym } from '../../linux/keysyms.js';
import { codePointOf } from '../../linux/libxkbcommon.js';
import { INPUT_TAG, type Observed, type Watch } from '../../ports/index.js';
import { readAssignments } from '../keyboard/assign.js';
import { CORE_KEYBOARD, readKeymap } from '../keyboard/keymap.js';
import { composeKey } from '../../linux/compose.js';
import { MOD, readLayout, type Layout } from '../keyboard/layout.js';
import { Connection, EVENT, TAG_OFFSET, WHEEL_BUTTON, X, X_BUTTONS } from '../wire/index.js';
import { DeviceTrail } from './devices.js';
import { readButtonMap } from './pointer.js';

const ALL_CLIENTS = 3;
const FROM_SERVER = 0;
const FROM_CLIENT = 1;
const XKB_KEYMAP_EVENTS = 0x3;
const XKB_ALL_MAP_PARTS = 0xff;

const NOTCHES = new Map<number, Point>([
  [WHEEL_BUTTON.up, { x: 0, y: -1 }],
  [WHEEL_BUTTON.down, { x: 0, y: 1 }],
  [WHEEL_BUTTON.left, { x: -1, y: 0 }],
  [WHEEL_BUTTON.right, { x: 1, y: 0 }],
]);

type Described = Pick<Observed, 'event' | 'character' | 'composing' | 'altGraph'>;

/** `lent` is the keysym that the key has been given since the layout was read. */
function describeKey(bytes: Buffer, layout: Layout, lent: number | undefined): Described {
  const [keycode, state] = [bytes[1]!, bytes.readUInt16LE(28)];
  const group = (state >> 13) & 3;
  const code = lent === undefined ? layout.codeOf(keycode, group) : (codeOfKeysym(lent) ?? 0);
  const [keysym, down] = [lent ?? layout.keysymAt(keycode, group, state), bytes[0] === EVENT.KeyPress];
  const [codePoint, composed] = [codePointOf(keysym), down ? composeKey(keysym) : undefined];
  const character = composed !== undefined ? composed : codePoint ? String.fromCodePoint(codePoint) : null;
  const altGraph = character !== null && (state & MOD.AltGr) !== 0;
  return { event: { type: 'key', code, down }, character, composing: composed === null, altGraph };
}

function describePointer(bytes: Buffer, buttonMap: readonly number[]): Described | null {
  const [type, detail] = [bytes[0]!, bytes[1]!];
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
  const xkb = control.extension('XKEYBOARD')!;
  const ofXkb = [xkb, X.XkbSetKeySyms.opcode].flatMap(only);
  const trail = new DeviceTrail(control);
  const ranges = [...requests, EVENT.KeyPress, EVENT.MotionNotify, ...trail.range, ...ofXkb];
  control.tell(X.RecordCreateContext, [context, 1, 3, ALL_CLIENTS, ...ranges]);
  control.call(X.XkbUseExtension, [1, 0]);
  control.tell(X.XkbSelectEvents, [
    CORE_KEYBOARD,
    XKB_KEYMAP_EVENTS,
    0,
    XKB_KEYMAP_EVENTS,
    XKB_ALL_MAP_PARTS,
    XKB_ALL_MAP_PARTS,
  ]);
  const readMaps = (): [Layout, number[]] => [readLayout(control, readKeymap(control)), readButtonMap(control)];
  let [layout, buttonMap] = readMaps();
  const lent = new Map<number, number>();
  /** The spare keycodes among those, until the records tell that they have been given back. */
  const borrowed = new Set<number>();
  let mapsChanged = false;
  // The only events that this connection gets from an extension are XKB's.
  control.listeners.add((type) => (mapsChanged ||= type === EVENT.MappingNotify || type >= EVENT.FirstOfExtensions));

  const data = new Connection(control.display);
  const stream = data.ask(X.RecordEnableContext, [context]);
  data.reply(stream);
  let faked: Buffer | null = null;

  function onRequest(request: Buffer): void {
    if (request[0] === xtest) faked = request;
    else if (request[0] === xkb) for (const each of readAssignments(request)) noteLending(...each);
    else if (request[1] === 1) noteLending(request[4]!, request.readUInt32LE(8));
  }

  function noteLending(keycode: number, keysym: number): void {
    lent.set(keycode, keysym);
    if (keysym === 0) borrowed.delete(keycode);
    else if ([0, keysym].includes(layout.keysymAt(keycode, 0, 0))) borrowed.add(keycode);
  }

  function onEvent(bytes: Buffer): void {
    if (trail.note(bytes)) return;
    const injected =
      faked !== null && faked[4] === bytes[0] && (bytes[0] === EVENT.MotionNotify || faked[5] === bytes[1]);
    const own = injected && faked!.readUInt32LE(TAG_OFFSET) === INPUT_TAG;
    faked = null;
    const isKey = bytes[0] === EVENT.KeyPress || bytes[0] === EVENT.KeyRelease;
    const described = isKey ? describeKey(bytes, layout, lent.get(bytes[1]!)) : describePointer(bytes, buttonMap);
    if (described) handler({ ...described, injected, own, identify: (tell) => tell(trail.device) });
  }

  function onRecord(reply: Buffer): void {
    for (let at = 32; at < reply.length && reply[1]! <= FROM_CLIENT;) {
      const length = reply[1] === FROM_SERVER ? 32 : reply.readUInt16LE(at + 2) * 4 || reply.length;
      (reply[1] === FROM_SERVER ? onEvent : onRequest)(reply.subarray(at, (at += length)));
    }
  }

  function reload(): void {
    mapsChanged = false;
    [layout, buttonMap] = readMaps();
    control.sync();
    // Unless the keymap has changed again meanwhile, the layout now has what was lent.
    // A borrowed keycode may have been given back already, while the records of its presses are still to come.
    if (!mapsChanged) for (const keycode of lent.keys()) if (!borrowed.has(keycode)) lent.delete(keycode);
  }

  return {
    pump(waitMs) {
      // The server holds records back until it has a reason to write to some client.
      control.sync();
      data.readEvents(waitMs);
      // While keycodes are being lent, the keymap changes faster than it could be read, and `lent` follows it.
      if (mapsChanged && lent.size === 0) reload();
      let idle = true;
      for (let reply = data.pollReply(stream); reply; reply = data.pollReply(stream)) {
        idle = false;
        onRecord(reply);
      }
      if (idle && mapsChanged) reload();
    },
    stop: () => data.close(),
  };
}
