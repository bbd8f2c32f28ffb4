import { escapeLines } from './control-characters.js';

export type ErrorCode =
  | 'INVALID_ARGUMENT'
  | 'NO_DESKTOP'
  | 'WINDOW_GONE'
  | 'WINDOW_MOVED'
  | 'OUTSIDE_WINDOW'
  | 'OFF_SCREEN'
  | 'TARGET_COVERED'
  | 'NOT_FOUND'
  | 'AMBIGUOUS'
  | 'NO_EFFECT'
  | 'SIZE_MISMATCH'
  | 'FOCUS_REFUSED'
  | 'INPUT_BLOCKED'
  | 'INTERRUPTED'
  | 'ABORTED'
  | 'TIMEOUT'
  | 'QUEUE_FULL'
  | 'HOST_CLOSED'
  | 'PLUGIN_INVALID'
  | 'PLUGIN_FAILED'
  | 'BAD_FILE'
  | 'UNSUPPORTED'
  | 'SYSTEM_ERROR';

export class MousewrightError extends Error {
  override readonly name: string = 'MousewrightError';
  readonly code: ErrorCode;
  /** Whether the action had pressed anything before it failed. If not, trying again is safe. */
  pressed: boolean = false;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    // A message can quote another program. A plugin in JavaScript may give none.
    super(escapeLines(String(message ?? '')), options?.cause === undefined ? undefined : options);
    this.code = code;
  }
}

/** Why something cannot be done now. Checks return a refusal, and only the host's retry loop turns one into a rejection. */
export type Refusal = MousewrightError;

export const isRefusal = (value: unknown): value is Refusal => value instanceof MousewrightError;

export function orThrow<T>(outcome: T | Refusal): T {
  if (isRefusal(outcome)) throw outcome;
  return outcome;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Emits a process warning, which Node prints. */
export function warn(message: string): void {
  process.emitWarning(escapeLines(message), 'MousewrightWarning');
}

export function toMousewrightError(error: unknown): MousewrightError {
  if (error instanceof MousewrightError) return error;
  return new MousewrightError('SYSTEM_ERROR', messageOf(error), { cause: error });
}

/** Null where `work` is refused. */
export function orNull<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (isRefusal(error)) return null;
    throw error;
  }
}
