import { MousewrightError } from '../../errors.js';
import { systemClock, waitFor } from '../clock.js';
import { CLIPBOARD_LIMIT_MS, type ClipboardPort } from '../ports/index.js';
import { kernel32, ntdll, pointerTo, user32 } from './libs/index.js';

const CF_UNICODETEXT = 13;
const GMEM_MOVEABLE = 0x2;
const HWND_MESSAGE = -3;

/** One program at a time has the clipboard open. Writing needs a window to own it, and the text outlives that window. */
function withClipboard<T>(use: () => T): T {
  const owner = user32.CreateWindowExW(0, 'STATIC', '', 0, 0, 0, 0, 0, HWND_MESSAGE, 0, 0, 0);
  try {
    if (!waitFor(systemClock, CLIPBOARD_LIMIT_MS, () => user32.OpenClipboard(owner) !== 0))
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

export const win32Clipboard: ClipboardPort = {
  read: () =>
    withClipboard(() => {
      const memory = user32.GetClipboardData(CF_UNICODETEXT);
      const bytes = Buffer.alloc(memory ? kernel32.GlobalSize(memory) : 0);
      if (bytes.length > 0) withLocked(memory, (pointer) => ntdll.RtlMoveMemory(bytes, pointer, bytes.length));
      return bytes.toString('utf16le').split('\0', 1)[0]!;
    }),

  write: (text) =>
    withClipboard(() => {
      const bytes = Buffer.from(`${text}\0`, 'utf16le');
      const memory = kernel32.GlobalAlloc(GMEM_MOVEABLE, bytes.length);
      withLocked(memory, (pointer) => ntdll.RtlMoveMemory(pointer, bytes, bytes.length));
      if (user32.EmptyClipboard() && user32.SetClipboardData(CF_UNICODETEXT, memory)) return;
      kernel32.GlobalFree(memory);
      throw new MousewrightError('SYSTEM_ERROR', 'Windows refused the text for the clipboard.');
    }),
};
