import { MousewrightError } from '../../errors.js';
import { startTimer } from '../../timers.js';

const clause = (what: string): string => what.replace(/\.$/, '');

export function pluginFailed(name: string, what: string, cause?: unknown): MousewrightError {
  const message = `Plugin ${name} failed: ${clause(what)}. Test it with "mousewright check".`;
  return new MousewrightError('PLUGIN_FAILED', message, { cause });
}

export const pluginInvalid = (name: string, what: string, cause?: unknown): MousewrightError =>
  new MousewrightError('PLUGIN_INVALID', `Plugin ${name} cannot be used: ${clause(what)}.`, { cause });

export const pluginTimeout = (name: string, timeoutMs: number): MousewrightError =>
  new MousewrightError('TIMEOUT', `Plugin ${name} needs more than ${timeoutMs} ms. Mend it, or raise timeoutMs.`);

/** Settles as `promise` does, or with `TIMEOUT`. */
export function withinTimeout<T>(name: string, timeoutMs: number, promise: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancelTimer = startTimer(timeoutMs, () => reject(pluginTimeout(name, timeoutMs)));
    void promise.finally(cancelTimer).then(resolve, reject);
  });
}
