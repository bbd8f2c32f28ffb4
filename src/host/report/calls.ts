// Follows the calls of the public API. An action knows nothing of the line that called it, and a call with a bad argument
// rejects before there is an action.
import { AsyncLocalStorage } from 'node:async_hooks';
import { nowMs } from '../../timers.js';
import { show } from '../../validate.js';
import { currentCallers } from './callers.js';
import type { Entry } from './entry.js';

export interface Call {
  /** Such as `locator.click`. */
  readonly name: string;
  readonly callers: readonly string[];
  /** What the call is about, where no selector tells that: a table's region, or a window. */
  readonly subject: string;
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
/** The calls whose first argument says what they wait for. */
const NAMED_BY_ARGUMENT = [
  'launch',
  'windows.waitFor',
  'app.waitForWindow',
  'app.chooseMenuItem',
  'window.chooseMenuItem',
];

const current = new AsyncLocalStorage<Call>();

export const currentCall = (): Call | undefined => current.getStore();

/** Each object that is traced, with its subject. A table's locator has its region. */
const subjects = new WeakMap<object, string>();

function subjectOf(object: object, name: string, [first]: readonly unknown[]): string {
  if (name.startsWith('table.')) return `region ${show(first)}`;
  if (name === 'waitForAny' && Array.isArray(first))
    return [...new Set(first.map((locator) => subjects.get(locator)))].filter(Boolean).join(', ');
  return NAMED_BY_ARGUMENT.includes(name) ? show(first ?? {}) : subjects.get(object)!;
}

/** Wraps an object's methods in place, since locators are known by their identity. */
export function traceCalls(
  object: unknown,
  prefix: string,
  onFailure: (call: Call, error: unknown) => void,
  subject: string = '',
): void {
  if (typeof object !== 'object' || object === null || subjects.has(object)) return;
  subjects.set(object, subject);
  const fields = object as Record<string, unknown>;
  for (const [key, method] of Object.entries(fields)) {
    if (PARTS.includes(key)) traceCalls(method, prefix === 'background' ? `${prefix}.${key}` : key, onFailure);
    if (typeof method !== 'function') continue;
    fields[key] = (...args: unknown[]): unknown => {
      const name = prefix ? `${prefix}.${key}` : key;
      const call: Call = { name, callers: currentCallers(), subject: subjectOf(object, name, args), startMs: nowMs() };
      const inherited = prefix === 'table' ? call.subject : subject;
      const pass = (result: unknown): unknown => (
        PRODUCTS[key] && traceCalls(result, PRODUCTS[key], onFailure, inherited),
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
