// A COM object of UI Automation, as the client sees it. `com.ts` gives the system's own, and the tests give modelled ones.
import { HRESULT, type METHODS } from './constants.js';

export type Method = { [Name in keyof typeof METHODS]: keyof (typeof METHODS)[Name] }[keyof typeof METHODS];
export type Variant = string | number | boolean | number[] | undefined;

/** An argument is a number, a point, another object, `{ guid }`, or `{ variant }` for an integer in a `VARIANT`. */
export interface ComObject {
  call(method: Method, ...args: unknown[]): void;
  /** For a method whose last parameter receives an object. The caller releases that. */
  getObject(method: Method, ...args: unknown[]): ComObject | null;
  getInteger(method: Method, ...args: unknown[]): number;
  /** An object in the `VARIANT`, such as "not supported", gives undefined. */
  getVariant(method: Method, ...args: unknown[]): Variant;
}

export class ComError extends Error {
  constructor(
    method: string,
    readonly result: number,
  ) {
    super(`${method} has failed with 0x${result.toString(16)}`);
  }
}

export const release = (object: ComObject | null): void => object?.call('Release');

/** Releases the object once `work` is done with it. */
export function using<T>(object: ComObject | null, work: (object: ComObject) => T): T | null {
  try {
    return object ? work(object) : null;
  } finally {
    release(object);
  }
}

/** Null where `work` fails with one of these results. */
export function unless<T>(results: readonly number[] | 'any failure', work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof ComError && (results === 'any failure' || results.includes(error.result))) return null;
    throw error;
  }
}

export const unlessMissing = <T>(work: () => T): T | null => unless([HRESULT.E_NOTIMPL], work);
