import { MousewrightError } from '../../errors.js';
import { waitFor } from '../clock.js';
import { preciseClock } from './clock.js';
import { CLIPBOARD_LIMIT_MS, type ClipboardPort } from '../ports/index.js';
import { kernel32, ntdll, pointerTo, user32 } from './libs/index.js';

const CF_UNICODETEXT = 13;
const GMEM_MOVEABLE = 0x2;
const HWND_MESSAGE = -3;

/** One program at a time has the clipboard open. Writing needs an owner window, and the text outlives that window. */
function withClipboard<T>(use: () => T): T {
  const owner = user32.CreateWindowExW(0, 'STATIC', '', 0, 0, 0, 0, 0, HWND_MESSAGE, 0, 0, 0);
  try {
    if (!waitFor(preciseClock, CLIPBOARD_LIMIT_MS, () => user32.OpenClipboard(owner) !== 0))
      throw new MousewrightError(
        'TIMEOUT',
        `Another program has kept the clipboard open for ${CLIPBOARD_LIMIT_MS} ms.`,
      );
    return use();
  } finally {
    user32.CloseClipboard();
    user32.DestroyWindow(owner);
  }
}

function withLocked(memory: number, use: (pointer: bigint) => void): void {
  const address = kernel32.GlobalLock(memory);
  if (!address) throw new MousewrightError('SYSTEM_ERROR', "Windows has no memory for the clipboard's text.");
  use(pointerTo(address));
  kernel32.GlobalUnlock(memory);
}

function readFormat(format: number): string | null {
  const memory = user32.GetClipboardData(format);
  if (!memory) return null;
  const bytes = Buffer.alloc(kernel32.GlobalSize(memory));
  if (bytes.length > 0) withLocked(memory, (pointer) => ntdll.RtlMoveMemory(bytes, pointer, bytes.length));
  return bytes.toString('utf16le').split('\0', 1)[0]!;
}

function writeFormat(format: number, text: string): void {
  const bytes = Buffer.from(`${text}\0`, 'utf16le');
  const memory = kernel32.GlobalAlloc(GMEM_MOVEABLE, bytes.length);
  withLocked(memory, (pointer) => ntdll.RtlMoveMemory(pointer, bytes, bytes.length));
  if (user32.SetClipboardData(format, memory)) return;
  kernel32.GlobalFree(memory);
  throw refused();
}

const refused = (): MousewrightError =>
  new MousewrightError('SYSTEM_ERROR', 'Windows refused the text for the clipboard.');

/** Each line of the standard format ends in CR LF. A classic edit control shows a bare line feed as no break. */
const withCrLf = (text: string): string => text.replace(/\r?\n/g, '\r\n');
/** Beside the standard format, this holds the text with the line ends that it was written with. */
const originalFormat = (): number => user32.RegisterClipboardFormatW('Mousewright Original Text');

export const win32Clipboard: ClipboardPort = {
  read: () =>
    withClipboard(() => {
      const [text, original] = [readFormat(CF_UNICODETEXT) ?? '', readFormat(originalFormat())];
      return original !== null && withCrLf(original) === text ? original : text;
    }),
  write: (text) =>
    withClipboard(() => {
      if (!user32.EmptyClipboard()) throw refused();
      const standard = withCrLf(text);
      writeFormat(CF_UNICODETEXT, standard);
      if (standard !== text) writeFormat(originalFormat(), text);
    }),
  watch() {
    const before = user32.GetClipboardSequenceNumber();
    return { hasChanged: () => user32.GetClipboardSequenceNumber() !== before, stop() {} };
  },
};
