/**
 * A request's opcode and the layout of what follows its four-byte header:
 * `B`, `H` and `L` are integers of 1, 2 and 4 bytes, and `x` is a byte of padding.
 */
export interface Request {
  readonly opcode: number;
  readonly layout: string;
  /** For an extension's request, `opcode` is the minor one. */
  readonly extension?: string;
}

const core = (opcode: number, layout: string): Request => ({ opcode, layout });
const of = (extension: string, opcode: number, layout: string): Request => ({ extension, opcode, layout });

/** A layout that starts with `*` has its first value in the header's spare byte. */
export const X = {
  CreateWindow: core(1, '*LLHHHHHHLLL'),
  SelectEvents: core(2, 'LLL'), // ChangeWindowAttributes, with one value
  GetWindowAttributes: core(3, 'L'),
  DestroyWindow: core(4, 'L'),
  MapWindow: core(8, 'L'),
  Configure: core(12, 'LHxxL'), // ConfigureWindow, with one value
  MoveResize: core(12, 'LHxxLLLL'), // ConfigureWindow, with four
  GetGeometry: core(14, 'L'),
  QueryTree: core(15, 'L'),
  InternAtom: core(16, 'Hxx'),
  ChangeProperty: core(18, 'LLLBxxxL'),
  DeleteProperty: core(19, 'LL'),
  GetProperty: core(20, 'LLLLL'),
  TakeProperty: core(20, '*LLLLL'), // GetProperty, with whether to delete it
  SetSelectionOwner: core(22, 'LLL'),
  GetSelectionOwner: core(23, 'L'),
  ConvertSelection: core(24, 'LLLLL'),
  SendSelectionNotify: core(25, 'LLBxxxLLLLLxxxxxxxx'), // SendEvent
  SendClientMessage: core(25, 'LLBBxxLLLLLLL'), // SendEvent
  GrabPointer: core(26, '*LHBBLLL'),
  GrabKeyboard: core(31, '*LLBBxx'),
  GrabServer: core(36, ''),
  UngrabServer: core(37, ''),
  QueryPointer: core(38, 'L'),
  TranslateCoordinates: core(40, 'LLHH'),
  WarpPointer: core(41, 'LLHHHHHH'),
  SetInputFocus: core(42, '*LL'),
  GetInputFocus: core(43, ''),
  QueryKeymap: core(44, ''),
  FreePixmap: core(54, 'L'),
  CreateGC: core(55, 'LLL'),
  CreateFillGC: core(55, 'LLLLL'), // CreateGC, with two values
  FreeGC: core(60, 'L'),
  ClearArea: core(61, '*LHHHH'),
  FillRectangle: core(70, 'LLHHHH'), // PolyFillRectangle, with one
  PutImage: core(72, '*LLHHHHBBxx'),
  GetImage: core(73, '*LHHHHL'),
  QueryExtension: core(98, 'Hxx'),
  ChangeKeyboardMapping: core(100, '*BBxxLL'), // one keycode, two keysyms
  GetKeyboardMapping: core(101, 'BBxx'),
  SetKeyRepeat: core(102, 'LLL'), // ChangeKeyboardControl, for one key
  GetKeyboardControl: core(103, ''),
  KillClient: core(113, 'L'),
  GetPointerMapping: core(117, ''),
  GetModifierMapping: core(119, ''),

  // The fifth value, in bytes that the server ignores, carries our tag to whoever records input.
  FakeInput: of('XTEST', 2, 'BBxxLLLxxxxHHxxxxxxxx'),
  RandrQueryVersion: of('RANDR', 0, 'LL'),
  RandrGetMonitors: of('RANDR', 42, 'LBxxx'),
  XkbUseExtension: of('XKEYBOARD', 0, 'HH'),
  XkbSelectEvents: of('XKEYBOARD', 1, 'HHHHHH'),
  XkbGetState: of('XKEYBOARD', 4, 'Hxx'),
  XkbLockState: of('XKEYBOARD', 5, 'HBBBBBBxxxx'),
  XkbGetKeySyms: of('XKEYBOARD', 8, 'HxxHxxBBxxxxxxxxxxxxxx'), // GetMap, for a range of keys
  XkbSetKeySyms: of('XKEYBOARD', 9, 'HHxxBBxxBBHxxxxxxxxxxxxxxxxxx'), // SetMap, for a range of keys
  XiQueryPointer: of('XInputExtension', 40, 'LHxx'),
  XiQueryDevice: of('XInputExtension', 48, 'Hxx'),
  XiQueryVersion: of('XInputExtension', 47, 'HH'),
  FixesQueryVersion: of('XFIXES', 0, 'LL'),
  FixesSelectSelectionInput: of('XFIXES', 2, 'LLL'),
  ShmQueryVersion: of('MIT-SHM', 0, ''),
  ShmDetach: of('MIT-SHM', 2, 'L'),
  ShmGetImage: of('MIT-SHM', 4, 'LHHHHLBxxxLL'),
  ShmAttachFd: of('MIT-SHM', 6, 'LBxxx'),
  CompositeQueryVersion: of('Composite', 0, 'LL'),
  CompositeRedirectWindow: of('Composite', 1, 'LBxxx'),
  CompositeNameWindowPixmap: of('Composite', 6, 'LL'),
  ShapeGetRectangles: of('SHAPE', 8, 'LBxxx'),
  ResQueryClientIds: of('X-Resource', 4, 'LLL'), // for one client
  RecordCreateContext: of(
    'RECORD',
    1,
    'LxxxxLLLBBxxBBHHxxxxxxxxBBxxxx' + `${'x'.repeat(18)}BBxxxx` + `xxxxBBHH${'x'.repeat(14)}`,
  ),
  RecordCreateDeliveryContext: of('RECORD', 1, `LxxxxLLL${'x'.repeat(16)}BBxxxxxx`), // CreateContext, for delivered events
  RecordEnableContext: of('RECORD', 5, 'L'),
  RecordDisableContext: of('RECORD', 6, 'L'),
} as const;

export const EVENT = {
  KeyPress: 2,
  KeyRelease: 3,
  ButtonPress: 4,
  ButtonRelease: 5,
  MotionNotify: 6,
  LeaveNotify: 8,
  Expose: 12,
  DestroyNotify: 17,
  MapNotify: 19,
  ConfigureNotify: 22,
  PropertyNotify: 28,
  SelectionClear: 29,
  SelectionRequest: 30,
  SelectionNotify: 31,
  ClientMessage: 33,
  MappingNotify: 34,
  Generic: 35,
  FirstOfExtensions: 64,
} as const;

export const MASK = {
  KeyPress: 0x1,
  ButtonPress: 0x4,
  ButtonRelease: 0x8,
  LeaveWindow: 0x20,
  PointerMotion: 0x40,
  Exposure: 0x8000,
  StructureNotify: 0x20000,
  SubstructureNotify: 0x80000,
  SubstructureRedirect: 0x100000,
  PropertyChange: 0x400000,
} as const;

export const CW_EVENT_MASK = 0x800;
export const INPUT_OUTPUT = 1;
export const INPUT_ONLY = 2;
export const Z_PIXMAP = 2;

/** The logical X button of each `MouseButton`. */
export const X_BUTTONS: readonly number[] = [1, 2, 3, 8, 9];
export const WHEEL_BUTTON = { up: 4, down: 5, left: 6, right: 7 } as const;

/** Writes a request into `buffer`, and returns its length in bytes. */
export function encodeRequest(
  buffer: Buffer,
  { layout }: Request,
  header: readonly [number, number],
  values: readonly number[],
  tail?: Uint8Array,
): number {
  let at = 4;
  let next = 0;
  buffer[0] = header[0];
  buffer[1] = header[1];
  for (let i = 0; i < layout.length; i++) {
    const letter = layout[i];
    if (letter === '*') buffer[1] = values[next++]!;
    else if (letter === 'x') buffer[at++] = 0;
    else if (letter === 'B') buffer[at++] = values[next++]!;
    else if (letter === 'H') at = buffer.writeUInt16LE(values[next++]! & 0xffff, at);
    else at = buffer.writeUInt32LE(values[next++]! >>> 0, at);
  }
  if (tail) buffer.set(tail, at);
  at += tail?.length ?? 0;
  while (at % 4 !== 0) buffer[at++] = 0;
  buffer.writeUInt16LE(at / 4, 2);
  return at;
}

export function readIds(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 2 }, (_, i) => bytes.readUInt32LE(i * 4));
}
