const SIGNALS: readonly NodeJS.Signals[] = [
  'SIGINT',
  'SIGTERM',
  'SIGHUP',
  process.platform === 'win32' ? 'SIGBREAK' : 'SIGQUIT',
];

/** How Windows ends a console program on Ctrl+C. */
const STATUS_CONTROL_C_EXIT = 0xc000013a | 0;

/** It gets the signal, unless the process exits. */
type Cleanup = (signal?: NodeJS.Signals) => void;

const cleanups = new Set<Cleanup>();
let leavesSignals = false;

function cleanUp(signal?: NodeJS.Signals): void {
  for (const cleanup of [...cleanups]) {
    unguardExit(cleanup);
    cleanup(signal);
  }
}

const onExit = (): void => cleanUp();

function onSignal(signal: NodeJS.Signals): void {
  if (leavesSignals && process.listenerCount(signal) > 1) return;
  // Cleaning up also removes our listeners, so the program's own listeners, which run next, find things as they would without us.
  cleanUp(signal);
  if (process.listenerCount(signal) > 0) return;
  if (process.platform === 'win32')
    (process as unknown as { reallyExit(code: number): never }).reallyExit(STATUS_CONTROL_C_EXIT);
  process.kill(process.pid, signal);
}

/** Calls `cleanup` once if the process exits, crashes in JavaScript or gets a signal. It must not be asynchronous. */
export function guardExit(cleanup: Cleanup): void {
  if (cleanups.size === 0) {
    process.on('exit', onExit);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  cleanups.add(cleanup);
}

/** While `work` runs, a signal that the caller listens for cleans nothing up. The caller then closes its host itself. */
export async function leaveSignalsToCaller(work: Promise<void>): Promise<void> {
  leavesSignals = true;
  await work.finally(() => (leavesSignals = false));
}

export function unguardExit(cleanup: Cleanup): void {
  if (!cleanups.delete(cleanup) || cleanups.size > 0) return;
  process.off('exit', onExit);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}
