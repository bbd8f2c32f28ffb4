// Calls to COM objects through their vtables, and the values that they give.
import koffi, { type TypeObject } from 'koffi';
import { bind, POINTER_BYTES, prototypeOf } from '../libs/index.js';
import { ComError, type ComObject, type Method, type Variant } from './automation.js';
import { METHODS } from './constants.js';

const ole32 = bind('ole32.dll', { CoInitializeEx: 'i:hu', CoCreateInstance: 'i:phupp', IIDFromString: 'i:sp' });
const oleaut32 = bind('oleaut32.dll', { VariantClear: 'i:p' });

const COINIT_MULTITHREADED = 0;
const CLSCTX_INPROC_SERVER = 1;
const VT = { I4: 3, R8: 5, BSTR: 8, BOOL: 11, ARRAY: 0x2000 };
const VARIANT = { bytes: 24, valueAt: 8 };
const SAFEARRAY = POINTER_BYTES === 8 ? { dataAt: 16, lengthAt: 24 } : { dataAt: 12, lengthAt: 16 };

type Slot = { readonly slot: number; readonly prototype: TypeObject };

const SLOTS = Object.fromEntries(
  Object.values(METHODS)
    .flatMap((methods) => Object.entries<readonly [number, string]>(methods))
    .map(([name, [slot, parameters]]) => [name, { slot, prototype: prototypeOf(`i:p${parameters}`) }]),
) as Record<Method, Slot>;

export const pointerAt = (base: bigint | Buffer, offset: number = 0): bigint | null =>
  koffi.decode(base, offset, 'void *');

function check(method: string, result: number): void {
  if (result < 0) throw new ComError(method, result >>> 0);
}

/** Gives the method's result. */
export const callSlot = (object: bigint, { slot, prototype }: Slot, ...args: unknown[]): number =>
  koffi.call(pointerAt(pointerAt(object)!, slot * POINTER_BYTES), prototype, object, ...args);

export function guidOf(text: string): Buffer {
  const guid = Buffer.alloc(16);
  check('IIDFromString', ole32.IIDFromString(`{${text}}`, guid));
  return guid;
}

export function createInstance(classId: string, interfaceId: string): ComObject {
  const out = Buffer.alloc(POINTER_BYTES);
  check('CoInitializeEx', ole32.CoInitializeEx(0, COINIT_MULTITHREADED));
  check('CoCreateInstance', ole32.CoCreateInstance(guidOf(classId), 0, CLSCTX_INPROC_SERVER, guidOf(interfaceId), out));
  return new SystemObject(pointerAt(out)!);
}

function readArray(array: bigint | null, type: 'int32' | 'double'): number[] {
  const length: number = array ? koffi.decode(array, SAFEARRAY.lengthAt, 'uint32') : 0;
  return length > 0 ? [...koffi.decode(pointerAt(array!, SAFEARRAY.dataAt), type, length)] : [];
}

function decodeVariant(variant: Buffer): Variant {
  switch (variant.readUInt16LE()) {
    case VT.I4:
      return variant.readInt32LE(VARIANT.valueAt);
    case VT.R8:
      return variant.readDoubleLE(VARIANT.valueAt);
    case VT.BOOL:
      return variant.readInt16LE(VARIANT.valueAt) !== 0;
    case VT.BSTR:
      return koffi.decode(variant, VARIANT.valueAt, 'str16') ?? '';
    case VT.ARRAY | VT.I4:
      return readArray(pointerAt(variant, VARIANT.valueAt), 'int32');
    case VT.ARRAY | VT.R8:
      return readArray(pointerAt(variant, VARIANT.valueAt), 'double');
  }
  return undefined;
}

function encodeArgument(argument: unknown): unknown {
  if (argument instanceof SystemObject) return argument.pointer;
  const { guid, variant } = Object(argument) as { guid?: string; variant?: number };
  if (guid !== undefined) return guidOf(guid);
  return variant === undefined ? argument : { type: VT.I4, reserved: [0, 0, 0], value: variant, record: 0 };
}

export class SystemObject implements ComObject {
  constructor(readonly pointer: bigint) {}

  call(method: Method, ...args: unknown[]): void {
    check(method, callSlot(this.pointer, SLOTS[method], ...args.map(encodeArgument)));
  }

  getObject(method: Method, ...args: unknown[]): ComObject | null {
    const out = Buffer.alloc(POINTER_BYTES);
    this.call(method, ...args, out);
    const pointer = pointerAt(out);
    return pointer ? new SystemObject(pointer) : null;
  }

  getInteger(method: Method, ...args: unknown[]): number {
    const out = new Int32Array(1);
    this.call(method, ...args, out);
    return out[0]!;
  }

  getVariant(method: Method, ...args: unknown[]): Variant {
    const variant = Buffer.alloc(VARIANT.bytes);
    this.call(method, ...args, variant);
    try {
      return decodeVariant(variant);
    } finally {
      oleaut32.VariantClear(variant);
    }
  }
}
