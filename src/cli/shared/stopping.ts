const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Waits for Ctrl+C or the like, or for `work` to end. */
export async function untilStopped(work?: Promise<void>): Promise<void> {
  let stop!: () => void;
  const signalled = new Promise<void>((resolve) => (stop = resolve));
  for (const signal of SIGNALS) process.on(signal, stop);
  try {
    await Promise.race([signalled, work ?? signalled]);
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
