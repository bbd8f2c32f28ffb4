// An error that nobody catches often comes after its host has closed, in a `finally`. So the last report is still told of it.
import { messageOf } from '../../errors.js';

type Listener = (message: string) => void;

const open = new Set<Listener>();
let lastClosed: Listener | null = null;

function tell(error: unknown): void {
  // A program that handles such errors goes on.
  if (process.listenerCount('uncaughtException') > 0) return;
  for (const listener of [...open, ...(lastClosed ? [lastClosed] : [])]) listener(messageOf(error));
}

/** Calls `listener` if an uncaught error is about to end the process. Gives the function to call when the host closes. */
export function watchEnding(listener: Listener): () => void {
  if (open.size === 0 && !lastClosed) process.on('uncaughtExceptionMonitor', tell);
  open.add(listener);
  return () => void (open.delete(listener), (lastClosed = listener));
}
