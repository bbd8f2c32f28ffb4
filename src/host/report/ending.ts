// How the process ends. That often comes after its host has closed, in a `finally`, so the last report is still told of it.
import { messageOf } from '../../errors.js';

/** The words that complete "and then", and the error's message if there is one. */
export interface Ending {
  readonly summary: string;
  readonly message: string;
  readonly error?: unknown;
}

type Listener = (ending: Ending) => void;

const open = new Set<Listener>();
let lastClosed: Listener | null = null;

function tell(ending: Ending): void {
  for (const listener of [...open, ...(lastClosed ? [lastClosed] : [])]) listener(ending);
}

function onUncaught(error: unknown): void {
  // A program that handles such errors goes on.
  if (process.listenerCount('uncaughtException') === 0)
    tell({ summary: 'an uncaught error', message: messageOf(error), error });
}

function onExit(given: number): void {
  const code = Number(process.exitCode ?? given);
  if (code !== 0) tell({ summary: `exit code ${code}`, message: '' });
}

/** Calls `listener` if the process is about to end in failure. Gives the function to call when the host closes. */
export function watchEnding(listener: Listener): () => void {
  if (open.size === 0 && !lastClosed) process.on('uncaughtExceptionMonitor', onUncaught).on('exit', onExit);
  open.add(listener);
  return () => void (open.delete(listener), (lastClosed = listener));
}
