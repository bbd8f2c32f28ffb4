import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { invalid } from '../validate.js';
import { badFile } from './read-file.js';

export interface Decoding {
  /** For a file without a byte-order mark. */
  readonly encoding?: string;
  /** Takes the note of a guess. Without it, text that would need one is refused. */
  readonly onGuess?: (note: string) => void;
}

/** One character of several bytes in UTF-8, as Latin-1 shows those. */
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const HIGH_BYTE = /[\x80-\xff]/g;

const bytesOf = (latin1: string): Buffer => Buffer.from(latin1, 'latin1');
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** The five bytes that Windows-1252 leaves out stay as they are. */
const western = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (byte) => iconv.decode(bytesOf(byte), 'windows-1252').replace('\uFFFD', byte));

/** A line that is not UTF-8: either UTF-8 with stray bytes, or Windows-1252. */
function guessLine(line: string): string {
  const strays = count(line.replace(SEQUENCE, ''), HIGH_BYTE);
  if (count(line, SEQUENCE) < strays) return western(line);
  const either = new RegExp(`${SEQUENCE.source}|${HIGH_BYTE.source}`, 'g');
  return line.replace(either, (piece) => (isUtf8(bytesOf(piece)) ? bytesOf(piece).toString() : western(piece)));
}

/** Line by line, so that one stray byte does not garble a whole file of UTF-8. */
function decodeLines(bytes: Buffer, name: string, onGuess: Decoding['onGuess']): string {
  const latin1 = bytes.toString('latin1').replace(/^ï»¿/, '');
  const guessed: number[] = [];
  const text = latin1.replace(/[^\r\n]+/g, (line, index: number) => {
    if (isUtf8(bytesOf(line))) return bytesOf(line).toString();
    guessed.push(index);
    return guessLine(line);
  });
  const where = `${name}, line ${lineAt(latin1, guessed[0]!)}`;
  if (!onGuess) throw badFile(where, 'it is not UTF-8 or UTF-16. Save it as UTF-8');
  const more = guessed.length > 1 ? ` and ${guessed.length - 1} more` : '';
  onGuess(
    `${where}${more}: bytes that are not UTF-8 were read as Windows-1252. If that is wrong, give the encoding, such as windows-1251, gbk or cp949.`,
  );
  return text;
}

function decodeAs(bytes: Buffer, name: string, encoding: string): string {
  const text = iconv.decode(bytes, encoding);
  const bad = /^utf-?8$/i.test(encoding) && isUtf8(bytes) ? -1 : text.indexOf('\uFFFD');
  if (bad >= 0)
    throw badFile(`${name}, line ${lineAt(text, bad)}`, `it is not ${encoding}. Give the file's own encoding`);
  return text;
}

export function checkEncoding(encoding: unknown): string | undefined {
  if (encoding === undefined) return undefined;
  // iconv-lite also knows Node's ways of writing bytes as text.
  if (typeof encoding === 'string' && iconv.encodingExists(encoding) && !/^(hex|base64)$/i.test(encoding))
    return encoding;
  throw invalid('encoding', encoding, "an encoding's name, such as 'windows-1251', 'gbk' or 'cp949'");
}

/** These formats start with an ASCII character, so a zero byte beside it means UTF-16. */
export function utf16Order([first, second]: Uint8Array): 'little' | 'big' | null {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'little';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'big' : null;
}

/** Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or in the encoding that is given. */
export function decodeText(input: Uint8Array, name: string, { encoding, onGuess }: Decoding = {}): string {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const [first, second, third, fourth] = bytes;
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0))
    throw badFile(name, 'it is UTF-32, or not text. Save it as UTF-8');

  const order = utf16Order(bytes);
  let text: string;
  if (order) {
    if (bytes.length % 2 !== 0) throw badFile(name, 'it is UTF-16 that ends in the middle of a character');
    text = (order === 'little' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
  } else if (encoding && !(first === 0xef && second === 0xbb && third === 0xbf)) text = decodeAs(bytes, name, encoding);
  else text = isUtf8(bytes) ? bytes.toString() : decodeLines(bytes, name, onGuess);
  // Old tools end a file with Ctrl+Z.
  return text.replace(/^\uFEFF+/, '').slice(0, text.endsWith('\x1a') ? -1 : undefined);
}

/** The number of the line that holds `index`, from 1. */
export function lineAt(text: string, index: number): number {
  const [before, lineEnd] = [text.slice(0, index), /\r\n?|\n/g];
  let line = 1;
  while (lineEnd.test(before)) line++;
  return line;
}
