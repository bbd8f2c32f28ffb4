import { inspect } from 'node:util';
import { distance } from 'fastest-levenshtein';
import type { Hwnd, Point, Rect, Size } from './contract.js';
import { MousewrightError } from './errors.js';

/** Far beyond any desktop, and small enough that sums and scaling stay inside 32 bits. */
const MAX_COORDINATE = 1_000_000;

/** The longest wait that a timer can hold. */
export const MAX_WAIT_MS = 2 ** 31 - 1;

/** A value as one short line, with control characters escaped. */
export function show(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 80, maxArrayLength: 8 });
}

export function invalid(name: string, value: unknown, expected: string): MousewrightError {
  return new MousewrightError('INVALID_ARGUMENT', `${name} is ${show(value)}; it must be ${expected}.`);
}

/** The names most like `name`, best first. */
export function nearestNames(name: string, names: Iterable<string>, count: number): string[] {
  const wanted = name.slice(0, 100).toLowerCase();
  return [...names]
    .map((candidate) => ({ candidate, cost: distance(wanted, candidate.toLowerCase()) }))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

export function checkNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw invalid(name, value, `a number from ${min} to ${max}`);
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  // Adding zero turns -0 into 0.
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value + 0;
  throw invalid(name, value, `a whole number from ${min} to ${max}`);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw invalid(name, value, 'a string');
}

export function checkFlag(name: string, value: unknown, fallback: boolean = false): boolean {
  if (value === undefined || typeof value === 'boolean') return value ?? fallback;
  throw invalid(name, value, 'true or false');
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalid(name, value, 'a function');
}

export function checkChoice<const T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalid(name, value, `one of ${choices.map(show).join(', ')}`);
}

export function checkObject(name: string, value: unknown, expected: string = 'an object'): Record<string, unknown> {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw invalid(name, value, expected);
}

/** Refuses unknown keys: a misspelt `window` would otherwise send input to the wrong place. */
export function checkOptions<T extends object>(name: string, options: T, known: readonly (keyof T & string)[]): T {
  if (options instanceof AbortSignal) throw invalid(name, 'a signal', 'an object such as { signal }');
  for (const key of Object.keys(checkObject(name, options))) {
    if (!(known as readonly string[]).includes(key)) {
      throw new MousewrightError('INVALID_ARGUMENT', `${name} has no ${show(key)}; it takes ${known.join(', ')}.`);
    }
  }
  return options;
}

export function checkSignal(signal: unknown): AbortSignal | undefined {
  if (signal === undefined || signal instanceof AbortSignal) return signal;
  throw invalid('signal', signal, 'an AbortSignal');
}

export function checkCoordinate(name: string, value: unknown): number {
  return checkInteger(name, value, -MAX_COORDINATE, MAX_COORDINATE);
}

/** Returns a copy, so that a caller who reuses the object cannot change a queued action. */
export function checkPoint(name: string, value: unknown): Point {
  const { x, y } = checkObject(name, value, 'a point { x, y }');
  return { x: checkCoordinate(`${name}.x`, x), y: checkCoordinate(`${name}.y`, y) };
}

/** A rect whose edges may be in any order, as a drag's are. */
export function checkEdges(name: string, value: unknown): Rect {
  const { left, top, right, bottom } = checkObject(name, value, 'a rect { left, top, right, bottom }');
  return {
    left: checkCoordinate(`${name}.left`, left),
    top: checkCoordinate(`${name}.top`, top),
    right: checkCoordinate(`${name}.right`, right),
    bottom: checkCoordinate(`${name}.bottom`, bottom),
  };
}

export function checkRect(name: string, value: unknown): Rect {
  const rect = checkEdges(name, value);
  if (rect.left <= rect.right && rect.top <= rect.bottom) return rect;
  throw invalid(name, rect, 'in order: left ≤ right and top ≤ bottom');
}

export const MAX_SIDE_PX = 32767;

export function checkSize(name: string, value: unknown): Size {
  const { width, height } = checkObject(name, value, 'a size { width, height }');
  return {
    width: checkInteger(`${name}.width`, width, 1, MAX_SIDE_PX),
    height: checkInteger(`${name}.height`, height, 1, MAX_SIDE_PX),
  };
}

export function checkHwnd(name: string, value: unknown): Hwnd {
  // Windows sign-extends a handle to 64 bits; only the low 32 mean anything.
  const hwnd = typeof value === 'bigint' ? Number(BigInt.asIntN(64, value)) : value;
  if (typeof hwnd === 'number' && Number.isInteger(hwnd) && hwnd <= 0xffffffff) {
    if (hwnd > 0 || (typeof value === 'bigint' && value > 0n && hwnd >= -0x80000000)) return hwnd >>> 0;
  }
  throw invalid(name, value, 'a window handle, such as host.windows.find gives');
}

export function checkSeed(seed: unknown): string {
  if (typeof seed === 'string' || (typeof seed === 'number' && Number.isFinite(seed))) return String(seed);
  throw invalid('seed', seed, 'a string or a number');
}

export const formatCodePoint = (codePoint: number): string =>
  `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
