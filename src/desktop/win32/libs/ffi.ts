import koffi, { type TypeObject } from 'koffi';
import type { Point, Rect } from '../../../contract.js';

/** A Win32 function. Handles, integers and BOOLs all come back as numbers. */
export type Win32Function = (...args: unknown[]) => number;

type Bound<Name extends string> = Record<Name, Win32Function>;

// Types are anonymous, because koffi's names are global and the embedding program may use them too.
export const POINT: TypeObject = koffi.struct({ x: 'int32', y: 'int32' });

export const POINTER_BYTES: number = koffi.sizeof('void *');

// One letter a type. `h` is a handle or any other pointer-sized integer, `p` a buffer, `s` a UTF-16 string,
// `V` a `VARIANT` by value, and `E` a function that is called for each window.
const TYPES: Record<string, string | TypeObject> = {
  h: 'intptr_t',
  i: 'int32',
  u: 'uint32',
  w: 'int16',
  p: 'void *',
  s: 'str16',
  P: POINT,
  V: koffi.struct({ type: 'uint16', reserved: koffi.array('uint16', 3), value: 'intptr_t', record: 'intptr_t' }),
  E: koffi.pointer(koffi.proto('__stdcall', null, 'int32', ['intptr_t', 'intptr_t'])),
};

/** Splits a signature such as `'i:hp'` into its result and parameter types. */
function parse(signature: string): [string | TypeObject, (string | TypeObject)[]] {
  return [TYPES[signature[0]!]!, [...signature.slice(2)].map((letter) => TYPES[letter]!)];
}

/**
 * Wine 10 reads six arguments from the stack for every 64-bit system call, and so past the end of koffi's stack.
 * On 64 bits the caller clears the stack, so spare arguments do no harm on Windows either.
 */
const LEAST_ARGUMENTS = POINTER_BYTES === 8 ? 6 : 0;

function declare(library: ReturnType<typeof koffi.load>, name: string, signature: string): Win32Function {
  const spare = Array<number>(Math.max(0, LEAST_ARGUMENTS - signature.slice(2).length)).fill(0);
  const call = library.func('__stdcall', name, ...parse(signature + 'h'.repeat(spare.length)));
  return (...args) => call(...args, ...spare);
}

export function bind<Name extends string>(library: string, signatures: Record<Name, string>): Bound<Name> {
  const handle = koffi.load(library);
  const entries = Object.entries<string>(signatures);
  return Object.fromEntries(
    entries.map(([name, signature]) => [name, declare(handle, name, signature)]),
  ) as unknown as Bound<Name>;
}

/** The same, for functions that not every Windows has. */
export function bindIfPresent<Name extends string>(
  library: string,
  signatures: Record<Name, string>,
): Partial<Bound<Name>> {
  try {
    return bind(library, signatures);
  } catch {
    return {};
  }
}

export const prototypeOf = (signature: string): TypeObject => koffi.proto('__stdcall', null, ...parse(signature));

/** The type of a pointer to a stdcall callback. */
export const callbackType = (signature: string): TypeObject => koffi.pointer(prototypeOf(signature));

/** An address that came back as a number, as a `p` parameter takes it. */
export const pointerTo = (address: number): bigint => BigInt.asUintN(8 * POINTER_BYTES, BigInt(address));

export const readPoint = (values: Int32Array): Point => ({ x: values[0]!, y: values[1]! });

/** Reads a RECT, whose right and bottom edges are exclusive. */
export function readRect(values: Int32Array, at: number = 0): Rect {
  return { left: values[at]!, top: values[at + 1]!, right: values[at + 2]! - 1, bottom: values[at + 3]! - 1 };
}

/** Calls a function that fills a UTF-16 buffer and returns the length. */
export function readText(fill: (buffer: Buffer, capacity: number) => number): string {
  const capacity = 1024;
  const buffer = Buffer.alloc(capacity * 2);
  return buffer.toString('utf16le', 0, Math.max(0, fill(buffer, capacity)) * 2);
}
