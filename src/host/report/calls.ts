// Follows the calls of the public API. An action knows nothing of the line that called it, and a call with a bad argument
// rejects before there is an action.
import { AsyncLocalStorage } from 'node:async_hooks';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { nowMs } from '../../timers.js';
import type { Entry } from './entry.js';

export interface Call {
  /** Such as `locator.click`. */
  readonly name: string;
  /** The caller's `file:line`, or `''`. */
  readonly source: string;
  readonly startMs: number;
  /** The entry of the call's first action. */
  entry?: Entry;
}

/** The parts of a host that have methods. */
const PARTS = ['mouse', 'keyboard', 'windows', 'screen', 'clipboard'];
/** What each of these methods gives has methods too, which go by this prefix. */
const PRODUCTS: Readonly<Record<string, string>> = {
  background: 'background',
  cell: 'locator',
  filter: 'locator',
  launch: 'app',
  locate: 'locator',
  nth: 'locator',
  sequence: 'sequence',
  table: 'table',
  waitForWindow: 'window',
};
const OWN_FOLDER = fileURLToPath(new URL('../../', import.meta.url));

const current = new AsyncLocalStorage<Call>();

export const currentCall = (): Call | undefined => current.getStore();

/** The innermost caller outside this package and Node. The stack's text is read, since test runners map that to the source. */
function findSource(): string {
  for (const frame of new Error().stack?.split('\n').slice(1) ?? []) {
    const [, place = '', line] = /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/.exec(frame) ?? [];
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    if (!path.isAbsolute(file) || file.startsWith(OWN_FOLDER)) continue;
    const relative = path.relative(process.cwd(), file);
    return `${relative.startsWith('..') ? file : relative}:${line}`;
  }
  return '';
}

const traced = new WeakSet<object>();

/** Wraps an object's methods in place, since locators are known by their identity. */
export function traceCalls(object: unknown, prefix: string, onFailure: (call: Call, error: unknown) => void): void {
  if (typeof object !== 'object' || object === null || traced.has(object)) return;
  traced.add(object);
  const fields = object as Record<string, unknown>;
  for (const [key, method] of Object.entries(fields)) {
    if (PARTS.includes(key)) traceCalls(method, prefix === 'background' ? `${prefix}.${key}` : key, onFailure);
    if (typeof method !== 'function') continue;
    fields[key] = (...args: unknown[]): unknown => {
      const call: Call = { name: prefix ? `${prefix}.${key}` : key, source: findSource(), startMs: nowMs() };
      const pass = (result: unknown): unknown => (
        PRODUCTS[key] && traceCalls(result, PRODUCTS[key], onFailure),
        result
      );
      const fail = (error: unknown): never => {
        onFailure(call, error);
        throw error;
      };
      try {
        const result: unknown = current.run(call, () => method.apply(object, args));
        return result instanceof Promise ? result.then(pass, fail) : pass(result);
      } catch (error) {
        return fail(error);
      }
    };
  }
}
