import {
  checkChoice,
  checkInteger,
  checkObject,
  checkOptions,
  checkString,
  invalid,
  nearestNames,
  show,
} from '../../validate.js';

/** The keys of tfc 0.7. A key's place in this list is its byte, so nothing may be added or moved. */
// prettier-ignore
export const COMMAND_KEYS = [
  /*   0 */ 'CapsLock', 'Shift', 'Control', 'Alt', 'Meta', 'ControlOrMeta',
  /*   6 */ 'RightShift', 'RightControl', 'RightAlt', 'RightMeta', 'RightControlOrMeta', 'Fn',
  /*  12 */ 'ReturnOrEnter', 'Escape', 'DeleteOrBackspace', 'ForwardDelete', 'Insert', 'Tab', 'Space', 'Minus', 'Equal',
  /*  21 */ 'LeftBracket', 'RightBracket', 'Backslash', 'Semicolon', 'Quote', 'Grave', 'Comma', 'Period', 'Slash',
  /*  30 */ 'UpArrow', 'RightArrow', 'DownArrow', 'LeftArrow', 'PageUp', 'PageDown', 'Home', 'End',
  /*  38 */ 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M',
  /*  51 */ 'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z',
  /*  64 */ '0', '1', '2', '3', '4', '5', '6', '7', '8', '9',
  /*  74 */ 'Numpad0', 'Numpad1', 'Numpad2', 'Numpad3', 'Numpad4', 'Numpad5', 'Numpad6', 'Numpad7', 'Numpad8', 'Numpad9',
  /*  84 */ 'NumpadClear', 'NumpadEquals', 'NumpadDivide', 'NumpadMultiply',
  /*  88 */ 'NumpadMinus', 'NumpadPlus', 'NumpadEnter', 'NumpadDecimal',
  /*  92 */ 'F1', 'F2', 'F3', 'F4', 'F5', 'F6', 'F7', 'F8', 'F9', 'F10', 'F11', 'F12',
  /* 104 */ 'FastForward', 'Rewind', 'PlayPause', 'VolumeUp', 'VolumeDown', 'Mute',
] as const;

export type CommandKey = (typeof COMMAND_KEYS)[number];

/** In the order of their bytes, which is not that of `MouseButton`. */
export const COMMAND_BUTTONS = ['Left', 'Right', 'Middle'] as const;

/** The 18 commands of The Fat Controller 0.7. */
export type Command =
  | { readonly type: 'Delay'; readonly ms: number }
  | { readonly type: 'KeyDown' | 'KeyUp' | 'KeyClick'; readonly key: CommandKey }
  /** Scrolling is positive to the right and down, 120 to a notch. */
  | { readonly type: 'MouseMoveRel' | 'MouseMoveAbs' | 'MouseScroll'; readonly x: number; readonly y: number }
  | { readonly type: 'MouseDown' | 'MouseUp' | 'MouseClick'; readonly button: 'Left' | 'Right' | 'Middle' }
  | {
      readonly type:
        'AsciiCharDown' | 'AsciiCharUp' | 'AsciiChar' | 'UnicodeCharDown' | 'UnicodeCharUp' | 'UnicodeChar';
      readonly char: string;
    }
  | { readonly type: 'AsciiString' | 'UnicodeString'; readonly text: string };

export type Payload = 'ms' | 'key' | 'point' | 'button' | 'asciiChar' | 'asciiText' | 'unicodeChar' | 'unicodeText';

export const WIRE: Readonly<Record<Command['type'], readonly [code: number, payload: Payload]>> = {
  Delay: [0, 'ms'],
  KeyDown: [1, 'key'],
  KeyUp: [2, 'key'],
  KeyClick: [3, 'key'],
  MouseMoveRel: [4, 'point'],
  MouseMoveAbs: [5, 'point'],
  MouseScroll: [6, 'point'],
  MouseDown: [7, 'button'],
  MouseUp: [8, 'button'],
  MouseClick: [9, 'button'],
  AsciiCharDown: [10, 'asciiChar'],
  AsciiCharUp: [11, 'asciiChar'],
  AsciiChar: [12, 'asciiChar'],
  AsciiString: [13, 'asciiText'],
  UnicodeCharDown: [14, 'unicodeChar'],
  UnicodeCharUp: [15, 'unicodeChar'],
  UnicodeChar: [16, 'unicodeChar'],
  UnicodeString: [17, 'unicodeText'],
};

export const COMMAND_TYPES = Object.keys(WIRE) as Command['type'][];

export const isCommandAscii = (byte: number): boolean =>
  (byte >= 0x20 && byte <= 0x7f) || [0x08, 0x09, 0x0a, 0x1b].includes(byte);

function checkName<const T extends string>(name: string, value: unknown, names: readonly T[], what: string): T {
  if (names.includes(value as T)) return value as T;
  throw invalid(name, value, `${what}, such as ${show(nearestNames(String(value), names, 1)[0])}`);
}

function checkCharacters(name: string, value: unknown, payload: Payload): string {
  const text = checkString(name, value);
  if (payload.endsWith('Char') && [...text].length !== 1) throw invalid(name, text, 'one character');
  if (Buffer.byteLength(text) > 0xffff) throw invalid(name, text, 'at most 65535 bytes long');
  if (/\p{Cs}/u.test(text)) throw invalid(name, text, 'without half a surrogate pair');
  if (payload.startsWith('ascii') && !Buffer.from(text).every(isCommandAscii)) {
    throw invalid(name, text, 'printable ASCII, backspace, tab, line feed or escape');
  }
  return text;
}

function checkPayload(name: string, payload: Payload, given: Record<string, unknown>): object {
  switch (payload) {
    case 'ms':
      return { ms: checkInteger(`${name}.ms`, given.ms, 0, 0xffff) };
    case 'key':
      return { key: checkName(`${name}.key`, given.key, COMMAND_KEYS, 'a key of The Fat Controller') };
    case 'point':
      return {
        x: checkInteger(`${name}.x`, given.x, -0x8000, 0x7fff),
        y: checkInteger(`${name}.y`, given.y, -0x8000, 0x7fff),
      };
    case 'button':
      return { button: checkChoice(`${name}.button`, given.button, COMMAND_BUTTONS) };
    case 'asciiChar':
    case 'unicodeChar':
      return { char: checkCharacters(`${name}.char`, given.char, payload) };
    case 'asciiText':
    case 'unicodeText':
      return { text: checkCharacters(`${name}.text`, given.text, payload) };
  }
}

export function checkCommand(name: string, value: unknown): Command {
  const given = checkObject(name, value, 'a command');
  const type = checkName(`${name}.type`, given.type, COMMAND_TYPES, 'a command');
  const command = { type, ...checkPayload(name, WIRE[type][1], given) };
  checkOptions(name, given, Object.keys(command));
  return command as Command;
}

export function checkCommands(commands: unknown): Command[] {
  if (!Array.isArray(commands)) throw invalid('commands', commands, 'a list of commands');
  return Array.from(commands, (command, i) => checkCommand(`commands[${i}]`, command));
}
