// D-Bus's values, to and from libdbus's iterators.
import type { Libdbus } from './libdbus.js';

/** A number is sent as 32 bits without a sign. Another type is named by its letter; a record is a dictionary of variants. */
export type BusValue =
  | string
  | number
  | boolean
  | readonly ['i' | 'd', number]
  | readonly ['o', string]
  | readonly ['r' | 'e', readonly BusValue[]]
  | readonly ['a' | 'v', signature: string, items: readonly BusValue[]]
  | { readonly [key: string]: string | number | boolean };

const typeCode = (letter: string): number => letter.charCodeAt(0);
const ITERATOR_BYTES = 96;

const iterators: Buffer[] = [];
const iteratorAt = (depth: number): Buffer => (iterators[depth] ??= Buffer.alloc(ITERATOR_BYTES));
const slot = new Int32Array(2);
const doubleSlot = new Float64Array(1);

const letterOf = (value: unknown): string => ({ string: 's', boolean: 'b' })[typeof value as string] ?? 'u';

function write(dbus: Libdbus, depth: number, value: BusValue): void {
  function within(depth: number, letter: string, signature: string | null, fill: () => void): void {
    dbus.startInner(iteratorAt(depth), typeCode(letter), signature, iteratorAt(depth + 1));
    fill();
    dbus.endInner(iteratorAt(depth), iteratorAt(depth + 1));
  }
  if (typeof value === 'object' && !Array.isArray(value)) {
    return within(depth, 'a', '{sv}', () => {
      for (const [key, item] of Object.entries(value))
        within(depth + 1, 'e', null, () => {
          write(dbus, depth + 2, key);
          within(depth + 2, 'v', letterOf(item), () => write(dbus, depth + 3, item));
        });
    });
  }
  if (Array.isArray(value) && ['r', 'e', 'a', 'v'].includes(value[0])) {
    const items = value.at(-1) as readonly BusValue[];
    return within(depth, value[0], value.length === 3 ? value[1] : null, () =>
      items.forEach((item) => write(dbus, depth + 1, item)),
    );
  }
  const [letter, plain] = Array.isArray(value) ? value : [letterOf(value), value];
  if (typeof plain === 'string') dbus.writeString(iteratorAt(depth), typeCode(letter), [plain]);
  else
    dbus.writeNumber(iteratorAt(depth), typeCode(letter), letter === 'd' ? Float64Array.of(plain) : slot.fill(plain));
}

export function writeValues(dbus: Libdbus, message: bigint, values: readonly BusValue[]): void {
  dbus.startWriting(message, iteratorAt(0));
  for (const value of values) write(dbus, 0, value);
}

function readRest(dbus: Libdbus, depth: number): unknown[] {
  const iterator = iteratorAt(depth);
  const values: unknown[] = [];
  for (
    let type: number = dbus.typeOfValue(iterator);
    type !== 0;
    type = dbus.next(iterator) ? dbus.typeOfValue(iterator) : 0
  )
    values.push(read(dbus, depth, String.fromCharCode(type)));
  return values;
}

function read(dbus: Libdbus, depth: number, letter: string): unknown {
  const iterator = iteratorAt(depth);
  if ('so'.includes(letter)) {
    const text = [''];
    dbus.readString(iterator, text);
    return text[0];
  }
  // A descriptor comes as a copy, which the reader has to close.
  if ('iuh'.includes(letter)) return (dbus.readNumber(iterator, slot), slot[0]);
  if (letter === 'b') return (dbus.readNumber(iterator, slot), slot[0] !== 0);
  if (letter === 'd') return (dbus.readNumber(iterator, doubleSlot), doubleSlot[0]);
  if (!'arev'.includes(letter)) return null;
  dbus.enter(iterator, iteratorAt(depth + 1));
  const values = readRest(dbus, depth + 1);
  return letter === 'v' ? values[0] : values;
}

/** Arrays, structures and a dictionary's entries become lists. Types that nothing here needs become null. */
export const readValues = (dbus: Libdbus, message: bigint): unknown[] =>
  dbus.startReading(message, iteratorAt(0)) ? readRest(dbus, 0) : [];
