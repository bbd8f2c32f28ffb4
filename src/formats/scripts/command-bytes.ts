import { types } from 'node:util';
import { isUtf8 } from 'node:buffer';
import { invalid } from '../../validate.js';
import { badFile } from '../read-file.js';
import {
  COMMAND_BUTTONS,
  COMMAND_KEYS,
  COMMAND_TYPES,
  WIRE,
  checkCommands,
  isCommandAscii,
  type Command,
  type Payload,
} from './commands.js';

const TYPE_OF_CODE = new Map(COMMAND_TYPES.map((type) => [WIRE[type][0], type]));

const word = (value: number): number[] => [(value >> 8) & 0xff, value & 0xff];

function encodePayload(command: Command): Iterable<number> {
  if ('ms' in command) return word(command.ms);
  if ('key' in command) return [COMMAND_KEYS.indexOf(command.key)];
  if ('button' in command) return [COMMAND_BUTTONS.indexOf(command.button)];
  if ('x' in command) return [...word(command.x), ...word(command.y)];
  if ('text' in command) return [...word(Buffer.byteLength(command.text)), ...Buffer.from(command.text)];
  const codePoint = command.char.codePointAt(0)!;
  return WIRE[command.type][1] === 'asciiChar' ? [codePoint] : [...word(codePoint >> 16), ...word(codePoint)];
}

/** The bytes that tfc 0.7 reads. */
export function encodeCommands(commands: readonly Command[]): Uint8Array {
  return Uint8Array.from(
    checkCommands(commands).flatMap((command) => [WIRE[command.type][0], ...encodePayload(command)]),
  );
}

/** Reads the bytes that tfc 0.7 writes. An error calls the script `name`, and gives the offset of the command at fault. */
export function decodeCommands(bytes: Uint8Array, name: string = 'The script'): Command[] {
  if (!types.isUint8Array(bytes)) throw invalid('bytes', bytes, 'a Uint8Array');
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let start = 0;
  let at = 0;

  function fail(cause: string): never {
    throw badFile(`${name}, offset ${start}`, cause);
  }

  function take(count: number): Buffer {
    if (at + count > buffer.length) fail(`the command is cut short by ${at + count - buffer.length} byte(s) or more`);
    return buffer.subarray(at, (at += count));
  }

  function named<T>(names: readonly T[], what: string): T {
    const byte = take(1)[0]!;
    return names[byte] ?? fail(`${byte} is no ${what}; they go from 0 to ${names.length - 1}`);
  }

  function ascii(count: number): string {
    const text = take(count);
    const bad = text.find((byte) => !isCommandAscii(byte));
    return bad === undefined
      ? text.toString('latin1')
      : fail(`byte 0x${bad.toString(16)} is not ASCII that can be typed`);
  }

  const read: Record<Payload, () => object> = {
    ms: () => ({ ms: take(2).readUInt16BE() }),
    key: () => ({ key: named(COMMAND_KEYS, 'key') }),
    point: () => ({ x: take(2).readInt16BE(), y: take(2).readInt16BE() }),
    button: () => ({ button: named(COMMAND_BUTTONS, 'mouse button') }),
    asciiChar: () => ({ char: ascii(1) }),
    asciiText: () => ({ text: ascii(take(2).readUInt16BE()) }),
    unicodeChar() {
      const value = take(4).readUInt32BE();
      if (value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        fail(`0x${value.toString(16)} is no Unicode scalar value`);
      return { char: String.fromCodePoint(value) };
    },
    unicodeText() {
      const text = take(take(2).readUInt16BE());
      return { text: isUtf8(text) ? text.toString('utf8') : fail('its text is not valid UTF-8') };
    },
  };

  const commands: Command[] = [];
  while (at < buffer.length) {
    start = at;
    const code = take(1)[0]!;
    const type = TYPE_OF_CODE.get(code) ?? fail(`${code} is no command code; they go from 0 to 17`);
    commands.push({ type, ...read[WIRE[type][1]]() } as Command);
  }
  return commands;
}
