import { MousewrightError } from '../../errors.js';

export function pluginFailed(name: string, what: string, cause?: unknown): MousewrightError {
  return new MousewrightError(
    'PLUGIN_FAILED',
    `Plugin ${name} failed: ${what.replace(/\.$/, '')}. Test it with "mousewright check".`,
    cause === undefined ? undefined : { cause },
  );
}

export function pluginInvalid(name: string, what: string, cause?: unknown): MousewrightError {
  return new MousewrightError(
    'PLUGIN_INVALID',
    `Plugin ${name} cannot be used: ${what.replace(/\.$/, '')}.`,
    cause === undefined ? undefined : { cause },
  );
}

export function pluginTimeout(name: string, timeoutMs: number): MousewrightError {
  return new MousewrightError(
    'TIMEOUT',
    `Plugin ${name} needs more than ${timeoutMs} ms. Mend it, or raise timeoutMs.`,
  );
}

/** Settles as `promise` does, or with `TIMEOUT`. */
export function withinTimeout<T>(name: string, timeoutMs: number, promise: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout;
  const late = new Promise<never>(
    (_, reject) => (timer = setTimeout(() => reject(pluginTimeout(name, timeoutMs)), timeoutMs)),
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
