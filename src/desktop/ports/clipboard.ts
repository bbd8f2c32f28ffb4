import { MousewrightError } from '../../errors.js';

export interface ClipboardWatch {
  hasChanged(): boolean;
  stop(): void;
}

export interface ClipboardPort {
  /** Empty if the clipboard holds no text. */
  read(): string;
  /** Where the writer hands its text out itself, `onRequest` is called at each request, and is told if that took the text. */
  write(text: string, onRequest?: (tookText: boolean) => void): void;
  /** Watches for a program to put something on the clipboard. Every desktop with a `SyncPort` has it. */
  watch?(): ClipboardWatch;
  /** Where the writer has to hand its text out itself: does so for a moment, and tells whether it has to go on. */
  serve?(): boolean;
}

/** How long another program may keep the clipboard from us. */
export const CLIPBOARD_LIMIT_MS = 5000;

export const clipboardSilent = (): MousewrightError =>
  new MousewrightError(
    'TIMEOUT',
    `The program that has the clipboard has not answered for ${CLIPBOARD_LIMIT_MS} ms. It is busy or hung.`,
  );
